//! What stays the same throughout an exact search.

use serde::Serialize;

use crate::problem::{ANY_DEPTH, Problem};

#[derive(Debug, Serialize)]
pub(super) struct Goal {
    /// Ascending, and without 1.
    pub(super) targets: Vec<u64>,
    pub(super) mul: u64,
    pub(super) square: u64,
    pub(super) max_depth: Option<u32>,
    /// For each target, the fewest elements above it that are no target: the gaps need them.
    #[serde(skip)]
    pub(super) fillers_above: Vec<u64>,
}

impl Goal {
    pub(super) fn new(problem: &Problem<u64>) -> Self {
        let targets: Vec<u64> =
            problem.targets.iter().copied().filter(|&target| target > 1).collect();
        let mut fillers_above = vec![0; targets.len()];
        for index in (1..targets.len()).rev() {
            let fillers = doublings(targets[index - 1], targets[index]) - 1;
            fillers_above[index - 1] = fillers_above[index] + fillers;
        }
        let max_depth = (problem.max_depth < ANY_DEPTH).then_some(problem.max_depth as u32);
        let (mul, square) = (problem.costs.mul_weight(), problem.costs.square_weight());
        Self { targets, mul, square, max_depth, fillers_above }
    }

    /// The largest 64 targets, which have a bit each in a mask. To overlook the others only weakens
    /// the rules that use masks.
    pub(super) fn tracked(&self) -> &[u64] {
        &self.targets[self.targets.len().saturating_sub(64)..]
    }

    /// The least tracked target for each odd part but 1; none unless multiplications cost more.
    pub(super) fn families(&self) -> u64 {
        let odd_parts: Vec<_> = self.tracked().iter().map(|&target| odd_part(target)).collect();
        let is_first =
            |&bit: &usize| odd_parts[bit] > 1 && !odd_parts[..bit].contains(&odd_parts[bit]);
        let families = (0..odd_parts.len()).filter(is_first).map(|bit| 1 << bit).sum();
        if self.mul > self.square { families } else { 0 }
    }
}

/// The fewest doublings that take `from` to `to` or beyond, for `from` ≤ `to`.
pub(super) fn doublings(from: u64, to: u64) -> u64 {
    let shift = from.leading_zeros() - to.leading_zeros();
    u64::from(shift) + u64::from(from << shift < to)
}

/// ⌈value / 2^times⌉: the least number that reaches `value` by so many doublings.
pub(super) fn halved(value: u64, times: u64) -> u64 {
    if times < 64 { ((value - 1) >> times) + 1 } else { 1 }
}

pub(super) fn odd_part(value: u64) -> u64 {
    value >> value.trailing_zeros()
}

/// The positions of the one bits of `mask`, from the lowest.
pub(super) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
