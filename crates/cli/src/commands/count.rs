//! `minchain count`.

use anyhow::Result;
use minchain::{BigUint, Count, Limits, Request, Solution, Stop, Task};

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::input;
use crate::job::OpenJob;
use crate::session::{Session, within};

/// The chains for targets of up to this many bits are counted too quickly for threads to share one.
const QUICK_BITS: u64 = 11;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let targets = input::targets(invocation, request, Task::Count)?;
    let job = || OpenJob::open(invocation, request, Task::Count, &targets);
    let mut session = Session::with_job(invocation, Content::Numbers, job)?;
    let batched = invocation.options.allows_batches();
    let quick =
        |target: &BigUint| batched && request.is_quick(target) && target.bits() <= QUICK_BITS;
    let is_compared = invocation.options.star && session.printer.is_bfile();
    let search = |target: &BigUint, limits: &Limits| {
        let count = request.count(target.clone(), limits)?;
        let limits = || within(limits.for_side_search(), invocation.options.time_limit);
        let is_due = is_compared && count.stop == Stop::Proved;
        let shortest =
            is_due.then(|| Request::new().find(target.clone(), &limits())).transpose()?;
        Ok((shortest.and_then(|shortest| caveat(&count, &shortest)), count))
    };
    session.each_target(&targets, quick, search, |session, (caveat, count), seconds| {
        session.note(count.stop, true);
        if let Some(caveat) = caveat {
            tracing::warn!("{caveat}");
            session.printer.comment(&caveat)?;
        }
        session.printer.count(&count, seconds)
    })?;
    session.finish()
}

/// Where a count of star chains parts from the OEIS, which counts those among the shortest chains.
fn caveat(count: &Count, shortest: &Solution) -> Option<String> {
    let Count { target, length, .. } = *count;
    let counted = format!("{target}: this counts the star chains of {length} steps");
    match shortest.chain().length() {
        steps if steps < length => Some(format!(
            "{counted}; another chain has {steps}, so no shortest chain is a star chain, and OEIS A079301 has 0"
        )),
        _ if shortest.lower_weight() < length as u64 => {
            Some(format!("{counted}; if another chain is shorter, OEIS A079301 has 0"))
        }
        _ => None,
    }
}
