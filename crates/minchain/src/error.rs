//! Why a request was refused, or has no answer.

use minchain_amc::AmcError;
use minchain_core::{BigUint, ChainError, CostError, MAX_TARGET_BITS, SolutionError};
use minchain_heuristic::HeuristicError;
use minchain_search::SearchError;
use minchain_sequence::SequenceError;

use crate::request::options::OptionInfo;
use crate::request::setting::{Setting, respelled};
use crate::request::sizes::MOST_BITS;

/// Why a request was refused, or has no answer. A time limit or a cancellation is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    #[error("`{setting}` does not apply: {reason}")]
    Unsupported { setting: Setting, reason: String },
    #[error("a target must be at least 1")]
    Zero,
    #[error("a target of {bits} bits passes the limit of {}", limit_passed_by(*bits))]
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
    #[error("a modulus of {bits} bits passes the limit of {}", limit_passed_by(*bits))]
    ModulusTooLarge { bits: u64 },
    #[error("the chain to start from ends at {end}, which does not compute the target {target}")]
    WrongStart { end: BigUint, target: BigUint },
    #[error("no chain was found whose code has at most {max_temporaries} temporaries")]
    NoChainFound { max_temporaries: usize },
    #[error("no chain was found that has a depth of at most {max_depth}")]
    NoChainWithin { max_depth: usize },
    #[error("there is no option `{name}`")]
    UnknownOption { name: String },
    #[error("invalid value '{value}' for `{keyword}`: {reason}")]
    InvalidValue { keyword: &'static str, value: String, reason: String },
    #[error(transparent)]
    Costs(#[from] CostError),
    /// The error of an engine that has no variant of its own.
    #[error(transparent)]
    Engine(Box<dyn std::error::Error + Send + Sync>),
}

fn limit_passed_by(bits: u64) -> String {
    match bits > MAX_TARGET_BITS {
        true => format!("{MAX_TARGET_BITS} bits"),
        false => format!("{MOST_BITS} bits, which holds unless squarings are free"),
    }
}

impl Error {
    /// The message in the words of the command line, which names a setting by its flag.
    pub fn in_flags(&self) -> String {
        self.spelled(|keyword, value| {
            let value = value.map(|value| format!(" {value}")).unwrap_or_default();
            format!("--{}{value}", keyword.replace('_', "-"))
        })
    }

    /// The message in the words of a front end. `spell` names an option, given its
    /// [keyword](crate::OptionInfo::keyword) and, where that matters, its value.
    pub fn spelled(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        match self {
            Self::Unsupported { setting, reason } => {
                respelled(&format!("`{setting}` does not apply here: {reason}"), spell)
            }
            Self::InvalidValue { keyword, value, reason } => {
                format!("invalid value '{value}' for {}: {reason}", spell(keyword, None))
            }
            other => other.to_string(),
        }
    }

    /// The option that is at fault, if one is.
    pub fn option(&self) -> Option<&'static OptionInfo> {
        OptionInfo::named(&match self {
            Self::Unsupported { setting: Setting::Costs, .. } | Self::Costs(_) => {
                "square_cost".into()
            }
            Self::Unsupported { setting, .. } => setting.to_string().split('(').next()?.to_owned(),
            Self::InvalidValue { keyword, .. } => (*keyword).into(),
            Self::DepthTooSmall { .. } | Self::NoChainWithin { .. } => "max_depth".into(),
            Self::ZeroModulus | Self::ModulusTooLarge { .. } => "modulo".into(),
            Self::NoChainFound { .. } => "max_temporaries".into(),
            Self::WrongStart { .. } => "start".into(),
            _ => return None,
        })
    }

    /// Whether the request was sound, and the answer is that no chain was found to meet it.
    pub fn is_infeasible(&self) -> bool {
        matches!(
            self,
            Self::DepthTooSmall { .. } | Self::NoChainFound { .. } | Self::NoChainWithin { .. }
        )
    }

    pub(crate) fn of_engine(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Engine(Box::new(error))
    }
}

impl From<ChainError> for Error {
    fn from(error: ChainError) -> Self {
        Self::Solution(error.into())
    }
}
