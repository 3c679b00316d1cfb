//! The annealing heuristic, for one target of any size.

use minchain_core::{Ops, Solution};
use minchain_heuristic::{Effort, HeuristicError, Options, Study};

use super::method::{COMMON, Job, Method, Work};
use super::sequence;
use crate::request::options::Key;
use crate::search::relatives::NARROWER_BITS;
use crate::{Engine, Error, Request};

/// The plain search runs once for a target. Every other request polishes its walkers, for so many
/// hundredths of its work.
const UNLIMITED_SHARE: u32 = 42;
/// The same for each depth limit, from the least up. A request runs them all, so together they get
/// under half of the plain search's work, and most goes to the limits that its walkers are furthest from.
const RUNG_SHARES: [u32; 8] = [12, 9, 6, 5, 4, 3, 2, 1];
/// Up to this many bits a whole search is so quick that each request gets one of its own.
const UNSHARED_BITS: u64 = 32;

pub(super) const HEURISTIC: Method = Method {
    names: &[Engine::Auto, Engine::Heuristic],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::MaxTemporaries]),
    guess: Some(|job, work| match work {
        Work::Quick => search(job, Effort::Quick),
        Work::Standard if job.target().bits() <= UNSHARED_BITS => search(job, Effort::Standard),
        Work::Standard => refine(job, Effort::Standard),
    }),
    linger: Some(|job| refine(job, Effort::UntilTimeLimit)),
    flatten: Some(flatten),
    ..Method::NONE
};

/// The options for the length alone.
pub(super) fn plain_options(request: &Request, effort: Effort) -> Options {
    let options = Options::default()
        .with_ops(request.kind())
        .with_seed(request.settings.seed.unwrap_or(0))
        .with_effort(effort);
    request.settings.effort.into_iter().fold(options, Options::with_level)
}

fn options(job: &Job, effort: Effort) -> Options {
    plain_options(job.request(), effort)
        .with_costs(job.problem.costs)
        .with_max_depth(job.depth)
        .with_max_temporaries(job.request().settings.max_temporaries)
}

/// A search of its own.
fn search(job: &mut Job, effort: Effort) -> Result<(), Error> {
    let (target, options, limits) = (job.target(), &options(job, effort), job.limits());
    let found = match job.problem.start() {
        Some(start) => minchain_heuristic::search_from(target, start, options, limits),
        None => minchain_heuristic::search(target, options, limits),
    };
    hear(job, found)
}

/// The hundredths of the plain search's work that `job` gets.
fn share(job: &Job) -> u32 {
    let least = minchain_heuristic::least_depth(job.target());
    let rung = |depth: usize| RUNG_SHARES[depth.saturating_sub(least).min(RUNG_SHARES.len() - 1)];
    // The plain search for a narrow target only adds, so its walkers know nothing of differences.
    let is_new = is_narrow(job) && job.request().kind() != Ops::Add;
    job.depth.map_or(if is_new { 100 } else { UNLIMITED_SHARE }, rung)
}

/// Whether the job also hears the requests without subtraction and with fewer temporaries.
fn is_narrow(job: &Job) -> bool {
    job.target().bits() <= NARROWER_BITS
}

/// The plain search, or one that goes on from it.
fn refine(job: &mut Job, effort: Effort) -> Result<(), Error> {
    let (target, limits) = (job.target(), job.limits());
    let plain = plain_options(job.request(), Effort::Standard);
    let plain = if is_narrow(job) { plain.with_ops(Ops::Add) } else { plain };
    let study = job.run.once((target.clone(), plain), || Study::new(target, &plain, limits))?;
    let options = &options(job, effort);
    let share = if effort == Effort::UntilTimeLimit { 100 } else { share(job) };
    let found = match job.problem.start() {
        Some(start) => study.refine_from(start, options, share, limits),
        None if *options == plain => Ok(study.solution().clone()),
        None => study.refine(options, share, limits),
    };
    hear(job, found)
}

fn hear(job: &mut Job, found: Result<Solution, HeuristicError>) -> Result<(), Error> {
    match found {
        // Another search may yet have a chain that fits.
        Err(HeuristicError::NoChainFits { .. }) => {}
        found => job.hear(&found?),
    }
    Ok(())
}

fn flatten(job: &mut Job) -> Result<(), Error> {
    let least = minchain_heuristic::least_depth(job.target());
    if let Some(best) = job.chain().filter(|best| best.depth() > least) {
        job.best.offer(minchain_heuristic::transposed(best)?);
    }
    sequence::flatten(job)
}
