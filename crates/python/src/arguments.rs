//! Python's values as targets.

use minchain::{BigUint, MAX_STEPS};
use minchain_formats::{Targets, parse_target};
use num_bigint::BigInt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::errors::{bad_input, wrong_type};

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
    // Decimal digits take quadratic time, and nobody reads this many in a message.
    let spell = |n: BigInt| if n.bits() > 1 << 14 { format!("{n:#x}") } else { n.to_string() };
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
pub(crate) fn items<'py>(
    values: &Bound<'py, PyAny>,
    wanted: &str,
) -> PyResult<impl Iterator<Item = PyResult<Bound<'py, PyAny>>> + use<'py>> {
    let items = values.try_iter().ok().filter(|_| !values.is_instance_of::<PyBytes>());
    let py = values.py();
    Ok(items
        .ok_or_else(|| wrong_type(wanted, values))?
        .map(move |item| py.check_signals().and(item)))
}
