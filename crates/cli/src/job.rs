//! `--checkpoint` and `--slurm`: who runs a search's rounds, and keeps their outcomes.

use std::env;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use minchain::{Limits, Request, Task};
use minchain_formats::Targets;
use minchain_jobs::{Checkpoint, Identity, Job, Slurm, Worker};

use crate::args::{Command, Invocation};

/// A checkpoint, a Slurm driver or a Slurm task. Dropping it saves its work, too.
pub(crate) struct OpenJob {
    job: Option<Arc<dyn Job>>,
    /// For a Slurm task, the number of threads that it may use.
    pub(crate) cpus: Option<usize>,
}

impl OpenJob {
    pub(crate) fn none() -> Self {
        Self { job: None, cpus: None }
    }

    /// Opens what the flags ask for, which may be nothing.
    pub(crate) fn open(
        invocation: &Invocation,
        request: &Request,
        task: Task,
        targets: &Targets,
    ) -> Result<Self> {
        let is_one_search = targets.count() == 1 || invocation.command == Command::Sequence;
        Self::open_as(invocation, request, task, targets, |identity| {
            if is_one_search { identity.with_one_search() } else { identity }
        })
    }

    /// As [`Self::open`], for `targets` that are read from the tables for the `computed` ranges.
    pub(crate) fn for_tables(
        invocation: &Invocation,
        request: &Request,
        targets: &Targets,
        computed: &[RangeInclusive<u64>],
    ) -> Result<Self> {
        Self::open_as(invocation, request, Task::Table, targets, |identity| {
            identity.with_tables(computed.iter().cloned())
        })
    }

    fn open_as(
        invocation: &Invocation,
        request: &Request,
        task: Task,
        targets: &Targets,
        describe: impl FnOnce(Identity) -> Identity,
    ) -> Result<Self> {
        let options = &invocation.options;
        let Some(folder) = &options.checkpoint else { return Ok(Self::none()) };
        check(invocation, request, task, targets)?;
        let listing = targets.listing();
        let frontier = if task == Task::Frontier { " frontier" } else { "" };
        let command = format!("{}{frontier}", invocation.command);
        let identity =
            Identity::of_command(&command, &listing, targets.count(), &request.identity());
        let identity = describe(identity);
        if options.slurm_worker {
            let worker = Worker::open(folder, &identity)?;
            return Ok(Self { cpus: Some(worker.cpus()), job: Some(Arc::new(worker)) });
        }
        let checkpoint = Checkpoint::open(folder, &identity)?;
        let job: Arc<dyn Job> = match options.slurm {
            None => Arc::new(checkpoint),
            Some(tasks) => {
                let slurm = Slurm::new(checkpoint, tasks, worker_command()?)?;
                Arc::new(slurm.with_sbatch_args(&options.sbatch_arg).with_stdin(listing.into()))
            }
        };
        Ok(Self { job: Some(job), cpus: None })
    }

    /// Hands it the rounds of searches under `limits`.
    pub(crate) fn schedule(&self, limits: Limits) -> Limits {
        match &self.job {
            Some(job) => limits.with_scheduler(job.clone()),
            None => limits,
        }
    }

    /// Saves finished work. A failure of the job, which the search took for Ctrl-C, comes out here.
    pub(crate) fn finish(mut self) -> Result<()> {
        Ok(self.job.take().map_or(Ok(()), |job| job.finish())?)
    }
}

impl Drop for OpenJob {
    fn drop(&mut self) {
        if let Some(Err(error)) = self.job.take().map(|job| job.finish()) {
            tracing::warn!("{error}");
        }
    }
}

fn check(invocation: &Invocation, request: &Request, task: Task, targets: &Targets) -> Result<()> {
    let options = &invocation.options;
    targets.largest().map_or(Ok(()), |largest| request.check_checkpoint(task, largest))?;
    // A task finds its round by replaying those before it, so none of them may be left unfinished.
    if options.slurm.is_some() && options.time_limit.is_some() {
        ensure!(
            task != Task::Frontier,
            "--time-limit does not apply to a frontier with --slurm; run one --max-depth at a time"
        );
        ensure!(
            matches!(task, Task::Table | Task::Sequence) || targets.count() == 1,
            "--time-limit does not apply to several targets with --slurm; run them one at a time"
        );
    }
    Ok(())
}

/// This very command, for a task to run.
fn worker_command() -> Result<Vec<OsString>> {
    let program = env::current_exe().context("cannot find the path of this program")?;
    Ok([program.into(), "--slurm-worker".into()]
        .into_iter()
        .chain(env::args_os().skip(1))
        .collect())
}
