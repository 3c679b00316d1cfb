//! `minchain sequence`, and what `find` shares with it: frontiers and models.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use minchain::{BigUint, Engine, FrontierPoint, ModelFormat, Request, Task};
use minchain_formats::Targets;

use crate::args::{Command, Invocation};
use crate::content::Content;
use crate::exit::Exit;
use crate::job::OpenJob;
use crate::output::Output;
use crate::session::{Session, timed};
use crate::{input, words};

/// Each target but 1 takes a step, and a chain has at most this many.
const MAX_TARGETS: u64 = minchain::MAX_STEPS as u64;
/// The targets alone may fill this many bytes, and the chain is larger still.
const MAX_BYTES: u64 = 1 << 27;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let task = if options.frontier { Task::Frontier } else { Task::Sequence };
    let targets = set_of_targets(invocation, request, task)?;
    let ops = options.ops.unwrap_or_default();
    let content = Content::Chains { ops, several: options.frontier, one_a_target: false };
    let job = || OpenJob::open(invocation, request, task, &targets);
    let mut session = Session::with_job(invocation, content, job)?;
    session.begin(|| words::counted(targets.count(), "target"));
    if options.frontier {
        let (frontier, seconds) = timed(|| request.frontier(targets.iter(), &session.limits));
        session.make_room();
        print_frontier(invocation, &mut session, &frontier?, seconds)?;
    } else {
        let (solution, seconds) = timed(|| request.sequence(targets.iter(), &session.limits));
        let solution = solution?;
        session.make_room();
        session.note(solution.stop(), options.exact);
        session.printer.solution(&solution, true, seconds)?;
    }
    session.finish()
}

pub(super) fn print_frontier(
    invocation: &Invocation,
    session: &mut Session,
    frontier: &[FrontierPoint],
    seconds: f64,
) -> Result<()> {
    frontier.iter().try_for_each(|FrontierPoint { max_depth, solution, .. }| {
        if let Some(text) = session.printer.text() {
            text.among(false, Some(*max_depth));
        }
        session.note(solution.stop(), invocation.options.exact);
        session.printer.solution(solution, invocation.command == Command::Sequence, seconds)
    })
}

/// `--write-model`.
pub(super) fn write_model(invocation: &Invocation, request: &Request, path: &Path) -> Result<Exit> {
    let is_ilp = invocation.options.engine == Some(Engine::Ilp);
    ensure!(is_ilp, "--write-model does not apply here: it is for the engine ilp");
    let format = ModelFormat::from_path(path)
        .with_context(|| format!("--write-model: {} must end in .lp or .mps", path.display()))?;
    let targets = set_of_targets(invocation, request, Task::Sequence)?;
    let is_one_model = invocation.command == Command::Sequence || targets.count() == 1;
    ensure!(
        is_one_model,
        "--write-model writes one model: give `find` one target, or use `sequence`"
    );
    let mut out = Output::open(Some(path))?;
    request.model(targets.iter())?.write(format, &mut out)?;
    out.commit(Exit::Answered).map(|()| Exit::Answered)
}

/// Targets that are few enough to be held in memory together.
fn set_of_targets(invocation: &Invocation, request: &Request, task: Task) -> Result<Targets> {
    let targets = input::targets(invocation, request, task)?;
    let count = targets.count();
    ensure!(
        count <= MAX_TARGETS,
        "so many targets pass the limit of {MAX_TARGETS} steps for a chain"
    );
    let bytes_of = |range: RangeInclusive<BigUint>| {
        let gaps = u64::try_from(range.end() - range.start()).expect("the count was checked");
        (gaps + 1) * range.end().bits().div_ceil(8)
    };
    let bytes: u64 = targets.ranges().map(bytes_of).sum();
    let (needed, limit) = (bytes >> 20, MAX_BYTES >> 20);
    ensure!(
        bytes <= MAX_BYTES,
        "the targets take {needed} MiB, over the limit of {limit} MiB for a sequence"
    );
    Ok(targets)
}
