//! Runs a chain on the caller's own values.

use minchain::Solution;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use crate::arguments::items;
use crate::errors::bad_input;

type Value<'py> = Bound<'py, PyAny>;

pub(crate) struct Operations<'py> {
    pub(crate) mul: Value<'py>,
    pub(crate) square: Option<Value<'py>>,
    pub(crate) div: Option<Value<'py>>,
}

/// The power of `x` for each of the solution's exponents. It runs only the steps that they need, and
/// lets go of each value after its last use, since one may be a ciphertext of many megabytes.
pub(crate) fn powers<'py>(
    solution: &Solution,
    x: Value<'py>,
    given: Option<Value<'py>>,
    operations: &Operations<'py>,
) -> PyResult<Vec<Value<'py>>> {
    let chain = solution.chain();
    let outputs: Vec<usize> = chain.positions(solution.exponents()).into_iter().flatten().collect();
    let mut uses = vec![0usize; chain.values().len()];
    outputs.iter().for_each(|&output| uses[output] += 1);
    for (index, step) in chain.indexed_steps().rev() {
        if uses[index] > 0 {
            step.operands().for_each(|operand| uses[operand] += 1);
        }
    }
    let steps: Vec<_> = chain.indexed_steps().filter(|&(index, _)| uses[index] > 0).collect();
    if steps.iter().any(|(_, step)| !step.op.acts_on_powers()) {
        return Err(bad_input("a product of two exponents is not one operation on powers of x"));
    }
    if operations.div.is_none() && steps.iter().any(|(_, step)| step.op.divides_powers()) {
        return Err(bad_input("the chain subtracts, so it needs `div`"));
    }
    if operations.square.is_none() && solution.ops().takes_difference() {
        return Err(bad_input(
            "a doubling has no difference for `mul`, so the chain needs `square`",
        ));
    }

    let mut values = inputs(solution, x, given, &uses)?;
    values.resize(uses.len(), None);
    for (index, step) in steps {
        let value = |at: usize| values[at].clone();
        let (left, right) = (value(step.left), value(step.right));
        let made = match (&operations.square, &operations.div, step.difference) {
            (Some(square), ..) if step.is_squaring() => square.call1((left,)),
            (_, Some(div), _) if step.op.divides_powers() => div.call1((left, right)),
            (.., Some(difference)) => operations.mul.call1((left, right, value(difference))),
            (.., None) => operations.mul.call1((left, right)),
        }?;
        made.py().check_signals()?;
        values[index] = Some(made);
        for operand in step.operands() {
            uses[operand] -= 1;
            values[operand].take_if(|_| uses[operand] == 0);
        }
    }
    Ok(outputs.into_iter().filter_map(|output| values[output].clone()).collect())
}

/// x, and those of the given powers that have `uses`.
fn inputs<'py>(
    solution: &Solution,
    x: Value<'py>,
    given: Option<Value<'py>>,
    uses: &[usize],
) -> PyResult<Vec<Option<Value<'py>>>> {
    let powers = solution.chain().given();
    let mut values = vec![Some(x)];
    match given {
        Some(by_exponent) if by_exponent.cast::<PyMapping>().is_ok() => {
            for (power, &uses) in powers.iter().zip(&uses[1..]) {
                if uses > 0 && !by_exponent.contains(&power.value)? {
                    return Err(bad_input(format!("`given` lacks x^{}", power.value)));
                }
                values.push((uses > 0).then(|| by_exponent.get_item(&power.value)).transpose()?);
            }
        }
        Some(in_order) => {
            for value in items(&in_order, "given is a list or a dict")?.take(powers.len() + 1) {
                values.push(Some(value?));
            }
        }
        None => {}
    }
    match values.len() == 1 + powers.len() {
        true => Ok(values),
        false => {
            Err(bad_input(format!("`given` must hold the chain's {} given powers", powers.len())))
        }
    }
}
