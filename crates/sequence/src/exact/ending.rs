//! The end of the search, worked backwards from the targets.
//!
//! An [unserved](super::cover) target needs a new element x, and is then x plus a known number, 2x,
//! or the sum of two new elements. When at most two new elements are left, that pins them down.

use std::cell::LazyCell;

use super::goal::ones;
use super::state::State;

/// A state with this many strong elements passes unexamined.
const MAX_STRONG: usize = 32;

impl State<'_> {
    /// Whether `spare` new elements might serve all targets. It says no only if they cannot.
    pub(super) fn might_serve_all(&self, spare: u64) -> bool {
        let unserved = self.level().unserved;
        match spare {
            _ if unserved == 0 => true,
            0 => false,
            1 => self.any_server(unserved, |x| {
                unserved & !self.cover.served_by(x) == 0 && self.is_sum(x)
            }),
            2 if has_two(unserved) => self.might_two_serve(unserved),
            _ => true,
        }
    }

    /// Call a new element *strong* if it serves two targets on its own. The sum of the two new
    /// elements serves at most one target. So one of them is strong, or else there are at most
    /// three targets, and one of them serves the first or the second.
    fn might_two_serve(&self, unserved: u64) -> bool {
        let (mut strong, mut count) = ([0; MAX_STRONG], 0);
        // A strong element is met at the first target that it serves, which is not the last.
        let mut later = unserved;
        while has_two(later) {
            let too_many = self.any_server(later, |x| {
                strong[count] = x;
                count += usize::from(has_two(later & self.cover.served_by(x)));
                count == MAX_STRONG
            });
            if too_many {
                return true;
            }
            later &= later - 1;
        }
        let strong = &strong[..count];
        let has_partner = |x| self.has_partner(x, unserved & !self.cover.served_by(x), strong);
        strong.iter().copied().any(has_partner)
            || unserved.count_ones() <= 3
                && ones(unserved).take(2).any(|bit| self.any_server(1 << bit, has_partner))
    }

    /// Whether a second new element, beside `x`, might serve the targets `rest`.
    fn has_partner(&self, x: u64, rest: u64, strong: &[u64]) -> bool {
        if rest == 0 {
            return true;
        }
        let tracked = self.goal.tracked();
        let x_is_sum = LazyCell::new(|| self.is_sum(x));
        // The smaller of the two is a sum of known numbers. The larger may use the smaller.
        let can_be_made = |y: u64| {
            let (low, high) = (x.min(y), x.max(y));
            if high - low == low || self.cover.is_known(high - low) {
                if x == low { *x_is_sum } else { self.is_sum(y) }
            } else {
                *x_is_sum && self.is_sum(y)
            }
        };
        let completes = |y: u64| {
            let left = rest & !self.cover.served_by(y);
            !has_two(left)
                && ones(left).all(|bit| tracked[bit] == x.wrapping_add(y))
                && can_be_made(y)
        };
        // It makes a target together with x, or it serves all of them on its own.
        let mut differences = ones(rest).map(|bit| tracked[bit].saturating_sub(x));
        differences.any(|y| y > self.top() && completes(y))
            || if has_two(rest) {
                strong.iter().any(|&y| rest & !self.cover.served_by(y) == 0 && can_be_made(y))
            } else {
                self.any_server(rest, can_be_made)
            }
    }

    /// Whether `accepts` holds for a new element that serves the least of `targets` on its own.
    fn any_server(&self, targets: u64, mut accepts: impl FnMut(u64) -> bool) -> bool {
        let (target, top) = (self.goal.tracked()[targets.trailing_zeros() as usize], self.top());
        for numbers in [&self.values[..], self.missing()] {
            if numbers
                .iter()
                .take_while(|&&known| known < target - top)
                .any(|known| accepts(target - known))
            {
                return true;
            }
        }
        target % 2 == 0 && target / 2 > top && accepts(target / 2)
    }

    /// Whether `x` might be the sum of two known numbers.
    fn is_sum(&self, x: u64) -> bool {
        let completes = |&known: &u64| self.cover.is_known(x - known);
        self.values.iter().rev().take_while(|&&known| known >= x / 2).any(completes)
            || self.missing().iter().take_while(|&&known| known < x).any(completes)
    }
}

fn has_two(mask: u64) -> bool {
    mask & mask.wrapping_sub(1) != 0
}
