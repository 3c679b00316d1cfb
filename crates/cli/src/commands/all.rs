//! `minchain all`.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use anyhow::Result;
use minchain::{BigUint, Request, Solution, Stop, Task};

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::session::Session;
use crate::{input, words};

/// Chains that come faster than this are written in blocks.
const FLUSH_EVERY: Duration = Duration::from_millis(50);

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let targets = input::targets(invocation, request, Task::All)?;
    let ops = invocation.options.ops.unwrap_or_default();
    let content = Content::Chains { ops, several: true, one_a_target: false };
    let mut session = Session::start(invocation, content)?;
    for target in targets.iter() {
        list(&mut session, request, &target, invocation.options.stats)?;
        if session.gives_up() {
            break;
        }
    }
    session.finish()
}

fn list(session: &mut Session, request: &Request, target: &BigUint, stats: bool) -> Result<()> {
    session.begin(|| words::number(target));
    let (limits, start) = (session.limits.clone(), Instant::now());
    // The counters go with the last chain, so with --stats each waits until the next is found.
    let holds_back = stats && session.printer.text().is_none();
    let (mut held, mut flushed, mut failure) = (None, None::<Instant>, None);
    let mut take = |solution: Solution| -> Result<()> {
        let ready = if holds_back { held.replace(solution) } else { Some(solution) };
        ready.map_or(Ok(()), |solution| print(session, &solution, start))?;
        if flushed.is_none_or(|at| at.elapsed() > FLUSH_EVERY) {
            flushed = Some(Instant::now());
            session.flush()?;
        }
        Ok(())
    };
    let count = request.all(target.clone(), &limits, |solution| {
        failure = take(solution).err();
        if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    failure.map_or(Ok(()), Err)?;

    session.make_room();
    if let Some(last) = held {
        print(session, &last.with_stats(count.stats.clone()), start)?;
    } else if let Some(text) = session.printer.text() {
        text.total(&count)?;
        session.printer.stats_unless_inline(start.elapsed().as_secs_f64(), &count.stats)?;
    }
    session.flush()?;
    if count.stop != Stop::Proved && session.printer.text().is_none() {
        let found = words::counted(count.chains, "chain");
        tracing::warn!("the list for {target} is incomplete ({}): it has {found}", count.stop);
    }
    session.note(count.stop, true);
    Ok(())
}

fn print(session: &mut Session, solution: &Solution, start: Instant) -> Result<()> {
    match session.printer.text() {
        Some(text) => Ok(text.line(solution.chain())?),
        None => session.printer.solution(solution, false, start.elapsed().as_secs_f64()),
    }
}
