//! A chain as straight-line code over x and a few temporaries.
//!
//! Solvers count temporaries with the same [`Program`] that generated code is written from, so a
//! limit on them holds in that code.

mod allocation;
mod graph;
mod schedule;

use std::fmt;

use num_bigint::BigUint;

use crate::{Chain, Op};
use allocation::Allocation;
use graph::Graph;

/// Where a power of x is kept. It displays as its name in generated code: `x`, `t0`, `t1`, …
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// x itself, which is never written.
    Input,
    /// A temporary. They are numbered from 0, as they are first written.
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

/// One step of a chain, or a whole run of squarings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    /// What it does to the exponents: to add them is to multiply the powers.
    pub op: Op,
    /// The temporary that takes the result. It may be an operand.
    pub dest: Variable,
    /// The first operand.
    pub left: Variable,
    /// The second operand; the same as the first in a run of squarings.
    pub right: Variable,
    /// How many times `left` is squared; 0 for any other operation.
    pub squarings: usize,
    /// The index in the chain of the exponent that `dest` then holds.
    pub element: usize,
}

/// The steps that some targets need, in an order that keeps few values alive at once.
///
/// The chain's own order is among those tried, so the program never needs more temporaries than
/// that order does.
///
/// ```
/// use minchain_core::program::{Program, Variable};
/// use minchain_core::{Chain, Ops};
///
/// let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add)?;
/// let program = Program::new(&chain, &[15u32.into()]).expect("the chain contains 15");
/// assert_eq!((program.instructions().len(), program.temporaries()), (4, 2));
/// assert_eq!(program.outputs(), [Variable::Temporary(1)]);
/// # Ok::<(), minchain_core::ChainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    instructions: Vec<Instruction>,
    outputs: Vec<Variable>,
    temporaries: usize,
}

impl Program {
    /// The program for `targets`, unless `chain` lacks one of them.
    pub fn new(chain: &Chain, targets: &[BigUint]) -> Option<Self> {
        let graph = Graph::new(chain, targets)?;
        let allocations = schedule::orders(&graph).map(|order| Allocation::new(&graph, order));
        let best = allocations.into_iter().min_by_key(|allocation| allocation.temporaries)?;
        let variable = |node| best.temporary(node).map_or(Variable::Input, Variable::Temporary);
        let instruction = |&index: &usize| {
            let node = graph.nodes[index];
            let [dest, left, right] = [index, node.left, node.right].map(variable);
            let (op, squarings, element) = (node.op, node.squarings, node.element);
            Instruction { op, dest, left, right, squarings, element }
        };
        Some(Self {
            instructions: best.order.iter().map(instruction).collect(),
            outputs: graph.outputs.iter().copied().map(variable).collect(),
            temporaries: best.temporaries,
        })
    }

    /// The instructions, in order.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// For each target, the variable that holds its power at the end.
    pub fn outputs(&self) -> &[Variable] {
        &self.outputs
    }

    /// The number of variables besides x. Those that end up with a result are among them.
    pub fn temporaries(&self) -> usize {
        self.temporaries
    }
}

// Here and not in `chain.rs`, which this module builds on.
impl Chain {
    /// The number of temporaries in the generated code for [`Self::target`]: its variables besides
    /// x, with the one that holds the result. It takes time linear in the length.
    pub fn temporaries(&self) -> usize {
        let program = Program::new(self, std::slice::from_ref(self.target()));
        program.expect("a chain contains its target").temporaries
    }
}
