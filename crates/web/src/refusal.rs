//! An error, with the field that caused it.

use std::fmt::Display;

use minchain::Error;
use minchain_formats::ReadError;
use serde::Serialize;

/// Its message names other fields as flags, which the page replaces by its own labels.
#[derive(Debug, Serialize)]
pub(crate) struct Refusal {
    field: String,
    message: String,
    /// The line of the field that is at fault.
    line: Option<usize>,
    /// Whether the command line would do it.
    is_too_large: bool,
}

impl Refusal {
    pub(crate) fn new(field: &str, message: impl Display) -> Self {
        Self { field: field.into(), message: message.to_string(), line: None, is_too_large: false }
    }

    pub(crate) fn of_chain(field: &str, error: &ReadError) -> Self {
        Self { line: error.line(), ..Self::new(field, error) }
    }

    pub(crate) fn too_large(message: impl Display) -> Self {
        Self { is_too_large: true, ..Self::new("target", message) }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let field = error.option().map_or("target".into(), |option| option.name());
        Self::new(&field, error.in_flags())
    }
}

pub(crate) trait InField<T> {
    /// Blames `field` for the error.
    fn in_field(self, field: &str) -> Result<T, Refusal>;
}

impl<T, E: Display> InField<T> for Result<T, E> {
    fn in_field(self, field: &str) -> Result<T, Refusal> {
        self.map_err(|error| Refusal::new(field, error))
    }
}
