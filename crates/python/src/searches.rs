//! The functions that run one search to its end.

use std::sync::Arc;

use minchain::{BigUint, LengthTable, Limits, Request, Task};
use minchain_formats::{Targets, modulus_hint};
use minchain_jobs::{Checkpoint, Identity, Job};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::arguments::GIVEN_CHAIN;
use crate::errors::{bad_input, checkpoint_failed, refused};
use crate::numbers::Count;
use crate::settings::Settings;
use crate::solution::Solution;
use crate::{arguments, running};

/// Up to this many bits, a plain search takes about as long as waking a thread for it.
const TINY_BITS: u64 = 16;

#[pyfunction]
pub(crate) fn find(target: &Bound<'_, PyAny>, settings: &Bound<'_, PyDict>) -> PyResult<Solution> {
    let (py, target, settings) =
        (target.py(), arguments::target(target)?, Settings::new(settings)?);
    let find = |request: &Request, limits: &Limits| request.find(target.clone(), limits);
    let Settings { request, checkpoint, .. } = &settings;
    if target.bits() <= TINY_BITS && request.is_quick(&target) && checkpoint.is_none() {
        return running::here(py, |limits| find(request, &limits))?
            .map(Solution::one)
            .map_err(refused);
    }
    if let Some(hint) = modulus_hint(&target) {
        tracing::warn!("{hint}");
    }
    search(py, &settings, ("find", Task::Find), &only(&target)?, find).map(Solution::one)
}

#[pyfunction]
pub(crate) fn sequence(
    targets: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Solution> {
    let (py, targets) = (targets.py(), arguments::targets(targets)?);
    let through = |request: &Request, limits: &Limits| request.sequence(targets.iter(), limits);
    let command = ("sequence", Task::Sequence);
    search(py, &Settings::new(settings)?, command, &targets, through).map(Solution::several)
}

#[pyfunction]
pub(crate) fn frontier(
    targets: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Vec<Solution>> {
    let (py, is_single) = (targets.py(), arguments::is_single(targets)?);
    let targets = arguments::targets(targets)?;
    let (command, row): (_, fn(_) -> _) = match is_single && targets.count() == 1 {
        true => ("find frontier", Solution::one),
        false => ("sequence frontier", Solution::several),
    };
    let sweep = |request: &Request, limits: &Limits| request.frontier(targets.iter(), limits);
    let points = search(py, &Settings::new(settings)?, (command, Task::Frontier), &targets, sweep)?;
    Ok(points.into_iter().map(|point| row(point.solution)).collect())
}

#[pyfunction]
pub(crate) fn count(target: &Bound<'_, PyAny>, settings: &Bound<'_, PyDict>) -> PyResult<Count> {
    let (py, target) = (target.py(), arguments::target(target)?);
    let count = |request: &Request, limits: &Limits| request.count(target.clone(), limits);
    search(py, &Settings::new(settings)?, ("count", Task::Count), &only(&target)?, count)
        .map(Count::from)
}

/// The fields of a `Table`.
#[pyfunction]
pub(crate) fn table<'py>(
    first: &Bound<'py, PyAny>,
    last: Option<&Bound<'py, PyAny>>,
    settings: &Bound<'py, PyDict>,
) -> PyResult<(u64, Bound<'py, PyBytes>, String, String)> {
    let (py, settings, mut targets) = (first.py(), Settings::new(settings)?, Targets::new());
    let range = match last {
        Some(last) => format!("{}..{}", arguments::target(first)?, arguments::target(last)?),
        None => arguments::spelled(first)?,
    };
    targets.push(&range).map_err(bad_input)?;
    let ends = targets.ranges().next().map(|range| range.into_inner()).unwrap_or_default();
    settings.request.check_target(Task::Table, &ends.1).map_err(refused)?;
    let range =
        u64::try_from(ends.0).map_err(bad_input)?..=u64::try_from(ends.1).map_err(bad_input)?;
    let compute = |request: &Request, limits: &Limits| request.table(range, limits);
    let table = search(py, &settings, ("table", Task::Table), &targets, compute)?;
    let ops = settings.ops.unwrap_or_default().to_string();
    // A stopped table may end before its range does.
    let lengths = PyBytes::new_with(py, targets.count() as usize, |bytes| {
        let (known, rest) = bytes.split_at_mut(table.lengths().len());
        known.copy_from_slice(table.lengths());
        rest.fill(LengthTable::UNKNOWN);
        Ok(())
    })?;
    Ok((table.first(), lengths, table.stop().to_string(), ops))
}

#[pyfunction]
pub(crate) fn verify(
    chain: &Bound<'_, PyAny>,
    target: Option<&Bound<'_, PyAny>>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Solution> {
    let settings = Settings::new(settings)?.without_checkpoint("verify")?;
    let stored = arguments::chain(chain, settings.ops)?;
    if let Some(target) = target {
        stored.check_target(GIVEN_CHAIN, &arguments::target(target)?).map_err(bad_input)?;
    }
    match settings.max_depth {
        Some(limit) => stored.check_depth(GIVEN_CHAIN, limit).map_err(bad_input)?,
        None if settings.is_least_depth => {
            stored.check_least_depth(GIVEN_CHAIN).map_err(bad_input)?
        }
        None => {}
    }
    let (request, targets) = match (settings.request.ops(stored.ops()), stored.congruence()) {
        (request, Some((target, modulus))) => {
            (request.modulo(modulus.clone()), vec![target.clone()])
        }
        (request, None) => (request, stored.targets().to_vec()),
    };
    let wrap = if stored.is_sequence() { Solution::several } else { Solution::one };
    let assess = |limits| request.assess(stored.into_chain(), targets, &limits);
    let solution =
        running::interruptibly(chain.py(), settings.threads, assess)?.map_err(refused)?;
    let mut limit = settings.max_temporaries.into_iter();
    limit.try_fold(solution, minchain::Solution::with_max_temporaries).map(wrap).map_err(bad_input)
}

fn only(target: &BigUint) -> PyResult<Targets> {
    let mut targets = Targets::new();
    targets.push(&format!("{target:#x}")).map_err(bad_input)?;
    Ok(targets)
}

/// Runs `work` under the checkpoint of `settings`, which is the one that the command line keeps for
/// the same `command` and `targets`.
fn search<T: Send>(
    py: Python<'_>,
    settings: &Settings,
    (command, task): (&str, Task),
    targets: &Targets,
    work: impl FnOnce(&Request, &Limits) -> Result<T, minchain::Error> + Send,
) -> PyResult<T> {
    let request = &settings.request;
    running::interruptibly(py, settings.threads, |limits| {
        let (Some(folder), Some(largest)) = (&settings.checkpoint, targets.largest()) else {
            return work(request, &limits).map_err(refused);
        };
        // A refused request leaves no folder behind.
        request.check(task).and_then(|()| request.check_target(task, largest)).map_err(refused)?;
        request.check_checkpoint(task, largest).map_err(refused)?;
        let identity =
            Identity::of_command(command, &targets.listing(), targets.count(), &request.identity());
        let checkpoint = Checkpoint::open(folder, &identity.with_one_search());
        let checkpoint = Arc::new(checkpoint.map_err(checkpoint_failed)?);
        let result = work(request, &limits.with_scheduler(checkpoint.clone()));
        checkpoint.finish().map_err(checkpoint_failed)?;
        result.map_err(refused)
    })?
}
