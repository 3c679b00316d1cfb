//! What a caller asks for, and why a request may be refused.

use minchain_core::{ChainError, Costs, Ops, SolutionError};

/// The widest target. A search holds several chains at once, whose memory grows with its square.
pub(crate) const MAX_BITS: u64 = 16_384;

/// How much work a search does. Every effort ends at once when its chain meets the lower bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// A little work on the calling thread, scaled to be a small part of an exact search for the
    /// same target, which can then start from this chain.
    Quick,
    /// The work of the [level](Options::with_level), which depends on the request alone.
    #[default]
    Standard,
    /// The standard work, and then more until the time limit. Without one, it is the standard.
    UntilTimeLimit,
    /// Far less than [`Self::Quick`] on a large target: for a build without optimization, as a
    /// macro's is. It runs on the calling thread.
    Minimal,
}

/// The level of [`Effort::Standard`], from 1 to 9.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level(pub(crate) u8);

impl Default for Level {
    fn default() -> Self {
        Self(5)
    }
}

/// The kind of chain to look for, and how hard.
///
/// The default asks for the shortest addition chain of any depth, with seed 0 and standard effort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) ops: Ops,
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
    pub(crate) max_temporaries: Option<usize>,
    pub(crate) seed: u64,
    pub(crate) effort: Effort,
    pub(crate) level: Level,
    pub(crate) enough_weight: u64,
}

impl Options {
    /// Sets the steps that are allowed: [`Ops::Add`] or [`Ops::AddSub`].
    #[must_use]
    pub fn with_ops(self, ops: Ops) -> Self {
        Self { ops, ..self }
    }

    /// Sets the costs whose total the search minimizes.
    #[must_use]
    pub fn with_costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// Limits the chain's depth; `None` lifts the limit.
    #[must_use]
    pub fn with_max_depth(self, max_depth: impl Into<Option<usize>>) -> Self {
        Self { max_depth: max_depth.into(), ..self }
    }

    /// Limits the chain's [temporaries](minchain_core::Chain::temporaries); `None` lifts the limit.
    ///
    /// The chain costs no more than any sliding window's that meets the limits. With two or more
    /// temporaries there always is a chain, and with one unless the depth is limited too.
    #[must_use]
    pub fn with_max_temporaries(self, max_temporaries: impl Into<Option<usize>>) -> Self {
        Self { max_temporaries: max_temporaries.into(), ..self }
    }

    /// Seeds the search's random choices.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how much work the search does.
    #[must_use]
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets the level of [`Effort::Standard`] and of the first part of [`Effort::UntilTimeLimit`],
    /// from 1 to 9. It is 5 by default, and another number counts as the nearest level.
    ///
    /// Each level does about three times the work of the one below. It begins with that very work,
    /// so its chain is never worse.
    #[must_use]
    pub fn with_level(self, level: u8) -> Self {
        Self { level: Level(level.clamp(1, 9)), ..self }
    }

    /// Ends the search at the first chain of at most `weight`, which with equal costs is its length.
    /// The lower bound stays the proved one.
    #[must_use]
    pub fn with_enough_weight(self, weight: u64) -> Self {
        Self { enough_weight: weight, ..self }
    }
}

/// Why a search gave no chain.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum HeuristicError {
    #[error("the target must be at least 1")]
    ZeroTarget,
    #[error("the target has {bits} bits; the limit is {MAX_BITS}")]
    TargetTooLarge { bits: u64 },
    #[error("the heuristic builds add and add-sub chains, not {0} chains")]
    UnsupportedOps(Ops),
    #[error("no chain for this target has depth {max_depth} or less; the least depth is {least}")]
    DepthTooSmall { max_depth: usize, least: usize },
    #[error("the heuristic built a faulty chain, which is a bug: {0}")]
    Faulty(#[from] SolutionError),
    #[error("the starting chain does not end in the target")]
    WrongStart,
    #[error("the starting chain is of another kind: {0}")]
    StartHasForbiddenStep(ChainError),
    #[error("no chain was found within the limit of {max_temporaries} on temporaries")]
    NoChainFits { max_temporaries: usize },
    #[error("the heuristic needs a squaring that costs more than 0")]
    FreeSquarings,
    #[error("the heuristic takes chains that start from 1 alone, and this one has given powers")]
    GivenPowers,
}
