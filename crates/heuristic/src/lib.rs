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
//! - **Recoding.** For a given dictionary, a beam search from the low end finds a short sum. Digits
//!   may overlap, be even or differ from the target's bits, and with subtraction be negative.
//! - **Annealing.** Random moves add, drop and remake the dictionary's entries. Many walkers start
//!   from different chains for the top bits, and the worse ones are dropped round by round.
//! - **Repeats.** Runs of ones, and repeats of a short block, are entries of any length. So the
//!   chain that builds a leading run also gives digits to the rest.
//! - **Bridges.** A long run of k ones after a head h is made as (h + 1)(2^k − 1) + h, and copies
//!   of a long block, or a small target with a factor 2^s + 1, as a product.
//! - **Depth.** A chain that is too deep is transposed, which keeps its cost. If that is not enough,
//!   its top bits are left to the binary method.
//!
//! Work is counted, not timed, and all arithmetic is in integers: a request gives the same chain
//! on any machine and thread count, unless a time limit cuts it.

mod anneal;
mod bits;
mod bound;
mod build;
mod dictionary;
mod options;
mod recode;
mod score;

pub use bound::least_depth;
use minchain_core::{BigUint, Limits, MAX_TARGET_BITS, Ops, Solution, SolutionError};
pub use options::{Effort, HeuristicError, Options};

/// Finds a cheap chain for `target`, with a proved lower bound on the cost of any other.
///
/// A time limit or a cancellation is no error: the solution holds the best chain so far.
pub fn search(
    target: &BigUint,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, HeuristicError> {
    check(target, options)?;
    let lower = bound::lower_weight(target, options.ops, options.costs);
    let search = anneal::Search::new(target, options, limits, lower);
    let (chain, stop, stats) = search.run().map_err(SolutionError::from)?;
    let solution =
        Solution::new(vec![target.clone()], options.ops, chain, options.costs, lower, stop)?;
    Ok(solution.with_stats(stats))
}

fn check(target: &BigUint, options: &Options) -> Result<(), HeuristicError> {
    match target.bits() {
        0 => return Err(HeuristicError::ZeroTarget),
        bits if bits > MAX_TARGET_BITS => return Err(HeuristicError::TargetTooLarge { bits }),
        _ => {}
    }
    if !matches!(options.ops, Ops::Add | Ops::AddSub) {
        return Err(HeuristicError::UnsupportedOps(options.ops));
    }
    let least = least_depth(target);
    match options.max_depth {
        Some(max_depth) if max_depth < least => {
            Err(HeuristicError::DepthTooSmall { max_depth, least })
        }
        _ => Ok(()),
    }
}
