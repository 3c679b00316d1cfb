//! The completion filter.
//!
//! With w live keys and r steps left, the rest of the chain computes n = Σ cj·kj for weights
//! cj ≥ 1. Reversing its graph (Olivos 1981) gives one chain of s = r − w + 1 steps that holds all
//! the weights. That chain is as short as can be, or n would have a shorter chain; so it ascends, and
//! ends at the largest weight m ≥ n / Σ kj. Hence all the weights lie in the row (s, m) of the weight
//! table, and a state for which no row makes n is dead. Letting a state pass is always safe.
//!
//! The newest key is used twice or more, so its weight costs a step that no other weight needs. If
//! another key has the largest weight, that weight therefore has a chain of s − 1 steps too.

use super::lanes::{Divisor, Kernel, Lanes, Portable};
use super::scan::Scan;
use super::tables::cache::Tables;
use super::tables::level::Level;
use super::tables::list::LowDefectList;
use crate::graph::walk::{Counters, Key, Rule, Rules};

/// Past this many rows, walking on is cheaper than the scan: for 2, 3, 4, and more live keys.
const MOST_ROWS: [usize; 4] = [20_000, 2000, 300, 100];

/// Decides states for one target.
pub(crate) struct Completion {
    target: u64,
    rules: Rules,
    kernel: Kernel,
    divisors: Vec<Divisor>,
}

/// What the weights of one state must fit.
#[derive(Clone, Copy)]
struct Budget {
    /// The length of their chain.
    steps: u32,
    /// The least that the largest of them can be.
    least: u64,
}

impl Completion {
    pub(crate) fn new(target: u64, rules: Rules, kernel: Kernel) -> Self {
        Self { target, rules, kernel, divisors: Vec::new() }
    }

    /// False only if `keys` cannot make the target in `steps_left` steps.
    #[inline(always)]
    pub(crate) fn may_complete(
        &mut self,
        tables: &Tables,
        keys: &[Key],
        steps_left: u32,
        counters: &mut Counters,
    ) -> bool {
        match self.kernel {
            Kernel::Portable => self.decide(Portable, tables, keys, steps_left, counters),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(lanes) => self.decide(lanes, tables, keys, steps_left, counters),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512(lanes) => self.decide(lanes, tables, keys, steps_left, counters),
        }
    }

    fn decide(
        &mut self,
        lanes: impl Lanes,
        tables: &Tables,
        keys: &[Key],
        steps_left: u32,
        counters: &mut Counters,
    ) -> bool {
        let steps = steps_left + 1 - keys.len() as u32;
        let total: u64 = keys.iter().map(|key| key.value).sum();
        // This keeps every sum of weighted keys within 64 bits.
        if total.leading_zeros() < steps {
            return true;
        }
        let budget = Budget { steps, least: self.target.div_ceil(total) };
        lanes.enable(
            #[inline(always)]
            || {
                let (rule, passes) = match (tables.weights.level(steps, budget.least), keys) {
                    (Some(level), [_, _, ..]) => {
                        (Rule::Completion, self.by_rows(lanes, level, keys, budget, counters))
                    }
                    (None, [newest, other]) => {
                        let keys = [newest.value, other.value];
                        (
                            Rule::TwoWeights,
                            self.by_list(lanes, &tables.list, keys, budget, counters),
                        )
                    }
                    _ => return true,
                };
                if !passes {
                    counters.cut_by(rule);
                }
                passes
            },
        )
    }

    #[inline(always)]
    fn by_rows(
        &mut self,
        lanes: impl Lanes,
        level: &Level,
        keys: &[Key],
        budget: Budget,
        counters: &mut Counters,
    ) -> bool {
        let newest_rows = level.all.ends.places(budget.least, self.target / keys[0].value);
        if newest_rows.len() > MOST_ROWS[keys.len().min(5) - 2] {
            return true;
        }
        let other_rows = match 1 << budget.steps >> 1 {
            most if most < budget.least => 0..0,
            most => level.with_spare_step.ends.places(budget.least, most),
        };
        if newest_rows.is_empty() && other_rows.is_empty() {
            return false;
        }
        self.divisors.clear();
        for key in keys {
            self.divisors.push(Divisor::new(key.value));
        }
        let counts_ones = self.rules.has(Rule::OneBits);
        let mut scan = Scan { lanes, level, target: self.target, counts_ones, counters };
        let (mut rows, mut places) = (&level.all, newest_rows);
        for owner in 0..keys.len() {
            // Each swap brings the next key to the front, and leaves the others in order.
            self.divisors.swap(0, owner);
            if scan.any_row(rows, places, &mut self.divisors) {
                return true;
            }
            (rows, places) = (&level.with_spare_step, other_rows.clone());
        }
        false
    }

    /// Two weights. Past the weight table, two keys are still worth a scan of the plain list: the
    /// larger weight is in it, and fixes the smaller.
    #[inline(always)]
    fn by_list(
        &self,
        lanes: impl Lanes,
        list: &LowDefectList,
        [newest, other]: [u64; 2],
        Budget { steps, least }: Budget,
        counters: &mut Counters,
    ) -> bool {
        for (owner, partner, length) in [(newest, other, steps), (other, newest, steps - 1)] {
            let Some(numbers) = list.within(length, least) else { return true };
            let places = numbers.places(least, self.target / owner);
            if places.len() > MOST_ROWS[0] {
                return true;
            }
            let partner = Divisor::new(partner);
            for (_, chunk) in numbers.chunks(places) {
                counters.rows += 1;
                let fits = |lane: usize, weight: u32| list.can_precede(weight, chunk[lane], steps);
                if lanes.any_makes(chunk, self.target, owner, partner, fits) {
                    return true;
                }
            }
        }
        false
    }
}
