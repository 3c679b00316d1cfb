//! What the searches return.

use minchain_core::{BigUint, Chain, ChainError, MAX_GIVEN, Ops, Stop};

/// The best chain found, a proved bound, and why the search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// There is none only if none was found within the depth limit, or within the limits on a
    /// chain's size.
    pub chain: Option<Chain>,
    /// The element of the chain that serves for each target, in the order of the targets.
    pub exponents: Vec<BigUint>,
    /// No chain for the problem weighs less, with subtraction too if the problem allows it.
    pub lower_weight: u64,
    /// [`Stop::Proved`] if the chain's weight meets the bound, or else why a gap remains.
    pub stop: Stop,
}

/// What is known of the least depth of a chain. The two are equal for small targets that only add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeastDepth {
    /// No chain is shallower.
    pub bound: usize,
    /// The search finds a chain this shallow.
    pub attained: usize,
}

/// Why a problem was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum PowersError {
    #[error("there must be a target")]
    NoTargets,
    #[error("targets, given powers and a modulus must be at least 1")]
    Zero,
    #[error("a number has {bits} bits; the limit is {limit}")]
    TooLarge { bits: u64, limit: u64 },
    #[error("{0} powers are given; the limit is {MAX_GIVEN}")]
    TooManyGiven(usize),
    #[error("this search builds add and add-sub chains, not {0} chains")]
    UnsupportedOps(Ops),
    #[error("this search needs a squaring to cost something")]
    FreeSquarings,
    #[error("this search is for squarings that cost nothing")]
    PricedSquarings,
    #[error(transparent)]
    Chain(#[from] ChainError),
}
