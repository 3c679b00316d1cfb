//! The one home of each kind of chain and of step.
//!
//! [`Op`] and [`Ops`] may grow, so no other crate can match on them without a wildcard, which would
//! mistreat a new kind in silence. Ask them a question instead, and add one here if it is missing.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

/// What a step does with its two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Op {
    /// `left + right`.
    Add,
    /// `left - right`, which must be positive.
    Sub,
    /// `left * right`.
    Mul,
}

impl Op {
    /// Every operation.
    pub const ALL: &[Self] = &[Self::Add, Self::Sub, Self::Mul];

    /// Its name in stored results: `add`, `sub` or `mul`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
        }
    }

    /// What a step with it is called: `addition`, `subtraction` or `product`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Add => "addition",
            Self::Sub => "subtraction",
            Self::Mul => "product",
        }
    }

    /// The operator's sign: `+`, `-` or `*`.
    pub fn symbol(self) -> char {
        match self {
            Self::Add => '+',
            Self::Sub => '-',
            Self::Mul => '*',
        }
    }

    /// `left op right`, if that is positive. The operands are.
    pub fn apply(self, left: &BigUint, right: &BigUint) -> Option<BigUint> {
        match self {
            Self::Add => Some(left + right),
            Self::Sub => (left > right).then(|| left - right),
            Self::Mul => Some(left * right),
        }
    }

    /// Whether the operands may change places.
    pub fn is_commutative(self) -> bool {
        match self {
            Self::Add | Self::Mul => true,
            Self::Sub => false,
        }
    }

    /// Whether it divides one power of x by another.
    pub fn divides_powers(self) -> bool {
        match self {
            Self::Sub => true,
            Self::Add | Self::Mul => false,
        }
    }

    /// Whether it is one operation on two powers of x. A product of their exponents is not.
    pub fn acts_on_powers(self) -> bool {
        match self {
            Self::Add | Self::Sub => true,
            Self::Mul => false,
        }
    }

    /// Every pair of operands that makes `value` and has `operand` in it, as the other operand and
    /// whether that one is the first.
    pub(crate) fn partners(self, value: &BigUint, operand: &BigUint) -> [Option<Partner>; 2] {
        let second = |value| Partner { value, is_first: false };
        match self {
            Self::Add => [Self::Sub.apply(value, operand).map(second), None],
            Self::Sub => [
                Self::Sub.apply(operand, value).map(second),
                Some(Partner { value: value + operand, is_first: true }),
            ],
            Self::Mul => {
                let (quotient, rest) = num_integer::Integer::div_rem(value, operand);
                [(rest == BigUint::ZERO).then(|| second(quotient)), None]
            }
        }
    }
}

/// The other operand of a step.
pub(crate) struct Partner {
    pub(crate) value: BigUint,
    pub(crate) is_first: bool,
}

/// The operations that a kind of chain allows. It displays as its name, and parses from it.
///
/// ```
/// use minchain_core::{Op, Ops};
///
/// let lucas: Ops = "lucas".parse()?;
/// assert!(lucas.takes_difference() && lucas.only_adds() && !lucas.allows(Op::Sub));
/// # Ok::<(), minchain_core::UnknownOps>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ops {
    /// Addition chains.
    #[default]
    Add,
    /// Addition-subtraction chains.
    AddSub,
    /// Addition-multiplication chains.
    AddMul,
    /// Lucas chains: a step doubles an element, or adds two whose difference is in the chain.
    Lucas,
}

struct Kind {
    name: &'static str,
    title: &'static str,
    steps: &'static [Op],
    takes_difference: bool,
    /// What an element is, of two earlier ones.
    results: &'static str,
}

impl Ops {
    /// Every kind of chain.
    pub const ALL: &[Self] = &[Self::Add, Self::AddSub, Self::AddMul, Self::Lucas];

    fn kind(self) -> &'static Kind {
        match self {
            Self::Add => &Kind {
                name: "add",
                title: "addition",
                steps: &[Op::Add],
                takes_difference: false,
                results: "the sum",
            },
            Self::AddSub => &Kind {
                name: "add-sub",
                title: "addition-subtraction",
                steps: &[Op::Add, Op::Sub],
                takes_difference: false,
                results: "the sum or the difference",
            },
            Self::AddMul => &Kind {
                name: "add-mul",
                title: "addition-multiplication",
                steps: &[Op::Add, Op::Mul],
                takes_difference: false,
                results: "the sum or the product",
            },
            Self::Lucas => &Kind {
                name: "lucas",
                title: "Lucas",
                steps: &[Op::Add],
                takes_difference: true,
                results: "the sum",
            },
        }
    }

    /// Its name in options and stored results, such as `add-sub`.
    pub fn name(self) -> &'static str {
        self.kind().name
    }

    /// What stands before "chain" in a sentence, such as `addition-subtraction` or `Lucas`.
    pub fn title(self) -> &'static str {
        self.kind().title
    }

    /// The operations that its steps may use, of which the first is [`Op::Add`].
    pub fn steps(self) -> &'static [Op] {
        self.kind().steps
    }

    /// Whether chains of this kind may use `op`.
    pub fn allows(self, op: Op) -> bool {
        self.steps().contains(&op)
    }

    /// Whether each step but a doubling names the difference of its operands too.
    pub fn takes_difference(self) -> bool {
        self.kind().takes_difference
    }

    /// Whether its chains are all addition chains, so that lower bounds on those hold for it.
    pub fn only_adds(self) -> bool {
        self.steps() == [Op::Add]
    }

    /// Whether each step is one operation on powers of x. Then a chain can be written as code, and a
    /// step at most doubles the largest element.
    pub fn acts_on_powers(self) -> bool {
        self.steps().iter().all(|op| op.acts_on_powers())
    }

    pub(crate) fn results(self) -> &'static str {
        self.kind().results
    }
}

impl fmt::Display for Ops {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no kind of chain has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[error("the kinds of chain are {}", Ops::ALL.iter().map(|ops| ops.name()).collect::<Vec<_>>().join(", "))]
pub struct UnknownOps;

impl FromStr for Ops {
    type Err = UnknownOps;

    fn from_str(name: &str) -> Result<Self, UnknownOps> {
        Self::ALL.iter().copied().find(|ops| ops.name() == name).ok_or(UnknownOps)
    }
}
