//! The chain that an exact search starts from.
//!
//! The search rules out every length below this chain's. If the chain is a step too long, the search
//! must find a better one instead, which takes several times as long. So the heuristic works harder
//! when that last round would be dear.

use minchain_core::{BigUint, Chain, Limits, Ops};
use minchain_heuristic::Effort;

use super::heuristic::plain_options;
use crate::{Error, Request};

/// Up to this many bits, the exact search is over before the heuristic could be of use to it.
const UNAIDED_BITS: u64 = 14;
/// The slack of a round of L steps is 2^L / n, and its work grows with the fourth power of that or
/// more. From these slacks on, it is worth the factor method, and then the standard effort.
const SLACK_FOR_FACTORS: u8 = 24;
const SLACK_FOR_STANDARD: u8 = 32;
/// A long effort ends once the slack is down to this. A chain that leaves less is rare, and the search
/// finds it for about what the rest of that effort would cost. From these bits on, the quick one is long.
const ENOUGH_SLACK: u64 = 32;
const BITS_FOR_LONG_QUICK: u32 = 39;
const LEVEL: u8 = 5;
/// Factors are sought up to this size, and so many are tried.
const LARGEST_FACTOR: u64 = 1 << 16;
const MOST_FACTORS: usize = 8;

/// A short chain for `target`, at an effort that suits its proof.
pub(super) fn starting_chain(
    request: &Request,
    target: u64,
    limits: &Limits,
) -> Result<Option<Chain>, Error> {
    if target < 1 << UNAIDED_BITS {
        return Ok(None);
    }
    let (ops, limits) = (request.kind(), &limits.for_side_search());
    let search = |n: u64, effort: Effort| -> Result<Chain, Error> {
        let is_long = effort == Effort::Standard || n.ilog2() + 1 >= BITS_FOR_LONG_QUICK;
        let n = BigUint::from(n);
        let may_end_early = is_long && ops == Ops::Add && n == target.into();
        let enough = if may_end_early { (&n * ENOUGH_SLACK).bits() } else { 0 };
        // The proof's work does not depend on the level of effort, so neither does its start's.
        let options = plain_options(request, effort).with_level(LEVEL).with_enough_weight(enough);
        Ok(minchain_heuristic::search(&n, &options, limits)?.chain().clone())
    };
    let has_slack = |best: &Chain, slack: u8| {
        ops == Ops::Add && best.target() * slack <= BigUint::from(1u8) << (best.length() - 1)
    };
    let mut best = search(target, Effort::Quick)?;
    if !has_slack(&best, SLACK_FOR_FACTORS) {
        return Ok(Some(best));
    }
    let factors = (3..=target.isqrt().min(LARGEST_FACTOR)).step_by(2);
    for factor in factors.filter(|&factor| target.is_multiple_of(factor)).take(MOST_FACTORS) {
        if !has_slack(&best, SLACK_FOR_FACTORS) {
            break;
        }
        let first = search(factor, Effort::Quick)?;
        let second = search(target / factor, Effort::Quick)?;
        if first.length() + second.length() < best.length() {
            let multiples = second.values()[1..].iter().map(|value| value * factor);
            best = Chain::from_values(first.values().iter().cloned().chain(multiples), Ops::Add)?;
        }
    }
    if has_slack(&best, SLACK_FOR_STANDARD) {
        best = std::cmp::min_by_key(best, search(target, Effort::Standard)?, Chain::length);
    }
    Ok(Some(best))
}
