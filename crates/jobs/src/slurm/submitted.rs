//! An array that Slurm has, or may have: which of its tasks still hold their units.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use minchain_core::round::Report;

use super::array::Array;
use super::listing::Listing;
use crate::JobsError;

/// The run fails once this many tasks in a row held a unit and ended without finishing any.
const ATTEMPTS: u8 = 4;
/// NFS may show a task's files a minute late (`acdirmax`), after it has left the queue.
const FILES_ARE_DUE: Duration = Duration::from_secs(75);

pub(super) struct Submitted {
    pub(super) array: Array,
    /// The units of each task that may yet report.
    pub(super) shares: HashMap<usize, Vec<usize>>,
    /// Whether `sbatch` gave no answer, and there is no sign of the array yet.
    pub(super) is_in_doubt: bool,
    /// When each task was first seen to have left the queue.
    left_at: HashMap<usize, Instant>,
}

impl Submitted {
    pub(super) fn new(array: Array, is_in_doubt: bool) -> Self {
        let shares = array.shares().into_iter().enumerate().collect();
        Self { array, shares, is_in_doubt, left_at: HashMap::new() }
    }

    /// Ends the doubt if there is a sign that Slurm has the array.
    pub(super) fn look_for_signs(&mut self, listing: &Listing, report: &Report) {
        let has_reported = || self.shares.values().flatten().any(|&unit| report.is_done(unit));
        self.is_in_doubt = self.is_in_doubt && !listing.is_known && !has_reported();
    }

    /// Drops the tasks that no longer matter, and gives the ids of those that would go on working.
    pub(super) fn drop_needless(&mut self, listing: &Listing, report: &Report) -> Vec<String> {
        let needless = self.shares.extract_if(|_, share| !share.iter().any(|&it| report.needs(it)));
        // One that finished all of its units is about to end by itself.
        let at_work = needless.filter(|(_, share)| share.iter().any(|&it| !report.is_done(it)));
        at_work.filter_map(|(task, _)| listing.live.get(&task).cloned()).collect()
    }

    /// Frees the units of the tasks that ended early, and counts those tasks.
    ///
    /// `failures` holds, for each unit, how many tasks in a row held it and finished nothing.
    pub(super) fn drop_failed(
        &mut self,
        listing: &Listing,
        report: &Report,
        failures: &mut [u8],
        exchange: &Path,
    ) -> Result<usize, JobsError> {
        self.left_at.retain(|task, _| !listing.live.contains_key(task));
        let mut failed = Vec::new();
        for (&task, share) in self.shares.iter().filter(|it| !listing.live.contains_key(it.0)) {
            let is_overdue =
                self.left_at.entry(task).or_insert_with(Instant::now).elapsed() >= FILES_ARE_DUE;
            if !is_overdue && !listing.failed.contains(&task) {
                continue;
            }
            let advanced = share.iter().any(|&unit| report.is_done(unit));
            let is_spent = |&unit: &usize| failures[unit] + 1 >= ATTEMPTS && report.needs(unit);
            if advanced || !share.iter().any(is_spent) {
                for &unit in share {
                    failures[unit] = if advanced { 0 } else { failures[unit].saturating_add(1) };
                }
                failed.push(task);
                continue;
            }
            // Unless its log says what went wrong, late outcomes may still clear the task.
            let log = self.array.log(exchange, task);
            let last_line = match last_line(&log) {
                Ok(line) => line,
                Err(guess) if is_overdue => guess.into(),
                Err(_) => continue,
            };
            return Err(JobsError::TasksFailed { attempts: ATTEMPTS, log, last_line });
        }
        failed.iter().for_each(|task| drop(self.shares.remove(task)));
        Ok(failed.len())
    }
}

/// The end of a task's log, or else a guess at why it has none.
fn last_line(log: &Path) -> Result<String, &'static str> {
    let text = fs::read(log).or(Err("(no log; do the nodes share the checkpoint's folder?)"))?;
    let last = String::from_utf8_lossy(&text).trim().lines().last().map(String::from);
    last.ok_or("(nothing; was it out of time or memory?)")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::piece::RoundId;

    #[test]
    fn a_task_that_left_the_queue_fails_only_once_its_files_are_overdue() {
        let round = RoundId { name: "toy".into(), units: 2 };
        let mut submitted = Submitted::new(Array::new(round, 2, 0..2), false);
        let (report, mut failures) = (Report::new(2), [0; 2]);
        let listing = Listing::parse("7 0 COMPLETED None\n7 1 FAILED NonZeroExitCode");
        let mut look = |submitted: &mut Submitted| {
            submitted.drop_failed(&listing, &report, &mut failures, Path::new("")).unwrap();
            submitted.shares.keys().copied().collect::<Vec<_>>()
        };
        assert_eq!(look(&mut submitted), [0]);
        // A machine that has only just started has no earlier instant.
        if let Some(long_ago) = Instant::now().checked_sub(FILES_ARE_DUE) {
            submitted.left_at.insert(0, long_ago);
            assert!(look(&mut submitted).is_empty());
        }
    }
}
