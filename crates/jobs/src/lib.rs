//! Checkpoints and Slurm job arrays, for any search that is cut into [rounds](minchain_core::round).
//!
//! A [`Checkpoint`] runs rounds here and keeps their outcomes in a folder. [`Slurm`] hands them to
//! a cluster instead, where each task runs the same search with a [`Worker`] as its scheduler.
//!
//! ```
//! use std::sync::Arc;
//!
//! use minchain_core::Limits;
//! use minchain_jobs::{Checkpoint, Identity, Job};
//!
//! # let folder = tempfile::tempdir()?;
//! let checkpoint = Arc::new(Checkpoint::open(folder.path(), &Identity::new("find 12509", "1"))?);
//! let limits = Limits::default().with_scheduler(checkpoint.clone());
//! // Any solver that is given `limits` now skips the units that an earlier run finished.
//! checkpoint.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checkpoint;
mod error;
mod file;
mod folder;
mod identity;
mod journal;
mod mixed;
mod piece;
mod slurm;

pub use checkpoint::Checkpoint;
pub use error::JobsError;
pub use identity::Identity;
use minchain_core::round::Scheduler;
pub use slurm::{Slurm, Worker};

/// A scheduler that can fail. A search sees a failure as an interruption.
pub trait Job: Scheduler {
    /// Saves all finished work, and gives the cause if the scheduler failed. Call it once the
    /// search has returned, however that ended.
    fn finish(&self) -> Result<(), JobsError>;
}
