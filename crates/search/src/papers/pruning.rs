//! The vertical and slant bounds of one round: Thurber's sections 5 to 9.

use minchain_bounds::{Role, Sequence};
use minchain_core::BigUint;
use serde::Serialize;

use crate::SearchError;

/// One more than the most steps that a shortest chain below 2^64 can have.
pub(super) const LEVELS: usize = 128;

/// Which bounding sequence a search prunes with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// The tightest sequence that is proved for the target.
    #[default]
    Tightest,
    /// None at all.
    Off,
    /// This one. A target for which it does not hold is refused.
    Sequence(Sequence),
}

impl Bound {
    /// b₀ to b_length, or nothing if the bound is off.
    pub(super) fn values(self, n: u64, length: usize, role: Role) -> Result<Vec<u64>, SearchError> {
        let target = BigUint::from(n);
        let sequence = match self {
            Self::Tightest => Sequence::tightest(&target, role),
            Self::Off => return Ok(Vec::new()),
            Self::Sequence(sequence) => sequence,
        };
        sequence.check(&target, role)?;
        Ok(sequence.values(&target, length)?.iter().map(|b| b.try_into().unwrap_or(n)).collect())
    }
}

/// What the element a_i of one level is held to.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Level {
    /// The least a_i.
    pub(super) vertical: u64,
    /// The least a_i + a_(i−1).
    slant: u64,
    /// The a_i that doublings alone take to n, which the slant bound spares; 0 if there is none.
    doubles_to_target: u64,
}

impl Level {
    /// The least child of `parent` that is stacked.
    #[inline]
    pub(super) fn least_child(&self, parent: u64) -> u64 {
        self.vertical.max(parent + 1)
    }

    /// Whether a child of `parent` fails the vertical bound. The least of all is `parent` + 1.
    #[inline]
    pub(super) fn cuts_a_child(&self, parent: u64) -> bool {
        parent + 1 < self.vertical
    }

    /// Whether `value`, as the child of `parent`, passes the slant bound.
    #[inline]
    pub(super) fn passes_slant(&self, value: u64, parent: u64) -> bool {
        value >= self.slant.saturating_sub(parent) || value == self.doubles_to_target
    }

    /// Mixes the bounds into `digest`, in the same way on every machine.
    pub(super) fn digest(&self, digest: u64) -> u64 {
        let mix = |digest: u64, word: u64| {
            (digest ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
        };
        mix(mix(digest, self.vertical), self.slant)
    }
}

/// The search tree of one round, which asks for chains of `length` steps.
///
/// It is public only so that `cargo xtask` can sample it, and is no part of the stable interface.
#[derive(Clone, Debug, Serialize)]
pub struct Tree {
    pub(super) target: u64,
    pub(super) length: usize,
    pub(super) star: bool,
    #[serde(serialize_with = "<[Level]>::serialize")]
    pub(super) levels: [Level; LEVELS],
    /// Whether the largest child is popped first. A round's name tells this by its version.
    #[serde(skip)]
    pub(super) sorted: bool,
}

impl Tree {
    /// A tree pruned by two sequences. Where one has no entry, it does not prune.
    pub(super) fn new(
        target: u64,
        length: usize,
        star: bool,
        vertical: &[u64],
        slant: &[u64],
    ) -> Self {
        let levels = std::array::from_fn(|level| {
            let remaining = length.saturating_sub(level);
            let divisible = remaining <= target.trailing_zeros() as usize;
            Level {
                vertical: vertical.get(level).copied().unwrap_or(0),
                slant: slant.get(level + 1).copied().unwrap_or(0),
                doubles_to_target: if divisible { target >> remaining } else { 0 },
            }
        });
        Self { target, length, star, levels, sorted: true }
    }

    /// The same tree with its children sorted, as Thurber has them, or as Bahig and Kotb generate them.
    #[must_use]
    pub fn with_sorted(self, sorted: bool) -> Self {
        Self { sorted, ..self }
    }

    /// The distinct sums that may follow `prefix` and stay below the target: largest first, or else
    /// in the order of a_j + a_k for falling j and falling k ≤ j.
    pub(super) fn sums(&self, prefix: &[u64]) -> Vec<u64> {
        let last = prefix.len() - 1;
        let mut sums = Vec::new();
        for left in (if self.star { last } else { 0 }..=last).rev() {
            let all = prefix[..=left].iter().rev().map(|right| prefix[left].saturating_add(*right));
            for sum in all.take_while(|&sum| sum > prefix[last]) {
                if sum < self.target && !sums.contains(&sum) {
                    sums.push(sum);
                }
            }
        }
        if self.sorted {
            sums.sort_unstable_by(|a, b| b.cmp(a));
        }
        sums
    }

    /// Whether `value` passes both bounds as the element after `prefix`.
    pub(super) fn retains(&self, prefix: &[u64], value: u64) -> bool {
        let level = &self.levels[prefix.len()];
        value >= level.vertical && level.passes_slant(value, prefix[prefix.len() - 1])
    }
}
