//! Why a search was refused.

use minchain_bounds::SequenceError;
use minchain_core::{Chain, ChainError, Ops, SolutionError};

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
    #[error("this search starts from 1 alone, but the known chain starts from given powers too")]
    GivenPowers,
    #[error("this search needs a squaring to cost more than 0")]
    FreeSquarings,
}

impl From<ChainError> for SearchError {
    fn from(error: ChainError) -> Self {
        Self::Internal(error.into())
    }
}

/// Fails unless `known` makes `target` from 1 alone, with the steps of `ops`.
pub(crate) fn check_known(known: &Chain, target: u64, ops: Ops) -> Result<(), SearchError> {
    if !known.given().is_empty() {
        return Err(SearchError::GivenPowers);
    }
    let is_right = *known.target() == target.into() && known.check_ops(ops).is_ok();
    if is_right { Ok(()) } else { Err(SearchError::WrongKnownChain { target }) }
}
