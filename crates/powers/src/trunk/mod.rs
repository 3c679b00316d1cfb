//! One chain through several large targets, from chains for what they have in common.
//!
//! For a prime p = 3 mod 4, the inverse p − 2 is 4e + 1 and the root is e + 1, where e = (p − 3)/4.
//! So e is their *trunk*, and four steps finish both from any chain for it. The caller asks for the
//! [`trunks`], searches each as one target, and hands the chains to [`finish`].
//!
//! ```
//! use minchain_core::{BigUint, Limits};
//! use minchain_powers::{Problem, trunk};
//!
//! let p = BigUint::from(3u8).pow(81);
//! let problem = Problem::new([&p - 2u8, (&p + 1u8) / 4u8]);
//! let trunks = trunk::trunks(&problem)?;
//! assert_eq!(trunks[0].value, (&p - 3u8) / 4u8);
//! let chains = [minchain_bounds::window_chain(&trunks[0].value).unwrap()];
//! let finished = trunk::finish(&problem, &chains, &Limits::default())?;
//! assert!(finished[0].length() <= chains[0].length() + 4);
//! # Ok::<(), minchain_powers::PowersError>(())
//! ```
//!
//! Targets that have nothing in common are trunks of their own. Their chains are run backwards, so
//! that they share the squarings of 1. Nothing here proves a bound.

mod grow;
mod relate;
mod tails;

use minchain_core::{BigUint, Chain, Limits, Stop};

use self::grow::Grower;
pub use self::relate::Trunk;
use crate::parts::best::Best;
use crate::parts::stock::Stock;
use crate::{PowersError, Problem};

/// Each chain is also tried alone if there are at most so many.
const MOST_LEADERS: usize = 3;

/// The trunks that cover all targets, from the largest target down. A modulus is used only to take
/// each target's least exponent.
pub fn trunks(problem: &Problem) -> Result<Vec<Trunk>, PowersError> {
    problem.check(false)?;
    let mut targets: Vec<BigUint> = problem.with_least_targets().targets;
    targets.sort_unstable_by(|a, b| b.cmp(a));
    targets.dedup();
    Ok(relate::trunks(&targets))
}

/// Chains through all targets, within the depth limit, that grow from `chains`. Those start from 1
/// alone, and are best made for the [`trunks`].
///
/// The first is the cheapest. The others may be shallower, or need fewer temporaries. There may be
/// none, under a depth limit or once `limits` have ended.
pub fn finish(
    problem: &Problem,
    chains: &[Chain],
    limits: &Limits,
) -> Result<Vec<Chain>, PowersError> {
    problem.check(false)?;
    let problem = &problem.with_least_targets();
    let is_plain =
        |chain: &&Chain| chain.given().is_empty() && chain.check_ops(problem.ops).is_ok();
    let forwards: Vec<_> = chains.iter().filter(is_plain).cloned().collect();
    let backwards: Vec<_> =
        forwards.iter().filter_map(|chain| minchain_heuristic::transposed(chain).ok()).collect();
    let mut starts = vec![&forwards[..], &backwards[..]];
    if (2..=MOST_LEADERS).contains(&forwards.len()) {
        starts.extend(forwards.chunks(1));
    }
    let mut found = Vec::new();
    for start in starts.into_iter().filter(|start| !start.is_empty()) {
        let mut stock = Stock::new(problem);
        let ends = start.iter().map(|chain| stock.scale(chain, 0)).collect();
        let mut best = Best::new(problem);
        Grower { problem, stock, ends, limits }.offer(&mut best);
        found.extend(problem.answer(best.draft(), 0, Stop::Effort)?.chain);
    }
    found.sort_by_key(|chain| problem.costs.weight(chain));
    Ok(found)
}
