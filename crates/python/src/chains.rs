//! `all_chains`: a search on threads of its own, which waits while nobody takes its chains.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};

use minchain::{CancelToken, Limits, Stop, Task};
use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::refused;
use crate::progress::Reporter;
use crate::settings::Settings;
use crate::solution::Solution;
use crate::{arguments, running};

/// How far the search may run ahead.
const WAITING_CHAINS: usize = 64;

/// An iterator over every shortest chain. Its search stops when it is closed or dropped.
#[pyclass(frozen, module = "minchain")]
pub(crate) struct Chains {
    receiver: Mutex<Option<Receiver<PyResult<minchain::Solution>>>>,
    cancel: CancelToken,
    progress: Option<Reporter>,
}

#[pyfunction]
pub(crate) fn all_chains(
    target: &Bound<'_, PyAny>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Chains> {
    let Settings { request, runner, .. } =
        Settings::new(settings)?.without_checkpoint("all_chains")?;
    let target = arguments::target(target)?;
    request
        .check(Task::All)
        .and_then(|()| request.check_target(Task::All, &target))
        .map_err(refused)?;
    let (cancel, (sender, receiver)) = (CancelToken::default(), mpsc::sync_channel(WAITING_CHAINS));
    let limits = runner.progress.iter().fold(Limits::default(), |limits, it| it.watch(limits));
    let limits = limits.with_cancel(cancel.clone());
    // The pool outlives its handle until this work is done.
    running::new_pool(runner.threads)?.spawn(move || {
        let send = |message| match sender.send(message) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        };
        let failure = match request.all(target, &limits, |solution| send(Ok(solution))) {
            Ok(count) if count.stop == Stop::TimeLimit => {
                PyTimeoutError::new_err("the time limit passed; there may be more chains")
            }
            Ok(_) => return,
            Err(error) => refused(error),
        };
        _ = send(Err(failure));
    });
    Ok(Chains { receiver: Mutex::new(Some(receiver)), cancel, progress: runner.progress })
}

#[pymethods]
impl Chains {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Solution>> {
        // `list` takes chains without running any Python, which is where signals are handled.
        py.check_signals()?;
        let next = py.detach(|| {
            let receiver = self.receiver.lock().unwrap_or_else(PoisonError::into_inner);
            receiver.as_ref().map_or(Ok(None), |it| running::receive(it, self.progress.as_ref()))
        });
        // A notebook keeps an interrupted call's variables, so its search would go on unseen.
        Ok(next
            .inspect_err(|_| self.close(py))?
            .transpose()?
            .map(|it| Solution::new(it, false, None)))
    }

    /// Stops the search. The iterator gives no more chains.
    fn close(&self, py: Python<'_>) {
        self.cancel.cancel();
        py.detach(|| *self.receiver.lock().unwrap_or_else(PoisonError::into_inner) = None);
    }
}

impl Drop for Chains {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
