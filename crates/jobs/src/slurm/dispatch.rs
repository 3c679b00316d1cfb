//! Sees one round through the cluster: submits, gathers, submits again and cancels.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, thread};

use minchain_core::round::{Report, Round};
use minchain_core::{Limits, Stop};

use super::array::Array;
use super::inbox::Inbox;
use super::{Slurm, commands};
use crate::JobsError;
use crate::piece::{Piece, RoundId};

/// The run fails once this many tasks in a row held a unit and ended without finishing any.
const ATTEMPTS: u8 = 4;
/// Looks at Slurm are a twentieth of the round's age apart, within these limits.
const SHORTEST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// How soon a pause ends once the limits say so.
const NAP: Duration = Duration::from_millis(50);
/// How long `squeue` may keep failing, as it does while the controller restarts.
const PATIENCE: Duration = Duration::from_secs(600);

/// An array, and the units of each task that has not been seen to end.
struct Submitted {
    array: Array,
    shares: HashMap<usize, Vec<usize>>,
}

impl Submitted {
    fn new(array: Array) -> Self {
        Self { shares: array.shares().into_iter().enumerate().collect(), array }
    }
}

pub(super) struct Dispatch<'a> {
    slurm: &'a Slurm,
    round: &'a RoundId,
    report: &'a mut Report,
    arrays: Vec<Submitted>,
    /// For each unit, how many tasks in a row held it and finished nothing.
    failures: Vec<u8>,
    inbox: Inbox,
    last_reply: Instant,
}

impl<'a> Dispatch<'a> {
    pub(super) fn new(
        slurm: &'a Slurm,
        round: &'a RoundId,
        report: &'a mut Report,
        inherited: Vec<Array>,
    ) -> Self {
        let arrays = inherited.into_iter().map(Submitted::new).collect();
        let (failures, inbox) = (vec![0; round.units], Inbox::default());
        Self { slurm, round, report, arrays, failures, inbox, last_reply: Instant::now() }
    }

    /// Completes the report, unless the limits or a failure end the round. No task outlives it.
    pub(super) fn run(mut self, round: &dyn Round, limits: &Limits) -> Result<(), Stop> {
        let journal = &self.slurm.checkpoint.journal;
        let started = Instant::now();
        let mut watch = || {
            while !self.turn().map_err(|error| journal.fail(error))? {
                self.report.show_progress(round, limits);
                pause((started.elapsed() / 20).clamp(SHORTEST_PAUSE, LONGEST_PAUSE), limits)?;
                journal.check()?;
            }
            Ok(())
        };
        let ended = watch();
        self.report.show_progress(round, limits);
        ended.and(self.close().map_err(|error| journal.fail(error)))
    }

    /// Cancels the arrays, and saves what they finished. If that fails, their files stay.
    pub(super) fn close(mut self) -> Result<(), JobsError> {
        for Submitted { array, .. } in &self.arrays {
            commands::cancel_array(&array.name, array.cluster.as_deref())?;
        }
        self.gather()?;
        self.slurm.tidy(|name| self.arrays.iter().any(|each| each.array.name == name))
    }

    /// Looks at the cluster once, and says whether the round is complete.
    fn turn(&mut self) -> Result<bool, JobsError> {
        // The queue is read before the files, so a task that has left it has written all it will.
        let live = self.live_tasks()?;
        self.gather()?;
        if self.report.missing().next().is_none() {
            return Ok(true);
        }
        if let Some(live) = live {
            for (index, live) in live.into_iter().enumerate() {
                self.retire_tasks(index, &live)?;
            }
            self.submit_unassigned()?;
        }
        Ok(false)
    }

