//! Short addition chains for large targets, such as cryptographic exponents.
//!
//! ```
//! use minchain_core::{BigUint, Limits};
//! use minchain_heuristic::{Effort, Options, search};
//!
//! // The exponent that inverts in the field of Curve25519.
//! let exponent = (BigUint::from(1u8) << 255) - 21u8;
//! let options = Options::default().with_effort(Effort::Quick);
//! let solution = search(&exponent, &options, &Limits::default())?;
//! assert_eq!(solution.chain().target(), &exponent);
//! assert!(solution.chain().length() <= 266);
//! assert_eq!(solution.lower_bound().to_string(), "261");
//! # Ok::<(), minchain_heuristic::HeuristicError>(())
//! ```
//!
//! # Method
//!
//! The target is written as a sum of shifted *digits*, which Horner's rule adds up. The digits are
//! the elements of a small chain, the *dictionary*, which also leads to the target's top bits.
//!
//! - **Recoding** (`recode`). For a given dictionary, the terms at the top are peeled off, and a beam
//!   search from the low end writes the rest. Digits may overlap, be even or differ from the
//!   target's bits, and with subtraction be negative.
//! - **Annealing** (`anneal`). Random moves add, drop and remake the dictionary's entries. Many
//!   walkers start from different chains for the top bits, and the worse ones are dropped round by
//!   round.
//! - **Repeats** (`dictionary`). Runs of ones, repeats of a short block, and numbers near them are
//!   entries of any length. So the chain that builds a leading run also gives digits to the rest.
//! - **Bridges** (`build`). A long run of k ones after a head h is made as (h + 1)(2^k − 1) + h, and copies
//!   of a long block, or a small target with a factor 2^s + 1, as a product.
//! - **Depth.** A chain that is too deep is transposed, which keeps its cost. If that is not enough,
//!   its top bits are left to the binary method.
//! - **Temporaries.** Under a limit on them, only so many entries are digits, and the walkers choose
//!   which.
//!
//! A [`Study`] keeps the best walkers of one search, so that requests with other costs or limits
//! can go on from them.
//!
//! Work is counted, not timed, and all arithmetic is in integers: a request gives the same chain
//! on any machine and thread count, unless a time limit cuts it.

mod anneal;
mod bits;
mod build;
mod dictionary;
mod options;
mod recode;
mod score;
mod study;

use minchain_core::{BigUint, Chain, Limits, Ops, Solution, SolutionError};
pub use options::{Effort, HeuristicError, Options};
pub use study::Study;

/// Finds a cheap chain for `target`, with a proved lower bound on the cost of any other.
///
/// A time limit or a cancellation is no error: the solution holds the best chain so far.
pub fn search(
    target: &BigUint,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, HeuristicError> {
    Ok(study::run(target, None, None, options, limits)?.0)
}

/// The same as [`search`], but it goes on from `start`, a chain that ends in `target`.
///
/// The result costs no more than `start`, if that meets the limits on depth and temporaries.
/// Otherwise `start` only lends its dictionary to the search.
pub fn search_from(
    target: &BigUint,
    start: &Chain,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, HeuristicError> {
    Ok(study::run(target, Some(start), None, options, limits)?.0)
}

/// The least depth of a chain for `target`, ⌈log2 target⌉, with or without subtraction.
///
/// A step at most doubles the largest value, and the binary method from the low end attains this.
pub fn least_depth(target: &BigUint) -> usize {
    (target.bits() - u64::from(target.count_ones() == 1)) as usize
}

/// The chain with every step reversed, which reaches the same target in no more steps.
///
/// The additions of Horner's rule lie between its doublings. Reversal moves them beside the
/// doublings, so such a chain becomes far shallower. A chain with a product, a Lucas step or
/// a given power is refused.
pub fn transposed(chain: &Chain) -> Result<Chain, HeuristicError> {
    if chain.inputs() > 1 {
        return Err(HeuristicError::GivenPowers);
    }
    if chain.check_ops(Ops::AddSub).is_err() {
        let kind = Ops::ALL.iter().copied().find(|&ops| chain.check_ops(ops).is_ok());
        return Err(HeuristicError::UnsupportedOps(kind.unwrap_or(Ops::AddMul)));
    }
    Ok(build::circuit::Circuit::of(chain).transposed().chain().map_err(SolutionError::from)?)
}
