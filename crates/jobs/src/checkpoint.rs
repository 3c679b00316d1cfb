//! The scheduler that runs rounds here, and skips what an earlier run finished.

use std::path::Path;
use std::sync::Mutex;

use minchain_core::round::{self, Report, Round, Scheduler};
use minchain_core::{Limits, Stop};

use crate::folder::{DONE, Folder};
use crate::journal::{Journal, lock};
use crate::piece::RoundId;
use crate::{Identity, Job, JobsError};

/// Runs rounds on the caller's rayon pool, and keeps each finished unit's outcome in a folder.
///
/// Outcomes reach the disk every second at first, and every minute once the run is hours old.
pub struct Checkpoint {
    // The journal is dropped first, so that its last batch is written under the folder's lock.
    pub(crate) journal: Journal,
    pub(crate) folder: Folder,
}

impl Checkpoint {
    /// Makes `folder` a checkpoint for `request`, or resumes it, and holds it until dropped.
    ///
    /// A folder of another request or cut, with other files in it, or in use, is refused and left
    /// as it is. A damaged file is logged as a warning, and its work is done again.
    pub fn open(folder: impl AsRef<Path>, request: &Identity) -> Result<Self, JobsError> {
        let folder = Folder::lock(folder.as_ref(), request)?;
        Ok(Self { journal: Journal::start(&folder.path, DONE, folder.request.clone())?, folder })
    }

    /// Lets `complete` add to the stored outcomes of `round`, if any are missing.
    pub(crate) fn resume(
        &self,
        round: &dyn Round,
        complete: impl FnOnce(&RoundId, &mut Report) -> Result<(), Stop>,
    ) -> Report {
        let id = RoundId::of(round);
        let stored = self.folder.stored(round, &id).map_err(|error| self.journal.fail(error));
        let Ok(mut report) = self.journal.check().and(stored) else {
            return Report::new(id.units);
        };
        let ended =
            if report.missing().next().is_some() { complete(&id, &mut report) } else { Ok(()) };
        if ended == Err(Stop::Interrupted) {
            // The process may be ended soon. The journal keeps a failure for `Job::finish`.
            self.journal.flush().ok();
        }
        report.ended(ended)
    }

    /// Runs the missing units on this pool.
    pub(crate) fn run_here(
        &self,
        round: &dyn Round,
        id: &RoundId,
        report: &mut Report,
        limits: &Limits,
    ) -> Result<(), Stop> {
        report.show_progress(round, limits);
        let missing: Vec<usize> = report.missing().collect();
        let report = Mutex::new(report);
        round::run_units(round, &missing, limits, &|unit, outcome| {
            self.journal.record(id, unit, outcome.clone());
            let mut report = lock(&report);
            report.insert(unit, outcome);
            report.show_progress(round, limits);
            self.journal.check()
        })
    }
}

impl Scheduler for Checkpoint {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        self.resume(round, |id, report| self.run_here(round, id, report, limits))
    }

    fn has_stored(&self, start_of_name: &str) -> bool {
        self.folder.has_stored(start_of_name)
    }
}

impl Job for Checkpoint {
    fn finish(&self) -> Result<(), JobsError> {
        self.journal.flush()
    }
}
