//! Runs searches without the GIL, and stops them on Ctrl-C.
//!
//! Rayon's global pool is never used. Its threads do not survive a fork, which is how
//! `multiprocessing` and Sage start workers, and one long search there would starve all others.

use std::cell::OnceCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use minchain::{CancelToken, Limits};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::progress::Reporter;
use crate::warnings;

/// How often a waiting call lets Python handle its signals.
const POLL: Duration = Duration::from_millis(50);

/// The pool of the last search that ended, for the next one.
static IDLE: Mutex<Option<Pool>> = Mutex::new(None);

struct Pool {
    /// The process that has its threads, and the number of them that was asked for.
    key: (u32, Option<usize>),
    threads: ThreadPool,
}

/// A pool of `threads` threads, or of one for each core.
pub(crate) fn new_pool(threads: Option<usize>) -> PyResult<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))
}

/// How a call is run.
#[derive(Default)]
pub(crate) struct Runner {
    pub(crate) threads: Option<usize>,
    pub(crate) progress: Option<Reporter>,
}

/// Runs `search` on threads of its own, and waits for it. Ctrl-C, or an exception from `progress`,
/// cancels the limits that it gets. What it then gives becomes that exception's `best`.
pub(crate) fn interruptibly<'py, T: Send + IntoPyObject<'py>>(
    py: Python<'py>,
    &Runner { threads, ref progress }: &Runner,
    search: impl FnOnce(Limits) -> PyResult<T> + Send,
) -> PyResult<T> {
    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (std::process::id(), threads);
    let earlier = idle().take();
    let pool = match earlier {
        Some(pool) if pool.key == key => pool,
        other => {
            // The threads of a parent process cannot be told to end.
            std::mem::forget(other.filter(|pool| pool.key.0 != key.0));
            Pool { key, threads: new_pool(threads)? }
        }
    };
    let cancel = CancelToken::default();
    let limits = progress.iter().fold(Limits::default(), |limits, it| it.watch(limits));
    let limits = limits.with_cancel(cancel.clone());
    let (waited, late) = py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        // The scope ends only once the search has, so a checkpoint is whole when the call returns.
        let waited = pool.threads.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(search(limits))));
            receive(&receiver, progress.as_ref()).inspect_err(|_| cancel.cancel())
        });
        (waited, receiver.try_recv().ok())
    });
    *idle() = Some(pool);
    let with_best = |error: PyErr, best: Option<T>| {
        // An exception of the caller's own may take no attributes.
        error.value(py).setattr("best", best).ok();
        error
    };
    match waited {
        Ok(Some(result)) => {
            let result = result?;
            match attend(py, progress.as_ref()) {
                Ok(()) => Ok(result),
                Err(error) => Err(with_best(error, Some(result))),
            }
        }
        Ok(None) => Err(PyRuntimeError::new_err("the search gave no result")),
        Err(error) => Err(with_best(error, late.and_then(Result::ok))),
    }
}

/// Waits for the next message, or for an exception. Call it without the GIL.
pub(crate) fn receive<T>(
    receiver: &Receiver<T>,
    progress: Option<&Reporter>,
) -> PyResult<Option<T>> {
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| attend(py, progress))?,
        }
    }
}

/// Does what only the caller's thread can: signals, warnings and progress.
fn attend(py: Python<'_>, progress: Option<&Reporter>) -> PyResult<()> {
    py.check_signals()?;
    warnings::raise(py)?;
    progress.map_or(Ok(()), |progress| progress.tell(py))
}

/// Runs a search of microseconds on this thread alone, since waking another would take longer.
pub(crate) fn here<T: Send>(
    py: Python<'_>,
    search: impl FnOnce(Limits) -> T + Send,
) -> PyResult<T> {
    thread_local!(static ALONE: OnceCell<Option<ThreadPool>> = const { OnceCell::new() });
    // This makes the thread a pool of one, in which all parallel work then stays.
    let enlist = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    ALONE.with(|pool| _ = pool.get_or_init(enlist));
    warnings::raise(py).map(|()| py.detach(|| search(Limits::default())))
}
