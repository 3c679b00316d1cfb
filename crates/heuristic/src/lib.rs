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
use minchain_core::{BigUint, Chain, Limits, MAX_TARGET_BITS, Ops, Solution, SolutionError};
pub use options::{Effort, HeuristicError, Options};

/// Finds a cheap chain for `target`, with a proved lower bound on the cost of any other.
///
/// A time limit or a cancellation is no error: the solution holds the best chain so far.
pub fn search(
    target: &BigUint,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, HeuristicError> {
    run(target, None, options, limits)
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
    run(target, Some(start), options, limits)
}

/// The chain with every step reversed, which reaches the same target in no more steps.
///
/// The additions of Horner's rule lie between its doublings. Reversal moves them beside the
/// doublings, so such a chain becomes far shallower. A chain with a product is refused.
pub fn transposed(chain: &Chain) -> Result<Chain, HeuristicError> {
    chain.check_ops(Ops::AddSub).map_err(|_| HeuristicError::UnsupportedOps(Ops::AddMul))?;
    Ok(build::circuit::Circuit::of(chain).transposed().chain().map_err(SolutionError::from)?)
}

fn run(
    target: &BigUint,
    start: Option<&Chain>,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, HeuristicError> {
    check(target, options)?;
    let lower = bound::lower_weight(target, options.ops, options.costs);
    let mut search = anneal::Search::new(target, options, limits, lower);
    if let Some(start) = start {
        if start.target() != target {
            return Err(HeuristicError::WrongStart);
        }
        start.check_ops(options.ops).map_err(HeuristicError::StartHasForbiddenStep)?;
        search.start_from(start).map_err(SolutionError::from)?;
    }
    let (chain, stop, stats) = search.run().map_err(SolutionError::from)?;
    let max_temporaries = options.max_temporaries.unwrap_or(usize::MAX);
    let chain = chain.ok_or(HeuristicError::NoChainFits { max_temporaries })?;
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
    if options.max_temporaries == Some(0) && target.bits() > 1 {
        return Err(HeuristicError::NoChainFits { max_temporaries: 0 });
    }
    let least = least_depth(target);
    match options.max_depth {
        Some(max_depth) if max_depth < least => {
            Err(HeuristicError::DepthTooSmall { max_depth, least })
        }
        _ => Ok(()),
    }
}
