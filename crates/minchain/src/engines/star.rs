//! Star chains, in which each step uses the element just before it.

use minchain_core::{BigUint, Chain, Op, Step};

use super::method::{Job, Method, Work};
use crate::request::options::{Key, Keys};
use crate::request::{sizes, word};
use crate::{Engine, Error};

pub(super) const STAR: Method = Method {
    names: &[Engine::Auto],
    needs: Keys::of(&[Key::Star]),
    has_rounds: true,
    guess: Some(guess),
    proves: |_, _| Some(sizes::PROVED_STAR_BITS),
    prove: Some(prove),
    all: Some(|request, n, limits, visit| Ok(request.solvers.stars.all(n, limits, visit)?)),
    count: Some(|request, n, limits| Ok(request.solvers.stars.count(n, limits)?)),
    ..Method::NONE
};

fn guess(job: &mut Job, _: Work) -> Result<(), Error> {
    job.best.offer(window_chain(job.target())?);
    Ok(())
}

fn prove(job: &mut Job) -> Result<(), Error> {
    let (stars, known) = (&job.request().solvers.stars, window_chain(job.target())?);
    job.hear_shortest(&stars.find(word(job.target())?, Some(known), job.limits())?);
    Ok(())
}

/// The sliding-window method, at its best width, with every step a star step.
fn window_chain(target: &BigUint) -> Result<Chain, Error> {
    let widths = 1..target.bits().min(11);
    let steps = widths.map(|width| steps(target, width)).min_by_key(Vec::len).unwrap_or_default();
    Ok(Chain::from_steps(steps)?)
}

/// The table is 1, 2, 3, 5, …, 2^width − 1. A star chain must go on from its last entry, so the
/// first window is one bit wider than the others, and is reached from there.
fn steps(target: &BigUint, width: u64) -> Vec<Step> {
    let bits = |low: u64, end: u64| {
        (low..end).rev().fold(0, |sum, bit| 2 * sum + usize::from(target.bit(bit)))
    };
    let index_of = |odd: usize| if odd == 1 { 0 } else { odd / 2 + 1 };
    // For each step, the element that is added to the latest one; none for a doubling.
    let mut addends: Vec<Option<usize>> = Vec::new();
    let largest = (1 << width) - 1;
    if width > 1 {
        addends.extend([None, Some(0)]);
        addends.extend((5..=largest).step_by(2).map(|_| Some(1)));
    }
    let mut end = target.bits() - (width + 1);
    let first = bits(end, target.bits());
    addends.push(Some(index_of((first & !1) - largest)));
    addends.extend((first & 1 == 1).then_some(Some(0)));
    while let Some(top) = (0..end).rfind(|&bit| target.bit(bit)) {
        let low =
            ((top + 1).saturating_sub(width)..top).find(|&bit| target.bit(bit)).unwrap_or(top);
        addends.extend((low..end).map(|_| None).chain([Some(index_of(bits(low, top + 1)))]));
        end = low;
    }
    addends.extend((0..end).map(|_| None));
    let step = |(latest, addend): (usize, Option<usize>)| {
        Step::new(Op::Add, latest, addend.unwrap_or(latest))
    };
    addends.into_iter().enumerate().map(step).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_makes_an_ascending_star_chain() {
        let large = BigUint::from(3u8).pow(160);
        for target in (2..300u32).map(BigUint::from).chain([large.clone()]) {
            for width in 1..target.bits().min(7) {
                let chain = Chain::from_steps(steps(&target, width)).unwrap();
                assert_eq!(chain.target(), &target);
                assert!(chain.steps().iter().enumerate().all(|(index, step)| step.left == index));
            }
        }
        let length = window_chain(&large).unwrap().length() as u64;
        assert!(length < minchain_bounds::binary_bound(&large) - 40);
    }
}
