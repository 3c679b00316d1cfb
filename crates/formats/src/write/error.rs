//! Why a result was not written.

use std::io;

use minchain_core::Ops;

use crate::Format;

/// Why a result was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum WriteError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("{output} cannot hold {what}; use json, csv or cbor")]
    Unsupported { output: String, what: &'static str },
    #[error("the {format} format cannot hold an {ops} chain: {reason}")]
    UnsupportedOps { format: Format, ops: Ops, reason: &'static str },
    #[error("{0}")]
    Unfit(String),
    #[error("the {0} format holds only one chain a file")]
    SecondChain(Format),
    #[error("the svg format holds only one picture a file")]
    SecondPicture,
    #[error("`{name}` cannot name the function: {reason}")]
    FunctionName { name: String, reason: String },
    #[error("`{name}` cannot name {role}: {reason}")]
    Name { role: &'static str, name: String, reason: String },
    #[error("{0} code that calls operations by name needs the name of the element type too")]
    NoElement(Format),
    #[error("{0}")]
    Template(String),
    #[error("the record cannot be written: {0}")]
    Record(String),
}

impl WriteError {
    /// Whether the reader of the output has gone, as `head` does when it has enough.
    pub fn is_broken_pipe(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub(super) fn record(error: impl ToString) -> Self {
        Self::Record(error.to_string())
    }
}
