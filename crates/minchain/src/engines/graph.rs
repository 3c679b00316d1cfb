//! The tuned search over reduced graphs, for the length of an addition chain.

use minchain_bounds::{Role, Sequence};
use minchain_core::{BigUint, Chain};

use super::method::{ALWAYS, COMMON, Job, Method};
use super::starting_chain::starting_chain;
use crate::request::{sizes, word};
use crate::{BoundingValues, Bounds, Engine, Error, Request};

/// Up to this many bits the narrow passes often reach a shortest chain, and get most of the effort.
const NEAR_BITS: u64 = 40;
/// Their effort there, and beyond. A unit is about a microsecond of one core.
const NEAR_EFFORT: u64 = 2_000_000;
const FAR_EFFORT: u64 = 200_000;
/// Above these bits, that effort is no match for a chain with so many small steps.
const FAR_BITS: u64 = 56;
const TOO_MANY_SMALL_STEPS: u64 = 10;

/// With costs or a depth limit, the length that it proves is a bound for the other engines.
pub(super) const LENGTH: Method = Method {
    names: &[Engine::Auto],
    takes: COMMON,
    proves: |request, has_depth| {
        (!has_depth && !request.has_unequal_costs()).then_some(sizes::PROVED_BITS)
    },
    improve: Some(shorten),
    linger: Some(linger),
    all: Some(|request, n, limits, visit| Ok(request.solvers.all.all(n, limits, visit)?)),
    count: Some(|request, n, limits| Ok(request.solvers.all.count(n, limits)?)),
    bounds: Some(bounds),
    bounding_sequences: Some(bounding_sequences),
    ..NAMED
};

pub(super) const NAMED: Method = Method {
    names: &[Engine::Graph],
    has_rounds: true,
    proves: |_, _| Some(ALWAYS),
    prove: Some(prove),
    table: Some(|_, range, limits| Ok(minchain_search::table::lengths(range, limits)?)),
    ..Method::NONE
};

pub(super) fn prove(job: &mut Job) -> Result<(), Error> {
    if let Some((known, steps)) = opening(job)? {
        let (graph, target) = (&job.request().solvers.graph, word(job.target())?);
        job.hear_shortest(&graph.solve_below(target, known, steps, job.limits())?);
    }
    Ok(())
}

/// The chain that a proof of the length starts from, and the steps at which it may end; unless the
/// length is known already.
pub(super) fn opening(job: &Job) -> Result<Option<(Option<Chain>, usize)>, Error> {
    if job.best.knows_length() {
        return Ok(None);
    }
    // Under a ceiling the search is likely to refute every round, so it needs no start.
    let steps = job.best.ceiling().filter(|_| job.problem.costs.is_uniform());
    let start = match steps {
        None => starting_chain(job.request(), word(job.target())?, job.limits())?,
        Some(_) => None,
    };
    let known = start.into_iter().chain(job.best.shortest().cloned()).min_by_key(Chain::length);
    Ok(Some((known, steps.map_or(usize::MAX, |steps| steps as usize))))
}

/// The best chain, if it is one for the narrow passes. They mind neither costs nor depth.
fn chain_to_shorten(job: &Job) -> Option<Chain> {
    let minds_length = job.depth.is_none() && job.problem.costs.is_uniform();
    job.chain().filter(|_| minds_length && job.target().bits() <= 64).cloned()
}

/// A counted effort of narrow passes, which often save a step on the heuristic's chain.
fn shorten(job: &mut Job) -> Result<(), Error> {
    // The request without a start has its own passes, and this one hears them.
    let Some(known) = chain_to_shorten(job).filter(|_| job.problem.start().is_none()) else {
        return Ok(());
    };
    let bits = job.target().bits();
    if bits > FAR_BITS && known.length() as u64 >= bits - 1 + TOO_MANY_SMALL_STEPS {
        return Ok(());
    }
    let effort = if bits <= NEAR_BITS { NEAR_EFFORT } else { FAR_EFFORT };
    let effort = Some(job.problem.scaled(effort));
    job.best.offer(job.request().solvers.graph.shorten(known, effort, job.limits())?);
    Ok(())
}

fn linger(job: &mut Job) -> Result<(), Error> {
    if let Some(known) = chain_to_shorten(job) {
        let run = job.run.share(if job.target().bits() <= NEAR_BITS { 1 } else { 2 });
        job.best.offer(job.request().solvers.graph.shorten(known, None, &run.limits)?);
    }
    Ok(())
}

fn bounds(_: &Request, target: &BigUint) -> Result<Bounds, Error> {
    let length = |name, chain: Option<Chain>| Some((name, chain?.length() as u64));
    let upper_bounds = [
        Some(("binary", minchain_bounds::binary_bound(target))),
        length("m_ary", minchain_bounds::m_ary_chain(target)),
        length("window", minchain_bounds::window_chain(target)),
    ];
    let lower_bounds = vec![
        ("small_steps", minchain_bounds::small_step_bound(target)),
        ("schonhage", minchain_bounds::schonhage_bound(target)),
    ];
    Ok(Bounds { lower_bounds, upper_bounds: upper_bounds.into_iter().flatten().collect() })
}

fn bounding_sequences(target: &BigUint, length: usize) -> Result<Vec<BoundingValues>, Error> {
    let [vertical, slant] =
        [Role::Vertical, Role::Slant].map(|role| Sequence::tightest(target, role));
    let thurber = |sequence: Sequence| BoundingValues {
        name: sequence.to_string(),
        values: sequence.values(target, length).map_err(|refusal| refusal.to_string()),
        proved: sequence.is_proved(),
        default_vertical: sequence == vertical,
        default_slant: sequence == slant,
    };
    Ok(Sequence::ALL.map(thurber).into())
}
