//! Chains whose squarings cost nothing: the fewest multiplications, and then the fewest squarings.
//!
//! Weights and depths count multiplications alone. A bound or a proof is about those, and covers
//! chains with any number of squarings. The squarings are then lowered by a counted search, which is
//! complete for exponents of a few bits but claims nothing.
//!
//! ```
//! use minchain_core::{BigUint, Costs, Limits};
//! use minchain_powers::{Problem, free};
//!
//! // The inverse in AES's field.
//! let problem = Problem::new([254u8])
//!     .with_modulus(BigUint::from(255u8))
//!     .with_costs(Costs::new(1.into(), 0.into())?);
//! let answer = free::search(&problem, &[], &Limits::default())?;
//! let chain = answer.chain.unwrap();
//! assert_eq!((chain.multiplications(), chain.squarings(), answer.lower_weight), (4, 7, 4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The exact search only adds. With subtraction the chain is no dearer than without, and the bound is
//! that of the theorems.

mod bound;
mod classes;
mod cover;
mod depth;
mod guess;
mod ring;
mod runs;
mod squarings;
mod terms;

use minchain_core::{Chain, Limits, Stop};

use self::guess::Guesser;
use self::ring::Ring;
use crate::{Answer, LeastDepth, PowersError, Problem};

/// The chain with the fewest multiplications found, with a proved bound on them.
///
/// It has no more than any of `helps` that solves the problem. Those are chains from 1 alone, or from
/// the same given powers. They take the place of the longest part of the guessing, so a search under
/// a depth limit is far quicker with the chain that was found without one.
pub fn search(problem: &Problem, helps: &[Chain], limits: &Limits) -> Result<Answer, PowersError> {
    problem.check(true)?;
    let adding = problem.reduced();
    let mut sums = Guesser::new(problem, &adding, limits);
    let mut lower = bound::multiplications(&adding);
    sums.offer_patterns(lower);
    sums.offer_helps(helps);
    let ring = Ring::new(&adding);
    let mut ended = Ok(());
    // A small problem is proved sooner than the heuristic has run. A larger one is not.
    let is_small = ring.as_ref().is_some_and(Ring::is_small);
    if !is_small && helps.is_empty() {
        sums.offer_heuristic(lower);
    }
    if let Some(ring) = &ring {
        ended = classes::close_gap(ring, &mut sums, &mut lower, limits);
        squarings::lower(ring, &mut sums, limits);
    }
    let stop = |ended: Result<(), Stop>| limits.check().and(ended).err().unwrap_or(Stop::Effort);
    if !problem.subtracts() {
        return problem.answer(sums.best().draft(), lower, stop(ended));
    }
    let signed = problem.with_least_targets();
    let (mut best, lower) =
        (Guesser::new(problem, &signed, limits), bound::multiplications(&signed));
    sums.best().draft().iter().for_each(|draft| best.offer(draft));
    best.offer_patterns(lower);
    best.offer_helps(helps);
    if helps.is_empty() {
        best.offer_heuristic(lower);
    }
    problem.answer(best.best().draft(), lower, stop(ended))
}

/// No chain for the problem has fewer multiplications than this, by the theorems alone.
pub fn lower_weight(problem: &Problem) -> Result<u64, PowersError> {
    problem.check(true)?;
    Ok(bound::multiplications(&problem.with_least_targets()))
}

/// The least depth of a chain for the problem, whatever its own limit.
pub fn least_depth(problem: &Problem) -> Result<LeastDepth, PowersError> {
    problem.check(true)?;
    Ok(depth::least(&problem.clone().with_max_depth(None)))
}

/// Whether [`Work::Proof`](crate::Work::Proof) ends in a proof, given the time.
///
/// The problem must only add, and have at most 64 targets. Without a modulus they must be below 2^62.
/// A modulus must be 2^n − 1 for an n up to 62, or at most 2^16. Given powers may be a few hundred.
pub fn can_prove(problem: &Problem) -> bool {
    problem.check(true).is_ok() && !problem.subtracts() && Ring::new(&problem.reduced()).is_some()
}
