//! Python's values as targets and chains.

use std::fs::File;
use std::path::PathBuf;

use minchain::{BigUint, MAX_STEPS, Ops};
use minchain_formats::{StoredChain, Targets, check_file_size, parse_target, read_chains};
use num_bigint::BigInt;
use pyo3::exceptions::{PyOSError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::errors::{bad_input, wrong_type};
use crate::solution::Solution;

/// What messages call a chain that came from no file.
pub(crate) const GIVEN_CHAIN: &str = "the argument";

/// The value of anything with `__index__`, or `None` for anything else.
pub(crate) fn integer(value: &Bound<'_, PyAny>) -> PyResult<Option<BigInt>> {
    match value.extract::<i64>().map(BigInt::from).or_else(|_| value.extract()) {
        Ok(integer) => Ok(Some(integer)),
        Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => Ok(None),
        Err(error) => Err(error),
    }
}

/// An integer, or any target as text.
pub(crate) fn target(value: &Bound<'_, PyAny>) -> PyResult<BigUint> {
    match integer(value)?.and_then(|integer| integer.try_into().ok()) {
        Some(target) if target != BigUint::ZERO => Ok(target),
        _ => {
            let (text, mut doubts) = (spelled(value)?, Targets::new());
            let target = parse_target(&text).map_err(bad_input)?;
            doubts.push(&text).map_err(bad_input)?;
            doubts.warnings().for_each(|warning| tracing::warn!("{warning}"));
            Ok(target)
        }
    }
}

/// A target, or a range of them, as the command line would get it.
pub(crate) fn spelled(value: &Bound<'_, PyAny>) -> PyResult<String> {
    if value.is_instance_of::<PyString>() {
        return value.extract();
    }
    let wrong = || wrong_type("a target is an integer or text", value);
    // Decimal digits take quadratic time, and a number this long is refused anyway.
    let spell = |n: BigInt| if n.bits() > 1 << 16 { format!("{n:#x}") } else { n.to_string() };
    integer(value)?.map(spell).ok_or_else(wrong)
}

/// Whether `value` stands for one target or range, rather than a collection.
pub(crate) fn is_single(value: &Bound<'_, PyAny>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyString>() || integer(value)?.is_some())
}

/// The targets of one sequence.
pub(crate) fn targets(values: &Bound<'_, PyAny>) -> PyResult<Targets> {
    let mut targets = Targets::new();
    let mut push = |value: &Bound<'_, PyAny>| {
        targets.push_for_sequence(&spelled(value)?).map_err(bad_input)?;
        // An endless iterator ends here.
        let is_too_long = targets.count() > MAX_STEPS as u64;
        if is_too_long { targets.check_for_sequence().map_err(bad_input) } else { Ok(()) }
    };
    if is_single(values)? {
        push(values)?;
    } else {
        items(values, "the targets are a collection of integers")?.try_for_each(|it| push(&it?))?;
    }
    targets.check_for_sequence().map_err(bad_input)?;
    targets.warnings().for_each(|warning| tracing::warn!("{warning}"));
    Ok(targets)
}

/// The items of a collection. Bytes are none, though they iterate as integers.
fn items<'py>(
    values: &Bound<'py, PyAny>,
    wanted: &str,
) -> PyResult<impl Iterator<Item = PyResult<Bound<'py, PyAny>>> + use<'py>> {
    let items = values.try_iter().ok().filter(|_| !values.is_instance_of::<PyBytes>());
    let py = values.py();
    Ok(items
        .ok_or_else(|| wrong_type(wanted, values))?
        .map(move |item| py.check_signals().and(item)))
}

/// The one chain that `source` holds: a result, a path, a file's text or bytes, or a list of values.
pub(crate) fn chain(source: &Bound<'_, PyAny>, ops: Option<Ops>) -> PyResult<StoredChain> {
    let is_path = source.hasattr("__fspath__")?;
    let chains = if is_path {
        let path: PathBuf = source.extract()?;
        let name = path.display().to_string();
        let unreadable = |error| PyOSError::new_err(format!("cannot read {name}: {error}"));
        let file = File::open(&path).map_err(unreadable)?;
        check_file_size(&name, file.metadata().map_or(0, |about| about.len()))
            .map_err(bad_input)?;
        source.py().detach(|| read_chains(&name, file, ops))
    } else {
        let bytes = content(source)?;
        source.py().detach(|| read_chains(GIVEN_CHAIN, &bytes[..], ops))
    };
    match <[_; 1]>::try_from(chains.map_err(bad_input)?) {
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
