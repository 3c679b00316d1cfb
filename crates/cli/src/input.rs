//! Gathers a command's targets, and checks them all before any search starts.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use anyhow::{Context, Result, anyhow, bail, ensure};
use minchain::{BigUint, Ops, Request, Task};
use minchain_formats::{Targets, check_file_size, modulus_hint, read_chains_given, read_targets};

use crate::args::{Command, Invocation, Options};
use crate::exit::OutOfTime;
use crate::interrupt::GRACE;
use crate::words;

/// The targets on the command line, and then those of `--input`.
pub(crate) fn targets(invocation: &Invocation, request: &Request, task: Task) -> Result<Targets> {
    request.check(task)?;
    let targets = match &invocation.options {
        options if options.slurm_worker => from_listing(&io::read_to_string(io::stdin())?)?,
        // However the targets were spelled, the work is cut in the same way.
        options if options.checkpoint.is_some() => from_listing(&gather(invocation)?.listing())?,
        _ => gather(invocation)?,
    };
    let check = |target: &BigUint| match targets.count() {
        1 => Ok(request.check_target(task, target)?),
        _ => request.check_target(task, target).with_context(|| words::number(target)),
    };
    if let Some(largest) = targets.largest() {
        check(largest)?;
    }
    for range in targets.ranges() {
        // A bounding sequence that fails anywhere in a long range fails on a multiple of 2, 3 or 5.
        let first_few = (0..5u8).map(|offset| range.start() + offset);
        for target in first_few.take_while(|target| target <= range.end()) {
            check(&target)?;
        }
        hint_at_modulus(range.start());
    }
    Ok(targets)
}

/// `request`, with the chain of `--start` if there is one.
pub(crate) fn with_start(request: Request, options: &Options) -> Result<Request> {
    let Some(path) = &options.start else { return Ok(request) };
    let is_taken = options.slurm.is_some() || options.input.as_deref() == Some(Path::new("-"));
    ensure!(
        !is_taken || path != Path::new("-"),
        "--start needs a file here, since standard input carries the targets"
    );
    let (name, reader) = open(path).context("--start")?;
    let ops = options.ops.filter(|&ops| ops != Ops::Add && ops.acts_on_powers());
    // Only the message is kept: here a wrong chain is bad input, and not an answer of no.
    let chains = read_chains_given(&name, reader, ops, &options.given)
        .map_err(|error| anyhow!("--start: {error}"))?;
    let [stored] = <[_; 1]>::try_from(chains)
        .map_err(|chains| anyhow!("--start: {name} holds {} chains; give one", chains.len()))?;
    stored.warnings().for_each(|warning| tracing::warn!("{name}: {warning}"));
    Ok(request.start(stored.into_chain()))
}

fn from_listing(listing: &str) -> Result<Targets> {
    let mut targets = Targets::new();
    listing.lines().try_for_each(|line| targets.push(line))?;
    Ok(targets)
}

fn hint_at_modulus(target: &BigUint) {
    if let Some(hint) = modulus_hint(target) {
        tracing::warn!("{hint}");
    }
}

fn gather(invocation: &Invocation) -> Result<Targets> {
    let Invocation { command, operands, options, .. } = invocation;
    check_signs(operands)?;
    let mut targets = Targets::new();
    for text in operands.iter().map(|operand| operand.to_string_lossy()) {
        let pushed = match command {
            Command::Sequence => targets.push_for_sequence(&text),
            _ => targets.push(&text),
        };
        match pushed {
            Ok(()) => {}
            Err(_)
                if operands.len() > 1
                    && text.chars().all(|c| "+-*/^<>.".contains(c))
                    && !text.is_empty() =>
            {
                bail!("`{text}` is not a target; put an expression in quotes, as in '2^255 - 21'")
            }
            Err(_) if text == "-" || Path::new(&*text).is_file() => {
                bail!("`{text}` is not a target; to read targets from it, pass --input {text}")
            }
            Err(error) => return Err(error.into()),
        }
    }
    if let Some(path) = &options.input {
        targets.append(read_in_time(invocation, path)?);
    } else {
        ensure!(options.column.is_none(), "--column does not apply here: it needs --input");
    }
    ensure!(
        !targets.is_empty(),
        "`{command}` needs a target, or --input FILE; see `minchain help {command}`"
    );
    targets.warnings().for_each(|warning| tracing::warn!("{warning}"));
    Ok(targets)
}

/// Refuses `2^16 +1` without quotes, which the shell has cut into two sound targets.
fn check_signs(operands: &[OsString]) -> Result<()> {
    for pair in operands.windows(2) {
        let [before, after] = [&pair[0], &pair[1]].map(|operand| operand.to_string_lossy());
        let goes_on = after.len() > 1 && after.starts_with('+');
        ensure!(
            !goes_on || before.starts_with('+') || before.ends_with(','),
            "`{before} {after}` is ambiguous; put it in quotes for one target, or drop the `+` for two"
        );
    }
    Ok(())
}

/// Reads `--input`. A pipe may block for ever, so under a time limit another thread does it.
fn read_in_time(invocation: &Invocation, path: &Path) -> Result<Targets> {
    let (path, column) = (path.to_owned(), invocation.options.column.clone());
    let read = move || {
        let (name, reader) = open(&path)?;
        Ok(read_targets(&name, reader, column.as_deref())?)
    };
    let Some(time_left) = invocation.time_left(GRACE) else { return read() };
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(read())))?;
    match receiver.recv_timeout(time_left) {
        Err(RecvTimeoutError::Timeout) => bail!(OutOfTime),
        read => read?,
    }
}

/// Opens a file, or standard input for `-`, and gives the name that messages call it by.
pub(crate) fn open(path: &Path) -> Result<(String, Box<dyn Read>)> {
    if path == Path::new("-") {
        let name = "standard input";
        check_file_size(name, redirected_bytes().unwrap_or(0))?;
        return Ok((name.into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
    check_file_size(&name, file.metadata().map_or(0, |about| about.len()))?;
    Ok((name, Box::new(file)))
}

/// The size of standard input, if it is a file.
#[cfg(unix)]
fn redirected_bytes() -> Option<u64> {
    use std::os::fd::AsFd;

    let file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
    Some(file.metadata().ok()?.len())
}

#[cfg(not(unix))]
fn redirected_bytes() -> Option<u64> {
    None
}
