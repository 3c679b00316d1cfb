//! Why a search was refused.

use minchain_bounds::SequenceError;
use minchain_core::{ChainError, SolutionError};

/// Why a search could not be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum SearchError {
    #[error("the target must be at least 1")]
    Zero,
    #[error("the known chain is not an addition chain for {target}")]
    WrongKnownChain { target: u64 },
    #[error("no chain has a depth of at most {max_depth}: the least possible depth is {least}")]
    DepthTooSmall { max_depth: usize, least: usize },
    #[error("the table would need {needed_mib} MiB of memory, more than is available")]
    TableTooLarge { needed_mib: u64 },
    #[error(transparent)]
    Sequence(#[from] SequenceError),
    #[error("a search below 2^64 has at most 127 steps, not {0}")]
    TooManySteps(usize),
    #[error("the outcomes of a round hold no valid chain, though one exists")]
    InvalidOutcome,
    #[error("internal error: a search gave an invalid result: {0}")]
    Internal(#[from] SolutionError),
}

impl From<ChainError> for SearchError {
    fn from(error: ChainError) -> Self {
        Self::Internal(error.into())
    }
}
