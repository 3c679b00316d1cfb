//! One request: the heuristic and the exact search take turns of growing length.

use minchain_core::{BigUint, Chain, Limits, Ops, Progress, Solution, SolutionError, Stats, Stop};

use crate::exact::Prover;
use crate::flatten::{MOST_STEPS, flatter};
use crate::heuristic::{self, LocalSearch};
use crate::plan::Plan;
use crate::problem::Problem;
use crate::turns::turns;
use crate::value::Value;
use crate::{Effort, Options, SequenceError};

struct Outcome {
    chain: Chain,
    /// The best chain at the end of each level that found a better one.
    milestones: Vec<Chain>,
    stop: Stop,
    stats: Stats,
}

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
    let (found, milestones) = search(targets, options, 0, limits)?;
    if options.effort == Effort::Quick {
        return Ok(found);
    }
    let problem = Problem::new(targets, options)?;
    let mut chain = flatter(&problem, found.chain(), limits)?.unwrap_or(found.chain().clone());
    // Flattening now and then saves a step. What it saves at a lower level must not be lost here.
    for earlier in milestones.iter().filter(|&it| !found.is_optimal() && it != found.chain()) {
        let weight = |chain: &Chain| options.costs.weight(chain);
        let flat = flatter(&problem, earlier, limits)?;
        chain = flat.filter(|flat| weight(flat) < weight(&chain)).unwrap_or(chain);
    }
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
    Ok(search(targets, options, lower_weight, limits)?.0)
}

/// The same, with the chains at which the levels ended.
fn search(
    targets: &[BigUint],
    options: &Options,
    lower_weight: u64,
    limits: &Limits,
) -> Result<(Solution, Vec<Chain>), SequenceError> {
    let problem = Problem::new(targets, options)?;
    if let Some(known) = &options.known {
        problem.admit(known)?;
    }
    let floor = problem.lower_weight(options.min_length);
    let is_exact = options.effort == Effort::Exact;
    let first = if is_exact { problem.first_budget(options.min_length) } else { floor };
    let mut lower = first.max(lower_weight);
    let Outcome { chain, milestones, stop, stats } = if let Some(problem) = problem.in_words() {
        let mut prover = Prover::new(&problem);
        let mut outcome =
            take_turns(&problem, options, &mut lower, limits, |best, lower, work| {
                prover.close_gap(best, lower, work, limits)
            })?;
        outcome.stats.add("nodes", prover.nodes);
        outcome
    } else {
        take_turns(&problem, options, &mut lower, limits, |_, _, _| Ok(()))?
    };
    let lower = lower.max(floor);
    let solution = Solution::new(problem.targets, Ops::Add, chain, options.costs, lower, stop)?;
    Ok((solution.with_stats(stats), milestones))
}

/// Lowers the best weight and raises `lower` until they meet, or the effort or the limits end.
fn take_turns<V: Value>(
    problem: &Problem<V>,
    options: &Options,
    lower: &mut u64,
    limits: &Limits,
    mut prove: impl FnMut(&mut Plan<V>, &mut u64, u64) -> Result<(), Stop>,
) -> Result<Outcome, SequenceError> {
    let known = options.known.as_ref().and_then(|chain| Plan::from_chain(chain, problem));
    let mut best =
        heuristic::construct(problem, known, limits).ok_or(SequenceError::ChainTooLarge)?;
    limits.report(Progress::Best(best.length()));
    let mut local = LocalSearch::new(problem, best.clone(), options.seed);
    let mut milestones: Vec<Plan<V>> = Vec::new();
    let ended = turns(options, best.length()).try_for_each(|turn| {
        local.improve(&mut best, *lower, turn.local, limits)?;
        prove(&mut best, lower, turn.exact)?;
        let is_new = milestones.last().is_none_or(|last| last.weight > best.weight);
        if turn.ends_level && is_new && best.length() <= MOST_STEPS {
            milestones.push(best.clone());
        }
        if *lower >= best.weight { Err(Stop::Proved) } else { limits.check() }
    });
    let chain = |plan: &Plan<V>| plan.to_chain().map_err(SolutionError::from);
    Ok(Outcome {
        chain: chain(&best)?,
        milestones: milestones.iter().map(chain).collect::<Result<_, _>>()?,
        stop: ended.err().unwrap_or(Stop::Effort),
        stats: Stats::from_iter([("moves", local.moves)]),
    })
}
