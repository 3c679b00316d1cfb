//! Good chains without proof.

use minchain_core::{BigUint, Given, Limits};
use minchain_sequence::{Effort, Options};

use super::depth::{greedy_multiples, shallowest};
use super::question::draft_of;
use crate::Problem;
use crate::parts::best::Best;
use crate::parts::descent::Descent;
use crate::parts::draft::Draft;
use crate::parts::stock::Stock;

/// Descents are made for targets of this many bits in all, and then only the first kind is tried.
const MOST_BITS: u64 = 1 << 13;
/// A target is divided by so many of the largest roots, each in turn the first.
const MOST_DIVISORS: usize = 4;
/// A target of up to so many bits also gets multiples of one root grafted on top.
const GRAFTED_BITS: u64 = 32;
/// The elements of a chain that have at most so many bits are its dictionary.
const DICTIONARY_BITS: u64 = 12;

/// Offers every guess for a problem that only adds, and whose targets are the least. It ends early at
/// the weight `enough`.
pub(super) fn offer_all<'a>(
    problem: &Problem,
    helps: impl Iterator<Item = &'a Draft>,
    best: &mut Best,
    enough: u64,
    limits: &Limits,
) {
    draft_of(problem, &Vec::new()).iter().for_each(|roots_alone| best.offer(roots_alone));
    best.offer_tidied(&shallowest(problem).0);
    offer_helped(problem, helps, best, limits);
    let bits: u64 = problem.targets.iter().map(BigUint::bits).sum();
    for first in 0..if bits <= MOST_BITS { MOST_DIVISORS } else { 1 } {
        if best.weight() > enough && limits.check().is_ok() {
            divide(problem, first, limits).iter().for_each(|draft| best.offer_tidied(draft));
        }
    }
    if bits <= GRAFTED_BITS && best.weight() > enough {
        graft_on_top(problem, best, limits);
    }
}

/// Under a depth limit, a deep root can only be added near the top. So this offers a few small
/// multiples of one root, each beside a shallow chain for what it leaves of a lone target.
fn graft_on_top(problem: &Problem, best: &mut Best, limits: &Limits) {
    let ([target], Some(limit)) = (&problem.targets[..], problem.max_depth) else { return };
    let mut roots = problem.usable_roots();
    roots.retain(|(index, root)| *index > 0 && root.value < *target && root.depth < limit);
    for (index, root) in roots.into_iter().rev().take(MOST_DIVISORS) {
        let room = BigUint::from(1u8) << (limit - root.depth).min(target.bits() as usize);
        let most = ((target - 1u8) / &root.value).min(room - 1u8);
        let factors =
            (0..MOST_DIVISORS).filter(|&less| most > less.into()).map(|less| &most - less);
        for (factor, spare) in factors.flat_map(|it| [1, 2, 3].map(|spare| (it.clone(), spare))) {
            let rest = [target - &factor * &root.value];
            let options = Options::new().costs(problem.costs).effort(Effort::Quick);
            let options = options.max_depth(limit.saturating_sub(spare));
            let solve =
                |()| minchain_sequence::solve(&rest, &options, &limits.for_side_search()).ok();
            let found = limits.check().ok().and_then(solve);
            if let Some((mut draft, places)) = found.and_then(|it| problem.draft_of(it.chain())) {
                let multiples = [(index, factor), (places[places.len() - 1], 1u8.into())];
                draft.outputs = vec![draft.shallow_sum(&multiples)];
                best.offer_tidied(&draft);
            }
        }
    }
}

/// Offers `helps`, and descents with and without their elements.
pub(super) fn offer_helped<'a>(
    problem: &Problem,
    helps: impl Iterator<Item = &'a Draft>,
    best: &mut Best,
    limits: &Limits,
) {
    let helps: Vec<_> = helps.collect();
    for help in &helps {
        best.offer(help);
        best.offer_tidied(help);
    }
    let bits: u64 = problem.targets.iter().map(BigUint::bits).sum();
    descend(problem, Stock::new(problem), 0, best, limits);
    for help in helps.iter().filter(|_| bits <= MOST_BITS) {
        let mut stock = Stock::new(problem);
        stock.absorb(help);
        let longest = problem.targets.iter().map(BigUint::bits).max().unwrap_or(0);
        for borrowed in [DICTIONARY_BITS.min(longest / 3), longest / 2] {
            descend(problem, stock.clone(), borrowed, best, limits);
        }
    }
}

/// Makes the targets one by one, each from what the others left, and from the elements of `stock`
/// that have at most `borrowed` bits.
fn descend(problem: &Problem, mut stock: Stock, borrowed: u64, best: &mut Best, limits: &Limits) {
    let mut order: Vec<usize> = (0..problem.targets.len()).collect();
    order.sort_by_key(|&place| &problem.targets[place]);
    let roots = problem.roots().len();
    let mut at_hand: Vec<_> =
        (0..stock.len()).filter(|&at| at < roots || stock.value(at).bits() <= borrowed).collect();
    // Each descent sorts what is at hand.
    if order.len() * (at_hand.len() + order.len()) > 1 << 21 {
        return;
    }
    let (mut outputs, limit) = (vec![0; order.len()], stock.limit);
    for place in order {
        let rules = (problem.costs, problem.subtracts());
        let descent = Descent::new(&stock, &at_hand, u64::MAX, rules);
        let Some(ascent) = descent.run(&problem.targets[place], limit, best.weight(), limits)
        else {
            return;
        };
        outputs[place] = ascent.build(&mut stock, limit);
        at_hand.extend(stock.draft.needed(&outputs[place..=place]));
        at_hand.sort_unstable();
        at_hand.dedup();
    }
    best.offer(&stock.finish(&outputs));
}

/// Writes each target as a sum of multiples of the roots, from the largest down but for the `first`
/// few, and runs one chain through the factors backwards. So the multiples share their squarings.
fn divide(problem: &Problem, first: usize, limits: &Limits) -> Option<Draft> {
    let mut draft = problem.draft();
    let mut roots: Vec<(usize, &Given)> = problem.usable_roots();
    roots.reverse();
    let options = Options::new().costs(problem.costs).effort(Effort::Quick);
    for target in &problem.targets {
        let above = roots.partition_point(|(_, root)| root.value > *target);
        let multiples = greedy_multiples(target, &roots[(above + first).min(roots.len() - 1)..]);
        let factors: Vec<_> = multiples.iter().map(|(_, factor)| factor.clone()).collect();
        limits.check().ok()?;
        let found = minchain_sequence::solve(&factors, &options, &limits.for_side_search()).ok()?;
        let places = found.chain().positions(&factors).into_iter().flatten();
        let multiples: Vec<_> = multiples.iter().map(|multiple| multiple.0).zip(places).collect();
        let sum = draft.transposed_sum(&multiples, found.chain().steps());
        draft.outputs.push(sum);
    }
    Some(draft)
}
