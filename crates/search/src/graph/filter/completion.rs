//! The completion filter.
//!
//! With w live keys and r steps left, the rest of the chain computes n = Σ cj·kj for weights
//! cj ≥ 1. Reversing its graph (Olivos 1981) gives one chain of s = r − w + 1 steps that holds all
//! the weights. Sorted, and with nothing above the largest weight m ≥ n / Σ kj, it is a chain of at
//! most s steps for m. Hence all the weights lie in the row (s, m) of the weight table, and a state
//! for which no row makes n is dead. Letting a state pass is always safe.
//!
//! Own step. A key that is owed two uses, as the newest is, has a weight that is a sum. The step that
//! makes it serves no other weight. So for each such key but its own, m has a chain of one step fewer.

use super::lanes::{Divisor, Kernel, Lanes, Weight, with_lanes};
use super::memory;
use super::question::{KeySet, MOST_KEYS, Question};
use super::scan;
use super::tables::Tables;
use super::tables::list::LowDefectList;
use crate::graph::walk::{Counters, Key, Rule, Rules};

/// Past this many rows, walking on is cheaper than the scan: for 2, 3, 4, and more live keys.
const MOST_ROWS: [usize; 4] = [20_000, 3000, 400, 100];
/// A scan of fewer rows is cheaper than a look at the memory.
const FEWEST_TO_REMEMBER: usize = 24;

/// Decides states for one target.
pub(crate) struct Completion {
    target: u64,
    rules: Rules,
    kernel: Kernel,
}

impl Completion {
    pub(crate) fn new(target: u64, rules: Rules, kernel: Kernel) -> Self {
        Self { target, rules, kernel }
    }

    /// False only if `keys`, which descend, cannot make the target within `steps_left` steps.
    #[inline(always)]
    pub(crate) fn may_complete(
        &self,
        tables: &Tables,
        keys: &[Key],
        steps_left: u32,
        counters: &mut Counters,
    ) -> bool {
        if !(2..=MOST_KEYS).contains(&keys.len()) {
            return true;
        }
        let Self { target, rules, kernel } = *self;
        let question = &Question::new(target, keys, steps_left, rules.has(Rule::OwnStep));
        with_lanes!(kernel, |lanes| Asker { lanes, tables, rules, counters }.decide(question))
    }
}

/// The rows that the newest key can own, if the tables reach and a scan is worth its cost.
#[inline(always)]
pub(super) fn rows_to_scan(tables: &Tables, question: &Question) -> Option<usize> {
    let size =
        scan::size(&tables.weights, question).or_else(|| scan::size(&tables.wide, question))?;
    (size <= MOST_ROWS[question.keys().len().min(5) - 2]).then_some(size)
}

/// Puts questions to the tables. Each answer is false only if no weights make the target.
struct Asker<'a, L> {
    lanes: L,
    tables: &'a Tables,
    rules: Rules,
    counters: &'a mut Counters,
}

