//! The forms in which a caller hands over a chain.

use std::fs::File;
use std::path::PathBuf;

use minchain::{Given, MAX_STEPS, Ops};
use minchain_formats::{StoredChain, check_file_size, read_chains_given};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::arguments::{items, spelled};
use crate::errors::{bad_input, in_keywords};
use crate::solution::Solution;

/// What messages call a chain that came from no file.
pub(crate) const GIVEN_CHAIN: &str = "the argument";

/// The one chain that `source` holds: a result, a path, a file's text or bytes, or a list of values.
pub(crate) fn chain(
    source: &Bound<'_, PyAny>,
    ops: Option<Ops>,
    given: &[Given],
) -> PyResult<StoredChain> {
    let is_path = source.hasattr("__fspath__")?;
    let chains = if is_path {
        let path: PathBuf = source.extract()?;
        let name = path.display().to_string();
        let unreadable = |error| PyOSError::new_err(format!("cannot read {name}: {error}"));
        let file = File::open(&path).map_err(unreadable)?;
        check_file_size(&name, file.metadata().map_or(0, |about| about.len()))
            .map_err(bad_input)?;
        source.py().detach(|| read_chains_given(&name, file, ops, given))
    } else {
        let bytes = content(source)?;
        source.py().detach(|| read_chains_given(GIVEN_CHAIN, &bytes[..], ops, given))
    };
    match <[_; 1]>::try_from(chains.map_err(in_keywords)?) {
        Ok([chain]) => {
            chain.warnings().for_each(|warning| tracing::warn!("{warning}"));
            Ok(chain)
        }
        Err(chains) => {
            Err(bad_input(format!("one chain is needed, and there are {}", chains.len())))
        }
    }
}

/// `source` as the content of a file.
fn content(source: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    if let Ok(solution) = source.cast::<Solution>() {
        return Ok(solution.get().json()?.into());
    } else if let Ok(bytes) = source.cast::<PyBytes>() {
        return Ok(bytes.as_bytes().into());
    } else if source.is_instance_of::<PyString>() {
        return Ok(source.extract::<String>()?.into());
    }
    // One value too many is enough for the reader to name its limit.
    let values =
        items(source, "a chain is a list of integers, text or a path")?.take(MAX_STEPS + 2);
    let values: Vec<String> = values.map(|value| spelled(&value?)).collect::<PyResult<_>>()?;
    Ok(format!("[{}]", values.join(", ")).into())
}
