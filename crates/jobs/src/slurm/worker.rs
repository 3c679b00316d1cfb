//! The scheduler inside a Slurm task.

use std::env;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use minchain_core::round::{self, Report, Round, Scheduler};
use minchain_core::{Limits, Stop};

use super::array::{Array, NAME_VARIABLE};
use crate::folder::{Folder, SLURM};
use crate::journal::Journal;
use crate::piece::RoundId;
use crate::{Identity, Job, JobsError};

/// Replays a checkpoint's rounds up to the one that this task was submitted for, runs its share
/// of that, and then interrupts the search. The search's result means nothing.
pub struct Worker {
    folder: Folder,
    journal: Journal,
    round: RoundId,
    share: Vec<usize>,
    arrived: AtomicBool,
}

impl Worker {
    /// The worker for the task that this process is, by the variables that [`Slurm`](crate::Slurm)
    /// and Slurm itself have set.
    pub fn open(folder: impl AsRef<Path>, request: &Identity) -> Result<Self, JobsError> {
        let missing = |reason: &str| JobsError::NoAssignment { reason: reason.into() };
        let (Ok(name), Some(task)) = (env::var(NAME_VARIABLE), number("SLURM_ARRAY_TASK_ID"))
        else {
            return Err(missing("no driver submitted it"));
        };
        let exchange = folder.as_ref().join(SLURM);
        let array = Array::load(&exchange, &name)?;
        let array = array.ok_or_else(|| missing("its assignment is missing or damaged"))?;
        let share = array.shares().into_iter().nth(task);
        let share = share.ok_or_else(|| missing("its index is beyond its array"))?;
        let folder = Folder::read(folder.as_ref(), request)?;
        let journal = Journal::start(&exchange, &array.outcomes_prefix(), folder.request.clone())?;
        Ok(Self { folder, journal, round: array.round, share, arrived: AtomicBool::new(false) })
    }

    /// How many CPUs Slurm gave this task: the size for the caller's rayon pool.
    pub fn cpus(&self) -> usize {
        ["SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK"]
            .into_iter()
            .find_map(number)
            .unwrap_or(1)
            .max(1)
    }

    fn run_share(&self, round: &dyn Round, limits: &Limits) -> Result<(), Stop> {
        let flush = || self.journal.flush().map_err(|_| Stop::Interrupted);
        let ended = round::run_units(round, &self.share, limits, &|unit, outcome| {
            // The driver should hear of a decisive unit at once, to cancel other tasks.
            let decisive = outcome.decisive;
            self.journal.record(&self.round, unit, outcome);
            if decisive { flush() } else { self.journal.check() }
        });
        flush().and(ended)
    }
}

impl Scheduler for Worker {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let id = RoundId::of(round);
        let mut ended = Ok(());
        if id == self.round && !self.arrived.swap(true, Ordering::Relaxed) {
            ended = self.run_share(round, limits);
        } else if !self.arrived.load(Ordering::Relaxed) {
            match self.folder.stored(round, &id) {
                // The driver only goes past an incomplete round when a time limit ends it.
                Ok(report) => return report.ended(Err(Stop::TimeLimit)),
                Err(error) => ended = Err(self.journal.fail(error)),
            }
        }
        Report::new(id.units).ended(ended)
    }

    fn has_stored(&self, start_of_name: &str) -> bool {
        self.folder.has_stored(start_of_name)
    }
}

impl Job for Worker {
    fn finish(&self) -> Result<(), JobsError> {
        self.journal.flush()?;
        if self.arrived.load(Ordering::Relaxed) {
            return Ok(());
        }
        let reason = format!("its search never came to the round {}", self.round.name);
        Err(JobsError::NoAssignment { reason })
    }
}

fn number(variable: &str) -> Option<usize> {
    env::var(variable).ok()?.parse().ok()
}