    /// The live tasks of each array, or `None` while Slurm does not answer.
    fn live_tasks(&mut self) -> Result<Option<Vec<HashMap<usize, String>>>, JobsError> {
        let ask = |each: &Submitted| {
            if each.shares.is_empty() {
                Ok(HashMap::new())
            } else {
                commands::live_tasks(&each.array)
            }
        };
        match self.arrays.iter().map(ask).collect() {
            Ok(live) => {
                self.last_reply = Instant::now();
                Ok(Some(live))
            }
            Err(error) if self.last_reply.elapsed() < PATIENCE => {
                tracing::warn!("{error}; asking again");
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Moves the tasks' new outcomes into the report and the checkpoint.
    fn gather(&mut self) -> Result<(), JobsError> {
        let checkpoint = &self.slurm.checkpoint;
        let prefixes: Vec<_> =
            self.arrays.iter().map(|each| each.array.outcomes_prefix()).collect();
        let pieces = self.inbox.collect(&checkpoint.folder, &self.slurm.exchange, &prefixes)?;
        let ours = pieces.iter().filter(|piece| piece.round == *self.round);
        for (unit, outcome) in ours.flat_map(Piece::outcomes) {
            if !self.report.is_done(unit) {
                checkpoint.journal.record(self.round, unit, outcome.clone());
                self.report.insert(unit, outcome);
            }
        }
        Ok(())
    }

    /// Frees the units of an array's tasks that have ended, and cancels those that no longer matter.
    fn retire_tasks(
        &mut self,
        index: usize,
        live: &HashMap<usize, String>,
    ) -> Result<(), JobsError> {
        let Submitted { array, shares } = &mut self.arrays[index];
        let report = &*self.report;
        let matters = |share: &[usize]| share.iter().any(|&unit| report.needs(unit));
        let mut needless = Vec::new();
        let mut failed = 0;
        for (task, share) in
            shares.extract_if(|task, share| !live.contains_key(task) || !matters(share))
        {
            if !matters(&share) {
                // One that finished all of its units is about to end by itself.
                let unfinished = share.iter().any(|&unit| !report.is_done(unit));
                needless.extend(live.get(&task).filter(|_| unfinished).cloned());
                continue;
            }
            failed += 1;
            let advanced = share.iter().any(|&unit| report.is_done(unit));
            for unit in share {
                self.failures[unit] = if advanced { 0 } else { self.failures[unit] + 1 };
                if self.failures[unit] == ATTEMPTS && report.needs(unit) {
                    return Err(gave_up(array.log(&self.slurm.exchange, task)));
                }
            }
        }
        if failed > 0 {
            tracing::warn!("{failed} of the Slurm tasks ended early; submitting their work again");
        }
        // A task that escapes here is cancelled with its array, at the end of the round.
        if !needless.is_empty()
            && let Err(error) = commands::cancel_tasks(array, &needless)
        {
            tracing::debug!("{error}");
        }
        Ok(())
    }

    /// Shares the missing units that no task holds among as many new tasks as are allowed.
    fn submit_unassigned(&mut self) -> Result<(), JobsError> {
        let mut held = vec![false; self.round.units];
        let shares = || self.arrays.iter().flat_map(|each| each.shares.values());
        shares().flatten().for_each(|&unit| held[unit] = true);
        let units: Vec<usize> = self.report.missing().filter(|&unit| !held[unit]).collect();
        let tasks = self.slurm.tasks.saturating_sub(shares().count()).min(units.len());
        let most = self.slurm.max_array_tasks.min(tasks).max(1);
        for first in (0..tasks).step_by(most) {
            // The tasks replay the earlier rounds from the disk.
            self.slurm.checkpoint.journal.flush()?;
            let ours = first..tasks.min(first + most);
            let turns = units.iter().zip((0..tasks).cycle());
            let units = turns.filter(|(_, task)| ours.contains(task)).map(|(&unit, _)| unit);
            let mut array = Array::new(self.round.clone(), ours.len(), units);
            let submitted = self.slurm.submit(&mut array);
            // An `sbatch` that timed out may have been heard, so the array is cancelled either way.
            self.arrays.push(Submitted::new(array));
            submitted?;
        }
        Ok(())
    }
}

fn gave_up(log: PathBuf) -> JobsError {
    let last_line = match fs::read(&log) {
        Ok(text) => String::from_utf8_lossy(&text).trim().lines().last().map(String::from),
        Err(_) => Some("(no log; do the nodes share the checkpoint's folder?)".into()),
    };
    let last_line = last_line.unwrap_or_else(|| "(nothing; was it out of time or memory?)".into());
    JobsError::TasksFailed { attempts: ATTEMPTS, log, last_line }
}

fn pause(duration: Duration, limits: &Limits) -> Result<(), Stop> {
    let started = Instant::now();
    while started.elapsed() < duration {
        thread::sleep(NAP);
        limits.check()?;
    }
    Ok(())
}
