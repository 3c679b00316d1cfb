//! The uses that the chain still owes to its elements, and the room that those leave.
//!
//! Of all cheapest chains, the search keeps one whose elements have the greatest sum. Each of its
//! elements is a target or an operand. Moreover, if a single step uses an element that a greater
//! one could replace, at no more weight and depth, then another step must use it too. Otherwise the
//! exchange would raise the sum, or, if the greater one is there already, lower the weight.

use super::goal::halved;
use super::state::{Debt, Move, State, Usage};

impl State<'_> {
    /// Merge rule: whether `step` and `steps` more might settle everything and end at `target`.
    ///
    /// Let the debt have the count u and the sum S; it includes the top. A step that settles two
    /// elements keeps S, and lowers u. One that settles one at most doubles S. One that settles none
    /// at most triples it, and raises u. So S · 2^(steps − u + 1) never grows, and it ends as the
    /// target.
    pub(super) fn merges_in_time(&self, step: Move, target: u64, steps: u64) -> bool {
        let Debt { count, sum } = self.debt_beside(step, self.usage_after(step));
        let sum = sum + u128::from(self.value_of(step));
        steps.checked_sub(count.into()).is_some_and(|times| sum >= halved(target, times).into())
    }

    /// The debt once the operands of `step` have `usage`, without the step's own element.
    pub(super) fn debt_beside(&self, Move(a, b): Move, usage: [Usage; 2]) -> Debt {
        let mut debt = self.level().debt;
        for (operand, usage) in [a, b].into_iter().zip(usage).skip(usize::from(a == b)) {
            if usage == Usage::Settled && self.usage[operand as usize] != Usage::Settled {
                debt.count -= 1;
                debt.sum -= u128::from(self.values[operand as usize]);
            }
        }
        debt
    }

    /// The usage of the operands of `step`, once it is taken.
    pub(super) fn usage_after(&self, step @ Move(a, b): Move) -> [Usage; 2] {
        let usage = |operand: u32, other: u32| {
            let replaceable = self.usage[operand as usize] == Usage::Unused
                && operand > 0
                && if a == b {
                    self.can_double_first(step)
                } else {
                    self.can_regroup(step, operand, other)
                };
            if replaceable { Usage::Replaceable } else { Usage::Settled }
        };
        if a == b { [usage(a, a); 2] } else { [usage(a, b), usage(b, a)] }
    }

    /// (p + q) + c = (p + c) + q, and p + c is the greater if c > q.
    fn can_regroup(&self, step: Move, element: u32, c: u32) -> bool {
        let made @ Move(a, b) = self.levels[element as usize].step;
        [(a, b), (b, a)].into_iter().any(|(p, q)| {
            let inner = Move(p, c);
            c > q
                && self.weight_of(inner) <= self.weight_of(made)
                && self.depth_of(inner) <= self.deepest_operand(step)
        })
    }

    /// 2(p + q) = 2p + 2q, and 2p is the greater if p > q. It takes no more steps if 2q is there.
    fn can_double_first(&self, step @ Move(element, _): Move) -> bool {
        let Move(p, q) = self.levels[element as usize].step;
        let twice_q = 2 * self.values[q as usize];
        let mut candidates =
            (q as usize..element as usize).skip_while(|&at| self.values[at] < twice_q);
        p != q
            && candidates.next().is_some_and(|at| {
                self.values[at] == twice_q && self.depths[at] <= self.deepest_operand(step)
            })
    }
}
