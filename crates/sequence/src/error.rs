//! Why a request has no answer.

use minchain_core::{MAX_STEPS, SolutionError};

/// The widest target. A search holds several chains at once, whose memory grows with its square.
pub(crate) const MAX_BITS: u64 = 16_384;

/// Why no sequence was returned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum SequenceError {
    #[error("a sequence needs at least one target")]
    NoTargets,
    #[error("a target must be positive, and 0 is not")]
    ZeroTarget,
    #[error("a target of {bits} bits passes the limit of {MAX_BITS} bits")]
    TargetTooLarge { bits: u64 },
    #[error("an exact search needs targets below 2^64, and one has {bits} bits")]
    TooLargeForExact { bits: u64 },
    #[error("no chain has a depth of at most {max_depth}: the least possible depth is {least}")]
    DepthTooSmall { max_depth: usize, least: usize },
    #[error("a chain for these targets would pass the limit of {MAX_STEPS} steps or 1 GiB")]
    ChainTooLarge,
    #[error("the known chain does not serve: {0}")]
    BadKnownChain(SolutionError),
    #[error("the search's answer failed verification: {0}")]
    Unverified(#[from] SolutionError),
    #[error("the search for sequences needs a squaring that costs more than 0")]
    FreeSquarings,
    #[error("the search for sequences takes chains from 1 alone, and this one has given powers")]
    GivenPowers,
}
