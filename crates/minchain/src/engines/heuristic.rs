//! The annealing heuristic, for one target of any size.

use minchain_core::{Ops, Solution};
use minchain_heuristic::{Effort, HeuristicError, Options, Study};

use super::method::{COMMON, Job, Method, Work};
use super::sequence;
use crate::request::options::Key;
use crate::{Engine, Error, Request};

/// The plain search runs once for a target. Every other request polishes its walkers, for so many
/// hundredths of its work: without a depth limit, and for each of the several limits.
const UNLIMITED_SHARE: u32 = 40;
const RUNG_SHARE: u32 = 10;

pub(super) const HEURISTIC: Method = Method {
    names: &[Engine::Auto, Engine::Heuristic],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::MaxTemporaries]),
    guess: Some(|job, work| match work {
        Work::Quick => search(job, Effort::Quick),
        Work::Standard => refine(job),
    }),
    linger: Some(|job| search(job, Effort::UntilTimeLimit)),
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

/// The plain search, or a short one that goes on from it.
fn refine(job: &mut Job) -> Result<(), Error> {
    let (target, limits) = (job.target(), job.limits());
    let plain = plain_options(job.request(), Effort::Standard);
    let study = job.run.once((target.clone(), plain), || Study::new(target, &plain, limits))?;
    let options = &options(job, Effort::Standard);
    let share = if job.depth.is_some() { RUNG_SHARE } else { UNLIMITED_SHARE };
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
