//! The exact search: it finds or rules out a chain within a budget, for rising budgets.

mod advance;
mod cover;
mod debt;
mod ending;
mod goal;
mod moves;
mod state;
#[cfg(test)]
mod tests;
mod walk;

use minchain_core::{Limits, Progress, Stop};

use self::goal::Goal;
use self::state::State;
pub(crate) use self::walk::Verdict;
use crate::plan::Plan;
use crate::problem::Problem;

/// Refutations of up to this much work are worth their gain in the bound, proof or no proof.
const CHEAP_WORK: u64 = 1_000_000;
/// So many steps above the bound, no proof is in reach, and the search gets a part of its work.
const WIDE_GAP: u64 = 32;
const WIDE_GAP_DIVISOR: u64 = 32;

/// Looks for a chain of at most `budget` weight on this thread, and returns the work that it took.
pub(crate) fn probe(
    problem: &Problem<u64>,
    budget: u64,
    max_work: u64,
    limits: &Limits,
) -> Result<(Verdict, u64), Stop> {
    walk::walk(State::new(&Goal::new(problem)), budget, max_work, limits)
}

pub(crate) struct Prover<'a> {
    problem: &'a Problem<u64>,
    /// The work done so far.
    pub(crate) nodes: u64,
    /// The work of the last budget that was ruled out.
    last_refutation: u64,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(problem: &'a Problem<u64>) -> Self {
        Self { problem, nodes: 0, last_refutation: 0 }
    }

    /// Improves `best` and raises `lower` until they meet, or until `max_work` is spent.
    pub(crate) fn close_gap(
        &mut self,
        best: &mut Plan<u64>,
        lower: &mut u64,
        mut max_work: u64,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let goal = Goal::new(self.problem);
        let root = State::new(&goal);
        // Fine weights allow very many totals, so the budget rises by about a step at a time.
        let stride = goal.mul.min(goal.square).max(goal.mul / 2);
        // A low guess of the factor by which the work grows from one budget to the next.
        let growth: u64 = if self.problem.costs.is_uniform() { 7 } else { 3 };
        if max_work != u64::MAX && best.weight.saturating_sub(*lower) > WIDE_GAP * stride {
            max_work = max_work.min((max_work / WIDE_GAP_DIVISOR).max(10 * CHEAP_WORK));
        }
        while *lower < best.weight {
            // Leave a proof that is out of reach, once the bound has had its cheap gains.
            let rounds = (best.weight - *lower).div_ceil(stride).saturating_sub(1).clamp(1, 32);
            let forecast =
                self.last_refutation.saturating_mul(growth.saturating_pow(rounds as u32));
            if self.last_refutation > CHEAP_WORK && forecast > max_work {
                break;
            }
            let budget = (*lower + stride).min(best.weight) - 1;
            if self.problem.costs.is_uniform() {
                limits.report(Progress::RulingOut(budget as usize));
            }
            let (verdict, work) = walk::search(&root, budget, max_work, limits)?;
            self.nodes += work;
            if max_work != u64::MAX {
                max_work = max_work.saturating_sub(work);
            }
            match verdict {
                Verdict::OutOfWork => break,
                Verdict::Refuted => (*lower, self.last_refutation) = (budget + 1, work),
                Verdict::Found(steps) => {
                    // Only a damaged checkpoint could report steps that are no such chain.
                    let plan = Plan::from_splits(steps, self.problem);
                    *best = plan.filter(|plan| plan.weight <= budget).ok_or(Stop::Interrupted)?;
                    limits.report(Progress::Best(best.length()));
                }
            }
        }
        Ok(())
    }
}
