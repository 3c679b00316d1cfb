//! The verifier. It knows nothing of any solver, and is the only gate to a [`Chain`](crate::Chain).

use num_bigint::BigUint;
use num_traits::One;

use crate::{Given, MAX_GIVEN, MAX_GIVEN_DEPTH, MAX_STEPS, MAX_VALUE_BITS, Op, Ops, Step};

/// Why something is not a chain. Steps count from 1, and the leading 1 is element 0. So step `i`
/// makes element `i`, plus the number of given powers.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum ChainError {
    #[error("a chain must start with 1")]
    BadStart,
    #[error("step {step} uses element {operand}, which does not come before it")]
    ForwardReference { step: usize, operand: usize },
    #[error("step {step} does not give a positive number")]
    NotPositive { step: usize },
    #[error("step {step} gives {actual}, not {claimed}")]
    WrongValue { step: usize, claimed: BigUint, actual: BigUint },
    #[error("step {step}: {value} is not {} of two earlier elements", ops.results())]
    NoOperands { step: usize, value: BigUint, ops: Ops },
    #[error("step {step} uses `{}`, which {ops} chains do not allow", op.symbol())]
    ForbiddenOp { step: usize, op: Op, ops: Ops },
    #[error("{steps} steps cannot make {values} values")]
    CountMismatch { steps: usize, values: usize },
    #[error("step {step} passes the limit of {MAX_VALUE_BITS} bits for a value in a chain")]
    ValueTooLarge { step: usize },
    #[error("the chain passes the limit of {MAX_STEPS} steps")]
    TooManySteps,
    #[error(
        "step {step} adds {larger} and {smaller}, but their difference {} does not come before it",
        distance(larger, smaller)
    )]
    MissingDifference { step: usize, larger: BigUint, smaller: BigUint },
    #[error("step {step} does not name the difference of its operands")]
    UnnamedDifference { step: usize },
    #[error(
        "step {step} names element {element}, which is not the difference of two terms that it adds"
    )]
    WrongDifference { step: usize, element: usize },
    #[error("step {step} names a difference, which {ops} chains do not take")]
    ForbiddenDifference { step: usize, ops: Ops },
    #[error("element {element} must be the given power {value}")]
    NotGiven { element: usize, value: BigUint },
    #[error(
        "given power {element} must have 1 to {MAX_VALUE_BITS} bits, and a depth of at most {MAX_GIVEN_DEPTH}"
    )]
    BadGiven { element: usize },
    #[error("the chain passes the limit of {MAX_GIVEN} given powers")]
    TooManyGiven,
}

impl ChainError {
    /// Whether the chain is beyond a size limit, and so was not judged at all.
    pub fn is_over_limit(&self) -> bool {
        matches!(self, Self::ValueTooLarge { .. } | Self::TooManySteps | Self::TooManyGiven)
    }

    /// The number of the step to blame, if one is.
    pub fn step(&self) -> Option<usize> {
        match *self {
            Self::ForwardReference { step, .. }
            | Self::NotPositive { step }
            | Self::WrongValue { step, .. }
            | Self::NoOperands { step, .. }
            | Self::ForbiddenOp { step, .. }
            | Self::ValueTooLarge { step }
            | Self::MissingDifference { step, .. }
            | Self::UnnamedDifference { step }
            | Self::WrongDifference { step, .. }
            | Self::ForbiddenDifference { step, .. } => Some(step),
            Self::BadStart
            | Self::CountMismatch { .. }
            | Self::TooManySteps
            | Self::NotGiven { .. }
            | Self::BadGiven { .. }
            | Self::TooManyGiven => None,
        }
    }
}

pub(crate) fn distance(a: &BigUint, b: &BigUint) -> BigUint {
    a.max(b) - a.min(b)
}

pub(crate) fn missing_difference(number: usize, step: Step, values: &[BigUint]) -> ChainError {
    let (a, b) = (&values[step.left], &values[step.right]);
    ChainError::MissingDifference {
        step: number,
        larger: a.max(b).clone(),
        smaller: a.min(b).clone(),
    }
}

