//! The functions that run one search to its end.

use std::sync::Arc;

use minchain::{BigUint, Limits, MaxDepth, Request, Task};
use minchain_formats::{Targets, modulus_hint};
use minchain_jobs::{Checkpoint, Identity, Job};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{bad_input, checkpoint_failed, in_keywords, refused};
use crate::numbers::Count;
use crate::settings::{Settings, answer};
use crate::solution::Solution;
use crate::sources::{self, GIVEN_CHAIN};
use crate::{arguments, running, table as tables};

/// Up to this many bits, a plain search takes about as long as waking a thread for it.
const TINY_BITS: u64 = 16;

#[pyfunction]
pub(crate) fn find(target: &Bound<'_, PyAny>, settings: &Bound<'_, PyDict>) -> PyResult<Solution> {
    let (py, target, settings) =
        (target.py(), arguments::target(target)?, Settings::new(settings)?);
    let find = |request: &Request, limits: &Limits| {
        request.find(target.clone(), limits).map(|it| answer(request, it, false))
    };
    let Settings { request, checkpoint, runner } = &settings;
    let is_unwatched = checkpoint.is_none() && runner.progress.is_none();
    if target.bits() <= TINY_BITS && request.is_quick(&target) && is_unwatched {
        return running::here(py, |limits| find(request, &limits))?.map_err(refused);
    }
    if let Some(hint) = modulus_hint(&target) {
        tracing::warn!("{hint}");
    }
    search(py, &settings, ("find", Task::Find), &only(&target)?, find)
}

#[pyfunction]
pub(crate) fn sequence(
    targets: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Solution> {
    let (py, targets) = (targets.py(), arguments::targets(targets)?);
    let through = |request: &Request, limits: &Limits| {
        request.sequence(targets.iter(), limits).map(|it| answer(request, it, true))
    };
    let command = ("sequence", Task::Sequence);
    search(py, &Settings::new(settings)?, command, &targets, through)
}

#[pyfunction]
pub(crate) fn frontier(
    targets: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Vec<Solution>> {
    let (py, is_single) = (targets.py(), arguments::is_single(targets)?);
    let targets = arguments::targets(targets)?;
    let is_sequence = !is_single || targets.count() > 1;
    let command = if is_sequence { "sequence frontier" } else { "find frontier" };
    let sweep = |request: &Request, limits: &Limits| {
        let points = request.frontier(targets.iter(), limits)?.into_iter();
        Ok(points.map(|point| answer(request, point.solution, is_sequence)).collect())
    };
    search(py, &Settings::new(settings)?, (command, Task::Frontier), &targets, sweep)
}

#[pyfunction]
pub(crate) fn count(target: &Bound<'_, PyAny>, settings: &Bound<'_, PyDict>) -> PyResult<Count> {
    let (py, target) = (target.py(), arguments::target(target)?);
    let count =
        |request: &Request, limits: &Limits| request.count(target.clone(), limits).map(Count::from);
    search(py, &Settings::new(settings)?, ("count", Task::Count), &only(&target)?, count)
}

/// The fields of a `Table`.
#[pyfunction]
pub(crate) fn table<'py>(
    first: &Bound<'py, PyAny>,
    last: Option<&Bound<'py, PyAny>>,
    settings: &Bound<'py, PyDict>,
) -> PyResult<tables::Fields> {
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
    let compute = |request: &Request, limits: &Limits| {
        let ops = request.settings().ops.unwrap_or_default();
        Ok(tables::fields(&request.table(range, limits)?, targets.count(), ops))
    };
    search(py, &settings, ("table", Task::Table), &targets, compute)
}

#[pyfunction]
pub(crate) fn verify(
    chain: &Bound<'_, PyAny>,
    target: Option<&Bound<'_, PyAny>>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Solution> {
    let Settings { request, runner, .. } = Settings::new(settings)?.without_checkpoint("verify")?;
    let options = request.settings().clone();
    let wanted: Vec<BigUint> = match target {
        None => Vec::new(),
        Some(one) if arguments::is_single(one)? => vec![arguments::target(one)?],
        Some(several) => arguments::targets(several)?.iter().collect(),
    };
    let stored = sources::chain(chain, options.ops, &options.given)?;
    let stored = stored.for_targets(GIVEN_CHAIN, &wanted, options.modulo.as_ref());
    let stored = stored.map_err(in_keywords)?;
    let costs = request.prices().map_err(refused)?;
    match options.max_depth {
        Some(MaxDepth::Steps(limit)) => stored.check_depth_under(GIVEN_CHAIN, Some(limit), costs),
        Some(MaxDepth::Least) => stored.check_depth_under(GIVEN_CHAIN, None, costs),
        None => Ok(()),
    }
    .map_err(in_keywords)?;
    let (exponents, is_sequence) = (stored.targets().to_vec(), stored.is_sequence());
    let (request, targets) = match (request.ops(stored.ops()), stored.congruences()) {
        (request, Some((targets, modulus))) => (request.modulo(modulus.clone()), targets.to_vec()),
        (request, None) => (request, exponents.clone()),
    };
    running::interruptibly(chain.py(), &runner, |limits| {
        let assessed = request.assess(stored.into_chain(), targets.clone(), &limits);
        let mut solution = assessed.map_err(refused)?;
        if let Some(modulus) = solution.modulus().cloned() {
            // The chain may hold other congruent exponents than those that its source names.
            solution = solution.with_exponents(targets, exponents, modulus).map_err(bad_input)?;
        }
        let mut limit = options.max_temporaries.into_iter();
        let solution = limit.try_fold(solution, minchain::Solution::with_max_temporaries);
        Ok(Solution::new(solution.map_err(bad_input)?, is_sequence, None))
    })
}

fn only(target: &BigUint) -> PyResult<Targets> {
    let mut targets = Targets::new();
    targets.push(&format!("{target:#x}")).map_err(bad_input)?;
    Ok(targets)
}

/// Runs `work` under the checkpoint of `settings`, which is the one that the command line keeps for
/// the same `command` and `targets`.
fn search<'py, T: Send + IntoPyObject<'py>>(
    py: Python<'py>,
    settings: &Settings,
    (command, task): (&str, Task),
    targets: &Targets,
    work: impl FnOnce(&Request, &Limits) -> Result<T, minchain::Error> + Send,
) -> PyResult<T> {
    let request = &settings.request;
    running::interruptibly(py, &settings.runner, |limits| {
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
    })
}
