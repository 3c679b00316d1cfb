//! A chain without its values, which is cheap to build and to measure however long they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use minchain_core::{BigUint, Costs, Op, Step};

/// Roots, then steps. An element is an index, and the roots come first, as they do in a chain.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    steps: Vec<Step>,
    depths: Vec<usize>,
    /// For each element, the one that doubles it, if there is one yet.
    doubles: Vec<Option<usize>>,
    /// Whether a squaring adds no depth.
    squares_freely: bool,
    /// The element that serves for each target.
    pub(crate) outputs: Vec<usize>,
}

/// What the outputs of a draft need.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) multiplications: u64,
    pub(crate) squarings: u64,
    pub(crate) depth: usize,
}

impl Tally {
    pub(crate) fn weight(self, costs: Costs) -> u64 {
        self.multiplications * costs.mul_weight() + self.squarings * costs.square_weight()
    }
}

impl Draft {
    pub(crate) fn new(depths: Vec<usize>, squares_freely: bool) -> Self {
        let doubles = vec![None; depths.len()];
        Self { steps: Vec::new(), depths, doubles, squares_freely, outputs: Vec::new() }
    }

    /// A draft with the same roots, and no steps.
    pub(crate) fn emptied(&self) -> Self {
        Self::new(self.depths[..self.roots()].to_vec(), self.squares_freely)
    }

    pub(crate) fn len(&self) -> usize {
        self.depths.len()
    }

    pub(crate) fn roots(&self) -> usize {
        self.len() - self.steps.len()
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Each step with the element that it makes.
    pub(crate) fn made(&self) -> impl DoubleEndedIterator<Item = (usize, Step)> + '_ {
        (self.roots()..self.len()).zip(self.steps.iter().copied())
    }

    pub(crate) fn depth_of(&self, element: usize) -> usize {
        self.depths[element]
    }

    /// The depth that `step` adds to that of its operands.
    fn rise(&self, step: Step) -> usize {
        usize::from(!(self.squares_freely && step.is_squaring()))
    }

    /// The depth that the result of `step` would have.
    pub(crate) fn depth_after(&self, step: Step) -> usize {
        self.depths[step.left].max(self.depths[step.right]) + self.rise(step)
    }

    pub(crate) fn push(&mut self, step: Step) -> usize {
        self.depths.push(self.depth_after(step));
        self.steps.push(step);
        self.doubles.push(None);
        self.len() - 1
    }

    /// Forgets the elements from `len` on.
    pub(crate) fn truncate(&mut self, len: usize) {
        while self.len() > len {
            let Some(step) = self.steps.pop() else { return };
            self.depths.pop();
            self.doubles.pop();
            self.doubles[step.left].take_if(|double| *double >= len);
        }
    }

    pub(crate) fn add(&mut self, a: usize, b: usize) -> usize {
        if a == b { self.shift(a, 1) } else { self.push(Step::new(Op::Add, a.max(b), a.min(b))) }
    }

    /// Doubles `element` `times` times, with the doublings that were made before.
    pub(crate) fn shift(&mut self, element: usize, times: u64) -> usize {
        (0..times).fold(element, |last, _| {
            let double =
                self.doubles[last].unwrap_or_else(|| self.push(Step::new(Op::Add, last, last)));
            self.doubles[last] = Some(double);
            double
        })
    }

    /// Adds up `terms`, of which there is at least one. It always joins the two shallowest, which
    /// gives the least depth.
    pub(crate) fn sum(&mut self, terms: impl IntoIterator<Item = usize>) -> usize {
        let mut heap: BinaryHeap<_> =
            terms.into_iter().map(|term| Reverse((self.depths[term], term))).collect();
        loop {
            let Reverse((_, first)) = heap.pop().expect("a sum has a term");
            let Some(Reverse((_, second))) = heap.pop() else { return first };
            let total = self.add(first, second);
            heap.push(Reverse((self.depths[total], total)));
        }
    }

