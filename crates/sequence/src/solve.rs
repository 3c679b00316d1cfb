//! One request: the heuristic and the exact search take turns of growing length.

use minchain_core::{BigUint, Chain, Limits, Ops, Progress, Solution, SolutionError, Stats, Stop};

use crate::exact::Prover;
use crate::flatten::flatter;
use crate::heuristic::{self, LocalSearch};
use crate::options::DEFAULT_LEVEL;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::value::Value;
use crate::{Effort, Options, SequenceError};

/// The work of the local search, and then of the exact search.
type Turn = (u64, u64);

/// The cheapest chain through `targets` that the effort finds, with a proved lower bound.
///
/// Targets may repeat, come in any order and include 1; the solution lists them in ascending order,
/// once each. When `limits` stop the search, it returns the best chain so far. Every effort but
/// [`Effort::Quick`] ends with that of [`flatten`](crate::flatten).
pub fn solve(
    targets: &[BigUint],
    options: &Options,
    limits: &Limits,
) -> Result<Solution, SequenceError> {
    let found = solve_above(targets, options, 0, limits)?;
    if options.effort == Effort::Quick {
        return Ok(found);
    }
    let problem = Problem::new(targets, options)?;
    let Some(chain) = flatter(&problem, found.chain(), limits)? else { return Ok(found) };
    let (lower, stop) = (found.lower_weight(), found.stop());
    Ok(Solution::new(problem.targets, Ops::Add, chain, options.costs, lower, stop)?
        .with_stats(found.stats().clone()))
}

/// As [`solve`] with ties left as they fall, given that no chain weighs less than `lower_weight`.
pub(crate) fn solve_above(
    targets: &[BigUint],
    options: &Options,
    lower_weight: u64,
    limits: &Limits,
) -> Result<Solution, SequenceError> {
    let problem = Problem::new(targets, options)?;
    if let Some(known) = &options.known {
        problem.admit(known)?;
    }
    let mut lower = problem.lower_weight(options.min_length).max(lower_weight);
    let (chain, stop, stats) = if let Some(problem) = problem.in_words() {
        let mut prover = Prover::new(&problem);
        let (chain, stop, mut stats) =
            take_turns(&problem, options, &mut lower, limits, |best, lower, work| {
                prover.close_gap(best, lower, work, limits)
            })?;
        stats.add("nodes", prover.nodes);
        (chain, stop, stats)
    } else {
        take_turns(&problem, options, &mut lower, limits, |_, _, _| Ok(()))?
    };
    Ok(Solution::new(problem.targets, Ops::Add, chain, options.costs, lower, stop)?
        .with_stats(stats))
}

/// Lowers the best weight and raises `lower` until they meet, or the effort or the limits end.
fn take_turns<V: Value>(
    problem: &Problem<V>,
    options: &Options,
    lower: &mut u64,
    limits: &Limits,
    mut prove: impl FnMut(&mut Plan<V>, &mut u64, u64) -> Result<(), Stop>,
) -> Result<(Chain, Stop, Stats), SequenceError> {
    let known = options.known.as_ref().and_then(|chain| Plan::from_chain(chain, problem));
    let mut best =
        heuristic::construct(problem, known, limits).ok_or(SequenceError::ChainTooLarge)?;
    limits.report(Progress::Best(best.length()));
    let mut local = LocalSearch::new(problem, best.clone(), options.seed);
    let ended = turns(options, best.length()).try_for_each(|(local_work, exact_work)| {
        local.improve(&mut best, *lower, local_work, limits)?;
        prove(&mut best, lower, exact_work)?;
        if *lower >= best.weight { Err(Stop::Proved) } else { limits.check() }
    });
    let chain = best.to_chain().map_err(SolutionError::from)?;
    Ok((chain, ended.err().unwrap_or(Stop::Effort), Stats::from_iter([("moves", local.moves)])))
}

/// The turns of `effort` for a chain of about `length` steps.
fn turns(options: &Options, length: usize) -> impl Iterator<Item = Turn> + use<> {
    const LOCAL_WORK: u64 = 10_000_000;
    const EXACT_WORK: u64 = 1_000_000_000;
    // A short chain is likely to be proved, so its long local search waits until that has failed.
    let before_proof = (80 * (length as u64).min(50).pow(3)).min(LOCAL_WORK);
    // The first turns are short so that an easy request stays cheap.
    let opening = [(0, 3_000), (30_000, 100_000), (300_000, 10_000_000)];
    let standard = [(before_proof, EXACT_WORK), (LOCAL_WORK, 0)];
    let level = options.level.unwrap_or(DEFAULT_LEVEL);
    let scaled = |work: u64| work * 3u64.pow(level.into()) / 3u64.pow(DEFAULT_LEVEL.into());
    let standard = standard.map(|(local, exact)| (scaled(local), scaled(exact)));
    let (count, rest) = match options.effort {
        Effort::Quick => (2, standard),
        Effort::Standard => (5, standard),
        Effort::Anytime => (usize::MAX, standard),
        Effort::Exact => (4, [(before_proof, u64::MAX); 2]),
    };
    let doubling = (1..).map(|turn: u32| (LOCAL_WORK << turn.min(30), EXACT_WORK << turn.min(30)));
    opening.into_iter().chain(rest).chain(doubling).take(count)
}
