//! Why a search ended.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stop {
    /// The answer is proved.
    Proved,
    /// The method did all that it was asked to, without a proof.
    Effort,
    /// The time limit passed.
    TimeLimit,
    /// The caller cancelled it.
    Interrupted,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Effort => "effort",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
        })
    }
}
