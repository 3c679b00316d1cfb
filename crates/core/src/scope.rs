//! What a lower bound rests on, beyond the request's costs and limits.

/// The chains that a [`Solution`](crate::Solution)'s bound speaks of, or what else it trusts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Every chain of its kind, in exact arithmetic.
    #[default]
    All,
    /// Only chains in which each step uses the element before it.
    Star,
    /// Only Lucas chains that go on from 1, 2, 3 by turning (a, b, a + b) into (b, a + b, a + 2b) or
    /// (a, a + b, 2a + b).
    ContinuedFraction,
    /// Every chain, on the word of a solver that computes in floating point.
    FloatingPoint,
}

impl Scope {
    /// Its name in stored results, such as `floating-point`.
    pub fn name(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Star => "star",
            Self::ContinuedFraction => "continued-fraction",
            Self::FloatingPoint => "floating-point",
        }
    }

    /// What stands before "chain" in a sentence, such as `star`, if only some chains count.
    pub fn title(self) -> Option<&'static str> {
        match self {
            Self::Star => Some("star"),
            Self::ContinuedFraction => Some("continued-fraction"),
            Self::All | Self::FloatingPoint => None,
        }
    }

    /// Whether the bound rests on a solver's floating point.
    pub fn is_floating_point(self) -> bool {
        match self {
            Self::FloatingPoint => true,
            Self::All | Self::Star | Self::ContinuedFraction => false,
        }
    }
}
