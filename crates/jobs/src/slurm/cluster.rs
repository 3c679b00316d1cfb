//! What all rounds of a driver share: how tasks are started, and where their files are.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::{env, fs};

use minchain_core::Limits;

use super::array::Array;
use super::commands;
use crate::error::failed_to;
use crate::folder::SLURM;
use crate::journal::lock;
use crate::{Checkpoint, JobsError, file};

pub(super) struct Cluster {
    pub(super) checkpoint: Checkpoint,
    /// Where the driver and its tasks exchange files.
    pub(super) exchange: PathBuf,
    pub(super) tasks: usize,
    pub(super) sbatch_args: Vec<OsString>,
    pub(super) stdin: Option<Vec<u8>>,
    command: Vec<OsString>,
    cwd: PathBuf,
    local_max_array_tasks: usize,
    /// The same for the clusters that `--clusters` names, once they have been asked.
    chosen_max_array_tasks: OnceLock<usize>,
    has_taken_an_array: AtomicBool,
    /// The arrays that could not be cancelled at the end of their round.
    leftovers: Mutex<Vec<Array>>,
}

impl Cluster {
    pub(super) fn new(
        checkpoint: Checkpoint,
        tasks: usize,
        command: Vec<OsString>,
    ) -> Result<Self, JobsError> {
        let local_max_array_tasks = commands::max_array_tasks(None)?;
        let folder = &checkpoint.folder.path;
        let cwd = env::current_dir().map_err(failed_to("find the full path of", folder))?;
        let exchange = cwd.join(folder).join(SLURM);
        fs::create_dir_all(&exchange).map_err(failed_to("create the folder", &exchange))?;
        Ok(Self {
            checkpoint,
            exchange,
            tasks,
            local_max_array_tasks,
            chosen_max_array_tasks: OnceLock::new(),
            sbatch_args: Vec::new(),
            stdin: None,
            command,
            cwd,
            has_taken_an_array: AtomicBool::new(false),
            leftovers: Mutex::default(),
        })
    }

    /// The most tasks that one array may have, wherever `sbatch` sends it.
    pub(super) fn max_array_tasks(&self) -> Result<usize, JobsError> {
        match (commands::chosen_clusters(&self.sbatch_args), self.chosen_max_array_tasks.get()) {
            (None, _) => Ok(self.local_max_array_tasks),
            (Some(_), Some(&known)) => Ok(known),
            (Some(clusters), None) => {
                let most = commands::max_array_tasks_among(&clusters)?;
                Ok(*self.chosen_max_array_tasks.get_or_init(|| most))
            }
        }
    }

    /// Stores and submits `array`.
    pub(super) fn submit(&self, array: &mut Array, limits: &Limits) -> Result<(), JobsError> {
        // The tasks replay the earlier rounds from the disk.
        self.checkpoint.journal.flush()?;
        let mut stdin = PathBuf::from("/dev/null");
        if let Some(bytes) = &self.stdin {
            stdin = self.exchange.join(format!("{}.stdin", array.name));
            file::write_bytes(&stdin, bytes)?;
        }
        array.cluster = commands::chosen_clusters(&self.sbatch_args);
        array.store(&self.exchange)?;
        let script = array.script(&self.exchange, &self.command, &self.cwd, &stdin);
        array.cluster = commands::submit(array, &self.sbatch_args, &script, limits)?;
        self.has_taken_an_array.store(true, Ordering::Relaxed);
        if array.cluster.is_some() { array.store(&self.exchange) } else { Ok(()) }
    }

    pub(super) fn has_taken_an_array(&self) -> bool {
        self.has_taken_an_array.load(Ordering::Relaxed)
    }

    /// Keeps an array that could not be cancelled, and its files, for a later attempt.
    pub(super) fn leave_over(&self, array: Array) {
        lock(&self.leftovers).push(array);
    }

    pub(super) fn take_leftovers(&self) -> Vec<Array> {
        std::mem::take(&mut lock(&self.leftovers))
    }

    /// Removes the files of the arrays that `is_over` names, but for leftovers and a failure's log.
    pub(super) fn tidy(&self, is_over: impl Fn(&str) -> bool) -> Result<(), JobsError> {
        let kept = match self.checkpoint.journal.flush() {
            Ok(()) => None,
            Err(JobsError::TasksFailed { log, .. }) => Some(log),
            // The tasks' files may be the only copy of their outcomes.
            Err(error) => return Err(error),
        };
        let leftovers = lock(&self.leftovers);
        let is_over = |name: &str| is_over(name) && leftovers.iter().all(|it| it.name != name);
        for (name, path) in file::list(&self.exchange)? {
            let array = name.split('.').next().filter(|array| array.starts_with("minchain-"));
            if array.is_some_and(is_over) && Some(&path) != kept.as_ref() {
                file::remove(&path);
            }
        }
        Ok(())
    }
}
