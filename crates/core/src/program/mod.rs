//! A chain as straight-line code: inputs, and instructions over a few temporaries.
//!
//! Solvers count temporaries with the same [`Program`] that generated code is written from, so a
//! limit on them holds in that code.

mod allocation;
mod graph;
mod instruction;
mod schedule;
mod split;

use num_bigint::BigUint;

use crate::{Chain, Costs};
use allocation::Allocation;
use graph::Graph;
pub use instruction::{Instruction, Operation, Variable};
pub use split::Split;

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
    inputs: Vec<Variable>,
    received: usize,
    instructions: Vec<Instruction>,
    outputs: Vec<Variable>,
    output_elements: Vec<usize>,
    temporaries: usize,
}

impl Program {
    /// The program for `targets`, unless `chain` lacks one of them.
    pub fn new(chain: &Chain, targets: &[BigUint]) -> Option<Self> {
        let outputs: Vec<usize> = chain.positions(targets).into_iter().collect::<Option<_>>()?;
        Some(Self::scheduled(&Graph::new(chain, &[], &outputs), None))
    }

    /// The program for `graph`, in the best of the usual orders and `another`.
    fn scheduled(graph: &Graph, another: Option<Vec<usize>>) -> Self {
        let best = Allocation::best(graph, schedule::orders(graph).into_iter().chain(another));
        let variable = |node: usize| match node {
            0 => Variable::Input,
            given if given < graph.inputs => Variable::Temporary(best.temporaries + given - 1),
            _ => Variable::Temporary(best.temporary_of[node]),
        };
        let instruction = |&index: &usize| {
            let node = graph.nodes[index];
            let [dest, mut left, mut right] = [index, node.left, node.right].map(variable);
            if dest == right && node.op.is_commutative() {
                (left, right) = (right, left);
            }
            let (op, squarings, element) = (node.op, node.squarings, node.element);
            let difference = node.difference.map(variable);
            Instruction { op, dest, left, right, squarings, element, difference }
        };
        Self {
            inputs: (0..graph.inputs).map(variable).collect(),
            received: graph.first_step - graph.inputs,
            instructions: best.order.iter().map(instruction).collect(),
            outputs: graph.outputs.iter().copied().map(variable).collect(),
            output_elements: graph.outputs.iter().map(|&node| graph.nodes[node].element).collect(),
            temporaries: best.temporaries,
        }
    }

    /// The variables that hold x and then each given power, as the chain lists them. None is ever
    /// written.
    pub fn inputs(&self) -> &[Variable] {
        &self.inputs
    }

    /// In a [`Split`], how many temporaries start with the outputs of the helper, from `t0` on.
    /// It is 0 for a program that calls no helper.
    pub fn received(&self) -> usize {
        self.received
    }

    /// The instructions, in order.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// For each target, the variable that holds its power at the end.
    pub fn outputs(&self) -> &[Variable] {
        &self.outputs
    }

    /// For each output, the index in the chain of its exponent.
    pub fn output_elements(&self) -> &[usize] {
        &self.output_elements
    }

    /// The number of variables besides the inputs. Those that end up with a result are among them.
    pub fn temporaries(&self) -> usize {
        self.temporaries
    }

    /// The price of all its instructions, in the weights of `costs`.
    pub fn weight(&self, costs: Costs) -> u64 {
        self.instructions.iter().map(|instruction| instruction.weight(costs)).sum()
    }
}

// Here and not in `chain.rs`, which this module builds on.
impl Chain {
    /// The number of temporaries in the generated code for [`Self::target`]: its variables besides
    /// the inputs, with the one that holds the result. It takes time linear in the length.
    pub fn temporaries(&self) -> usize {
        let program = Program::new(self, std::slice::from_ref(self.target()));
        program.expect("a chain contains its target").temporaries
    }
}
