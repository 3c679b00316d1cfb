//! Costs, depth limits and moduli: what the facade proves, against the plain search.

use anyhow::{Result, ensure};
use minchain::Request;
use minchain_core::{Chain, Costs, Limits};
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use super::plain::{ANY_DEPTH, PlainSearch};

/// The weights of a multiplication and a squaring, on both sides of each ratio at which one of the
/// search's exchanges stops paying.
const WEIGHTS: [(u64, u64); 10] =
    [(1, 1), (5, 4), (2, 1), (3, 1), (20, 1), (5, 6), (2, 3), (1, 2), (2, 5), (1, 4)];
/// Every target up to here is checked. Above it, each octave gets as many as the one below it.
const DENSE: u32 = 1 << 6;

/// One request, whose target is an exponent modulo `modulus` if there is one.
#[derive(Clone, Copy, Debug)]
struct Case {
    target: u32,
    max_depth: Option<u8>,
    modulus: Option<u32>,
}

/// Targets of up to `bits` bits, at any depth.
pub(super) fn costs(bits: u32) -> Result<usize> {
    check(|_| targets(bits).map(|target| Case { target, max_depth: None, modulus: None }).collect())
}

/// Targets of up to `bits` bits, at each of the three least depths. Where squarings are dear, the
/// proofs are far slower, and the targets a bit or two shorter.
pub(super) fn depths(bits: u32) -> Result<usize> {
    check(|(mul, square)| {
        let bits = bits - u32::from(square > mul) - u32::from(square > 2 * mul);
        let with_depths = |target: u32| {
            let least = target.next_power_of_two().ilog2() as u8;
            (least..least + 3).map(move |depth| Case {
                target,
                max_depth: Some(depth),
                modulus: None,
            })
        };
        targets(bits).flat_map(with_depths).collect()
    })
}

/// Moduli of up to `bits` bits, each with a seeded target, and every third with a depth limit.
/// Cheap squarings reach far larger exponents, so those all get a limit.
pub(super) fn moduli(bits: u32) -> Result<usize> {
    check(|(mul, square)| {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(100 * mul + square);
        let with_target = |modulus: u32| {
            let target = random.random_range(1..modulus);
            let depth = target.next_power_of_two().ilog2() + random.random_range(0..3);
            let has_limit = 2 * square < mul || random.random_ratio(1, 3);
            Case { target, max_depth: has_limit.then_some(depth as u8), modulus: Some(modulus) }
        };
        targets(bits - u32::from(square > 2 * mul)).skip(1).map(with_target).collect()
    })
}

/// In ascending order, from 1.
fn targets(bits: u32) -> impl Iterator<Item = u32> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    (1..1 << bits)
        .filter(move |&n: &u32| random.random_ratio(DENSE.min(1 << n.ilog2()), 1 << n.ilog2()))
}

/// Checks the `cases` for each pair of weights, and says how many they were.
fn check(cases: impl Fn((u64, u64)) -> Vec<Case> + Sync) -> Result<usize> {
    let counts = WEIGHTS.par_iter().map(|&(mul, square)| {
        let (mut plain, cases) = (PlainSearch::new(mul, square), cases((mul, square)));
        let request = Request::new().exact(true).costs(Costs::new(mul.into(), square.into())?);
        for &case in &cases {
            let context = format!("{case:?}, at weights of {mul} and {square}");
            check_case(case, request.clone(), (mul, square), &mut plain)
                .map_err(|error| error.context(context))?;
        }
        Ok(cases.len())
    });
    counts.sum()
}

fn check_case(
    Case { target, max_depth, modulus }: Case,
    request: Request,
    (mul, square): (u64, u64),
    plain: &mut PlainSearch,
) -> Result<()> {
    let request = max_depth.map(usize::from).into_iter().fold(request, Request::max_depth);
    let request = modulus.into_iter().fold(request, Request::modulo);
    let solution = request.find(target, &Limits::default())?;
    ensure!(solution.is_optimal(), "there is no proof");
    let (end, weight, depth) = measure(solution.chain(), mul, square)?;
    let max_depth = max_depth.unwrap_or(ANY_DEPTH);
    let stride = modulus.unwrap_or(u32::MAX);
    ensure!(end % u64::from(stride) == u64::from(target), "the chain ends at {end}");
    ensure!(depth <= max_depth.into(), "the chain has depth {depth}");
    let Some(budget) = weight.checked_sub(1) else { return Ok(()) };
    // No element of depth d is above 2^d, and each level takes a step.
    let levels = (budget / mul.min(square)).min(max_depth.into());
    let most = if modulus.is_some() { most_value(levels, budget, (mul, square)) } else { target };
    for exponent in (target..=most).step_by(stride as usize) {
        ensure!(!plain.makes(exponent, max_depth, budget), "{exponent} weighs less than {weight}");
    }
    // This shows that the plain search does find chains.
    let is_found = u32::try_from(end).is_ok_and(|end| plain.makes(end, max_depth, weight));
    ensure!(is_found, "the plain search misses {}", solution.chain());
    Ok(())
}

/// No chain within `levels` and `budget` ends above this. By Knuth's Theorem 4.6.3A, d doublings and
/// f other steps reach at most 2^(d − 1) · F(f + 3), where F are the Fibonacci numbers.
fn most_value(levels: u64, budget: u64, (mul, square): (u64, u64)) -> u32 {
    let with_squarings = |squarings: u64| {
        let products = 0..(budget - squarings * square) / mul;
        let fibonacci = products.fold((2u64, 1), |(a, b), _| (a.saturating_add(b), a)).0;
        fibonacci.saturating_mul(1 << (squarings - 1).min(32))
    };
    let most = (1..=budget / square).map(with_squarings).max().unwrap_or(1);
    most.min(1 << levels.min(31)) as u32
}

/// The end, weight and depth of `chain`, worked out afresh from its steps.
fn measure(chain: &Chain, mul: u64, square: u64) -> Result<(u64, u64, u64)> {
    let (mut elements, mut weight) = (vec![(1u64, 0u64)], 0);
    for step in chain.steps() {
        let ((a, a_depth), (b, b_depth)) = (elements[step.left], elements[step.right]);
        weight += if a == b { square } else { mul };
        elements.push((a + b, 1 + a_depth.max(b_depth)));
    }
    let (end, depth) = elements[elements.len() - 1];
    ensure!(*chain.target() == end.into(), "the chain's steps end at {end}");
    Ok((end, weight, depth))
}
