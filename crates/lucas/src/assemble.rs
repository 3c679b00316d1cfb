//! From a set of values to a chain.

use std::cmp::Reverse;

use minchain_core::{BigUint, Chain, ChainError, Costs, Op, Step};

/// Orders chains from the best: by cost, and then by the most doublings.
pub(crate) fn rank(chain: &Chain, costs: Costs) -> (u64, Reverse<usize>) {
    (costs.weight(chain), Reverse(chain.squarings()))
}

/// Which step makes a value that is both a double and a sum.
#[derive(Clone, Copy)]
pub(crate) enum Prefer<'a> {
    Cheap(Costs),
    /// The shallower step, and between equals the cheaper.
    Shallow(Costs),
    /// A doubling for just these values, which ascend.
    Doubling(&'a [BigUint]),
}

/// The ascending chain of `values`, each of which some Lucas step must make from the others. The
/// verifier refuses it otherwise.
pub(crate) fn assemble(mut values: Vec<BigUint>, prefer: Prefer) -> Result<Chain, ChainError> {
    values.sort_unstable();
    values.dedup();
    let (mut steps, mut depths) = (Vec::with_capacity(values.len()), vec![0usize]);
    for (index, value) in values.iter().enumerate().skip(1) {
        let find = |wanted: &BigUint| values[..index].binary_search(wanted).ok();
        let depth = |step: &Step| 1 + step.operands().map(|it| depths[it]).fold(0, usize::max);
        let half: BigUint = value >> 1;
        let doubling = find(&half).filter(|_| !value.bit(0)).map(|it| Step::new(Op::Add, it, it));
        let larger = (0..index).rev().take_while(|&left| values[left] > half);
        let additions = larger.filter_map(|left| {
            let right = find(&(value - &values[left]))?;
            let difference = find(&(&values[left] - &values[right]))?;
            Some(Step::new(Op::Add, left, right).with_difference(difference))
        });
        let step = match (doubling, additions.min_by_key(depth)) {
            (Some(doubling), Some(addition)) => {
                let is_dear = |costs: Costs| costs.square_weight() > costs.mul_weight();
                let doubles = match prefer {
                    Prefer::Cheap(costs) => !is_dear(costs),
                    Prefer::Shallow(costs) => {
                        (depth(&doubling), is_dear(costs)) <= (depth(&addition), false)
                    }
                    Prefer::Doubling(doubles) => doubles.binary_search(value).is_ok(),
                };
                if doubles { doubling } else { addition }
            }
            (doubling, addition) => doubling.or(addition).unwrap_or(Step::new(Op::Add, 0, 0)),
        };
        depths.push(depth(&step));
        steps.push(step);
    }
    Chain::new(values, steps)
}

/// As [`assemble`], for small values.
pub(crate) fn assemble_small(values: &[u64], prefer: Prefer) -> Result<Chain, ChainError> {
    assemble(values.iter().map(|&value| value.into()).collect(), prefer)
}

/// `chain` without the elements that none of `targets`, which ascend, needs.
pub(crate) fn trim(chain: Chain, targets: &[BigUint]) -> Result<Chain, ChainError> {
    let is_target = |value| targets.binary_search(value).is_ok();
    let mut needed: Vec<bool> = chain.values().iter().map(is_target).collect();
    needed[0] = true;
    for (index, step) in chain.indexed_steps().rev() {
        if needed[index] {
            step.operands().for_each(|operand| needed[operand] = true);
        }
    }
    if !needed.contains(&false) {
        return Ok(chain);
    }
    let kept: Vec<usize> = (0..needed.len()).filter(|&index| needed[index]).collect();
    let place = |index| kept.partition_point(|&other| other < index);
    let steps = kept[1..].iter().map(|&index| chain.steps()[index - 1].renumbered(place));
    Chain::from_steps(steps.collect())
}

/// Whether each of the ascending `values` after the leading 1 is a Lucas step from those before.
pub(crate) fn is_lucas(values: &[u64]) -> bool {
    let holds = |part: &[u64], value| part.iter().rev().find(|&&it| it <= value) == Some(&value);
    values.first() == Some(&1)
        && (1..values.len()).all(|index| {
            let (before, z) = (&values[..index], values[index]);
            let mut larger = before.iter().rev().take_while(|&&x| 2 * x >= z);
            larger.any(|&x| 2 * x == z || holds(before, z - x) && holds(before, 2 * x - z))
        })
}
