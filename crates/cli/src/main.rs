//! The `minchain` command: arguments, terminal output and exit codes.
//!
//! [`args`] reads the command line, [`input`] the targets, and one of the [`commands`] passes them
//! to the `minchain` library within a [`session`], whose [`printer`] writes the results.

mod args;
mod check;
mod code;
mod commands;
mod content;
mod exit;
mod input;
mod interrupt;
mod job;
mod log;
mod output;
mod printer;
mod progress;
mod session;
mod text;
mod words;

use std::env;
use std::process::ExitCode;

use anyhow::Result;

use crate::exit::Exit;

fn main() -> ExitCode {
    ExitCode::from(run().unwrap_or_else(|error| exit::report(&error)) as u8)
}

fn run() -> Result<Exit> {
    let invocation = args::parse(env::args_os().collect())?;
    log::start(&invocation.options);
    check::run(invocation, commands::run)
}