/// The value that `step`, which is the `number`th, makes from the elements before it.
fn apply(number: usize, step: Step, earlier: &[BigUint]) -> Result<BigUint, ChainError> {
    let operand = |index: usize| {
        earlier.get(index).ok_or(ChainError::ForwardReference { step: number, operand: index })
    };
    let (left, right) = (operand(step.left)?, operand(step.right)?);
    if let Some(element) = step.difference
        && (*operand(element)? != distance(left, right) || step.op != Op::Add)
    {
        return Err(ChainError::WrongDifference { step: number, element });
    }
    let value = step.op.apply(left, right).ok_or(ChainError::NotPositive { step: number })?;
    if value.bits() > MAX_VALUE_BITS {
        return Err(ChainError::ValueTooLarge { step: number });
    }
    Ok(value)
}

/// Runs `steps` from 1 and `given`, and returns every element.
pub(crate) fn evaluate(given: &[Given], steps: &[Step]) -> Result<Vec<BigUint>, ChainError> {
    check_given(given)?;
    if steps.len() > MAX_STEPS {
        return Err(ChainError::TooManySteps);
    }
    let mut values = Vec::with_capacity(1 + given.len() + steps.len());
    values.push(BigUint::one());
    values.extend(given.iter().map(|power| power.value.clone()));
    for (number, &step) in (1..).zip(steps) {
        values.push(apply(number, step, &values)?);
    }
    Ok(values)
}

/// Checks that `steps` make exactly `values` from 1 and `given`.
pub(crate) fn check(given: &[Given], values: &[BigUint], steps: &[Step]) -> Result<(), ChainError> {
    check_outline(given, values)?;
    if values.len() != 1 + given.len() + steps.len() {
        let values = values.len() - given.len();
        return Err(ChainError::CountMismatch { steps: steps.len(), values });
    }
    for (number, &step) in (1..).zip(steps) {
        let index = given.len() + number;
        let actual = apply(number, step, &values[..index])?;
        if actual != values[index] {
            let claimed = values[index].clone();
            return Err(ChainError::WrongValue { step: number, claimed, actual });
        }
    }
    Ok(())
}

/// Checks the sizes of `values`, and that they start with 1 and `given`.
pub(crate) fn check_outline(given: &[Given], values: &[BigUint]) -> Result<(), ChainError> {
    check_given(given)?;
    if values.len() > 1 + given.len() + MAX_STEPS {
        return Err(ChainError::TooManySteps);
    }
    if let Some(index) = values.iter().position(|value| value.bits() > MAX_VALUE_BITS) {
        return Err(ChainError::ValueTooLarge { step: index.saturating_sub(given.len()) });
    }
    if !values.first().is_some_and(One::is_one) {
        return Err(ChainError::BadStart);
    }
    match (1..).zip(given).find(|&(index, power)| values.get(index) != Some(&power.value)) {
        Some((element, power)) => Err(ChainError::NotGiven { element, value: power.value.clone() }),
        None => Ok(()),
    }
}

fn check_given(given: &[Given]) -> Result<(), ChainError> {
    if given.len() > MAX_GIVEN {
        return Err(ChainError::TooManyGiven);
    }
    let is_sound = |power: &Given| {
        (1..=MAX_VALUE_BITS).contains(&power.value.bits()) && power.depth <= MAX_GIVEN_DEPTH
    };
    match given.iter().position(|power| !is_sound(power)) {
        Some(index) => Err(ChainError::BadGiven { element: index + 1 }),
        None => Ok(()),
    }
}

/// Checks that `steps`, which make `values`, are all of the kind `ops`.
pub(crate) fn check_ops(values: &[BigUint], steps: &[Step], ops: Ops) -> Result<(), ChainError> {
    for (number, &step) in (1..).zip(steps) {
        if !ops.allows(step.op) {
            return Err(ChainError::ForbiddenOp { step: number, op: step.op, ops });
        }
        match (ops.takes_difference() && !step.is_squaring(), step.difference) {
            (true, None) => {
                let difference = distance(&values[step.left], &values[step.right]);
                let earlier = &values[..values.len() - 1 - steps.len() + number];
                return Err(match earlier.contains(&difference) {
                    true => ChainError::UnnamedDifference { step: number },
                    false => missing_difference(number, step, values),
                });
            }
            (false, Some(_)) => return Err(ChainError::ForbiddenDifference { step: number, ops }),
            (true, Some(_)) | (false, None) => {}
        }
    }
    Ok(())
}
