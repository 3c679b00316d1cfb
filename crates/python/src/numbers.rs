//! The results that hold numbers and no chain.

use std::collections::BTreeMap;

use minchain::{BigUint, Stop};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::refused;
use crate::settings::{Keyword, Settings};
use crate::solution::abbreviated;
use crate::{arguments, running};

/// How many shortest chains a target has.
#[pyclass(frozen, eq, get_all, module = "minchain")]
#[derive(PartialEq)]
pub(crate) struct Count {
    /// The target.
    target: u64,
    /// The length of the chains. If a stopped search found none, it is a lower bound.
    length: usize,
    /// The number of chains. Unless `stop` is "proved", there may be more.
    count: u128,
    /// Why the search ended: "proved", "effort" or "time-limit".
    stop: String,
}

impl From<minchain::Count> for Count {
    fn from(minchain::Count { target, length, chains, stop, .. }: minchain::Count) -> Self {
        Self { target, length, count: chains, stop: stop.to_string() }
    }
}

#[pymethods]
impl Count {
    fn __repr__(&self) -> String {
        let Self { target, length, count, stop } = self;
        let at_least = if *stop == Stop::Proved.to_string() { "" } else { "at least " };
        format!("<Count {target}: {at_least}{count} chains of {at_least}{length} steps, {stop}>")
    }
}

/// Proved bounds on the length of a shortest chain.
#[pyclass(frozen, eq, get_all, module = "minchain")]
#[derive(PartialEq)]
pub(crate) struct Bounds {
    /// The target.
    target: BigUint,
    /// No chain is shorter.
    lower_bound: u64,
    /// There is a chain of this length.
    upper_bound: u64,
    /// Each theorem's bound.
    lower_bounds: BTreeMap<&'static str, u64>,
    /// Each method's length.
    upper_bounds: BTreeMap<&'static str, u64>,
    /// For a given `length`, each bounding sequence, or None where it does not hold.
    sequences: BTreeMap<String, Option<Vec<BigUint>>>,
}

#[pymethods]
impl Bounds {
    fn __repr__(&self) -> String {
        let Self { target, lower_bound, upper_bound, .. } = self;
        format!("<Bounds {}: {lower_bound} to {upper_bound} steps>", abbreviated(target))
    }
}

#[pyfunction]
pub(crate) fn bounds(
    target: &Bound<'_, PyAny>,
    length: Option<&Bound<'_, PyAny>>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Bounds> {
    let Settings { request, threads, .. } =
        Settings::new(settings)?.without_checkpoint("bounds")?;
    let (py, target) = (target.py(), arguments::target(target)?);
    let length = length.map(|value| Keyword { name: "length", value }.whole()).transpose()?;
    let compute = |_| {
        let sequences = length.map(|length| request.bounding_sequences(target.clone(), length));
        Ok((request.bounds(target.clone())?, sequences.transpose()?.unwrap_or_default()))
    };
    let (bounds, sequences) = running::interruptibly(py, threads, compute)?.map_err(refused)?;
    Ok(Bounds {
        target,
        lower_bound: bounds.lower(),
        upper_bound: bounds.upper(),
        lower_bounds: bounds.lower_bounds.into_iter().collect(),
        upper_bounds: bounds.upper_bounds.into_iter().collect(),
        sequences: sequences.into_iter().map(|each| (each.name, each.values.ok())).collect(),
    })
}
