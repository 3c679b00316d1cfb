//! What a caller may ask for.

use minchain_core::Costs;
use serde::Serialize;

/// How far a search goes to prove its chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// A short chain, and a bound that needs no search.
    None,
    /// A proof for small targets, and a fixed amount of work on one for the others.
    #[default]
    IfSmall,
    /// A proof wherever the search can give one, however long it takes.
    Always,
}

/// The settings of [`find`](crate::find) and [`sequence`](crate::sequence()).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
    pub(crate) continued_fraction: bool,
    pub(crate) proof: Proof,
    effort: u8,
}

const DEFAULT_EFFORT: u8 = 5;

impl Default for Options {
    fn default() -> Self {
        Self {
            costs: Costs::default(),
            max_depth: None,
            continued_fraction: false,
            proof: Proof::default(),
            effort: DEFAULT_EFFORT,
        }
    }
}

impl Options {
    /// Sets what a doubling and an addition cost.
    #[must_use]
    pub fn with_costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// Limits the chain's depth, in which a difference counts as an operand.
    #[must_use]
    pub fn with_max_depth(self, max_depth: Option<usize>) -> Self {
        Self { max_depth, ..self }
    }

    /// Allows only chains that go on from 1, 2, 3 by turning (a, b, a + b) into (b, a + b, a + 2b)
    /// or (a, a + b, 2a + b). The bound then holds for that kind alone.
    #[must_use]
    pub fn with_continued_fraction(self, continued_fraction: bool) -> Self {
        Self { continued_fraction, ..self }
    }

    /// Sets how far the search goes to prove its chain.
    #[must_use]
    pub fn with_proof(self, proof: Proof) -> Self {
        Self { proof, ..self }
    }

    /// Sets the work on what is not proved, from 1 to 9. Each level is three times the one below,
    /// and the default is 5.
    #[must_use]
    pub fn with_effort(self, effort: u8) -> Self {
        Self { effort: effort.clamp(1, 9), ..self }
    }

    /// What `work` at the default effort becomes at this one.
    pub(crate) fn scaled(&self, work: u64) -> u64 {
        work * 3u64.pow(self.effort.into()) / 3u64.pow(DEFAULT_EFFORT.into())
    }
}

/// The settings of [`table`](crate::table()).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct TableOptions {
    pub(crate) primes: bool,
    pub(crate) continued_fraction: bool,
}

impl TableOptions {
    /// Lists only the primes of the range.
    #[must_use]
    pub fn with_primes(self, primes: bool) -> Self {
        Self { primes, ..self }
    }

    /// Allows only [continued-fraction chains](Options::with_continued_fraction).
    #[must_use]
    pub fn with_continued_fraction(self, continued_fraction: bool) -> Self {
        Self { continued_fraction, ..self }
    }
}
