//! The tests that drop a state by its keys. They need no table, so a cut may depend on them.

use super::question::{Form, Question};
use super::reach::Reach;
use super::rules::{Rule, Rules};
use super::state::{Key, Spent};
use super::sum::Sum;

/// A state with more keys passes the tests that try them in every order.
const MOST_KEYS: usize = 7;
const MOST_KEYS_WITH_FACTOR: usize = 2;

/// A question, with what follows from it.
pub(super) struct Pruner {
    pub(super) question: Question,
    pub(super) rules: Rules,
    pub(super) reach: Reach,
}

impl Pruner {
    pub(super) fn new(question: Question) -> Self {
        Self { question, rules: question.rules_in_force(), reach: Reach::new(&question) }
    }

    /// The rule by which `keys` cannot make the target with `splits` more splits, if there is one.
    /// Adds the shifts that it tried to `tries`.
    #[inline(always)]
    pub(super) fn objection(
        &self,
        keys: &[Key],
        spent: Spent,
        splits: u32,
        tries: &mut u64,
    ) -> Option<Rule> {
        let (target, rules) = (self.question.target, self.rules);
        if let Some(max_depth) = self.question.max_depth.filter(|_| rules.has(Rule::Density))
            && !is_dense_enough(keys, target - spent.worth, max_depth, splits)
        {
            return Some(Rule::Density);
        }
        if rules.has(Rule::Growth) {
            let taken = spent.steps + 1 - uses(keys);
            if self.reach.most_growth(keys, spent.dear, taken) < target.into() {
                return Some(Rule::Growth);
            }
        }
        if rules.has(Rule::OneBits) || rules.has(Rule::ShiftsOnly) {
            // It takes w − 1 multiplications to merge w keys, and `spent` counts those. The target is
            // Σ c · key, and each further one at most doubles the one bits of the weights c.
            let spare = self.reach.spare_dear(spent, 4);
            if rules.has(Rule::OneBits) && spare < 4 && ones(keys) << spare < target.count_ones() {
                return Some(Rule::OneBits);
            }
            if rules.has(Rule::ShiftsOnly)
                && spare == 0
                && !shifts_might_make(keys, 0, 1, target, tries)
            {
                return Some(Rule::ShiftsOnly);
            }
        }
        (rules.has(Rule::CommonDivisor) && !divides(keys, target)).then_some(Rule::CommonDivisor)
    }

    /// Density, for a sum that is not finished. Let it have at most the share λ of its load, and give
    /// every other key the whole of its own. The target is then at most λ · 2^D, and 1 − λ times what
    /// the other keys can grow to by the splits that are left.
    #[inline(always)]
    pub(super) fn is_too_sparse(&self, sum: &Sum, splits: u32) -> bool {
        let Question { target, max_depth: Some(max_depth), .. } = self.question else {
            return false;
        };
        // A folded sum takes a split of its own, unless it is the target. Then λ · 2^D is enough.
        let splits = splits.saturating_sub((self.question.form() != Form::Unfolded).into());
        let others = sum.kept_worth + sum.waiting_worth;
        if !self.rules.has(Rule::Density) || others >= self.reach.by_doubling(splits) {
            return false;
        }
        let (most, depth) = (u128::from(sum.value) + sum.addable, sum.depth());
        if depth > max_depth {
            return true;
        }
        let (load, target) = (1u128 << depth, u128::from(target));
        // The others fall short of the target, so no product overflows.
        let grown = u128::from(others) << splits.min(64);
        most < load && grown * (load - most) < (target << depth).saturating_sub(most << max_depth)
    }

    /// As [`Self::objection`], by a test that is worth its time only once all others have passed.
    #[inline(always)]
    pub(super) fn slow_objection(
        &self,
        keys: &[Key],
        spent: Spent,
        tries: &mut u64,
    ) -> Option<Rule> {
        let applies = keys.len() <= MOST_KEYS_WITH_FACTOR
            && self.rules.has(Rule::OneFactor)
            && self.reach.spare_dear(spent, 2) == 1;
        (applies && !one_factor_might_make(keys, self.question.target, tries))
            .then_some(Rule::OneFactor)
    }
}

/// The uses that `keys` are owed.
pub(super) fn uses(keys: &[Key]) -> u32 {
    keys.iter().map(|key| u32::from(key.owed)).sum()
}

fn ones(keys: &[Key]) -> u32 {
    keys.iter().map(|key| key.value.count_ones()).sum()
}

