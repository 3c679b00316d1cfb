//! Why a request was refused, or has no answer.

use std::fmt;

use minchain_amc::AmcError;
use minchain_core::{BigUint, ChainError, MAX_TARGET_BITS, Ops, SolutionError};
use minchain_heuristic::HeuristicError;
use minchain_search::SearchError;
use minchain_sequence::SequenceError;

use crate::Engine;

/// One setting of a [`Request`](crate::Request). It displays as the method that sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after a method of `Request`")]
pub enum Setting {
    Ops(Ops),
    Engine(Engine),
    Star,
    Exact,
    Costs,
    MaxDepth,
    Seed,
    Alpha,
    Vertical,
    Slant,
    Solver,
    Modulo,
    MaxTemporaries,
    Start,
    /// A scheduler in the limits: see [`Request::check_checkpoint`](crate::Request::check_checkpoint).
    Checkpoint,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ops(ops) => write!(f, "ops({ops})"),
            Self::Engine(engine) => write!(f, "engine({engine})"),
            Self::MaxDepth => f.write_str("max_depth"),
            Self::MaxTemporaries => f.write_str("max_temporaries"),
            other => f.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

impl Setting {
    fn flag(self) -> String {
        match self {
            Self::Ops(ops) => format!("--ops {ops}"),
            Self::Engine(engine) => format!("--engine {engine}"),
            Self::Costs => "--mul-cost or --square-cost".into(),
            other => format!("--{}", other.to_string().replace('_', "-")),
        }
    }
}

/// Why a request was refused, or has no answer. A time limit or a cancellation is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    #[error("`{setting}` does not apply: {reason}")]
    Unsupported { setting: Setting, reason: String },
    #[error("a target must be at least 1")]
    Zero,
    #[error("a target of {bits} bits passes the limit of {MAX_TARGET_BITS} bits")]
    TargetTooLarge { bits: u64 },
    #[error("an exact search needs a target below 2^64, and this one has {bits} bits")]
    TooLargeForExact { bits: u64 },
    #[error("no chain has a depth of at most {max_depth}: the least possible depth is {least}")]
    DepthTooSmall { max_depth: usize, least: usize },
    #[error("a chain of {length} steps passes the limit of {most} for bounding sequences")]
    LengthTooLarge { length: usize, most: usize },
    #[error(transparent)]
    BoundingSequence(#[from] minchain_bounds::SequenceError),
    #[error(transparent)]
    Solution(#[from] SolutionError),
    #[error(transparent)]
    Search(#[from] SearchError),
    #[error(transparent)]
    Heuristic(#[from] HeuristicError),
    #[error(transparent)]
    Sequence(#[from] SequenceError),
    #[error(transparent)]
    AddMul(#[from] AmcError),
    #[cfg(feature = "ilp")]
    #[error(transparent)]
    Ilp(#[from] minchain_ilp::IlpError),
    #[error("a modulus must be at least 1")]
    ZeroModulus,
    #[error("a modulus of {bits} bits passes the limit of {MAX_TARGET_BITS} bits")]
    ModulusTooLarge { bits: u64 },
    #[error("the chain to start from ends at {end}, which does not compute the target {target}")]
    WrongStart { end: BigUint, target: BigUint },
    #[error("no chain was found whose code has at most {max_temporaries} temporaries")]
    NoChainFound { max_temporaries: usize },
}

impl Error {
    /// The message in the words of the command line, which names a setting by its flag.
    pub fn in_flags(&self) -> String {
        match self {
            Self::Unsupported { setting, reason } => {
                format!("{} does not apply here: {reason}", setting.flag())
            }
            other => other.to_string(),
        }
    }

    /// Whether the request was sound, and the answer is that no chain was found to meet it.
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::DepthTooSmall { .. } | Self::NoChainFound { .. })
    }
}

impl From<ChainError> for Error {
    fn from(error: ChainError) -> Self {
        Self::Solution(error.into())
    }
}
