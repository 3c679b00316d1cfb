//! `minchain find`.

use anyhow::Result;
use minchain::{BigUint, Limits, Request, Solution, Task};

use super::sequence::print_frontier;
use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::input;
use crate::job::OpenJob;
use crate::session::Session;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let targets = input::targets(invocation, request, Task::Find)?;
    let ops = options.ops.unwrap_or_default();
    let content = Content::Chains { ops, several: targets.count() > 1, one_a_target: true };
    let job = || OpenJob::open(invocation, request, Task::Find, &targets);
    let mut session = Session::with_job(invocation, content, job)?;
    let batched = options.allows_batches();
    let quick = |target: &BigUint| batched && request.is_quick(target);
    let search = |target: &BigUint, limits: &Limits| request.find(target.clone(), limits);
    session.each_target(&targets, quick, search, |session, solution: Solution, seconds| {
        session.note(solution.stop(), options.exact);
        session.printer.solution(&solution, false, seconds)
    })?;
    session.finish()
}

/// `find --frontier`: the trade-off between depth and cost, for each target on its own.
pub(super) fn frontiers(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let targets = input::targets(invocation, request, Task::Frontier)?;
    let ops = invocation.options.ops.unwrap_or_default();
    let content = Content::Frontier { ops, several: targets.count() > 1 };
    let job = || OpenJob::open(invocation, request, Task::Frontier, &targets);
    let mut session = Session::with_job(invocation, content, job)?;
    let search = |target: &BigUint, limits: &Limits| request.frontier([target.clone()], limits);
    let print = |session: &mut Session, frontier: Vec<_>, seconds| {
        print_frontier(invocation, session, frontier, seconds)
    };
    session.each_target(&targets, |_| false, search, print)?;
    session.finish()
}
