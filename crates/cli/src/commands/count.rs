//! `minchain count`.

use anyhow::Result;
use minchain::{BigUint, Count, Limits, Request, Task};

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::input;
use crate::job::OpenJob;
use crate::session::Session;

/// The chains for targets of up to this many bits are counted too quickly for threads to share one.
const QUICK_BITS: u64 = 11;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let targets = input::targets(invocation, request, Task::Count)?;
    let job = || OpenJob::open(invocation, request, Task::Count, &targets);
    let mut session = Session::with_job(invocation, Content::Numbers, job)?;
    let batched = invocation.options.allows_batches();
    let quick =
        |target: &BigUint| batched && request.is_quick(target) && target.bits() <= QUICK_BITS;
    let search = |target: &BigUint, limits: &Limits| request.count(target.clone(), limits);
    session.each_target(&targets, quick, search, |session, count: Count, seconds| {
        session.note(count.stop, true);
        session.printer.count(&count, seconds)
    })?;
    session.finish()
}