/// Common divisor. The target is a sum of live keys.
fn divides(keys: &[Key], target: u64) -> bool {
    let mut divisor = 0;
    keys.iter().rev().any(|key| {
        divisor = num_integer::gcd(divisor, key.value);
        divisor == 1
    }) || target.is_multiple_of(divisor)
}

/// Density. The target is Σ c · key, where Σ c · load ≤ 2^`max_depth`, and each c lies between the
/// key's owed uses and 2^`splits` times those. Allow fractions, and the most that the weights can add
/// to the worth is to fill the load that is left with the keys of most value for their load.
fn is_dense_enough(keys: &[Key], missing: u64, max_depth: u32, splits: u32) -> bool {
    let owed_load = |key: &Key| u128::from(key.owed) << key.depth;
    let Some(mut room) = (1u128 << max_depth).checked_sub(keys.iter().map(owed_load).sum()) else {
        return false;
    };
    // Each rank differs, and a denser key has a higher one. No key exceeds its load.
    let rank = |(place, key): (usize, &Key)| (u128::from(key.value) << (64 - key.depth), place);
    let (mut gain, mut last) = (0, (u128::MAX, 0));
    while gain < missing.into() && room > 0 {
        let Some(next) = keys.iter().enumerate().map(rank).filter(|&rank| rank < last).max() else {
            break;
        };
        let key = &keys[next.1];
        let most = if splits < 62 { (owed_load(key) << splits) - owed_load(key) } else { room };
        let taken = most.min(room);
        gain += (taken * u128::from(key.value) + key.load() - 1) >> key.depth;
        (room, last) = (room - taken, next);
    }
    gain >= missing.into()
}

/// One factor. With one multiplication beyond those that merge the keys, a single key or product
/// enters two multiplications. So the keys below it have a factor 2^a + 2^b in common, and but for
/// that every weight is a power of two.
fn one_factor_might_make(keys: &[Key], target: u64, tries: &mut u64) -> bool {
    if shifts_might_make(keys, 0, 1, target, tries) {
        return true;
    }
    let with_factor = |chosen: u32| {
        let is_chosen = |&(place, _): &(usize, &Key)| chosen >> place & 1 == 1;
        let below = || keys.iter().enumerate().filter(is_chosen).map(|(_, key)| key.value);
        let most_ones = ones(keys) + below().map(u64::count_ones).sum::<u32>();
        let most = target / below().sum::<u64>();
        let mut factors =
            (1..64).map(|shift| (1 << shift) + 1).take_while(|&factor| factor <= most);
        most_ones >= target.count_ones()
            && factors.any(|factor| shifts_might_make(keys, chosen, factor, target, tries))
    };
    (1..1 << keys.len()).any(with_factor)
}

/// Shifts only. With no multiplication beyond those that merge the keys, each key and each product
/// enters one multiplication, after some squarings. So every weight is a power of two, but that the
/// keys in the mask `chosen` have `factor` as well.
fn shifts_might_make(keys: &[Key], chosen: u32, factor: u64, target: u64, tries: &mut u64) -> bool {
    let mut values = [0; MOST_KEYS];
    let Some(values) = values.get_mut(..keys.len()) else { return true };
    for (place, (value, key)) in values.iter_mut().zip(keys).enumerate() {
        *value = key.value * if chosen >> place & 1 == 1 { factor } else { key.owed.into() };
    }
    let ones = values.iter().map(|value| value.count_ones()).sum();
    shifts_make(values, target, ones, u64::MAX, tries)
}

/// Whether `values`, which have `ones` one bits, make `rest` with a shift for each and no term over
/// `most`. The largest term is at least the mean, which leaves it few shifts.
fn shifts_make(values: &mut [u64], rest: u64, ones: u32, most: u64, tries: &mut u64) -> bool {
    *tries += 1;
    if let [only] = *values {
        return rest >= only && rest >> rest.trailing_zeros() == only >> only.trailing_zeros();
    }
    if rest.count_ones() > ones {
        return false;
    }
    let (least, most) = (rest / values.len() as u64, most.min(rest - 1));
    (0..values.len()).any(|place| {
        let value = values[place];
        let Some(room) = value.leading_zeros().checked_sub(most.leading_zeros()) else {
            return false;
        };
        values.swap(0, place);
        let terms = (0..=room).rev().map(|shift| value << shift);
        let makes =
            terms.skip_while(|&term| term > most).take_while(|&term| term >= least).any(|term| {
                shifts_make(&mut values[1..], rest - term, ones - value.count_ones(), term, tries)
            });
        values.swap(0, place);
        makes
    })
}
