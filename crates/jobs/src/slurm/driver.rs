//! The scheduler that hands rounds to a cluster.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::time::Duration;

use minchain_core::Limits;
use minchain_core::round::{Report, Round, Scheduler};

use super::array::Array;
use super::cluster::Cluster;
use super::commands;
use super::dispatch::Dispatch;
use crate::journal::lock;
use crate::piece::RoundId;
use crate::{Checkpoint, Job, JobsError};

/// The driver works on each round for this long itself. Most searches start with many rounds that
/// take less time than a submission.
const HEAD_START: Duration = Duration::from_millis(100);

/// Runs rounds as `sbatch` job arrays, and keeps their outcomes in a [`Checkpoint`].
///
/// It uses `sbatch`, `squeue`, `scancel` and `scontrol`. The checkpoint's folder, the working
/// directory and the program must be at the same paths on every node.
pub struct Slurm {
    cluster: Cluster,
    /// The arrays of an earlier driver, until their round comes.
    inherited: Mutex<Vec<Array>>,
}

impl Slurm {
    /// A driver that keeps up to `tasks` tasks going. Each runs `command`, a program and its
    /// arguments, which must run the same search with a [`Worker`](crate::Worker).
    pub fn new(
        checkpoint: Checkpoint,
        tasks: NonZeroUsize,
        command: Vec<OsString>,
    ) -> Result<Self, JobsError> {
        let cluster = Cluster::new(checkpoint, tasks.get(), command)?;
        let mut inherited = Vec::new();
        for name in Array::names(&cluster.exchange)? {
            if let Some(array) = Array::load(&cluster.exchange, &name)? {
                inherited.push(array);
            } else {
                tracing::warn!("the assignment of {name} is damaged; its work will be done again");
                commands::cancel_array(&name, None);
            }
        }
        Ok(Self { cluster, inherited: Mutex::new(inherited) })
    }

    /// Passes `args` to every `sbatch`, such as `--partition=long`.
    #[must_use]
    pub fn with_sbatch_args(mut self, args: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.cluster.sbatch_args = args.into_iter().map(Into::into).collect();
        self
    }

    /// Gives every task `bytes` as its standard input.
    #[must_use]
    pub fn with_stdin(mut self, bytes: Vec<u8>) -> Self {
        self.cluster.stdin = Some(bytes);
        self
    }

    /// Takes over the arrays of an earlier driver for `round`.
    fn claim(&self, round: &RoundId) -> Vec<Array> {
        lock(&self.inherited).extract_if(.., |array| array.round == *round).collect()
    }

    /// Ends the arrays that an earlier release submitted for `round`, and keeps what they finished.
    fn close_former_arrays(&self, round: &dyn Round, report: &mut Report) -> Result<(), JobsError> {
        let mixed = &self.cluster.checkpoint.folder.mixed;
        for id in RoundId::former(round).filter(|id| !mixed.covers(&id.name)) {
            let arrays = self.claim(&id);
            if !arrays.is_empty() {
                Dispatch::new(&self.cluster, &id, report, arrays).close()?;
            }
        }
        Ok(())
    }

    /// Ends `arrays`, whose rounds are not under way, and saves what they finished.
    fn close(&self, arrays: Vec<Array>) -> Result<(), JobsError> {
        arrays.into_iter().try_for_each(|array| {
            let round = array.round.clone();
            Dispatch::new(&self.cluster, &round, &mut Report::new(round.units), vec![array]).close()
        })
    }
}

impl Scheduler for Slurm {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let checkpoint = &self.cluster.checkpoint;
        let fail = |error| checkpoint.journal.fail(error);
        checkpoint.resume(round, |id, report| {
            self.close_former_arrays(round, report).map_err(fail)?;
            let inherited = self.claim(id);
            for Array { tasks, round, .. } in &inherited {
                tracing::info!("picked up {tasks} Slurm tasks for {}", round.name);
            }
            if inherited.is_empty() {
                let brief = limits.clone().with_time_limit(HEAD_START);
                if checkpoint.run_here(round, id, report, &brief).is_ok() {
                    return Ok(());
                }
                limits.check().and(checkpoint.journal.check())?;
            }
            self.close(self.cluster.take_leftovers()).map_err(fail)?;
            Dispatch::new(&self.cluster, id, report, inherited).run(round, limits)
        })
    }

    fn has_stored(&self, start_of_name: &str) -> bool {
        self.cluster.checkpoint.has_stored(start_of_name)
    }
}

impl Job for Slurm {
    /// Also ends an earlier driver's arrays whose round never came.
    fn finish(&self) -> Result<(), JobsError> {
        let mut arrays = self.cluster.take_leftovers();
        arrays.append(&mut lock(&self.inherited));
        self.close(arrays)?;
        self.cluster.checkpoint.finish()?;
        self.cluster.tidy(|_| true)
    }
}
