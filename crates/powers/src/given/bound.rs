//! Lower bounds on the weight that need no search.

use minchain_bounds::{Floor, nonzero_digits};
use minchain_core::BigUint;

use crate::Problem;
use crate::parts::{doublings, long_doublings};

/// No chain for `problem` weighs less.
pub(super) fn weight(problem: &Problem) -> u64 {
    // With additions, lesser exponents of the same residues serve in the same steps.
    let problem =
        &if problem.subtracts() { problem.with_least_targets() } else { problem.reduced() };
    let roots: Vec<&BigUint> = problem.usable_roots().iter().map(|(_, root)| &root.value).collect();
    let mut residues: Vec<_> = roots.iter().map(|root| problem.least(root)).collect();
    residues.sort_unstable();
    let mut missing = problem.targets.clone();
    missing.retain(|target| residues.binary_search(target).is_err());
    missing.sort_unstable();
    missing.dedup();
    let Some(largest) = missing.last() else { return 0 };
    let (mul, square) = (problem.costs.mul_weight(), problem.costs.square_weight());
    let is_ordered = problem.modulus.is_none() && !problem.subtracts();
    let useful =
        if is_ordered { &roots[..roots.partition_point(|root| *root < largest)] } else { &roots };
    let steps = match is_ordered {
        true => ascending_steps(&missing, useful),
        // A step at most doubles the largest value, and meets at most one target.
        false => long_doublings(useful[useful.len() - 1], largest).max(missing.len() as u64),
    };
    if problem.modulus.is_some() {
        return steps * mul.min(square);
    }
    // A squaring keeps the number of nonzero digits, and another step at most doubles it.
    let digits = |value: &BigUint| nonzero_digits(value, problem.ops);
    let at_hand = useful.iter().map(|root| digits(root)).max().unwrap_or(1);
    let multiplications = doublings(at_hand, missing.iter().map(digits).max().unwrap_or(1));
    let direct = multiplications * mul + steps.saturating_sub(multiplications) * mul.min(square);
    // The binary method for each root would turn the chain into one from 1 alone. A value that both
    // make may turn a multiplication into a squaring, which must then be no dearer.
    let binary = |root: &&BigUint| (root.bits() - 1) * square + (root.count_ones() - 1) * mul;
    let saved = useful.iter().map(binary).fold(0, u64::saturating_add);
    let from_one = Floor::for_all(&missing, problem.ops, problem.costs).weight(0);
    if square <= mul { direct.max(from_one.saturating_sub(saved)) } else { direct }
}

/// The steps that make the values from above one target to the next start from the largest element
/// below those, or from a root among them.
fn ascending_steps(targets: &[BigUint], roots: &[&BigUint]) -> u64 {
    let previous = [roots[0]].into_iter().chain(targets);
    let between = |(target, previous): (&BigUint, &BigUint)| {
        let root = roots[roots.partition_point(|root| *root < target) - 1];
        long_doublings(root.max(previous), target)
    };
    targets.iter().zip(previous).map(between).sum()
}
