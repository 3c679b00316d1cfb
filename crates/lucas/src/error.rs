//! Why a request has no answer.

use minchain_core::{ChainError, MAX_STEPS, SolutionError};

use crate::{MAX_BITS, PROVABLE_BITS};

/// Why there is no Lucas chain, table or file for a request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum LucasError {
    #[error("a chain needs at least one target")]
    NoTargets,
    #[error("a target must be at least 1")]
    Zero,
    #[error("a target of a Lucas chain may have at most {MAX_BITS} bits")]
    TooLarge,
    #[error("a table of Lucas chains must end below 2^{PROVABLE_BITS}")]
    TableTooLarge,
    #[error("there is not enough memory for the numbers up to {0}")]
    OutOfMemory(u64),
    #[error("in a Lucas chain a doubling must cost more than zero")]
    FreeDoublings,
    #[error("no chain is within depth {limit}: the least depth is {least}")]
    TooShallow { limit: usize, least: usize },
    #[error("the best continued-fraction chain found has depth {depth}, over the limit of {limit}")]
    ContinuedFractionTooDeep { depth: usize, limit: usize },
    #[error("a continued-fraction chain has only one target")]
    ContinuedFractionSequence,
    #[error("no continued-fraction chain of at most {MAX_STEPS} steps was found")]
    ContinuedFractionTooLong,
    #[error(
        "GMP-ECM takes the first code of its file for the prime 11, so the range must start at 11 \
         or below, not at {0}"
    )]
    EcmStart(u64),
    #[error("no code of GMP-ECM's format was found for the prime {0}")]
    NoCode(u64),
    #[error("the code {code:#x} is no Lucas chain for {prime}")]
    WrongCode { code: u64, prime: u64 },
    #[error("internal error: {0}")]
    Solution(#[from] SolutionError),
}

impl From<ChainError> for LucasError {
    fn from(error: ChainError) -> Self {
        Self::Solution(error.into())
    }
}
