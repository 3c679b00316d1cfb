//! Finds the steps of a list of values. The verifier checks whatever is found here.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use crate::verify::{distance, missing_difference};
use crate::{ChainError, Given, Op, Ops, Step};

/// The elements so far, by value. Of equal ones it keeps what [`crate::Chain::positions`] would.
struct Earlier<'a> {
    index_of: HashMap<&'a BigUint, usize>,
    inputs: usize,
}

impl<'a> Earlier<'a> {
    fn new(given: &[Given], values: &'a [BigUint]) -> Self {
        let mut inputs: Vec<usize> = (0..=given.len()).collect();
        inputs[1..].sort_by_key(|&index| given[index - 1].depth);
        let mut index_of = HashMap::with_capacity(values.len());
        index_of.extend(inputs.iter().rev().map(|&index| (&values[index], index)));
        Self { index_of, inputs: inputs.len() }
    }

    fn push(&mut self, value: &'a BigUint, index: usize) {
        let known = self.index_of.entry(value).or_insert(index);
        if (1..self.inputs).contains(known) {
            *known = index;
        }
    }

    fn find(&self, value: &BigUint) -> Option<usize> {
        self.index_of.get(value).copied()
    }

    /// `step` with a difference if `ops` takes one, unless that is missing, and otherwise without.
    fn completed(&self, step: Step, values: &[BigUint], ops: Ops) -> Option<Step> {
        if !ops.takes_difference() || step.is_squaring() || !ops.allows(step.op) {
            return Some(Step { difference: None, ..step });
        }
        let find = || self.find(&distance(&values[step.left], &values[step.right]));
        step.difference.or_else(find).map(|difference| step.with_difference(difference))
    }

    /// The steps of `ops` that make `value` with element `at`.
    fn steps_with(
        &self,
        at: usize,
        operand: &BigUint,
        value: &BigUint,
        ops: Ops,
    ) -> impl Iterator<Item = Step> {
        ops.steps().iter().flat_map(move |&op| {
            op.partners(value, operand).into_iter().flatten().filter_map(move |partner| {
                let other = self.find(&partner.value)?;
                let (left, right) = if partner.is_first { (other, at) } else { (at, other) };
                Some(Step::new(op, left, right))
            })
        })
    }
}

/// Finds a step for each of `values` after the inputs.
pub(crate) fn steps(
    given: &[Given],
    values: &[BigUint],
    ops: Ops,
) -> Result<Vec<Step>, ChainError> {
    let mut earlier = Earlier::new(given, values);
    let mut steps = Vec::with_capacity(values.len() - 1);
    for (index, value) in values.iter().enumerate().skip(1 + given.len()) {
        let number = steps.len() + 1;
        if value.is_zero() {
            return Err(ChainError::NotPositive { step: number });
        }
        let half = value.is_even().then(|| earlier.find(&(value >> 1u8))).flatten();
        // Nearly every step uses a recent element, so a long list takes linear time.
        let candidates =
            || (0..index).rev().flat_map(|at| earlier.steps_with(at, &values[at], value, ops));
        let found = half
            .map(|half| Step::new(Op::Add, half, half))
            .or_else(|| candidates().find_map(|step| earlier.completed(step, values, ops)));
        steps.push(found.ok_or_else(|| {
            let lacking = ops.takes_difference().then(|| candidates().next()).flatten();
            match lacking {
                Some(step) => missing_difference(number, step, values),
                None => ChainError::NoOperands { step: number, value: value.clone(), ops },
            }
        })?);
        earlier.push(value, index);
    }
    Ok(steps)
}

/// `steps`, which make `values`, with a difference just where `ops` takes one.
pub(crate) fn differences(
    given: &[Given],
    values: &[BigUint],
    steps: &[Step],
    ops: Ops,
) -> Result<Vec<Step>, ChainError> {
    let mut earlier = Earlier::new(given, values);
    let complete = |(number, &step): (usize, &Step)| {
        if !ops.allows(step.op) {
            return Err(ChainError::ForbiddenOp { step: number, op: step.op, ops });
        }
        let completed = earlier.completed(step, values, ops);
        earlier.push(&values[given.len() + number], given.len() + number);
        completed.ok_or_else(|| missing_difference(number, step, values))
    };
    (1..).zip(steps).map(complete).collect()
}
