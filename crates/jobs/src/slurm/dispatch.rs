//! Sees one round through the cluster: submits, gathers, submits again and cancels.

use std::collections::HashSet;
use std::thread;
use std::time::{Duration, Instant};

use minchain_core::round::{Report, Round};
use minchain_core::{Limits, Stop};

use super::array::Array;
use super::cluster::Cluster;
use super::commands;
use super::inbox::Inbox;
use super::listing::Listing;
use super::submitted::Submitted;
use super::trouble::{BackOff, PATIENCE, Trouble};
use crate::JobsError;
use crate::piece::{Piece, RoundId};

/// Looks at Slurm are a twentieth of the round's age apart, within these limits.
const SHORTEST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// How soon a pause ends once the limits say so.
const NAP: Duration = Duration::from_millis(50);
/// Each further refusal halves the tasks, since a limit on submitted jobs may be below their number.
const REFUSALS_AT_FULL_SIZE: u32 = 3;

pub(super) struct Dispatch<'a> {
    cluster: &'a Cluster,
    round: &'a RoundId,
    report: &'a mut Report,
    arrays: Vec<Submitted>,
    /// The most tasks to keep going.
    tasks: usize,
    /// For each unit, how many tasks in a row held it and finished nothing.
    failures: Vec<u8>,
    inbox: Inbox,
    last_reply: Instant,
    submissions: BackOff,
    /// The reasons for waiting tasks that the user has been told.
    told: HashSet<String>,
}

impl<'a> Dispatch<'a> {
    pub(super) fn new(
        cluster: &'a Cluster,
        round: &'a RoundId,
        report: &'a mut Report,
        inherited: Vec<Array>,
    ) -> Self {
        Self {
            cluster,
            round,
            report,
            // The driver that stored them may have died before it submitted them.
            arrays: inherited.into_iter().map(|array| Submitted::new(array, true)).collect(),
            tasks: cluster.tasks,
            failures: vec![0; round.units],
            inbox: Inbox::default(),
            last_reply: Instant::now(),
            submissions: BackOff::default(),
            told: HashSet::new(),
        }
    }

