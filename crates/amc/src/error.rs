//! Why a request was refused.

use minchain_core::{BigUint, ChainError, MAX_STEPS, SolutionError};

/// Less than a chain can hold, since the short methods keep several chains at once.
const MAX_TARGET_BITS: u64 = 16_384;

/// Why a request could not be served.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum AmcError {
    #[error("the target must be at least 1")]
    Zero,
    #[error("the target has {bits} bits, more than the limit of {MAX_TARGET_BITS}")]
    TargetTooLarge { bits: u64 },
    #[error("the length {length} passes the limit of {MAX_STEPS} steps")]
    LengthTooLarge { length: usize },
    #[error("the radix must be from 2 to {most}, not {radix}")]
    BadRadix { radix: u32, most: u32 },
    #[error("the table would need {needed_mib} MiB of memory, more than is available")]
    TableTooLarge { needed_mib: u64 },
    #[error("internal error: a search gave an invalid result: {0}")]
    Internal(#[from] SolutionError),
}

impl From<ChainError> for AmcError {
    fn from(error: ChainError) -> Self {
        Self::Internal(error.into())
    }
}

/// Refuses 0 and targets beyond the size limit.
pub(crate) fn check_target(target: &BigUint) -> Result<(), AmcError> {
    match target.bits() {
        0 => Err(AmcError::Zero),
        bits if bits > MAX_TARGET_BITS => Err(AmcError::TargetTooLarge { bits }),
        _ => Ok(()),
    }
}