    /// Adds up multiples of elements at the least depth, by the binary method from the low end.
    pub(crate) fn shallow_sum(&mut self, multiples: &[(usize, BigUint)]) -> usize {
        let mut terms = Vec::new();
        for (element, factor) in multiples {
            let mut power = *element;
            for bit in 0..factor.bits() {
                power = self.shift(power, u64::from(bit > 0));
                terms.extend(factor.bit(bit).then_some(power));
            }
        }
        self.sum(terms)
    }

    /// Adds up multiples of elements, by running an addition chain through the factors backwards.
    /// Each multiple is an element and the place of its factor in that chain.
    ///
    /// It takes a step for each step of the chain that a factor needs, and one for each multiple
    /// but the first. A squaring stays a squaring.
    pub(crate) fn transposed_sum(&mut self, multiples: &[(usize, usize)], steps: &[Step]) -> usize {
        let mut arrivals = vec![Vec::new(); steps.len() + 1];
        multiples.iter().for_each(|&(element, place)| arrivals[place].push(element));
        for (index, step) in steps.iter().enumerate().rev() {
            let terms = std::mem::take(&mut arrivals[index + 1]);
            if !terms.is_empty() {
                let total = self.sum(terms);
                if step.is_squaring() {
                    arrivals[step.left].push(self.shift(total, 1));
                } else {
                    arrivals[step.left].push(total);
                    arrivals[step.right].push(total);
                }
            }
        }
        self.sum(std::mem::take(&mut arrivals[0]))
    }

    /// For each element that `outputs` need, the depth that it may have if they may have `limit`.
    pub(crate) fn deadlines(&self, outputs: &[usize], limit: usize) -> Vec<Option<usize>> {
        let mut deadlines = vec![None; self.len()];
        outputs.iter().for_each(|&output| deadlines[output] = Some(limit));
        for (element, step) in self.made().rev() {
            let Some(due) = deadlines[element] else { continue };
            let due = due.saturating_sub(self.rise(step));
            for operand in [step.left, step.right] {
                deadlines[operand] = Some(deadlines[operand].map_or(due, |old| old.min(due)));
            }
        }
        deadlines
    }

    /// The elements that `outputs` need and that are no roots, in the order in which they were made.
    pub(crate) fn needed(&self, outputs: &[usize]) -> Vec<usize> {
        let deadlines = self.deadlines(outputs, usize::MAX);
        (self.roots()..self.len()).filter(|&element| deadlines[element].is_some()).collect()
    }

    pub(crate) fn step_of(&self, element: usize) -> Step {
        self.steps[element - self.roots()]
    }

    pub(crate) fn tally(&self, outputs: &[usize]) -> Tally {
        let needed = self.needed(outputs);
        let squarings = needed.iter().filter(|&&made| self.step_of(made).is_squaring()).count();
        Tally {
            multiplications: (needed.len() - squarings) as u64,
            squarings: squarings as u64,
            depth: outputs.iter().map(|&output| self.depths[output]).max().unwrap_or(0),
        }
    }

    /// The same draft without the steps that no output needs.
    pub(crate) fn pruned(&self) -> Self {
        let mut pruned = self.emptied();
        let mut places: Vec<usize> = (0..self.len()).collect();
        for element in self.needed(&self.outputs) {
            places[element] = pruned.push(renamed(self.step_of(element), &places));
        }
        pruned.outputs = self.outputs.iter().map(|&output| places[output]).collect();
        pruned
    }
}

/// `step` with its operands at their new `places`. A sum names its later operand first.
pub(crate) fn renamed(step: Step, places: &[usize]) -> Step {
    let (left, right) = (places[step.left], places[step.right]);
    if step.op == Op::Add {
        Step::new(Op::Add, left.max(right), left.min(right))
    } else {
        Step::new(step.op, left, right)
    }
}
