//! What a program is made of.

use std::fmt;

use crate::{Costs, Op};

/// Where a power of x is kept. It displays as its name in generated code: `x`, `t0`, `t1`, …
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// x itself, which is never written.
    Input,
    /// A temporary. They are numbered from 0, as they are first written. Any numbers past
    /// [`Program::temporaries`](super::Program::temporaries) hold the given powers, and are never
    /// written: see [`Program::inputs`](super::Program::inputs).
    Temporary(usize),
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input => f.write_str("x"),
            Self::Temporary(number) => write!(f, "t{number}"),
        }
    }
}

/// What an instruction does to powers of x.
///
/// The list is closed, so that whatever writes code must say what it does with each. Kinds of chain
/// differ in the operands that they pass: a Lucas step is a multiplication with a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Squares its one operand, once or more.
    Square,
    /// Multiplies the first two operands, which adds their exponents.
    Mul,
    /// Divides the first operand by the second.
    Div,
    /// Multiplies two exponents, which is not one operation on powers of x.
    Product,
}

/// One step of a chain, or a whole run of squarings.
///
/// Its result shares a variable only with its first operand, as many field libraries demand. The
/// exception is a division that would otherwise cost the program a temporary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    /// What it does to the exponents: to add them is to multiply the powers.
    pub op: Op,
    /// The temporary that takes the result.
    pub dest: Variable,
    /// The first operand. In a multiplication it may be the step's second.
    pub left: Variable,
    /// The second operand; the same as the first in a run of squarings.
    pub right: Variable,
    /// How many times `left` is squared; 0 for any other operation.
    pub squarings: usize,
    /// The index in the chain of the exponent that `dest` then holds.
    pub element: usize,
    /// The third operand of a Lucas step: the power at the difference of the other two exponents.
    pub difference: Option<Variable>,
}

impl Instruction {
    /// What it does to powers of x.
    pub fn operation(&self) -> Operation {
        match self.op {
            Op::Add if self.squarings > 0 => Operation::Square,
            Op::Add => Operation::Mul,
            Op::Sub => Operation::Div,
            Op::Mul => Operation::Product,
        }
    }

    /// The variables that the operation takes, in order.
    pub fn operands(&self) -> impl Iterator<Item = Variable> + use<> {
        let second = (self.squarings == 0).then_some(self.right);
        [Some(self.left), second, self.difference].into_iter().flatten()
    }

    /// Its price, in the weights of `costs`.
    pub fn weight(&self, costs: Costs) -> u64 {
        match self.operation() {
            Operation::Square => self.squarings as u64 * costs.square_weight(),
            Operation::Mul | Operation::Div | Operation::Product => costs.mul_weight(),
        }
    }
}
