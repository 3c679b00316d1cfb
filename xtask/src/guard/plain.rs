//! A plain search that shares nothing with minchain's: it works down from the target, and knows no
//! graphs, no exchanges and no bound on growth.
//!
//! A *need* is a set of values that a chain must hold, each within some depth. Its largest value is
//! a sum of two smaller ones, and every such pair is tried. The only short cuts are that answers are
//! remembered, and that a chain for a need is a chain for any part of it.

use rustc_hash::FxHashMap;

/// A value, and the greatest depth that it may have.
type Wish = (u32, u8);

/// The depth of a value that may have any.
pub(super) const ANY_DEPTH: u8 = u8::MAX;

/// The least budget that is not known to be too small for a need, and the least that is known to do.
#[derive(Clone, Copy)]
struct Budgets {
    open: u64,
    enough: u64,
}

pub(super) struct PlainSearch {
    mul: u64,
    square: u64,
    /// By depth, and then by value.
    singles: Vec<Vec<Budgets>>,
    others: FxHashMap<Vec<Wish>, Budgets>,
}

impl PlainSearch {
    const UNKNOWN: Budgets = Budgets { open: 0, enough: u64::MAX };

    /// With these weights. The sum of two equal values is a squaring.
    pub(super) fn new(mul: u64, square: u64) -> Self {
        Self { mul, square, singles: vec![Vec::new(); 256], others: FxHashMap::default() }
    }

    /// Whether a chain of at most `budget` makes `target` within `depth`.
    pub(super) fn makes(&mut self, target: u32, depth: u8, budget: u64) -> bool {
        // This keeps the memory small. Most of what one target learns of sets serves no other.
        if self.others.len() > 1 << 20 {
            self.others.clear();
        }
        self.holds((target, depth), budget)
    }

    fn holds(&mut self, wish: Wish, budget: u64) -> bool {
        wish.0 == 1 || wish.1 > 0 && self.meets(&[wish], budget)
    }

    fn budgets(&mut self, need: &[Wish]) -> &mut Budgets {
        if let [(value, depth)] = *need {
            let by_value = &mut self.singles[usize::from(depth)];
            by_value.resize(by_value.len().max(value as usize + 1), Self::UNKNOWN);
            return &mut by_value[value as usize];
        }
        self.others.entry(need.to_vec()).or_insert(Self::UNKNOWN)
    }

    /// The values of `need` descend, and are above 1.
    fn meets(&mut self, need: &[Wish], budget: u64) -> bool {
        if need.is_empty() {
            return true;
        }
        let Budgets { open, enough } = *self.budgets(need);
        if budget < open || budget >= enough {
            return budget >= enough;
        }
        let is_met = self.parts_fit(need, budget) && self.some_sum_fits(need, budget);
        let budgets = self.budgets(need);
        if is_met {
            budgets.enough = budget;
        } else {
            budgets.open = budget + 1;
        }
        is_met
    }

    /// The need without any one value must be met too. No other value needs the step of the largest.
    fn parts_fit(&mut self, need: &[Wish], budget: u64) -> bool {
        (0..need.len()).all(|place| {
            let saved = if place == 0 { self.mul.min(self.square) } else { 0 };
            let part = [&need[..place], &need[place + 1..]].concat();
            budget.checked_sub(saved).is_some_and(|left| self.meets(&part, left))
        })
    }

    fn some_sum_fits(&mut self, need: &[Wish], budget: u64) -> bool {
        let (value, depth) = need[0];
        let depth = if depth == ANY_DEPTH { depth } else { depth - 1 };
        (1..=value / 2).rev().any(|smaller| {
            let larger = value - smaller;
            let price = if larger == smaller { self.square } else { self.mul };
            let Some(left) = budget.checked_sub(price) else { return false };
            let operands = [(larger, depth), (smaller, depth)];
            if !operands.iter().all(|&operand| self.holds(operand, left)) {
                return false;
            }
            // A value that is made twice serves no better than its shallower copy alone.
            let mut next: Vec<Wish> = need[1..].iter().copied().chain(operands).collect();
            next.sort_unstable_by_key(|&(value, depth)| (std::cmp::Reverse(value), depth));
            next.dedup_by_key(|&mut (value, _)| value);
            next.retain(|&(value, _)| value > 1);
            self.meets(&next, left)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_the_least_costs_of_small_targets() {
        let least = |(mul, square), target, depth| {
            let mut search = PlainSearch::new(mul, square);
            (0..).find(|&budget| search.makes(target, depth, budget))
        };
        // OEIS A003064: the least numbers of each length.
        for (length, n) in (0..).zip([1, 2, 3, 5, 7, 11, 19, 29, 47, 71]) {
            assert_eq!(least((1, 1), n, ANY_DEPTH), Some(length));
        }
        // 1, 2, 3, 5, 8, 13 has one squaring, and 15 in four levels takes a step more than in five.
        assert_eq!(least((1, 9), 13, ANY_DEPTH), Some(13));
        assert_eq!([4, 5].map(|depth| least((1, 1), 15, depth)), [Some(6), Some(5)]);
    }
}
