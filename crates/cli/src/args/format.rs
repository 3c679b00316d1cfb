//! The values of `--format`.

use std::fmt;

/// A value of `--format`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Written(minchain_formats::Format),
}

impl Format {
    pub(crate) fn all() -> Vec<Self> {
        let written = minchain_formats::Format::ALL.iter().copied().map(Self::Written);
        [Self::Text].into_iter().chain(written).collect()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text => f.pad("text"),
            Self::Written(format) => format.fmt(f),
        }
    }
}
