//! The least depth, and a chain that has it.

use std::cmp::Reverse;

use minchain_core::{BigUint, Given};
use num_integer::Integer;

use crate::parts::draft::Draft;
use crate::parts::knapsack::Knapsack;
use crate::parts::long_doublings;
use crate::{LeastDepth, Problem};

pub(super) fn least(problem: &Problem) -> LeastDepth {
    let reduced = problem.reduced();
    let (draft, is_least) = shallowest(&reduced);
    let attained = draft.tally(&draft.outputs).depth;
    if is_least && !problem.subtracts() {
        return LeastDepth { bound: attained, attained };
    }
    // A step at most doubles the largest value. With additions, a root above the target is no use.
    let problem = if problem.subtracts() { problem } else { &reduced };
    let is_ordered = problem.modulus.is_none() && !problem.subtracts();
    let for_target = |target: &BigUint| {
        let roots = problem.roots().iter().filter(|root| !is_ordered || root.value <= *target);
        let depth = |root: &Given| {
            let least = u64::from(problem.least(&root.value) != *target);
            root.depth + long_doublings(&root.value, target).max(least) as usize
        };
        roots.map(depth).min().unwrap_or(0)
    };
    LeastDepth { bound: reduced.targets.iter().map(for_target).max().unwrap_or(0), attained }
}

/// A shallow draft for a problem whose targets are the least, and whether none that only adds is
/// shallower.
pub(super) fn shallowest(problem: &Problem) -> (Draft, bool) {
    let (mut draft, roots) = (problem.draft(), problem.usable_roots());
    let knapsack = knapsack(problem);
    // The roots by the value that they bring for their load, the best first.
    let mut thrifty = roots.clone();
    thrifty.retain(|(index, root)| *index == 0 || root.value.bits() > root.depth as u64);
    let deepest = thrifty.iter().map(|(_, root)| root.depth).max().unwrap_or(0);
    thrifty.sort_by_cached_key(|(_, root)| Reverse(&root.value << (deepest - root.depth)));
    for target in &problem.targets {
        let multiples: Vec<_> = match (&knapsack, u64::try_from(target)) {
            (Some(knapsack), Ok(target)) => {
                let counts = knapsack.counts(target).into_iter().map(BigUint::from);
                roots.iter().map(|root| root.0).zip(counts).collect()
            }
            _ => greedy_multiples(target, &thrifty),
        };
        let sum = draft.shallow_sum(&multiples);
        let given = roots.iter().filter(|(_, root)| root.value == *target).map(|root| root.0);
        let output = given.chain([sum]).min_by_key(|&element| draft.depth_of(element));
        draft.outputs.extend(output);
    }
    (draft, knapsack.is_some())
}

/// `target` as a sum that takes as much as it can of each root in turn. 1 is among them.
pub(super) fn greedy_multiples(
    target: &BigUint,
    roots: &[(usize, &Given)],
) -> Vec<(usize, BigUint)> {
    let (mut rest, mut multiples) = (target.clone(), Vec::new());
    for (index, root) in roots {
        if root.value <= rest {
            let (factor, left) = rest.div_rem(&root.value);
            multiples.push((*index, factor));
            rest = left;
        }
    }
    multiples
}

/// The table for the usable roots, in their order, if it is small enough.
pub(super) fn knapsack(problem: &Problem) -> Option<Knapsack> {
    let top = u64::try_from(problem.modulus.as_ref().or(problem.targets.iter().max())?).ok()?;
    let leaf = |(_, root): (usize, &Given)| {
        (u64::try_from(problem.least(&root.value)).unwrap_or(u64::MAX), root.depth)
    };
    let leaves: Vec<_> = problem.usable_roots().into_iter().map(leaf).collect();
    Knapsack::new(&leaves, top, problem.modulus.is_some())
}
