//! Builds a chain step by step, without dead or repeated steps.

use std::collections::HashMap;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::One;

use crate::verify::distance;
use crate::{Chain, ChainError, Given, Op, Step};

/// An element of the [`ChainBuilder`] that returned it. It means nothing to another builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element(usize);

impl Element {
    /// The leading 1 of every chain.
    pub const ONE: Self = Self(0);
}

/// Collects steps. A value that is made twice keeps its first step.
///
/// ```
/// use minchain_core::{ChainBuilder, Element};
///
/// let mut builder = ChainBuilder::new();
/// let eight = builder.shift(Element::ONE, 3);
/// let nine = builder.add(eight, Element::ONE);
/// builder.add(nine, nine); // Nothing needs 18, so it is dropped.
/// assert_eq!(builder.finish(&[nine])?.to_string(), "1, 2, 4, 8, 9");
/// # Ok::<(), minchain_core::ChainError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChainBuilder {
    /// Shared with `index_of`: the values for the largest targets take hundreds of megabytes.
    values: Vec<Arc<BigUint>>,
    given: Vec<Given>,
    steps: Vec<Step>,
    index_of: HashMap<Arc<BigUint>, usize>,
}

impl Default for ChainBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl ChainBuilder {
    /// A builder that holds 1 alone.
    pub fn new() -> Self {
        Self::with_given(&[])
    }

    /// A builder that holds 1 and `given`. [`Self::find`] gives their elements; of a value that is
    /// given twice, the shallower.
    pub fn with_given(given: &[Given]) -> Self {
        let values = [BigUint::one()].into_iter().chain(given.iter().map(|it| it.value.clone()));
        let values: Vec<_> = values.map(Arc::new).collect();
        let mut inputs: Vec<usize> = (0..values.len()).collect();
        inputs[1..].sort_by_key(|&index| given[index - 1].depth);
        let index_of = inputs.iter().rev().map(|&at| (Arc::clone(&values[at]), at)).collect();
        Self { values, given: given.to_vec(), steps: Vec::new(), index_of }
    }

    /// Sets aside the given power `value`, so that a step can make it again at a lesser depth.
    pub fn forget_given(&mut self, value: &BigUint) {
        if self.find(value).is_some_and(|element| (1..=self.given.len()).contains(&element.0)) {
            self.index_of.remove(value);
        }
    }

    /// The value of `element`.
    pub fn value(&self, element: Element) -> &BigUint {
        &self.values[element.0]
    }

    /// The element that has `value`, if one was made.
    pub fn find(&self, value: &BigUint) -> Option<Element> {
        self.index_of.get(value).copied().map(Element)
    }

    /// Makes `a + b`.
    pub fn add(&mut self, a: Element, b: Element) -> Element {
        self.push(self.value(a) + self.value(b), Step::new(Op::Add, a.0, b.0))
    }

    /// Makes `a + b` as a step of a Lucas chain, if they are equal or their difference was made.
    pub fn add_lucas(&mut self, a: Element, b: Element) -> Option<Element> {
        if self.value(a) == self.value(b) {
            return Some(self.add(a, b));
        }
        let difference = self.find(&distance(self.value(a), self.value(b)))?;
        let step = Step::new(Op::Add, a.0, b.0).with_difference(difference.0);
        Some(self.push(self.value(a) + self.value(b), step))
    }

    /// Makes `a * b`.
    pub fn mul(&mut self, a: Element, b: Element) -> Element {
        self.push(self.value(a) * self.value(b), Step::new(Op::Mul, a.0, b.0))
    }

    /// Makes `a - b`, if that is positive.
    pub fn sub(&mut self, a: Element, b: Element) -> Option<Element> {
        (self.value(a) > self.value(b))
            .then(|| self.push(self.value(a) - self.value(b), Step::new(Op::Sub, a.0, b.0)))
    }

    /// Doubles `element` `times` times.
    pub fn shift(&mut self, element: Element, times: u64) -> Element {
        (0..times).fold(element, |current, _| self.add(current, current))
    }

    fn push(&mut self, value: BigUint, step: Step) -> Element {
        Element(*self.index_of.entry(Arc::new(value)).or_insert_with_key(|value| {
            self.values.push(Arc::clone(value));
            self.steps.push(step);
            self.values.len() - 1
        }))
    }

    /// The chain of the steps that `outputs` need, after every given power. Those steps ascend,
    /// unless one subtracts: then they keep the order in which they were made.
    pub fn finish(&self, outputs: &[Element]) -> Result<Chain, ChainError> {
        let chain = Chain::from_steps_given(self.given.clone(), self.steps_for(outputs))?;
        Ok(chain.with_outputs(&self.given_among(outputs)))
    }

    /// As [`Self::finish`], in half the memory, which matters for the largest targets.
    pub fn into_chain(self, outputs: &[Element]) -> Result<Chain, ChainError> {
        let (steps, results) = (self.steps_for(outputs), self.given_among(outputs));
        drop((self.values, self.index_of));
        Ok(Chain::from_steps_given(self.given, steps)?.with_outputs(&results))
    }

    fn given_among(&self, outputs: &[Element]) -> Vec<BigUint> {
        let given = outputs.iter().filter(|output| (1..=self.given.len()).contains(&output.0));
        given.map(|&output| self.value(output).clone()).collect()
    }

    fn steps_for(&self, outputs: &[Element]) -> Vec<Step> {
        let inputs = 1 + self.given.len();
        let step_of = |index: usize| self.steps[index - inputs];
        let mut needed = vec![false; self.values.len()];
        outputs.iter().for_each(|output| needed[output.0] = true);
        for index in (inputs..needed.len()).rev() {
            if needed[index] {
                step_of(index).operands().for_each(|operand| needed[operand] = true);
            }
        }
        let mut kept: Vec<usize> = (inputs..needed.len()).filter(|&index| needed[index]).collect();
        if kept.iter().all(|&index| !step_of(index).op.divides_powers()) {
            kept.sort_by_key(|&index| &self.values[index]);
        }
        let mut new_index: Vec<usize> = (0..needed.len()).collect();
        (inputs..).zip(&kept).for_each(|(position, &index)| new_index[index] = position);
        let renumbered = kept.iter().map(|&index| {
            let step = step_of(index).renumbered(|operand| new_index[operand]);
            let is_swapped = step.op.is_commutative() && step.left < step.right;
            if is_swapped { Step { left: step.right, right: step.left, ..step } } else { step }
        });
        renumbered.collect()
    }
}
