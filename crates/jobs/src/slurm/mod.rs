//! Rounds as Slurm job arrays.
//!
//! The driver and its tasks talk only through files in the checkpoint's `slurm` folder. A unit is
//! done when its outcome is there, whatever Slurm says of the task, so no accounting is needed.

mod array;
mod cluster;
mod commands;
mod dispatch;
mod driver;
mod inbox;
mod listing;
mod program;
mod submitted;
mod trouble;
mod worker;

pub use driver::Slurm;
pub use worker::Worker;
