//! Whether a state is worth enough to reach the target with the steps that it can still pay for.

use super::question::Question;
use super::rules::Rule;
use super::state::{Key, Spent};

/// The tables tell this many splits apart. More are taken to reach anything.
const SPLITS: usize = 130;

/// The bounds of one question.
pub(super) struct Reach {
    target: u64,
    longest: Vec<u32>,
    /// For each number of splits, the least worth that they take to the target if each doubles it.
    by_doubling: [u64; SPLITS],
    /// The same, under the depth limit.
    by_layers: [u64; SPLITS],
    /// By the squarings and the steps so far; see [`growth`].
    growth: Vec<Vec<[u64; 2]>>,
}

impl Reach {
    pub(super) fn new(question: &Question) -> Self {
        let (rules, longest) = (question.rules_in_force(), question.longest());
        // Reach. A split adds a value that is part of the worth, so it at most doubles it.
        let floor = if rules.has(Rule::Reach) { question.target } else { 0 };
        let by_doubling = std::array::from_fn(|splits| halved(floor, splits));
        let by_layers = match question.max_depth {
            Some(depth) if rules.has(Rule::Layers) => layers(question.target, depth),
            _ => by_doubling,
        };
        let growth = if rules.has(Rule::Growth) { growth(&longest) } else { Vec::new() };
        Self { target: question.target, longest, by_doubling, by_layers, growth }
    }

    /// The most splits that the budget leaves, unless `spent` is beyond it.
    #[inline(always)]
    pub(super) fn splits(&self, spent: Spent) -> Option<u32> {
        self.longest.get(spent.dear as usize)?.checked_sub(spent.steps)
    }

    #[inline(always)]
    pub(super) fn by_doubling(&self, splits: u32) -> u64 {
        self.by_doubling.get(splits as usize).copied().unwrap_or(0)
    }

    /// The least worth that `splits` splits can take to the target.
    #[inline(always)]
    pub(super) fn needed(&self, splits: u32) -> u64 {
        self.by_layers.get(splits as usize).copied().unwrap_or(0)
    }

    /// How often `value`, which is part of the worth, can be split without passing the target or
    /// losing it from reach, up to `most`. Each split costs a doubling and adds less, so once one is
    /// too many, more are too.
    #[inline(always)]
    pub(super) fn most_splits(&self, value: u64, spent: Spent, most: u32) -> u32 {
        let (splits, room) = (self.splits(spent).unwrap_or(0), self.target - spent.worth);
        let is_fine = |count: &u32| {
            let gain = value.saturating_mul((*count).into());
            gain <= room && spent.worth + gain >= self.by_doubling(splits - count)
        };
        let surely = match splits.checked_sub(SPLITS as u32) {
            Some(spare) => (room / value).min(spare.min(most).into()) as u32,
            None => 0,
        };
        surely + (surely + 1..most.min(splits) + 1).take_while(is_fine).count() as u32
    }

    /// How many more dear steps than those in `spent` the budget might allow, up to `most`.
    #[inline(always)]
    pub(super) fn spare_dear(&self, spent: Spent, most: u32) -> u32 {
        let affords = |more: &u32| {
            let splits = self.splits(Spent { dear: spent.dear + more, ..spent });
            splits.is_some_and(|splits| spent.worth >= self.needed(splits))
        };
        (1..=most).take_while(affords).count() as u32
    }

    /// The most that `keys` can grow to where squarings are dear, after `steps` steps of which
    /// `squarings` were.
    pub(super) fn most_growth(&self, keys: &[Key], squarings: u32, steps: u32) -> u128 {
        let row = self.growth.get(squarings as usize);
        let Some(&[alone, both]) = row.and_then(|row| row.get(steps as usize)) else {
            return u128::MAX;
        };
        let (a, b) = (keys[0].value, keys.get(1).map_or(0, |key| key.value));
        u128::from(a - b) * u128::from(alone) + u128::from(b) * u128::from(both)
    }
}

/// ⌈`value` / 2^`times`⌉.
fn halved(value: u64, times: usize) -> u64 {
    u128::from(value).div_ceil(1 << times.min(64)) as u64
}

/// Layers. Unfold a chain of depth D into a binary tree, which has 2^(D − t) places at depth t. Each
/// holds at most 2^t, and together they fall short of that by W = 2^D − n. So where 2^t > W no place is
/// empty. Unless one element fills them all and makes n by doubling, two of them are different uses,
/// which are worth at least 2^(t+1) − W. Take the splits in the order of their depths: one at depth t
/// needs that much worth before it, and adds at most 2^t, which is about half of a doubling.
///
/// A chain that ends by doubling such a lone element is a chain for that element, at a lesser depth.
fn layers(target: u64, max_depth: u32) -> [u64; SPLITS] {
    let mut least = [u64::MAX; SPLITS];
    for doublings in 0..=target.trailing_zeros() {
        let depth = max_depth - doublings;
        let waste = (1 << depth) - u128::from(target >> doublings);
        // The lowest t with 2^t > W.
        let first_wide = (128 - waste.leading_zeros()).min(depth);
        let mut needed = u128::from(target);
        for (splits, least) in (0..).zip(&mut least) {
            *least = (needed as u64).min(*least);
            let before = |gain: u128, worth: u128| {
                needed.saturating_sub(gain).max(needed.div_ceil(2)).max(worth)
            };
            needed = if splits < doublings || first_wide == depth {
                needed.div_ceil(2)
            } else {
                let wide = (first_wide..depth).map(|t| before(1 << t, (2 << t) - waste));
                wide.fold(before(1 << first_wide >> 1, 0), u128::min)
            };
        }
    }
    least
}

/// Growth. Let a ≥ b be the two largest numbers at hand. A squaring makes them at most (2a, a), and a
/// multiplication (a + b, a). So the end is at most a maximum of linear forms in a and b. That is
/// convex, and an entry bounds it at (1, 0) and at (1, 1). An entry that saturates still bounds any
/// target.
fn growth(longest: &[u32]) -> Vec<Vec<[u64; 2]>> {
    if longest.first().is_none_or(|&steps| steps as usize > 2 * SPLITS) {
        return Vec::new();
    }
    let mut rows: Vec<_> = longest.iter().map(|&steps| vec![[1, 1]; steps as usize + 1]).collect();
    for squarings in (0..rows.len()).rev() {
        for steps in (0..rows[squarings].len() - 1).rev() {
            // Both (2, 1) and (1, 1) can follow either kind of step, and (2, 1) = (1, 0) + (1, 1).
            let at_two_one = |[alone, both]: [u64; 2]| alone.saturating_add(both);
            let multiplied = rows[squarings][steps + 1];
            let squared = rows.get(squarings + 1).and_then(|row| row.get(steps + 1));
            let squared = squared.copied().map_or(0, at_two_one);
            rows[squarings][steps] =
                [multiplied[1].max(squared), at_two_one(multiplied).max(squared)];
        }
    }
    rows
}
