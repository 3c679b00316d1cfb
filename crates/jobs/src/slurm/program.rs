//! Runs one of Slurm's programs.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use minchain_core::Limits;

use crate::JobsError;

/// Variables that would hide our tasks from `squeue` or `scancel`, or make `sbatch` block.
const UNWANTED_VARIABLES: [&str; 3] = ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT"];
/// A program may run this long whatever the limits say, so that a healthy cluster is always heard.
const LEAST_TIME: Duration = Duration::from_secs(1);
const NAP: Duration = Duration::from_millis(5);
/// The message for a program that was ended because the limits ran out.
pub(super) const NO_ANSWER: &str = "no answer in time";

/// Runs `program` until it ends or `limits` do, and gives what it printed.
pub(super) fn run(
    program: &'static str,
    args: impl IntoIterator<Item = OsString>,
    input: &[u8],
    limits: &Limits,
) -> Result<String, JobsError> {
    let mut command = Command::new(program);
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    for (name, _) in std::env::vars_os() {
        if UNWANTED_VARIABLES.iter().any(|start| name.to_string_lossy().starts_with(start)) {
            command.env_remove(name);
        }
    }
    // Ctrl-C is for the driver, which must hear what became of a submission in order to cancel it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let failed = |message: String| JobsError::Slurm { program, message };
    let mut child = command.spawn().map_err(|error| failed(format!("cannot start it: {error}")))?;
    let (stdout, stderr) = (drain(child.stdout.take()), drain(child.stderr.take()));
    // A program that quits without reading says why itself, which beats a broken pipe.
    drop(child.stdin.take().map(|mut stdin| stdin.write_all(input)));
    match wait(&mut child, limits).map_err(|error| failed(error.to_string()))? {
        Some(status) if status.success() => Ok(stdout.join().unwrap_or_default()),
        Some(status) => {
            Err(failed(format!("{} ({status})", stderr.join().unwrap_or_default().trim())))
        }
        None => Err(failed(NO_ANSWER.into())),
    }
}

fn drain(pipe: Option<impl Read + Send + 'static>) -> JoinHandle<String> {
    thread::spawn(|| {
        let mut bytes = Vec::new();
        drop(pipe.map(|mut pipe| pipe.read_to_end(&mut bytes)));
        String::from_utf8_lossy(&bytes).into_owned()
    })
}

/// Gives `None` if it had to end the program. `sbatch` waits for minutes at a full queue.
fn wait(child: &mut Child, limits: &Limits) -> io::Result<Option<ExitStatus>> {
    let started = Instant::now();
    while started.elapsed() < LEAST_TIME || limits.check().is_ok() {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(NAP);
    }
    child.kill()?;
    child.wait().map(|_| None)
}
