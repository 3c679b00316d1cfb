//! What steps weigh, and what the steps to come must weigh at least.

use serde::Serialize;

use crate::parts::doublings;

/// What the steps weigh, and how deep they may go.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Rules {
    pub(super) mul: u64,
    pub(super) square: u64,
    /// Without a limit, every depth counts as 0.
    pub(super) max_depth: Option<u32>,
}

impl Rules {
    /// The weight of the lighter kind of step, which is positive.
    pub(super) fn lightest(self) -> u64 {
        self.mul.min(self.square)
    }

    /// Whether `weight` may take a stock with these two `largest` values to `aim`. It knows more than
    /// a count of steps only where squarings are the dearer.
    ///
    /// Let the second value be at least half of the first. A squaring then at most doubles both, and
    /// a multiplication at most takes them one term further in Fibonacci's sequence.
    #[inline]
    pub(super) fn affords(self, largest: (u64, u64), aim: u64, mut weight: u64) -> bool {
        if self.square <= self.mul {
            return true;
        }
        let (mut top, mut next) = (largest.0, largest.1.max(largest.0.div_ceil(2)));
        while doublings(top, aim) * self.square > weight {
            let Some(rest) = weight.checked_sub(self.mul) else { return false };
            (top, next, weight) = (top + next, top, rest);
        }
        true
    }

    /// The least weight of what is `needed`.
    pub(super) fn weigh(self, needed: Need) -> u64 {
        let others = needed.steps.saturating_sub(needed.multiplications);
        needed.multiplications * self.mul + others * self.lightest()
    }
}

/// Lower bounds on the steps to come. There are none only if the goal is met.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Need {
    pub(super) steps: u64,
    pub(super) multiplications: u64,
}

/// A value that so many steps must reach within a depth limit.
///
/// Unfold the steps into a tree. A leaf that lies h levels below the top takes up 2^−h of its room, so
/// the tree makes no more than the leaf that brings the most for its room would make by doubling.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) aim: u64,
    pub(super) steps: u64,
    pub(super) limit: u32,
}

impl Reach {
    /// Whether doubling reaches the aim from `value` at `depth`, once `spent` of the steps are gone.
    #[inline]
    pub(super) fn is_met_by(self, value: u64, depth: u32, spent: u64) -> bool {
        doublings(value, self.aim) <= (self.steps - spent).min((self.limit - depth).into())
    }
}
