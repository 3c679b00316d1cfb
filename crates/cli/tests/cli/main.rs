//! The binary, run as its users run it.

#[cfg(unix)]
mod busy_slurm;
#[cfg(unix)]
mod checkpoints;
mod combinations;
mod commands;
mod errors;
#[cfg(unix)]
mod examples;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod flags_together;
mod generated;
#[cfg(unix)]
mod limits;
mod lucas;
#[cfg(unix)]
mod resuming;
#[cfg(unix)]
mod running;
#[cfg(unix)]
mod slurm;
#[cfg(unix)]
mod stopping;
#[cfg(unix)]
mod stored_checkpoints;
mod verdicts;
mod verify;

use std::process::Output;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_minchain");
/// No search proves the length of this target while a test waits.
#[cfg(unix)]
const HARD: &str = "0xd3b5a96e4f1c87d3";
/// Ends a run that hangs. No test measures time.
const PATIENCE: Duration = Duration::from_secs(120);

/// The binary with the arguments `line`, which are split at spaces.
fn minchain(line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(line.split_whitespace()).env_remove("CLICOLOR_FORCE").timeout(PATIENCE);
    command
}

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// The objects that the run printed, given that it exited with `code`.
    #[track_caller]
    fn json(&self, code: i32) -> Vec<Value> {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn run(line: &str) -> Run {
    Run::of(&mut minchain(line))
}

#[track_caller]
fn json(line: &str) -> Vec<Value> {
    run(&format!("{line} --format json")).json(0)
}

/// Each command line with all that it printed, given that each exits with `code`.
#[track_caller]
fn transcript(code: i32, lines: &[&str]) -> String {
    let entries = lines.iter().map(|line| {
        let run = run(line);
        assert_eq!(run.code, Some(code), "{line}: {}", run.stderr);
        format!("$ minchain {line}\n{}{}", run.stdout, run.stderr)
    });
    entries.collect::<Vec<_>>().join("\n")
}

/// Runs `script` in `sh`, in `folder`, with the binary on the PATH.
#[cfg(unix)]
fn shell(folder: &std::path::Path, script: &str) -> Run {
    let bin = std::path::Path::new(BINARY).parent().unwrap().display();
    let path = format!("{bin}:{}", std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", script]).current_dir(folder).env("PATH", path);
    Run::of(command.env_remove("CLICOLOR_FORCE").timeout(PATIENCE))
}
