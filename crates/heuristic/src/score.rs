//! The units in which the annealer compares dictionaries.

use minchain_core::Costs;

/// The score of one multiplication.
pub(crate) const STEP: u64 = 1024;

/// What the two kinds of step weigh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    pub(crate) mul: u64,
    pub(crate) square: u64,
}

impl Weights {
    /// The caller's weights, given that two multiplications can stand in for a squaring.
    pub(crate) fn exact(costs: Costs) -> Self {
        Self { mul: costs.mul_weight(), square: costs.square_weight().min(2 * costs.mul_weight()) }
    }

    /// About the same ratio, with a multiplication at [`STEP`].
    pub(crate) fn scaled(self) -> Self {
        Self { mul: STEP, square: (self.square * STEP).div_ceil(self.mul) }
    }

    /// How many multiplications fit in `limit` beside `squarings`.
    pub(crate) fn muls_within(self, limit: u64, squarings: usize) -> usize {
        // No limit at all must still fit the indices of a 32-bit machine.
        (limit.saturating_sub(self.of(0, squarings)) / self.mul).min(1 << 30) as usize
    }

    pub(crate) fn of(self, muls: usize, squarings: usize) -> u64 {
        muls as u64 * self.mul + squarings as u64 * self.square
    }
}
