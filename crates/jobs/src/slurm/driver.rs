//! The scheduler that hands rounds to a cluster.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs};

use minchain_core::Limits;
use minchain_core::round::{Report, Round, Scheduler};

use super::array::Array;
use super::commands;
use super::dispatch::Dispatch;
use crate::error::failed_to;
use crate::folder::SLURM;
use crate::journal::lock;
use crate::piece::RoundId;
use crate::{Checkpoint, Job, JobsError, file};

/// The driver works on each round for this long itself. Most searches start with many rounds that
/// take less time than a submission.
const HEAD_START: Duration = Duration::from_millis(100);

/// Runs rounds as `sbatch` job arrays, and keeps their outcomes in a [`Checkpoint`].
///
/// It uses `sbatch`, `squeue`, `scancel` and `scontrol`. The checkpoint's folder, the working
/// directory and the program must be at the same paths on every node.
pub struct Slurm {
    pub(super) checkpoint: Checkpoint,
    /// Where the driver and its tasks exchange files.
    pub(super) exchange: PathBuf,
    pub(super) tasks: usize,
    pub(super) max_array_tasks: usize,
    command: Vec<OsString>,
    cwd: PathBuf,
    sbatch_args: Vec<OsString>,
    stdin: Option<Vec<u8>>,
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
        let max_array_tasks = commands::max_array_tasks()?;
        let folder = &checkpoint.folder.path;
        let cwd = env::current_dir().map_err(failed_to("find the full path of", folder))?;
        let exchange = cwd.join(folder).join(SLURM);
        fs::create_dir_all(&exchange).map_err(failed_to("create the folder", &exchange))?;
        let mut inherited = Vec::new();
        for name in Array::names(&exchange)? {
            if let Some(array) = Array::load(&exchange, &name)? {
                inherited.push(array);
            } else {
                tracing::warn!("the assignment of {name} is damaged; its work will be done again");
                commands::cancel_array(&name, None)?;
            }
        }
        let (tasks, inherited) = (tasks.get(), Mutex::new(inherited));
        let (sbatch_args, stdin) = (Vec::new(), None);
        Ok(Self {
            checkpoint,
            exchange,
            tasks,
            max_array_tasks,
            command,
            cwd,
            sbatch_args,
            stdin,
            inherited,
        })
    }

    /// Passes `args` to every `sbatch`, such as `--partition=long`.
    #[must_use]
    pub fn with_sbatch_args(self, args: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { sbatch_args: args.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives every task `bytes` as its standard input.
    #[must_use]
    pub fn with_stdin(self, bytes: Vec<u8>) -> Self {
        Self { stdin: Some(bytes), ..self }
    }

    /// Stores and submits `array`.
    pub(super) fn submit(&self, array: &mut Array) -> Result<(), JobsError> {
        let mut stdin = PathBuf::from("/dev/null");
        if let Some(bytes) = &self.stdin {
            stdin = self.exchange.join(format!("{}.stdin", array.name));
            file::write_bytes(&stdin, bytes)?;
        }
        array.store(&self.exchange)?;
        let script = array.script(&self.exchange, &self.command, &self.cwd, &stdin);
        array.cluster = commands::submit(array, &self.sbatch_args, &script)?;
        if array.cluster.is_some() { array.store(&self.exchange) } else { Ok(()) }
    }

    /// Ends the arrays that an earlier release submitted for `round`, and keeps what they finished.
    fn close_former_arrays(&self, round: &dyn Round, report: &mut Report) -> Result<(), JobsError> {
        let mixed = &self.checkpoint.folder.mixed;
        RoundId::former(round).filter(|id| !mixed.covers(&id.name)).try_for_each(|id| {
            let arrays = self.claim(&id);
            if arrays.is_empty() {
                Ok(())
            } else {
                Dispatch::new(self, &id, report, arrays).close()
            }
        })
    }

    /// Takes over the arrays of an earlier driver for `round`.
    fn claim(&self, round: &RoundId) -> Vec<Array> {
        lock(&self.inherited).extract_if(.., |array| array.round == *round).collect()
    }

    /// Removes the files of the arrays that `is_over` names, but for the log of a failure.
    pub(super) fn tidy(&self, is_over: impl Fn(&str) -> bool) -> Result<(), JobsError> {
        let kept = match self.checkpoint.journal.flush() {
            Ok(()) => None,
            Err(JobsError::TasksFailed { log, .. }) => Some(log),
            // The tasks' files may be the only copy of their outcomes.
            Err(error) => return Err(error),
        };
        for (name, path) in file::list(&self.exchange)? {
            let array = name.split('.').next().filter(|array| array.starts_with("minchain-"));
            if array.is_some_and(&is_over) && Some(&path) != kept.as_ref() {
                file::remove(&path);
            }
        }
        Ok(())
    }
}

impl Scheduler for Slurm {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        self.checkpoint.resume(round, |id, report| {
            self.close_former_arrays(round, report)
                .map_err(|error| self.checkpoint.journal.fail(error))?;
            let inherited = self.claim(id);
            for Array { tasks, round, .. } in &inherited {
                tracing::info!("picked up {tasks} Slurm tasks for {}", round.name);
            }
            if inherited.is_empty() {
                let brief = limits.clone().with_time_limit(HEAD_START);
                if self.checkpoint.run_here(round, id, report, &brief).is_ok() {
                    return Ok(());
                }
                limits.check().and(self.checkpoint.journal.check())?;
            }
            Dispatch::new(self, id, report, inherited).run(round, limits)
        })
    }
}

impl Job for Slurm {
    /// Also ends an earlier driver's arrays whose round never came.
    fn finish(&self) -> Result<(), JobsError> {
        let unclaimed = std::mem::take(&mut *lock(&self.inherited));
        for array in unclaimed {
            let round = array.round.clone();
            Dispatch::new(self, &round, &mut Report::new(round.units), vec![array]).close()?;
        }
        self.checkpoint.finish()?;
        self.tidy(|_| true)
    }
}
