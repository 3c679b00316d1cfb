//! A chain through several targets, grown from the chains for the trunks that they share.

use std::slice;

use minchain_core::{BigUint, Chain, Limits, Ops};
use minchain_powers::trunk::{self, Trunk};

use super::given::described;
use super::method::{COMMON, Job, Method, Targets};
use crate::request::options::Key;
use crate::search::problem::Problem;
use crate::{Engine, Error, Request};

/// Up to this many bits the search for sequences is a match for a trunk, and it comes first.
const NARROW_BITS: u64 = 64;
/// So many trunks get the whole search for one target. More get quick ones.
const MOST_SEARCHED: usize = 3;
/// Beyond so many targets, or bits in all, the search for sequences is left to itself.
const MOST_TARGETS: usize = 64;
const MOST_BITS: u64 = 1 << 16;

pub(super) const TRUNK: Method = Method {
    names: &[Engine::Auto],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::MaxTemporaries]),
    targets: Targets::Several,
    combine: Some(|job| if leads(job.problem) { grow(job) } else { Ok(()) }),
    improve: Some(|job| if leads(job.problem) { Ok(()) } else { grow(job) }),
    linger: Some(linger),
    ..Method::NONE
};

fn trunks(problem: &Problem) -> Vec<Trunk> {
    let bits: u64 = problem.targets.iter().map(BigUint::bits).sum();
    let is_few = problem.targets.len() <= MOST_TARGETS && bits <= MOST_BITS;
    is_few.then(|| trunk::trunks(&described(problem, None)).ok()).flatten().unwrap_or_default()
}

/// Whether the targets are wide and all follow from one trunk. A search for that is then worth more
/// than any other.
pub(super) fn leads(problem: &Problem) -> bool {
    problem.largest().bits() > NARROW_BITS && trunks(problem).len() == 1
}

fn own_request(job: &Job) -> Request {
    job.request().clone().with(|settings| (settings.engine, settings.start) = (None, None))
}

fn grow(job: &mut Job) -> Result<(), Error> {
    let trunks = trunks(job.problem);
    let is_narrow = job.target().bits() <= NARROW_BITS;
    if trunks.is_empty()
        || is_narrow && trunks.len() > MOST_SEARCHED.min(job.problem.targets.len() - 1)
    {
        return Ok(());
    }
    // While a target is finished, the results for the others take up temporaries too.
    let most = job.request().settings.max_temporaries;
    let mut limits =
        [0, 1].map(|others| most.map(|most| most.saturating_sub(others).max(1))).to_vec();
    limits.dedup();
    for most in limits {
        let request = own_request(job).with(|settings| settings.max_temporaries = most);
        let (mut chains, side) = (Vec::new(), job.run.side());
        for Trunk { value, rise, .. } in &trunks {
            let own = Problem::side(&request, slice::from_ref(value))?;
            let least = minchain_heuristic::least_depth(value);
            let depth = job.depth.map(|depth| depth.saturating_sub(*rise).max(least));
            let found = match trunks.len() <= MOST_SEARCHED {
                true => job.asker.ask(&own, depth, &side)?,
                false => job.asker.sketch(&own, depth, &side)?,
            };
            chains.extend(found.chain(depth).cloned());
        }
        finish(job, &chains)?;
    }
    Ok(())
}

fn finish(job: &mut Job, chains: &[Chain]) -> Result<(), Error> {
    // The tails of one trunk take little time, and are owed even if its search used up all there was.
    let limits = if chains.len() == 1 { Limits::default() } else { job.run.side().limits };
    let found = trunk::finish(&described(job.problem, job.depth), chains, &limits);
    found.map_err(Error::of_engine)?.into_iter().for_each(|chain| job.best.offer(chain));
    Ok(())
}

/// Gives the time that is left to a leading trunk.
fn linger(job: &mut Job) -> Result<(), Error> {
    let trunks = trunks(job.problem);
    let Some(Trunk { value, rise, .. }) = trunks.first().filter(|_| leads(job.problem)) else {
        return Ok(());
    };
    let least = minchain_heuristic::least_depth(value);
    let (depth, side) = (job.depth.map(|depth| depth.saturating_sub(*rise)), job.run.side());
    if depth.is_some_and(|depth| depth < least) {
        return Ok(());
    }
    let own = Problem::side(&own_request(job), slice::from_ref(value))?;
    let mut found = job.asker.ask(&own, depth, &side)?;
    job.asker.linger(&mut found, depth, &side)?;
    finish(job, &Vec::from_iter(found.chain(depth).cloned()))
}
