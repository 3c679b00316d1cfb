//! The work that a chain's targets need, with each run of squarings as one node.

use std::collections::HashMap;

use num_bigint::BigUint;

use crate::{Chain, Op};

/// One value of the program. Node 0 is x itself, and operands come before their users.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) op: Op,
    pub(super) left: usize,
    pub(super) right: usize,
    /// How many times `left` is squared; 0 for any other operation.
    pub(super) squarings: usize,
    /// The index in the chain of its value.
    pub(super) element: usize,
}

impl Node {
    /// The distinct operands.
    pub(super) fn operands(self) -> impl Iterator<Item = usize> + Clone {
        [self.left, self.right].into_iter().take(if self.left == self.right { 1 } else { 2 })
    }
}

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// The node of each target.
    pub(super) outputs: Vec<usize>,
}

impl Graph {
    /// Leaves out the steps that no target needs. There is none if `chain` lacks a target.
    pub(super) fn new(chain: &Chain, targets: &[BigUint]) -> Option<Self> {
        let outputs = first_indices(chain.values(), targets)?;
        let mut uses = vec![0; chain.values().len()];
        outputs.iter().for_each(|&output| uses[output] += 1);
        for (index, step) in chain.steps().iter().enumerate().rev() {
            if uses[index + 1] > 0 {
                uses[step.left] += 1;
                uses[step.right] += usize::from(step.left != step.right);
            }
        }

        let mut nodes = vec![Node { op: Op::Add, left: 0, right: 0, squarings: 0, element: 0 }];
        let mut node_of = vec![0; uses.len()];
        for (element, step) in (1..).zip(chain.steps()).filter(|&(element, _)| uses[element] > 0) {
            let (left, right) = (node_of[step.left], node_of[step.right]);
            if step.is_squaring() && uses[step.left] == 1 && nodes[left].squarings > 0 {
                nodes[left].squarings += 1;
                nodes[left].element = element;
                node_of[element] = left;
            } else {
                node_of[element] = nodes.len();
                let squarings = step.is_squaring().into();
                nodes.push(Node { op: step.op, left, right, squarings, element });
            }
        }
        let outputs = outputs.into_iter().map(|output| node_of[output]).collect();
        Some(Self { nodes, outputs })
    }

    /// For each node, how many others read it. An output has one more, so it is never released.
    pub(super) fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        let operands = self.nodes[1..].iter().flat_map(|node| node.operands());
        operands.chain(self.outputs.iter().copied()).for_each(|node| uses[node] += 1);
        uses
    }
}

/// Where each of `targets` first stands among `values`.
fn first_indices(values: &[BigUint], targets: &[BigUint]) -> Option<Vec<usize>> {
    // Searches ask for one target many times, and hashing every value would be most of that work.
    if let [target] = targets {
        return Some(vec![values.iter().position(|value| value == target)?]);
    }
    let index_of: HashMap<_, _> =
        values.iter().enumerate().rev().map(|(index, value)| (value, index)).collect();
    targets.iter().map(|target| index_of.get(target).copied()).collect()
}
