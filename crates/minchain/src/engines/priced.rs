//! The exact search for one addition chain under costs and a depth limit.

use minchain_search::priced;

use super::method::{COMMON, Job, Method};
use super::{graph, sequence};
use crate::request::{sizes, word};
use crate::{Engine, Error};

/// The work of a bounded search: about two seconds without a depth limit, and a quarter of a second
/// for each of the several limits.
const UNLIMITED_WORK: u64 = 14_000_000;
const RUNG_WORK: u64 = 1_800_000;
/// The work of a proof that was not asked for: about 25 seconds at the sizes where even the hardest
/// targets take less, and five beyond them.
const PROMISED_WORK: u64 = 180_000_000;
const SOUGHT_WORK: u64 = 40_000_000;

pub(super) const PRICED: Method = Method {
    names: &[Engine::Auto],
    takes: COMMON,
    has_rounds: true,
    proves: |request, has_depth| {
        let costs = request.prices().ok().filter(|costs| has_depth || !costs.is_uniform())?;
        Some(sizes::weighted_bits(costs, has_depth))
    },
    improve: Some(attempt),
    prove: Some(prove),
    linger: Some(linger),
    ..Method::NONE
};

/// Whether a search that cannot run to its end may well gain something.
fn is_worth_an_attempt(job: &Job) -> bool {
    job.target().bits() <= sizes::PROVED_BITS
}

fn attempt(job: &mut Job) -> Result<(), Error> {
    if !is_worth_an_attempt(job) {
        return Ok(());
    }
    let work = job.problem.scaled(if job.depth.is_some() { RUNG_WORK } else { UNLIMITED_WORK });
    search(&mut job.on(&job.run.side()), Some(work))
}

fn prove(job: &mut Job) -> Result<(), Error> {
    // Counted work has no rounds, which a checkpoint or a cluster is there to keep.
    if job.request().settings.exact || job.limits().has_scheduler() {
        return prove_to_the_end(job);
    }
    let promised = priced::quick_bits(job.problem.costs, job.depth.is_some());
    let work = match job.target().bits() <= promised {
        true => job.problem.scaled(PROMISED_WORK).max(PROMISED_WORK),
        false => job.problem.scaled(SOUGHT_WORK),
    };
    search(job, Some(work))
}

fn prove_to_the_end(job: &mut Job) -> Result<(), Error> {
    // Release 0.1.0 gave one target to the search for sequences too. Its work is kept.
    let limit = job.problem.depth_limit(minchain_heuristic::least_depth(job.target()));
    if job.limits().has_stored("sequence-v1-") && job.depth == limit {
        return sequence::prove(job);
    }
    search(job, None)
}

fn linger(job: &mut Job) -> Result<(), Error> {
    let half = job.run.share(2);
    let job = &mut job.on(&half);
    for stage in [graph::prove, prove_to_the_end] {
        if is_worth_an_attempt(job) && job.is_open() {
            stage(job)?;
        }
    }
    Ok(())
}

/// Searches to the end, or for so much `work`.
fn search(job: &mut Job, work: Option<u64>) -> Result<(), Error> {
    let options = priced::Options::new()
        .costs(job.problem.costs)
        .max_depth(job.depth)
        .min_length(job.best.min_length())
        .lower_weight(job.best.lower_by_search(job.depth));
    let options = job.chain().cloned().into_iter().fold(options, priced::Options::known);
    let options = job.best.ceiling().into_iter().fold(options, priced::Options::below);
    let options = work.into_iter().fold(options, priced::Options::max_work);
    let (graph, target) = (&job.request().solvers.graph, word(job.target())?);
    job.hear(&priced::solve(graph, target, &options, job.limits())?);
    Ok(())
}
