//! Ctrl-C, and the signal that asks a process to end.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use anyhow::{Context, Result};
use minchain::CancelToken;

use crate::exit::Exit;

/// After Ctrl-C or the time limit, what is known may take this long to be summed up and written.
pub(crate) const GRACE: Duration = Duration::from_millis(800);
/// `timeout` and batch systems send one signal twice, to the process and to its group.
const SAME_REQUEST: Duration = Duration::from_secs(1);

/// Counts the starts and ends of writes to a stream, and so is odd during one.
static WRITES: AtomicU64 = AtomicU64::new(0);
/// A file that is of no use unless the run ends in good order.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// What the first signal cancels. A later one ends the process at once.
#[derive(Clone, Default)]
pub(crate) struct Interrupt {
    /// Cancelled at once.
    pub(crate) search: CancelToken,
    /// Cancelled after the [`GRACE`].
    pub(crate) output: CancelToken,
}

impl Interrupt {
    pub(crate) fn listen() -> Result<Self> {
        let interrupt = Self::default();
        let Self { search, output } = interrupt.clone();
        let mut first: Option<Instant> = None;
        let handler = move || match first {
            Some(first) if first.elapsed() > SAME_REQUEST => end_now(),
            Some(_) => {}
            None => {
                first = Some(Instant::now());
                search.cancel();
                let output = output.clone();
                // Without the thread, the output just runs to its end.
                thread::Builder::new().spawn(move || wind_down(&output)).ok();
            }
        };
        listen(handler).context("cannot listen for Ctrl-C")?;
        Ok(interrupt)
    }
}

/// Stops the output after the grace, and ends the process if it hangs on a pipe that nobody reads.
fn wind_down(output: &CancelToken) {
    loop {
        let before = WRITES.load(Ordering::Relaxed);
        thread::sleep(GRACE);
        output.cancel();
        if before % 2 == 1 && before == WRITES.load(Ordering::Relaxed) {
            end_now();
        }
    }
}

fn end_now() -> ! {
    if let Some(draft) = DRAFT.lock().ok().and_then(|mut draft| draft.take()) {
        fs::remove_file(draft).ok();
    }
    process::exit(Exit::Interrupted as i32)
}

/// Runs a `write` that may wait for its reader for ever, which Ctrl-C must not do.
pub(crate) fn unless_stuck<T>(write: impl FnOnce() -> T) -> T {
    WRITES.fetch_add(1, Ordering::Relaxed);
    let written = write();
    WRITES.fetch_add(1, Ordering::Relaxed);
    written
}

/// Has the file at `path` removed if a signal ends the process at once.
pub(crate) fn leave_no_draft(path: &Path) {
    if let Ok(mut draft) = DRAFT.lock() {
        *draft = Some(path.to_owned());
    }
}

/// Leaves SIGHUP alone, which `ctrlc` would catch along with SIGTERM, so that `nohup` works.
#[cfg(unix)]
fn listen(mut handler: impl FnMut() + Send + 'static) -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    thread::Builder::new().spawn(move || signals.forever().for_each(|_| handler()))?;
    Ok(())
}

#[cfg(not(unix))]
fn listen(handler: impl FnMut() + Send + 'static) -> Result<()> {
    Ok(ctrlc::set_handler(handler)?)
}
