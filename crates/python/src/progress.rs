//! The news of a search, for the caller's `progress`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use minchain::Limits;
use pyo3::prelude::*;

/// How far a search is. What it has not reported yet is None.
#[pyclass(frozen, eq, get_all, module = "minchain")]
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Progress {
    /// The steps of the best chain so far.
    best: Option<usize>,
    /// The search now finds or rules out a chain of this many steps.
    ruling_out: Option<usize>,
    /// The finished work of the present stage, in units that the stage chooses.
    done: Option<u64>,
    /// All of that stage's work.
    total: Option<u64>,
}

#[pymethods]
impl Progress {
    fn __repr__(&self) -> String {
        let facts = [
            self.best.map(|steps| format!("best {steps} steps")),
            self.ruling_out.map(|steps| format!("ruling out {steps}")),
            self.done.zip(self.total).map(|(done, total)| format!("{done} of {total} done")),
        ];
        format!("<Progress: {}>", facts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

/// Collects the news from the search's threads, so that the callback runs on the caller's own.
pub(crate) struct Reporter {
    callback: Py<PyAny>,
    latest: Arc<Mutex<Progress>>,
    told: Mutex<Option<Progress>>,
}

impl Reporter {
    pub(crate) fn new(callback: Py<PyAny>) -> Self {
        Self { callback, latest: Arc::default(), told: Mutex::default() }
    }

    pub(crate) fn watch(&self, limits: Limits) -> Limits {
        let latest = Arc::clone(&self.latest);
        limits.with_progress(move |news| {
            let mut it = lock(&latest);
            match news {
                minchain::Progress::Best(steps) => it.best = Some(steps),
                minchain::Progress::RulingOut(steps) => {
                    (it.ruling_out, it.done, it.total) = (Some(steps), None, None);
                }
                minchain::Progress::Units { done, total } => {
                    (it.done, it.total) = (Some(done), Some(total));
                }
                _ => {}
            }
        })
    }

    /// Calls back, unless there is nothing new.
    pub(crate) fn tell(&self, py: Python<'_>) -> PyResult<()> {
        let latest = lock(&self.latest).clone();
        let is_new = lock(&self.told).replace(latest.clone()).as_ref() != Some(&latest);
        if is_new { self.callback.call1(py, (latest,)).map(drop) } else { Ok(()) }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
