//! What a caller may ask for.

use minchain_core::{Chain, Costs};

/// The level of a search that names none.
pub(crate) const DEFAULT_LEVEL: u8 = 5;

/// How long the search goes on. It always ends at a proof, or when its limits say so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// A small fixed amount of work, for a caller that weighs many sets against each other.
    Quick,
    /// A fixed amount of work that proves most sets of a few targets below 1,024.
    #[default]
    Standard,
    /// The heuristic and the exact search take ever longer turns. It needs a time limit or a
    /// cancellation to end where no proof is in reach.
    Anytime,
    /// The exact search runs until it has a proof. Targets must be below 2^64.
    Exact,
}

/// The costs, the depth limit and the effort of a search.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
    pub(crate) seed: u64,
    pub(crate) effort: Effort,
    pub(crate) known: Option<Chain>,
    pub(crate) min_length: u64,
    /// `None` stands for [`DEFAULT_LEVEL`].
    pub(crate) level: Option<u8>,
}

impl Options {
    /// Unit costs, any depth, seed 0 and [`Effort::Standard`].
    pub fn new() -> Self {
        Self::default()
    }

    /// What each kind of step costs.
    pub fn costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// The greatest depth that the chain may have; `None` allows any.
    pub fn max_depth(self, max_depth: impl Into<Option<usize>>) -> Self {
        Self { max_depth: max_depth.into(), ..self }
    }

    /// Seeds the heuristic.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How long the search goes on.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// The level of [`Effort::Standard`] and of the first part of [`Effort::Anytime`], from 1 to 9.
    /// It is 5 by default, and another number counts as the nearest level.
    ///
    /// Each level does about three times the work of the one below, and its chain is never worse.
    pub fn level(self, level: u8) -> Self {
        Self { level: Some(level.clamp(1, 9)), ..self }
    }

    /// An addition chain through all targets, to start from. The answer costs no more, unless the
    /// chain is too deep: then it is passed over.
    pub fn known(self, chain: Chain) -> Self {
        Self { known: Some(chain), ..self }
    }

    /// A lower bound on the length of every chain through the targets, at any depth.
    ///
    /// The caller must have proved it: the solution's own bound rests on it.
    pub fn min_length(self, min_length: u64) -> Self {
        Self { min_length, ..self }
    }
}
