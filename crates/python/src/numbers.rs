//! The results that hold numbers and no chain.

use std::collections::BTreeMap;

use minchain::{BigUint, Stop};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};

use crate::errors::refused;
use crate::keyword::Keyword;
use crate::settings::Settings;
use crate::words::abbreviated;
use crate::{arguments, running};

/// How many shortest chains a target has.
#[pyclass(frozen, eq, hash, get_all, module = "minchain")]
#[derive(PartialEq, Hash)]
pub(crate) struct Count {
    /// The target.
    target: u64,
    /// The length of the chains. If a stopped search found none, it is a lower bound.
    length: usize,
    /// The number of chains. Unless `stop` is "proved", there may be more.
    count: u128,
    /// Why the search ended: "proved", "effort", "time-limit" or "interrupted".
    stop: String,
}

impl From<minchain::Count> for Count {
    fn from(minchain::Count { target, length, chains, stop, .. }: minchain::Count) -> Self {
        Self { target, length, count: chains, stop: stop.to_string() }
    }
}

#[pymethods]
impl Count {
    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let Self { target, length, count, stop } = self;
        Ok((
            py.get_type::<Self>().getattr("_restore")?,
            (target, length, count, stop).into_pyobject(py)?,
        ))
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        target: u64,
        length: usize,
        count: u128,
        stop: String,
    ) -> Self {
        Self { target, length, count, stop }
    }

    fn __repr__(&self) -> String {
        let Self { target, length, count, stop } = self;
        let at_least = if *stop == Stop::Proved.to_string() { "" } else { "at least " };
        format!("<Count {target}: {at_least}{count} chains of {at_least}{length} steps, {stop}>")
    }
}

/// Proved bounds on the length of a shortest chain.
#[pyclass(frozen, eq, hash, get_all, module = "minchain")]
#[derive(PartialEq, Hash)]
pub(crate) struct Bounds {
    /// The target.
    target: BigUint,
    /// No chain is shorter.
    lower_bound: u64,
    /// There is a chain of this length.
    upper_bound: u64,
    /// Each theorem's bound.
    lower_bounds: BTreeMap<String, u64>,
    /// Each method's length.
    upper_bounds: BTreeMap<String, u64>,
    /// For a given `length`, each bounding sequence, or None where it does not hold.
    sequences: BTreeMap<String, Option<Vec<BigUint>>>,
}

#[pymethods]
impl Bounds {
    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let Self { target, lower_bound, upper_bound, lower_bounds, upper_bounds, sequences } = self;
        let state = (target, lower_bound, upper_bound, lower_bounds, upper_bounds, sequences);
        Ok((py.get_type::<Self>().getattr("_restore")?, state.into_pyobject(py)?))
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        target: BigUint,
        lower_bound: u64,
        upper_bound: u64,
        lower_bounds: BTreeMap<String, u64>,
        upper_bounds: BTreeMap<String, u64>,
        sequences: BTreeMap<String, Option<Vec<BigUint>>>,
    ) -> Self {
        Self { target, lower_bound, upper_bound, lower_bounds, upper_bounds, sequences }
    }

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
    let Settings { request, runner, .. } = Settings::new(settings)?.without_checkpoint("bounds")?;
    let (py, target) = (target.py(), arguments::target(target)?);
    let length = length.map(|value| Keyword { name: "length", value }.whole()).transpose()?;
    running::interruptibly(py, &runner, |_| {
        let sequences = length.map(|length| request.bounding_sequences(target.clone(), length));
        let sequences = sequences.transpose().map_err(refused)?.unwrap_or_default();
        let bounds = request.bounds(target.clone()).map_err(refused)?;
        let by_name =
            |all: &[(&str, u64)]| all.iter().map(|&(name, it)| (name.into(), it)).collect();
        Ok(Bounds {
            target,
            lower_bound: bounds.lower(),
            upper_bound: bounds.upper(),
            lower_bounds: by_name(&bounds.lower_bounds),
            upper_bounds: by_name(&bounds.upper_bounds),
            sequences: sequences.into_iter().map(|each| (each.name, each.values.ok())).collect(),
        })
    })
}
