//! Ctrl-C, and the signal that asks a process to end.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use anyhow::{Context, Result};
use minchain::CancelToken;

use crate::exit::{self, Exit};

/// After Ctrl-C or the time limit, what is known may take this long to be summed up and written.
pub(crate) const GRACE: Duration = Duration::from_millis(800);
/// Chains get less, since a process that holds gigabytes of them is slow to end.
const CHAIN_GRACE: Duration = Duration::from_millis(600);
/// A search that was slow to stop still has this long to write its best chain.
const LAST_CHAIN: Duration = Duration::from_millis(100);
const TICK: Duration = Duration::from_millis(10);
/// `timeout` and batch systems send one signal twice, to the process and to its group.
const SAME_REQUEST: Duration = Duration::from_secs(1);

/// Counts the starts and ends of writes to a stream, and so is odd during one.
static WRITES: AtomicU64 = AtomicU64::new(0);
/// How many [`Writing`]s there are.
static WRITING: AtomicU64 = AtomicU64::new(0);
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

/// Stops the output after the grace. It ends the process if that hangs on a pipe that nobody reads,
/// or is still writing chains: one may take minutes, and cannot be cut short in good order.
fn wind_down(output: &CancelToken) {
    let mut checked = (Instant::now(), WRITES.load(Ordering::Relaxed));
    let mut writing_since = None;
    let start = Instant::now();
    loop {
        thread::sleep(TICK);
        let writes = WRITES.load(Ordering::Relaxed);
        let is_in_write = writes % 2 == 1;
        writing_since = match WRITING.load(Ordering::Relaxed) {
            0 => None,
            _ => writing_since.or(Some(Instant::now())),
        };
        if writes != checked.1 {
            checked = (Instant::now(), writes);
        }
        if start.elapsed() > GRACE {
            output.cancel();
        }
        let is_writing = start.elapsed() > CHAIN_GRACE
            && writing_since.is_some_and(|since| since.elapsed() > LAST_CHAIN);
        if is_writing && !is_in_write {
            exit::complain(
                "interrupted while writing: the output is incomplete, and no file was changed",
            );
            end_now();
        }
        // A write that is under way gets a moment, so that the output ends with a whole line.
        let is_late = is_writing && start.elapsed() > GRACE;
        if is_in_write && (is_late || checked.0.elapsed() > GRACE) {
            end_now();
        }
    }
}

/// Marks the time in which chains are written, which a signal may end at once.
pub(crate) struct Writing(());

impl Writing {
    pub(crate) fn begin() -> Self {
        WRITING.fetch_add(1, Ordering::Relaxed);
        Self(())
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        WRITING.fetch_sub(1, Ordering::Relaxed);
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
