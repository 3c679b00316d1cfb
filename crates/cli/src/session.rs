//! What the searching commands share: limits, progress, the printer and the exit code so far.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use minchain::{BigUint, Limits, Stop};
use minchain_formats::Targets;
use rayon::prelude::*;

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::{self, Exit};
use crate::interrupt::{GRACE, Interrupt};
use crate::job::OpenJob;
use crate::printer::Printer;
use crate::progress::Meter;
use crate::words;

/// The most targets in a batch. Batches start small and double, so that output starts at once.
const MAX_BATCH: usize = 1024;

pub(crate) struct Session {
    pub(crate) printer: Printer,
    pub(crate) limits: Limits,
    /// For summing up and writing, which may go on for a moment once the search must stop.
    pub(crate) output_limits: Limits,
    meter: Meter,
    interrupt: Interrupt,
    job: OpenJob,
    exit: Exit,
    /// Whether a part of the answer is missing, though the exit code does not say so.
    has_gap: bool,
}

/// Runs `work`, and gives the seconds that it took as well.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// `limits`, which also end after `time` if there is one.
pub(crate) fn within(limits: Limits, time: Option<Duration>) -> Limits {
    time.into_iter().fold(limits, Limits::with_time_limit)
}

impl Session {
    /// Call it once the input is read: until then, Ctrl-C simply ends the process.
    pub(crate) fn start(invocation: &Invocation, content: Content) -> Result<Self> {
        Self::with_job(invocation, content, || Ok(OpenJob::none()))
    }

    /// As [`Self::start`], with a checkpoint that is opened once the output is known to be sound.
    pub(crate) fn with_job(
        invocation: &Invocation,
        content: Content,
        open: impl FnOnce() -> Result<OpenJob>,
    ) -> Result<Self> {
        let Invocation { command, options, .. } = invocation;
        let mut printer = Printer::new(*command, options, content)?;
        if let Some(text) = printer.text() {
            text.among(options.star);
        }
        let job = open()?;
        // Otherwise rayon starts its pool when a search first needs it, which a small one never does.
        if let Some(threads) = job.cpus.or(options.threads.map(usize::from)) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            pool.build_global().with_context(|| format!("cannot start {threads} threads"))?;
        }
        let interrupt = Interrupt::listen()?;
        let meter = Meter::new(!options.quiet);
        let [limits, output_limits] = [&interrupt.search, &interrupt.output]
            .map(|token| Limits::default().with_cancel(token.clone()));
        Ok(Self {
            printer,
            limits: job.schedule(meter.watch(limits)),
            output_limits: within(output_limits, invocation.time_left(GRACE)),
            meter,
            interrupt,
            job,
            exit: Exit::Answered,
            has_gap: false,
        })
    }

    /// Names the search that starts now, for the progress line.
    pub(crate) fn begin(&self, subject: impl Fn() -> String) {
        tracing::info!("searching: {}", subject());
        self.meter.begin(subject);
    }

    /// Notes how a search ended, and whether its proof was `demanded`.
    pub(crate) fn note(&mut self, stop: Stop, demanded: bool) {
        self.exit = self.exit.max(Exit::after(stop, demanded));
    }

    /// Notes that a part of the answer is missing, so that it must not replace an old file.
    pub(crate) fn note_gap(&mut self) {
        self.has_gap = true;
    }

    /// Whether Ctrl-C was pressed, in which case the caller must leave its remaining work undone.
    pub(crate) fn gives_up(&mut self) -> bool {
        if self.interrupt.search.is_cancelled() {
            self.exit = Exit::Interrupted;
        }
        self.exit == Exit::Interrupted
    }

    /// Reports an answer of "no" and goes on, so that the other targets are still served.
    pub(crate) fn tolerate_no(&mut self, result: Result<()>) -> Result<()> {
        match result {
            Err(error) if Exit::of(&error) == Exit::No => {
                self.flush()?;
                self.meter.clear();
                self.exit = self.exit.max(exit::report(&error));
                Ok(())
            }
            other => other,
        }
    }

    /// Takes the progress line off a terminal that results are about to appear on.
    pub(crate) fn make_room(&self) {
        if self.printer.is_terminal() {
            self.meter.clear();
        }
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.make_room();
        self.printer.flush()
    }

    /// Runs `search` on each target, and passes the results to `print` in the order of the input.
    ///
    /// Targets that are `quick` are too small to share out, so they run side by side in batches.
    pub(crate) fn each_target<T: Send>(
        &mut self,
        targets: &Targets,
        quick: impl Fn(&BigUint) -> bool,
        search: impl Fn(&BigUint, &Limits) -> Result<T, minchain::Error> + Sync,
        mut print: impl FnMut(&mut Self, T, f64) -> Result<()>,
    ) -> Result<()> {
        let total = targets.count();
        let mut remaining = targets.iter().peekable();
        let mut done = 0;
        while let Some(first) = remaining.next() {
            self.begin(|| match total {
                1 => words::number(&first),
                _ => format!("{} ({} of {total})", words::number(&first), done + 1),
            });
            let room = if quick(&first) { (done / 2).clamp(1, MAX_BATCH) } else { 1 };
            let others = std::iter::from_fn(|| remaining.next_if(&quick)).take(room - 1);
            let batch: Vec<BigUint> = [first].into_iter().chain(others).collect();
            let results: Vec<_> = match &batch[..] {
                [only] => vec![timed(|| search(only, &self.limits))],
                _ => {
                    let limits = self.limits.for_side_search();
                    batch.par_iter().map(|target| timed(|| search(target, &limits))).collect()
                }
            };
            self.make_room();
            for (target, (result, seconds)) in batch.iter().zip(results) {
                let result = result.map_err(|error| match total {
                    1 => anyhow::Error::new(error),
                    _ => anyhow::Error::new(error).context(words::number(target)),
                });
                let printed = result.and_then(|result| print(self, result, seconds));
                self.tolerate_no(printed)?;
                if self.exit == Exit::Interrupted {
                    break;
                }
            }
            self.flush()?;
            done += batch.len();
            if self.gives_up() {
                break;
            }
        }
        Ok(())
    }

    /// Saves the checkpoint, and puts the output in place.
    pub(crate) fn finish(self) -> Result<Exit> {
        drop(self.meter);
        let is_slurm_task = self.job.cpus.is_some();
        self.job.finish()?;
        if is_slurm_task {
            // It interrupts its own search once its share is done.
            return Ok(Exit::Answered);
        }
        match self.exit {
            Exit::Answered if !self.has_gap => self.printer.into_output()?.commit()?,
            _ => self.printer.into_output()?.commit_partial()?,
        }
        Ok(self.exit)
    }
}
