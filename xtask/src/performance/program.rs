//! Times a program as its users run it: a process for each request, start-up included.

use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

use super::root;
use crate::measure::Value;

pub(super) struct Program(pub(super) PathBuf);

pub(super) struct Finished {
    /// Not exact if the run was cut off.
    pub(super) seconds: Value,
    /// As Linux reported it within a few milliseconds of the end; 0 elsewhere.
    pub(super) peak_megabytes: f64,
    pub(super) output: String,
}

impl Program {
    /// The ordinary, portable release build.
    pub(super) fn build_minchain() -> Result<Self> {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.current_dir(root()).args(["build", "--release", "--package", "minchain-cli"]);
        ensure!(cargo.status()?.success(), "cannot build minchain");
        Ok(Self(env::current_exe()?.with_file_name("../release/minchain")))
    }

    /// Runs with the `arguments` that spaces separate, for at most `cap` seconds.
    pub(super) fn run(&self, arguments: &str, input: &str, cap: u64) -> Result<Finished> {
        self.run_with(arguments.split_whitespace().map(OsStr::new), input, cap)
    }

    /// The same, for arguments that may hold spaces.
    pub(super) fn run_with<'a>(
        &self,
        arguments: impl Iterator<Item = &'a OsStr>,
        input: &str,
        cap: u64,
    ) -> Result<Finished> {
        let mut command = Command::new(&self.0);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        let start = Instant::now();
        let mut child = command.spawn().with_context(|| format!("cannot run {:?}", self.0))?;
        child.stdin.take().context("no standard input")?.write_all(input.as_bytes())?;
        let mut stdout = child.stdout.take().context("no standard output")?;
        let reader = thread::spawn(move || {
            let mut output = String::new();
            stdout.read_to_string(&mut output).map(|_| (output, start.elapsed()))
        });
        let mut peak_megabytes = 0.0;
        while !reader.is_finished() && start.elapsed().as_secs() < cap {
            peak_megabytes = peak_so_far(child.id()).unwrap_or(peak_megabytes);
            thread::sleep(Duration::from_millis(5));
        }
        let exact = reader.is_finished();
        if !exact {
            child.kill()?;
        }
        ensure!(child.wait()?.success() || !exact, "{command:?} failed");
        let (output, elapsed) = reader.join().ok().context("cannot read the output")??;
        let seconds = Value { amount: elapsed.as_secs_f64(), exact };
        Ok(Finished { seconds, peak_megabytes, output })
    }

    /// Proves l(`n`) with the further `flags`.
    pub(super) fn find(&self, n: u64, flags: &str, cap: u64) -> Result<Finished> {
        self.run(&format!("find --exact --quiet --format json {flags} {n}"), "", cap)
    }
}

impl Finished {
    /// A field of the JSON that `find` printed.
    pub(super) fn field(&self, name: &str) -> Result<serde_json::Value> {
        Ok(serde_json::from_str::<serde_json::Value>(&self.output)?[name].take())
    }
}

fn peak_so_far(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? * 1024.0 / 1e6)
}
