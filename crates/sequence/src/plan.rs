//! A chain in the making: cheaper to edit than a verified `Chain`.

use minchain_core::{Chain, ChainError, MAX_STEPS, Op, Step};
use rustc_hash::FxHashMap;

use crate::problem::Problem;
use crate::value::Value;

/// The most bits that all values of a draft may have together: 1 GiB.
const MAX_DRAFT_BITS: u64 = 8 << 30;

/// An element, and the indices of its operands. The leading 1 names itself.
#[derive(Clone, Debug)]
pub(crate) struct Node<V> {
    pub(crate) value: V,
    pub(crate) operands: [usize; 2],
}

/// An ascending chain through a problem's targets, within its depth and without an unused step.
#[derive(Clone, Debug)]
pub(crate) struct Plan<V> {
    pub(crate) nodes: Vec<Node<V>>,
    pub(crate) depths: Vec<usize>,
    /// The indices of the targets.
    pub(crate) targets: Vec<usize>,
    pub(crate) weight: u64,
}

impl<V: Value> Plan<V> {
    /// Keeps what the nodes at `targets` need, which must all differ. Fails if that is too deep.
    pub(crate) fn new(nodes: &[Node<V>], targets: &[usize], problem: &Problem<V>) -> Option<Self> {
        let mut needed = vec![false; nodes.len()];
        let mut stack = targets.to_vec();
        while let Some(index) = stack.pop() {
            if !std::mem::replace(&mut needed[index], true) {
                stack.extend(nodes[index].operands);
            }
        }
        let mut order = stack;
        order.extend((0..nodes.len()).filter(|&index| needed[index]));
        order.sort_by_key(|&index| &nodes[index].value);

        let mut new_index = vec![0; nodes.len()];
        let (mut kept, mut depths) = (Vec::with_capacity(order.len()), vec![0; order.len()]);
        let mut weight = 0;
        for (position, &index) in order.iter().enumerate() {
            new_index[index] = position;
            let operands @ [left, right] = nodes[index].operands.map(|operand| new_index[operand]);
            kept.push(Node { value: nodes[index].value.clone(), operands });
            if position > 0 {
                depths[position] = 1 + depths[left].max(depths[right]);
                weight += problem.step_weight(left == right);
            }
        }
        let targets: Vec<_> = targets.iter().map(|&index| new_index[index]).collect();
        let fits = targets.iter().all(|&index| depths[index] <= problem.max_depth);
        fits.then_some(Self { nodes: kept, depths, targets, weight })
    }

    /// The plan of an addition chain. Fails if it misses a target or is too deep.
    pub(crate) fn from_chain(chain: &Chain, problem: &Problem<V>) -> Option<Self> {
        let largest = problem.largest().clone().into();
        let mut draft = Draft::new();
        let mut indices = vec![0];
        for (step, value) in chain.steps().iter().zip(&chain.values()[1..]) {
            // No target needs a greater value, and it might not fit in a word.
            let (left, right) = (indices[step.left], indices[step.right]);
            indices.push(if *value <= largest { draft.add(left, right)? } else { 0 });
        }
        draft.finish(problem)
    }

    /// The plan in which each value is its operand plus the rest. The steps come in any order.
    pub(crate) fn from_splits(mut splits: Vec<(V, V)>, problem: &Problem<V>) -> Option<Self> {
        splits.sort_unstable();
        let mut draft = Draft::new();
        for (value, operand) in splits {
            draft.add(draft.find(&operand)?, draft.find(&value.minus(&operand))?)?;
        }
        draft.finish(problem)
    }

    pub(crate) fn length(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(crate) fn depth(&self) -> usize {
        self.depths.iter().copied().max().unwrap_or(0)
    }

    pub(crate) fn to_chain(&self) -> Result<Chain, ChainError> {
        let step = |&Node { operands: [a, b], .. }| Step::new(Op::Add, a.max(b), a.min(b));
        Chain::from_steps(self.nodes[1..].iter().map(step).collect())
    }
}

/// Collects steps from 1 upwards. A value that is made twice keeps its shallower step.
pub(crate) struct Draft<V> {
    nodes: Vec<Node<V>>,
    /// Upper bounds: an element's entry stays when one of its operands gets shallower.
    depths: Vec<usize>,
    index_of: FxHashMap<V, usize>,
    bits: u64,
}

impl<V: Value> Draft<V> {
    pub(crate) fn new() -> Self {
        let nodes = vec![Node { value: V::one(), operands: [0, 0] }];
        Self { nodes, depths: vec![0], index_of: [(V::one(), 0)].into_iter().collect(), bits: 0 }
    }

    /// Makes the sum of two elements. Fails once the draft is too large for a chain.
    pub(crate) fn add(&mut self, left: usize, right: usize) -> Option<usize> {
        let value = self.nodes[left].value.plus(&self.nodes[right].value);
        let depth = 1 + self.depths[left].max(self.depths[right]);
        let operands = [left, right];
        let index = *self.index_of.entry(value).or_insert_with_key(|value| {
            self.bits += value.bit_length();
            self.nodes.push(Node { value: value.clone(), operands });
            self.depths.push(depth);
            self.nodes.len() - 1
        });
        if depth < self.depths[index] {
            (self.nodes[index].operands, self.depths[index]) = (operands, depth);
        }
        is_within_limits(self.nodes.len() - 1, self.bits).then_some(index)
    }

    pub(crate) fn depth(&self, index: usize) -> usize {
        self.depths[index]
    }

    fn find(&self, value: &V) -> Option<usize> {
        self.index_of.get(value).copied()
    }

    pub(crate) fn finish(mut self, problem: &Problem<V>) -> Option<Plan<V>> {
        let targets = problem.targets.iter().map(|target| self.find(target));
        let targets: Vec<_> = targets.collect::<Option<_>>()?;
        self.index_of.clear();
        Plan::new(&self.nodes, &targets, problem)
    }
}

/// Whether a chain may have this many steps, whose values have this many bits in all.
pub(crate) fn is_within_limits(steps: usize, bits: u64) -> bool {
    steps <= MAX_STEPS && bits <= MAX_DRAFT_BITS
}
