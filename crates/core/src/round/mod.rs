//! Work cut into ordered units: the one shape that threads, checkpoints and clusters all run.
//!
//! A search is a series of [`Round`]s, each of which depends only on the request and on the
//! outcomes of the rounds before it. So a second process that is handed those outcomes arrives at
//! the same round, and no search state ever needs to be stored or sent.

mod identity;
mod log;
mod queue;
mod report;
pub mod tree;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use self::identity::Scoped;
pub use self::identity::identify;
pub(crate) use self::identity::scope;
use self::queue::Queue;
pub use self::report::Report;
use crate::{Limits, Stop};

/// What one finished unit reports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether the units to its right no longer matter, as when it found a chain.
    pub decisive: bool,
    /// Its findings, in a form that the round chooses.
    pub data: Vec<u8>,
}

impl Outcome {
    /// An outcome that holds `data`.
    pub fn new(decisive: bool, data: Vec<u8>) -> Self {
        Self { decisive, data }
    }

    /// An outcome that holds a list of numbers.
    pub fn from_words(decisive: bool, words: &[u64]) -> Self {
        Self::new(decisive, words.iter().flat_map(|word| word.to_le_bytes()).collect())
    }

    /// The numbers that [`Self::from_words`] was given.
    pub fn words(&self) -> impl Iterator<Item = u64> + '_ {
        self.data.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes))
    }
}

/// An ordered list of independent units of work.
///
/// Its name, its size and its outcomes must not depend on the machine or on the thread count.
pub trait Round: Sync {
    /// Tells this round from every other round of its request. It includes a version of the way
    /// that the work is cut, so that outcomes of another cut are never mistaken for its own.
    ///
    /// Let [`identify`] derive it.
    fn name(&self) -> String;

    /// The whole names under which earlier releases stored the outcomes of these same units.
    fn former_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// What the round decides, in a few words for the log, such as "a chain of 17 steps for 12509".
    fn question(&self) -> String {
        self.name()
    }

    /// How many units there are.
    fn units(&self) -> usize;

    /// Runs one unit to its end, or until `limits` stop it.
    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop>;

    /// The size of the first `units` units together, in any measure. It serves only to show
    /// progress, in a round whose units are not alike.
    fn size_of_first(&self, units: usize) -> u64 {
        units as u64
    }
}

/// Runs rounds somewhere other than plainly on this thread pool.
pub trait Scheduler: Send + Sync {
    /// Gets the outcomes of `round`. A scheduler that fails reports the round as interrupted, and
    /// keeps the cause for its owner.
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report;

    /// Answers [`Limits::has_stored`].
    fn has_stored(&self, _start_of_name: &str) -> bool {
        false
    }
}

/// Whether the scheduler of `limits` began with outcomes of `round`. A search that would now rather
/// ask other rounds then runs this one, and so keeps its work.
pub fn is_begun(round: &dyn Round, limits: &Limits) -> bool {
    limits.scheduler.is_some()
        && (limits.has_stored_in_scope(&round.name())
            || round.former_names().iter().any(|name| limits.has_stored(name)))
}

/// Runs `round` on the scheduler of `limits`, or else on the caller's rayon pool.
///
/// Its question, units, time and outcome go to the `tracing` log at the level `INFO`.
pub fn run(round: &dyn Round, limits: &Limits) -> Report {
    log::logged(round, limits, || run_quietly(round, limits))
}

fn run_quietly(round: &dyn Round, limits: &Limits) -> Report {
    if let Some(scheduler) = &limits.scheduler {
        return scheduler.run(&Scoped { scope: &limits.scope, round }, limits);
    }
    let report = Mutex::new(Report::new(round.units()));
    let ended = run_each(round, round.units(), &|place| place, limits, &|unit, outcome| {
        let mut report = report.lock().unwrap_or_else(PoisonError::into_inner);
        report.insert(unit, outcome);
        report.show_progress(round, limits);
        Ok(())
    });
    report.into_inner().unwrap_or_else(PoisonError::into_inner).ended(ended)
}

/// Runs `units`, which ascend, on the caller's rayon pool, and passes each outcome to `finished`.
///
/// Threads take units in order. A decisive outcome cancels those to its right at once, and an error
/// from `finished` ends the run.
pub fn run_units(
    round: &dyn Round,
    units: &[usize],
    limits: &Limits,
    finished: &(dyn Fn(usize, Outcome) -> Result<(), Stop> + Sync),
) -> Result<(), Stop> {
    run_each(round, units.len(), &|place| units[place], limits, finished)
}

/// [`run_units`], for `count` units that need not be listed.
fn run_each(
    round: &dyn Round,
    count: usize,
    unit_at: &(dyn Fn(usize) -> usize + Sync),
    limits: &Limits,
    finished: &(dyn Fn(usize, Outcome) -> Result<(), Stop> + Sync),
) -> Result<(), Stop> {
    // One unit needs no pool, and a small search should not pay to start one.
    let threads = if count > 1 { rayon::current_num_threads().min(count) } else { 1 };
    let queue = Queue::new(count, unit_at, threads);
    let leftmost = Arc::new(AtomicUsize::new(usize::MAX));
    let failure: Mutex<Option<Stop>> = Mutex::new(None);
    let work = || {
        for unit in queue.share() {
            let unit_limits = limits.for_unit(&leftmost, unit);
            let ran = unit_limits.check().and_then(|()| round.run(unit, &unit_limits));
            let reported = match ran {
                Err(_) if leftmost.load(Ordering::Relaxed) < unit => return,
                Err(stop) => Err(stop),
                Ok(outcome) => {
                    if outcome.decisive {
                        leftmost.fetch_min(unit, Ordering::Relaxed);
                    }
                    finished(unit, outcome)
                }
            };
            if let Err(stop) = reported {
                failure.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(stop);
                leftmost.store(0, Ordering::Relaxed);
                return;
            }
        }
    };
    if threads == 1 {
        work();
    } else {
        rayon::scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    }
    failure.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
}
