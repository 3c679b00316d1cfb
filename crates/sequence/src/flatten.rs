//! Ties go to the lesser depth: a small fixed effort for a chain that is shallower and no dearer.

use minchain_core::{BigUint, Chain, Costs, Limits, SolutionError};

use crate::exact::{self, Verdict};
use crate::heuristic::LocalSearch;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::value::Value;
use crate::{Options, SequenceError};

/// The work of the exact search, and then of the local search.
const EXACT_WORK: u64 = 2_000_000;
const LOCAL_WORK: u64 = 300_000;
/// In a longer chain, that work would hardly pay for a move.
pub(crate) const MOST_STEPS: usize = 10_000;

/// A chain through `targets` that is cheaper than `chain`, or as cheap and shallower, if a small fixed
/// effort finds one; or else `chain` itself. It is never deeper, and the same on every machine.
///
/// ```
/// use minchain_core::{BigUint, Chain, Costs, Limits, Ops};
///
/// let chain = Chain::from_values([1u8, 2, 3, 4, 7], Ops::Add)?;
/// let targets = [BigUint::from(7u8)];
/// let flat = minchain_sequence::flatten(&chain, &targets, Costs::default(), &Limits::default())?;
/// assert_eq!((flat.length(), flat.depth()), (4, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn flatten(
    chain: &Chain,
    targets: &[BigUint],
    costs: Costs,
    limits: &Limits,
) -> Result<Chain, SequenceError> {
    let problem = Problem::new(targets, &Options::new().costs(costs))?;
    problem.admit(chain)?;
    Ok(flatter(&problem, chain, limits)?.unwrap_or_else(|| chain.clone()))
}

/// What [`flatten`] finds, if it is better than `chain`.
pub(crate) fn flatter(
    problem: &Problem<BigUint>,
    chain: &Chain,
    limits: &Limits,
) -> Result<Option<Chain>, SolutionError> {
    if chain.length() > MOST_STEPS || limits.check().is_err() {
        return Ok(None);
    }
    let (problem, limits) = (problem.within(chain.depth()), &limits.for_side_search());
    let flat = match problem.in_words() {
        Some(problem) => Plan::from_chain(chain, &problem).map(|mut plan| {
            if !search(&problem, &mut plan, limits) {
                wander(&problem, &mut plan, limits);
            }
            plan.to_chain()
        }),
        None => Plan::from_chain(chain, &problem).map(|mut plan| {
            wander(&problem, &mut plan, limits);
            plan.to_chain()
        }),
    };
    let rank = |chain: &Chain| (problem.costs.weight(chain), chain.depth());
    Ok(flat.transpose()?.filter(|flat| rank(flat) < rank(chain)))
}

/// Lowers the depth of `plan` by the exact search, and says whether no shallower one is as cheap.
fn search(problem: &Problem<u64>, plan: &mut Plan<u64>, limits: &Limits) -> bool {
    let mut work_left = EXACT_WORK;
    while plan.depth() > problem.largest().least_depth() {
        let tighter = problem.within(plan.depth() - 1);
        let Ok((verdict, work)) = exact::probe(&tighter, plan.weight, work_left, limits) else {
            return false;
        };
        work_left = work_left.saturating_sub(work);
        let Verdict::Found(steps) = verdict else { return verdict == Verdict::Refuted };
        let Some(found) = Plan::from_splits(steps, &tighter) else { return false };
        *plan = found;
    }
    true
}

/// Walks over the plans that are no deeper than the best so far.
fn wander<V: Value>(problem: &Problem<V>, plan: &mut Plan<V>, limits: &Limits) {
    let mut work_left = LOCAL_WORK;
    while plan.depth() > problem.largest().least_depth() {
        let problem = problem.within(plan.depth());
        let mut local = LocalSearch::new(&problem, plan.clone(), 0);
        let Some(better) = local.outdo(&mut work_left, limits) else { break };
        *plan = better;
    }
}
