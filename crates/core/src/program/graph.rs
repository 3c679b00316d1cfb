//! The work that some elements of a chain need, with each run of squarings as one node.

use crate::{Chain, Op};

/// One value of the program. Operands come before their users.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) op: Op,
    pub(super) left: usize,
    pub(super) right: usize,
    pub(super) difference: Option<usize>,
    /// How many times `left` is squared; 0 for any other operation.
    pub(super) squarings: usize,
    /// The index in the chain of its value.
    pub(super) element: usize,
}

impl Node {
    /// A value that no step of the program makes.
    fn at_hand(element: usize) -> Self {
        Self { op: Op::Add, left: 0, right: 0, difference: None, squarings: 0, element }
    }

    /// The step that makes `element`, with elements for operands.
    pub(super) fn of(chain: &Chain, element: usize) -> Self {
        let step = chain.steps()[element - chain.inputs()];
        let node = Self { op: step.op, left: step.left, ..Self::at_hand(element) };
        if step.is_squaring() {
            Self { right: step.left, squarings: 1, ..node }
        } else {
            Self { right: step.right, difference: step.difference, ..node }
        }
    }

    /// The distinct operands.
    pub(super) fn operands(self) -> impl Iterator<Item = usize> + Clone {
        let Self { left, right, .. } = self;
        let third = self.difference.filter(|&third| third != left && third != right);
        let count = 1 + usize::from(left != right) + usize::from(third.is_some());
        [left, right, third.unwrap_or_default()].into_iter().take(count)
    }
}

/// The nodes are the chain's inputs, then the values that a helper has made, then the steps.
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) inputs: usize,
    pub(super) first_step: usize,
    /// The node of each output.
    pub(super) outputs: Vec<usize>,
}

impl Graph {
    /// The steps that lead to the elements `outputs`, from the inputs and from the elements
    /// `received`, which ascend.
    pub(super) fn new(chain: &Chain, received: &[usize], outputs: &[usize]) -> Self {
        let inputs = chain.inputs();
        let uses = uses(chain, received, outputs);
        let at_hand = (0..inputs).chain(received.iter().copied());
        let mut nodes: Vec<Node> = at_hand.map(Node::at_hand).collect();
        let mut node_of = vec![0; uses.len()];
        nodes.iter().enumerate().for_each(|(index, node)| node_of[node.element] = index);
        let first_step = nodes.len();

        for element in inputs..uses.len() {
            if uses[element] == 0 || node_of[element] != 0 {
                continue;
            }
            let step = Node::of(chain, element);
            let (left, right) = (node_of[step.left], node_of[step.right]);
            if step.squarings > 0 && uses[step.left] == 1 && nodes[left].squarings > 0 {
                nodes[left].squarings += 1;
                nodes[left].element = element;
                node_of[element] = left;
            } else {
                node_of[element] = nodes.len();
                let difference = step.difference.map(|difference| node_of[difference]);
                nodes.push(Node { left, right, difference, ..step });
            }
        }
        let outputs = outputs.iter().map(|&output| node_of[output]).collect();
        Self { nodes, inputs, first_step, outputs }
    }

    /// For each node, how many others read it. An output has one more, so it is never released.
    pub(super) fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        let operands = self.nodes[self.first_step..].iter().flat_map(|node| node.operands());
        operands.chain(self.outputs.iter().copied()).for_each(|node| uses[node] += 1);
        uses
    }

    /// Whether the result of `node` may go where its `operand` is, once nothing else needs that.
    /// An input is never written, and a Lucas step's difference is still read while it works.
    pub(super) fn may_replace(&self, node: usize, operand: usize) -> bool {
        operand >= self.inputs && Some(operand) != self.nodes[node].difference
    }
}

/// For each element, how often it is among `outputs` or is read on the way from `received` to them.
pub(super) fn uses(chain: &Chain, received: &[usize], outputs: &[usize]) -> Vec<usize> {
    let mut uses = vec![0; chain.values().len()];
    outputs.iter().for_each(|&output| uses[output] += 1);
    for element in (chain.inputs()..uses.len()).rev() {
        if uses[element] > 0 && received.binary_search(&element).is_err() {
            Node::of(chain, element).operands().for_each(|operand| uses[operand] += 1);
        }
    }
    uses
}
