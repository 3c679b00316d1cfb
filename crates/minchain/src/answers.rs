//! The answers that are more than one [`Solution`].

use minchain_core::{BigUint, Solution};

/// The best chain found within one depth limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The depth limit. Where more depth gains nothing, the chain itself may be shallower.
    pub max_depth: usize,
    /// The chain, with a lower bound that holds under this limit.
    pub solution: Solution,
}

/// Proved bounds on the length of a shortest chain, each with the name of its theorem or method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No chain is shorter than any of these.
    pub lower_bounds: Vec<(&'static str, u64)>,
    /// There are chains of these lengths.
    pub upper_bounds: Vec<(&'static str, u64)>,
}

impl Bounds {
    /// The greatest lower bound.
    pub fn lower(&self) -> u64 {
        self.lower_bounds.iter().map(|&(_, bound)| bound).max().unwrap_or(0)
    }

    /// The least upper bound.
    pub fn upper(&self) -> u64 {
        self.upper_bounds.iter().map(|&(_, bound)| bound).min().unwrap_or(u64::MAX)
    }
}

/// One bounding sequence, for one target and length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoundingValues {
    /// Thurber's letter, or `roots` for the sequence of addition-multiplication chains.
    pub name: String,
    /// The least value of each element, or why the sequence does not hold for the target.
    pub values: Result<Vec<BigUint>, String>,
    /// Whether the sequence is a theorem.
    pub proved: bool,
    /// Whether it is the tightest proved vertical bound, and so the default.
    pub default_vertical: bool,
    /// Whether it is the tightest proved slant bound, and so the default.
    pub default_slant: bool,
}
