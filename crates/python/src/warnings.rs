//! Turns what the libraries log as warnings, on any thread, into Python's warnings.

use std::ffi::CString;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

/// The warnings that have not been raised yet, a line each.
static PENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());
/// The caller of the function in `__init__.py`.
const STACK_LEVEL: i32 = 2;

struct Pending;

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        PENDING.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Starts to collect them. The subscriber is this library's own, not the process's.
pub(crate) fn collect() {
    let format = tracing_subscriber::fmt().with_max_level(tracing::Level::WARN).without_time();
    let format = format.with_ansi(false).with_level(false).with_target(false);
    // A module that is imported a second time has its subscriber already.
    drop(format.with_writer(|| Pending).try_init());
}

pub(crate) fn raise(py: Python<'_>) -> PyResult<()> {
    let pending = std::mem::take(&mut *PENDING.lock().unwrap_or_else(PoisonError::into_inner));
    String::from_utf8_lossy(&pending).lines().try_for_each(|line| {
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(line.trim())?, STACK_LEVEL)
    })
}
