//! The least depth, and chains that have it.

use minchain_core::BigUint;

use super::bound;
use super::cover::{Cover, signed_digits};
use super::ring::Ring;
use crate::parts::draft::Draft;
use crate::parts::knapsack::Knapsack;
use crate::{LeastDepth, Problem};

pub(super) fn least(problem: &Problem) -> LeastDepth {
    let (reduced, signed) = (problem.reduced(), problem.with_least_targets());
    let depth_of = |draft: &Draft| draft.tally(&draft.outputs).depth;
    let (draft, is_least) = shallowest(&reduced);
    let attained = depth_of(&draft);
    if problem.subtracts() {
        let attained = attained.min(depth_of(&shallowest(&signed).0));
        return LeastDepth { bound: bound::depth(&signed), attained };
    }
    LeastDepth { bound: if is_least { attained } else { bound::depth(&reduced) }, attained }
}

/// A shallow draft for a problem whose targets are the least, and whether none is shallower.
pub(super) fn shallowest(problem: &Problem) -> (Draft, bool) {
    let has_choice = !problem.given().is_empty()
        || problem.modulus.as_ref().is_some_and(|modulus| bound::mersenne_bits(modulus).is_none());
    if let Some(draft) = (has_choice && !problem.subtracts()).then(|| by_table(problem)).flatten() {
        return (draft, true);
    }
    let mut thrifty = problem.usable_roots();
    thrifty.retain(|(_, root)| root.value.count_ones() >> root.depth.min(63) > 0);
    let sources = has_choice.then(|| bound::shifts(problem).sources);
    let mut draft = problem.draft();
    for (place, target) in problem.targets.iter().enumerate() {
        let mut cover = Cover::new(target);
        cover.take_roots(&thrifty);
        let terms = cover.into_terms().into_iter().map(|term| (term.element, term.at));
        let terms: Vec<_> = terms.map(|(element, at)| draft.shift(element, at)).collect();
        let mut ways = vec![draft.sum(terms)];
        if problem.subtracts() {
            ways.extend(super::terms::sum(&signed_digits(target), &mut draft, 0));
        }
        let source = sources.as_ref().and_then(|sources| sources[place]);
        ways.extend(source.map(|(root, shift)| draft.shift(root, shift)));
        draft.outputs.extend(ways.into_iter().min_by_key(|&way| draft.depth_of(way)));
    }
    (draft, false)
}

/// The shallowest draft, from a table whose leaves are the orbits of the roots.
fn by_table(problem: &Problem) -> Option<Draft> {
    let ring = Ring::new(problem)?;
    let (top, is_modular) = ring.top();
    let (mut leaves, mut terms) = (Vec::new(), Vec::new());
    for root in &ring.roots {
        for (shift, value) in (0u64..).zip(ring.orbit(root.value, usize::MAX)) {
            leaves.push((value, root.depth));
            terms.push((root.index, shift));
        }
    }
    let (knapsack, mut draft) = (Knapsack::new(&leaves, top, is_modular)?, problem.draft());
    for target in &problem.targets {
        let counts = knapsack.counts(u64::try_from(target).ok()?);
        let used = terms.iter().zip(counts).filter(|&(_, count)| count > 0);
        let multiples = used.map(|(&(root, shift), count)| (root, BigUint::from(count) << shift));
        let sum = draft.shallow_sum(&Vec::from_iter(multiples));
        draft.outputs.push(sum);
    }
    Some(draft)
}
