//! Chains from known powers, each of which is at hand for nothing at some depth.
//!
//! [`search`] first guesses (`guess`), and then rules out one weight after another (`prove`) with two
//! exact searches. One lists the ways to write a lone target as a sum of multiples of the roots
//! (`forms`). The other walks over ascending chains (`walk`), for any number of targets.
//!
//! The exact searches only add. With subtraction the chain is no dearer than without, and the bound
//! is that of the theorems.

mod bound;
mod depth;
mod forms;
mod goals;
mod guess;
mod lanes;
mod prove;
mod question;
mod rules;
mod sieve;
mod walk;

use minchain_core::{Chain, Limits, Stop};

use self::question::Question;
use crate::parts::best::Best;
use crate::parts::draft::Draft;
use crate::{Answer, LeastDepth, PowersError, Problem};

/// The cheapest chain found, with a proved bound.
///
/// It costs no more than any of `helps` that solves the problem. Those are chains from 1 alone, or
/// from the same given powers. A large target needs one to get a good chain.
pub fn search(problem: &Problem, helps: &[Chain], limits: &Limits) -> Result<Answer, PowersError> {
    problem.check(false)?;
    let (draft, lower, stop) = solve(problem, helps, limits);
    problem.answer(draft.as_ref(), lower, stop)
}

/// No chain for the problem weighs less than this, by the theorems alone.
pub fn lower_weight(problem: &Problem) -> Result<u64, PowersError> {
    problem.check(false)?;
    Ok(bound::weight(problem))
}

/// The least depth of a chain for the problem, whatever its own limit.
pub fn least_depth(problem: &Problem) -> Result<LeastDepth, PowersError> {
    problem.check(false)?;
    Ok(depth::least(&problem.clone().with_max_depth(None)))
}

/// Whether [`Work::Proof`](crate::Work::Proof) ends in a proof, given the time.
///
/// The problem must only add. Its targets must be below 2^62. A modulus must be below 2^40, with at
/// most 64 targets; where squarings are the dearer steps, so must the given powers.
pub fn can_prove(problem: &Problem) -> bool {
    problem.check(false).is_ok() && !problem.subtracts() && Question::suits(&adding(problem))
}

/// The problem that the searches with additions solve.
fn adding(problem: &Problem) -> Problem {
    // Two exponents of one residue multiply where two of one value would square. That matters only
    // if it is cheaper.
    if problem.costs.square_weight() > problem.costs.mul_weight() {
        problem.with_least_targets().with_ops(minchain_core::Ops::Add)
    } else {
        problem.reduced()
    }
}

/// [`search`] for a problem that was checked.
pub(crate) fn solve(
    problem: &Problem,
    helps: &[Chain],
    limits: &Limits,
) -> (Option<Draft>, u64, Stop) {
    let adding = adding(problem);
    let helps: Vec<_> = helps.iter().filter_map(|chain| problem.solution_in(chain)).collect();
    let only_adds =
        |help: &&Draft| help.steps().iter().all(|step| step.op == minchain_core::Op::Add);
    let mut sums = Best::new(&adding);
    let mut lower = bound::weight(&adding);
    guess::offer_all(&adding, helps.iter().filter(only_adds), &mut sums, lower, limits);
    let stop =
        prove::close_gap(&adding, &mut sums, &mut lower, limits).err().unwrap_or(Stop::Effort);
    if !problem.subtracts() {
        return (sums.draft().cloned(), lower, stop);
    }
    let signed = problem.with_least_targets();
    let (mut best, lower) = (Best::new(&signed), bound::weight(&signed));
    guess::offer_helped(&signed, sums.draft().into_iter().chain(&helps), &mut best, limits);
    (best.draft().cloned(), lower, limits.check().err().unwrap_or(Stop::Effort))
}
