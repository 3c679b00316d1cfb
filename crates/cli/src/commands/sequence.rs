//! `minchain sequence`, and what `find` shares with it: frontiers and models.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use minchain::{Engine, FrontierPoint, ModelFormat, Request, Solution, Task};
use minchain_formats::Targets;

use crate::args::{Command, Invocation};
use crate::content::Content;
use crate::exit::Exit;
use crate::interrupt::GRACE;
use crate::job::OpenJob;
use crate::output::Output;
use crate::session::{Session, timed, within};
use crate::{input, words};

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let task = if options.frontier { Task::Frontier } else { Task::Sequence };
    let targets = set_of_targets(invocation, request, task)?;
    options.code.check_split(targets.count())?;
    let ops = options.ops.unwrap_or_default();
    let content = match options.frontier {
        true => Content::Frontier { ops, several: false },
        false => Content::Chains { ops, several: false, one_a_target: false },
    };
    let job = || OpenJob::open(invocation, request, task, &targets);
    let mut session = Session::with_job(invocation, content, job)?;
    session.begin(|| words::counted(targets.count(), "target"));
    // The request's own limit starts now, and this one counts the reading too.
    let limits = within(session.limits.clone(), invocation.time_left(GRACE));
    if options.frontier {
        let (frontier, seconds) = timed(|| request.frontier(targets.iter(), &limits));
        session.make_room();
        print_frontier(invocation, &mut session, frontier?, seconds)?;
    } else {
        let (solution, seconds) = timed(|| request.sequence(targets.iter(), &limits));
        let solution = options.code.in_split_order(solution?, targets.iter())?;
        session.make_room();
        session.note(solution.stop(), options.exact);
        session.printer.solution(&solution, true, seconds)?;
    }
    session.finish()
}

pub(super) fn print_frontier(
    invocation: &Invocation,
    session: &mut Session,
    frontier: Vec<FrontierPoint>,
    seconds: f64,
) -> Result<()> {
    // A time limit may leave depths out, even where no proof was demanded.
    if frontier.windows(2).any(|pair| pair[0].max_depth + 1 < pair[1].max_depth) {
        session.note_gap();
    }
    let rows: Vec<Solution> = frontier.into_iter().map(|point| point.solution).collect();
    rows.iter().for_each(|row| session.note(row.stop(), invocation.options.exact));
    session.printer.frontier(&rows, invocation.command == Command::Sequence, seconds)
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
    out.commit().map(|()| Exit::Answered)
}

/// Targets that are few enough to be held in memory together.
fn set_of_targets(invocation: &Invocation, request: &Request, task: Task) -> Result<Targets> {
    let targets = input::targets(invocation, request, task)?;
    targets.check_for_sequence()?;
    Ok(targets)
}
