//! Star chains for the lengths of runs, from which a dictionary's repeats are lifted.

use super::random::Random;

/// The best of `tries` random star chains for `top`: short, and with few of its elements adding
/// up to each of `runs`.
pub(super) fn chain(top: usize, runs: &[usize], tries: usize, random: &mut Random) -> Vec<usize> {
    let (mut best, mut chain) = ((usize::MAX, Vec::new()), Vec::new());
    for _ in 0..tries.clamp(1, top * top) {
        let partner = if random.one_in(2) { *random.pick(runs) % top } else { 0 };
        chain.clear();
        chain.push(1);
        extend(&mut chain, top, partner, random);
        let steps = chain.len() + terms(&chain, runs);
        // One more repeat needs no doublings of its own, as it shares those that shift the top.
        chain.push(top + if random.one_in(2) { top } else { *random.pick(&chain) });
        let extended = chain.len() + terms(&chain, runs);
        chain.truncate(chain.len() - usize::from(steps <= extended));
        if steps.min(extended) < best.0 {
            best = (steps.min(extended), chain.clone());
        }
    }
    best.1
}

/// Extends `chain` to `factor` times its last element, by way of `partner` times that element, as
/// the continued fraction of their ratio directs. A `partner` below 2 leaves the choice to chance.
fn extend(chain: &mut Vec<usize>, factor: usize, partner: usize, random: &mut Random) {
    let unit = chain[chain.len() - 1];
    if factor <= 3 {
        chain.extend((2..=factor).map(|multiple| multiple * unit));
        return;
    }
    let partner = if partner < 2 { 2 + random.below(factor / 2 - 1) } else { partner };
    extend(chain, partner, factor % partner, random);
    extend(chain, factor / partner, 0, random);
    if !factor.is_multiple_of(partner) {
        chain.push(factor * unit);
    }
}

/// How many elements of `chain` the `runs` take, the largest first.
fn terms(chain: &[usize], runs: &[usize]) -> usize {
    let terms = |&run: &usize| {
        let take = |(count, rest): (usize, usize), &element: &usize| {
            if element > rest { (count, rest) } else { (count + rest / element, rest % element) }
        };
        chain.iter().rev().fold((0, run), take).0
    };
    runs.iter().map(terms).sum()
}
