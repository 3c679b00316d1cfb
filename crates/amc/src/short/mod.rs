//! Short chains for targets of any size.

mod beam;
mod dictionaries;
pub(crate) mod factor;
mod m_ary;
mod primes;

use minchain_core::{BigUint, Chain, Limits, Progress, Solution, Stop};
use rayon::prelude::*;

pub use m_ary::{best_radix, m_ary, m_ary_with_radix};

use crate::{AmcError, answer, lower_bound};

/// A solution that claims no more than Proposition 1.
fn unproved(chain: Chain, stop: Stop) -> Result<Solution, AmcError> {
    let lower = lower_bound(chain.target());
    answer::solution(chain, lower, stop)
}

/// The shortest of the paper's two methods and of a beam search over many dictionaries.
pub(crate) fn quick(
    target: &BigUint,
    shortest: factor::Shortest,
    limits: &Limits,
) -> Result<Solution, AmcError> {
    let mut best = m_ary(target)?.chain().clone();
    match factor::chain(target, shortest, limits) {
        Ok(by_factors) => best = std::cmp::min_by_key(best, by_factors?, Chain::length),
        Err(stop) => return unproved(best, stop),
    }
    limits.report(Progress::Best(best.length()));
    let dictionaries = dictionaries::for_width(target.bits());
    let plans: Vec<_> =
        dictionaries.par_iter().map(|each| beam::plan(target, each, limits)).collect();
    let stop = plans.iter().find_map(|plan| plan.as_ref().err().copied());
    if let Some(plan) = plans.iter().flatten().min_by_key(|plan| plan.length()) {
        best = std::cmp::min_by_key(best, plan.chain()?, Chain::length);
    }
    unproved(best, stop.unwrap_or(Stop::Effort))
}
