//! The libraries' errors as Python's exceptions, which name keywords and not flags.

use std::fmt::Display;

use minchain::{Ops, OptionInfo};
use minchain_jobs::JobsError;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(minchain._errors, WrongTypeError);

pub(crate) fn bad_input(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// For an error of `minchain-formats`, whose hints are written for the command line.
pub(crate) fn in_keywords(error: impl Display) -> PyErr {
    let is_keyword = |name: &str| OptionInfo::named(name).is_some() || name == "target";
    let mut message = error.to_string();
    for ops in Ops::ALL.iter().rev() {
        message = message.replace(&format!("--ops {ops}"), &format!("ops=\"{ops}\""));
    }
    let word = |word: &str| match word.strip_prefix("--") {
        Some(name) if is_keyword(name.trim_end_matches([',', ';', ':', '.'])) => {
            name.replace('-', "_")
        }
        _ => word.into(),
    };
    bad_input(message.split(' ').map(word).collect::<Vec<_>>().join(" "))
}

pub(crate) fn refused(error: minchain::Error) -> PyErr {
    bad_input(error.spelled(|keyword, value| match value {
        None => keyword.into(),
        Some(number) if number.parse::<f64>().is_ok() => format!("{keyword}={number}"),
        Some(text) => format!("{keyword}={text:?}"),
    }))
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