    /// Completes the report, unless the limits or a failure end the round, and cancels its tasks.
    pub(super) fn run(mut self, round: &dyn Round, limits: &Limits) -> Result<(), Stop> {
        let journal = &self.cluster.checkpoint.journal;
        let started = Instant::now();
        let mut watch = || {
            while !self.turn(limits).map_err(|error| journal.fail(error))? {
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
        let cancel = |Submitted { array, .. }: &Submitted| {
            commands::cancel_array(&array.name, array.cluster.as_deref())
        };
        let cancelled: Vec<bool> = self.arrays.iter().map(cancel).collect();
        self.gather()?;
        let mut over = Vec::new();
        for (Submitted { array, .. }, is_cancelled) in self.arrays.into_iter().zip(cancelled) {
            if is_cancelled { over.push(array.name) } else { self.cluster.leave_over(array) }
        }
        self.cluster.tidy(|name| over.iter().any(|each| each == name))
    }

    /// Looks at the cluster once, and says whether the round is complete.
    fn turn(&mut self, limits: &Limits) -> Result<bool, JobsError> {
        // The queue is read before the files, so a task that has left it has written all it will.
        let listings = self.listings(limits)?;
        self.gather()?;
        if self.report.missing().next().is_none() {
            return Ok(true);
        }
        if let Some(listings) = listings {
            for (index, listing) in listings.iter().enumerate() {
                self.review(index, listing, limits)?;
            }
            self.submit_in_doubt(limits)?;
            self.submit_unassigned(limits)?;
        }
        Ok(false)
    }

    /// The listing of each array, or `None` while Slurm does not answer.
    fn listings(&mut self, limits: &Limits) -> Result<Option<Vec<Listing>>, JobsError> {
        let ask = |each: &Submitted| match each.shares.len() {
            0 => Ok(Listing::default()),
            _ => commands::list(&each.array, limits),
        };
        match self.arrays.iter().map(ask).collect() {
            Ok(listings) => {
                self.last_reply = Instant::now();
                Ok(Some(listings))
            }
            Err(_) if limits.check().is_err() => Ok(None),
            Err(error) if self.last_reply.elapsed() < PATIENCE => {
                tracing::warn!("{error}; asking again");
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Moves the tasks' new outcomes into the report and the checkpoint.
    fn gather(&mut self) -> Result<(), JobsError> {
        let checkpoint = &self.cluster.checkpoint;
        let prefixes: Vec<_> =
            self.arrays.iter().map(|each| each.array.outcomes_prefix()).collect();
        let pieces = self.inbox.collect(&checkpoint.folder, &self.cluster.exchange, &prefixes)?;
        let ours = pieces.iter().filter(|piece| piece.round == *self.round);
        for (unit, outcome) in ours.flat_map(Piece::outcomes) {
            if !self.report.is_done(unit) {
                checkpoint.journal.record(self.round, unit, outcome.clone());
                self.report.insert(unit, outcome);
            }
        }
        Ok(())
    }

    /// Acts on what Slurm says of one array.
    fn review(
        &mut self,
        index: usize,
        listing: &Listing,
        limits: &Limits,
    ) -> Result<(), JobsError> {
        let submitted = &mut self.arrays[index];
        submitted.look_for_signs(listing, self.report);
        let mut needless = submitted.drop_needless(listing, self.report);
        needless.extend(listing.twins.iter().map(u64::to_string));
        commands::cancel_some(&submitted.array, &needless, limits);
        for reason in listing.obstacles.iter().filter(|&it| self.told.insert(it.clone())) {
            let name = &submitted.array.name;
            tracing::warn!("Slurm does not start tasks of {name}: {reason}; waiting for them");
        }
        if !submitted.is_in_doubt {
            let exchange = &self.cluster.exchange;
            let failed =
                submitted.drop_failed(listing, self.report, &mut self.failures, exchange)?;
            if failed > 0 {
                tracing::warn!(
                    "{failed} of the Slurm tasks ended early; submitting their work again"
                );
            }
        }
        Ok(())
    }

    /// Submits again the arrays that Slurm has just said it does not have. Each keeps its name, so
    /// that a first submission which is heard late shows up as a twin.
    fn submit_in_doubt(&mut self, limits: &Limits) -> Result<(), JobsError> {
        let is_lost = |each: &Submitted| each.is_in_doubt && !each.shares.is_empty();
        while let Some(index) = self.arrays.iter().position(is_lost)
            && self.submissions.is_due()
        {
            let trouble = self.submit(index, limits)?;
            if trouble == Some(Trouble::NoRoom) {
                // Its units go to a new array, which may have to be smaller.
                self.arrays[index].shares.clear();
            }
        }
        Ok(())
    }

    /// Shares the missing units that no task holds among as many new tasks as are allowed.
    fn submit_unassigned(&mut self, limits: &Limits) -> Result<(), JobsError> {
        let mut held = vec![false; self.round.units];
        let shares = || self.arrays.iter().flat_map(|each| each.shares.values());
        shares().flatten().for_each(|&unit| held[unit] = true);
        let units: Vec<usize> = self.report.missing().filter(|&unit| !held[unit]).collect();
        let tasks = self.tasks.saturating_sub(shares().count()).min(units.len());
        let most = self.cluster.max_array_tasks()?.min(tasks).max(1);
        for first in (0..tasks).step_by(most) {
            if !self.submissions.is_due() {
                break;
            }
            let ours = first..tasks.min(first + most);
            let turns = units.iter().zip((0..tasks).cycle());
            let units = turns.filter(|(_, task)| ours.contains(task)).map(|(&unit, _)| unit);
            let array = Array::new(self.round.clone(), ours.len(), units);
            self.arrays.push(Submitted::new(array, true));
            if self.submit(self.arrays.len() - 1, limits)? == Some(Trouble::NoRoom)
                && let Some(refused) = self.arrays.pop()
            {
                self.cluster.tidy(|name| name == refused.array.name)?;
            }
        }
        Ok(())
    }

    /// Submits one array. Gives the trouble if that failed in a way that may pass.
    fn submit(&mut self, index: usize, limits: &Limits) -> Result<Option<Trouble>, JobsError> {
        let submitted = &mut self.arrays[index];
        let error = match self.cluster.submit(&mut submitted.array, limits) {
            Ok(()) => {
                (submitted.is_in_doubt, self.submissions) = (false, BackOff::default());
                return Ok(None);
            }
            Err(error @ JobsError::Slurm { .. }) => error,
            Err(error) => return Err(error),
        };
        let trouble = Trouble::of(&error.to_string(), self.cluster.has_taken_an_array());
        let Some(wait) = self.submissions.failed(trouble) else { return Err(error) };
        if trouble == Trouble::NoRoom && self.submissions.failures >= REFUSALS_AT_FULL_SIZE {
            self.tasks = self.tasks.div_ceil(2);
        }
        if limits.check().is_ok() {
            tracing::warn!("{error}; trying again in {} s", wait.as_secs());
        }
        Ok(Some(trouble))
    }
}

fn pause(duration: Duration, limits: &Limits) -> Result<(), Stop> {
    let started = Instant::now();
    while started.elapsed() < duration {
        thread::sleep(NAP);
        limits.check()?;
    }
    Ok(())
}
