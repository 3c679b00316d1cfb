//! The libraries' errors as Python's exceptions, with the command line's messages.

use std::fmt::Display;

use minchain_jobs::JobsError;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(minchain._errors, WrongTypeError);

pub(crate) fn bad_input(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub(crate) fn refused(error: minchain::Error) -> PyErr {
    bad_input(error.in_flags())
}

pub(crate) fn checkpoint_failed(error: JobsError) -> PyErr {
    match error {
        JobsError::Io { .. } => PyOSError::new_err(error.to_string()),
        _ => bad_input(error),
    }
}

/// Says that `value` is not what is `wanted`.
pub(crate) fn wrong_type(wanted: &str, value: &Bound<'_, PyAny>) -> PyErr {
    match value.get_type().name() {
        Ok(name) => WrongTypeError::new_err(format!("{wanted}, not {name}")),
        Err(error) => error,
    }
}