impl<L: Lanes<u32> + Lanes<u64>> Asker<'_, L> {
    fn decide(&mut self, question: &Question) -> bool {
        let is_kept = (3..=memory::MOST_KEYS).contains(&question.keys().len());
        let (rule, passes) = match rows_to_scan(self.tables, question) {
            None if question.keys().len() == 2 => (Rule::TwoWeights, self.by_lists(question)),
            None => return true,
            Some(FEWEST_TO_REMEMBER..) if is_kept => {
                (Rule::Completion, self.by_smaller_keys(question))
            }
            Some(_) => (Rule::Completion, self.by_rows(question, KeySet::MAX)),
        };
        self.counters.cut_many_by(rule, u64::from(!passes));
        passes
    }

    /// Shifts. Asks about the smallest keys first, since the most states share that question.
    #[inline(always)]
    fn by_smaller_keys(&mut self, question: &Question) -> bool {
        let most = if self.rules.has(Rule::Shifts) { question.most_shift() } else { 0 };
        for shift in (1..=most).rev() {
            let (smaller, lagging) = question.shifted(shift);
            if rows_to_scan(self.tables, &smaller).is_some() && !self.by_memory(&smaller) {
                self.counters.cut_by(Rule::Shifts);
                return lagging != 0 && self.by_rows(question, lagging);
            }
        }
        self.by_memory(question)
    }

    /// Memory. The answer depends on nothing but the question, and many ways lead to the same keys.
    #[inline(always)]
    fn by_memory(&mut self, question: &Question) -> bool {
        let memory = &self.tables.memory;
        self.counters.rows += 2;
        if let Some(passes) = memory.recall(question) {
            self.counters.cut_many_by(Rule::Memory, u64::from(!passes));
            return passes;
        }
        let passes = self.by_rows(question, KeySet::MAX);
        memory.note(question, passes);
        passes
    }

    /// Scans for weights of which one of `owners` has the largest.
    #[inline(always)]
    fn by_rows(&mut self, question: &Question, owners: KeySet) -> bool {
        let Self { lanes, tables, rules, ref mut counters } = *self;
        scan::has_weights(lanes, &tables.weights, question, owners, rules, counters)
            .or_else(|| scan::has_weights(lanes, &tables.wide, question, owners, rules, counters))
            .unwrap_or(true)
    }

    /// Two weights. Past the weight table, two keys are still worth a scan of the plain list: the
    /// larger weight is in it, and fixes the smaller.
    fn by_lists(&mut self, question: &Question) -> bool {
        let Tables { list, wide_list, .. } = self.tables;
        self.by_list(list, question) && self.by_list(wide_list, question)
    }

    fn by_list<W: Weight>(&mut self, list: &LowDefectList<W>, question: &Question) -> bool
    where
        L: Lanes<W>,
    {
        let Question { target, least, keys, .. } = *question;
        let (lanes, steps) = (self.lanes, u32::from(question.steps));
        // The smaller weight may need all the steps, whatever the larger can spare.
        if list.within(steps, least).is_none() {
            return true;
        }
        (0..2).any(|owner| {
            let Some(numbers) = list.within(steps - question.spare_steps(owner), least) else {
                return true;
            };
            let (owner, partner) = (keys[owner], Divisor::new(keys[1 - owner]));
            let places = numbers.places(least, target / owner);
            if places.len() > MOST_ROWS[0] {
                return true;
            }
            self.counters.rows += places.len() as u64 / 16;
            let screen = partner.screen::<W>(target, owner, target / owner);
            let fits = |place: usize| {
                let largest: u64 = numbers.values()[place].into();
                let weight = partner.quotient(target - largest * owner);
                weight <= largest && list.can_precede(weight, largest, steps)
            };
            lanes.enable(
                #[inline(always)]
                || {
                    Lanes::<W>::any(
                        lanes,
                        places,
                        #[inline(always)]
                        |at| lanes.passing(numbers.padded_from(at), screen),
                        fits,
                    )
                },
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use minchain_core::Limits;
    use rand::seq::IndexedRandom;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::graph::filter::lanes::common_divisor;
    use crate::graph::filter::scan::span::SpanScan;
    use crate::graph::filter::tables::crew::Crew;
    use crate::graph::filter::targets::Targets;

    /// Keys as a walk has them: small multiples of one number, and small ones beside those.
    fn random_keys(random: &mut ChaCha8Rng, bits: u32) -> Vec<Key> {
        let base = random.random_range(1..4u64) << random.random_range(0..=bits - 7);
        let mut values: Vec<u64> = (0..random.random_range(2..=5))
            .map(|_| {
                let small = random.random_range(1..4) << random.random_range(0..=base.ilog2() / 2);
                let large = base * random.random_range(1..24);
                *[small, large, large, large + small].choose(random).unwrap()
            })
            .collect();
        values.sort_unstable_by(|x, y| y.cmp(x));
        let owed = |index| if index == 0 || random.random_ratio(1, 6) { 2 } else { 1 };
        let owed: Vec<u8> = (0..values.len()).map(owed).collect();
        values
            .iter()
            .zip(owed)
            .map(|(&value, owed)| Key { owed, ..Key::new(value, false) })
            .collect()
    }

    /// A target that `keys` make, by weights from a random chain of low defect and `steps` steps.
    fn planted_target(random: &mut ChaCha8Rng, keys: &[Key], steps: u32) -> Option<u64> {
        let near_the_end = |random: &mut ChaCha8Rng, chain: &[u64]| {
            let reach = if random.random() { chain.len() } else { chain.len().min(3) };
            chain[chain.len() - 1 - random.random_range(0..reach)]
        };
        let shared = steps.checked_sub(keys.iter().filter(|key| key.owed > 1).count() as u32)?;
        let mut chain = vec![1u64];
        for _ in 0..shared {
            let last = chain[chain.len() - 1];
            let adds = random.random_ratio(3, 2 * shared + 3);
            chain.push(last + if adds { near_the_end(random, &chain) } else { last });
        }
        keys.iter().try_fold(0u64, |target, key| {
            let weight: u64 = (0..key.owed).map(|_| near_the_end(random, &chain)).sum();
            target.checked_add(weight.checked_mul(key.value)?)
        })
    }

    #[test]
    fn passes_every_planted_completion_and_few_strangers() {
        let (rules, limits) = (Rules::default(), Limits::default());
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for (length, chains, widest) in [(24, 1 << 15, 26), (39, 1 << 17, 40), (60, 1 << 17, 66)] {
            let tables = Tables::build(rules, length, chains, Crew::new(1, &limits)).unwrap();
            let (mut counters, mut spans, cases) = (Counters::default(), 0, 5000);
            for _ in 0..cases {
                let steps = random.random_range(1..=length - 8);
                let keys = random_keys(&mut random, (widest - steps).min(58));
                let Some(target) = planted_target(&mut random, &keys, steps) else { continue };
                let steps_left = steps + keys.len() as u32 - 1;
                let factor = common_divisor(keys.iter().map(|key| key.value));
                let below = random.random_range(0..target.min(1000));
                let above = random.random_range(0..1000).min(u64::MAX - target);
                let (first, last) = (target - below, target + above);
                let question = Question::new(first, &keys, steps_left, true).up_to(last);
                let sums = Targets::new(&[first]).emptied();
                let mut scan = SpanScan { last, span: last - first, sums, tries: 0 };
                if random.random_ratio(1, 4)
                    && (scan.run(&tables.weights, &question).is_some()
                        || scan.run(&tables.wide, &question).is_some())
                {
                    spans += 1;
                    assert!(
                        scan.sums.contains(target),
                        "{target} from {keys:?} in {first}..{last}"
                    );
                }
                for kernel in Kernel::available() {
                    let rules = rules.without(*Rule::ALL.choose(&mut random).unwrap());
                    let mut passes = |target| {
                        Completion::new(target, rules, kernel).may_complete(
                            &tables,
                            &keys,
                            steps_left,
                            &mut counters,
                        )
                    };
                    passes(target - random.random_range(0..=target / factor / 8) * factor);
                    assert!(passes(target), "{target} from {keys:?} in {steps_left}, {kernel:?}");
                }
            }
            assert!(spans > cases / 50, "{spans}");
            let stats = counters.to_stats();
            let cuts = |rule: Rule| stats.get(rule.name()).unwrap();
            assert!(cuts(Rule::Completion) > cases / 10, "{stats:?}");
            let inner =
                [Rule::OneBits, Rule::TwoWeights, Rule::OwnStep, Rule::SharedFactor, Rule::Shifts];
            assert!(inner.iter().all(|&rule| cuts(rule) > 0), "{stats:?}");
        }
    }
}
