//! Targets, options and checks that the tests share.

use std::collections::HashSet;

use minchain_core::{BigUint, CancelToken, Costs, Limits, Solution};
use minchain_heuristic::{Effort, Options, search};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::RngCore;

pub(crate) fn minimal() -> Options {
    Options::default().with_effort(Effort::Minimal)
}

pub(crate) fn quick() -> Options {
    Options::default().with_effort(Effort::Quick)
}

pub(crate) fn costs(square: &str) -> Costs {
    Costs::new(1.into(), square.parse().unwrap()).unwrap()
}

pub(crate) fn power(exponent: u64) -> BigUint {
    BigUint::from(1u8) << exponent
}

pub(crate) fn random_bits(random: &mut ChaCha8Rng, bits: u64) -> BigUint {
    let words = (0..bits.div_ceil(32)).map(|_| random.next_u32()).collect();
    (BigUint::new(words) % power(bits)) | power(bits - 1)
}

/// Runs, gaps, repeated blocks and noise, one after another.
pub(crate) fn patchwork(random: &mut ChaCha8Rng) -> BigUint {
    let mut target = BigUint::ZERO;
    for _ in 0..=random.next_u32() % 4 {
        let (period, copies) = match random.next_u32() % 4 {
            0 => (1, 200),
            1 => (1 + random.next_u64() % 9, 40),
            _ => (1 + random.next_u64() % 90, 4),
        };
        let block = random_bits(random, period);
        target <<= [0, 0, 1, 70][random.next_u32() as usize % 4];
        for _ in 0..=random.next_u32() % copies {
            target = (target << period) + &block;
        }
    }
    target << (random.next_u32() % 3)
}

/// Searches, and checks that the chain ends in the target without a dead or repeated step.
pub(crate) fn checked(target: &BigUint, options: Options, limits: &Limits) -> Solution {
    let solution = search(target, &options, limits).unwrap_or_else(|e| panic!("{target:#x}: {e}"));
    let chain = solution.chain();
    assert_eq!(chain.target(), target);
    assert_eq!(chain.values().iter().collect::<HashSet<_>>().len(), chain.length() + 1);
    let used: HashSet<_> = chain.steps().iter().flat_map(|step| [step.left, step.right]).collect();
    assert_eq!(used.len(), chain.length(), "{target:#x} has a dead step");
    solution
}

pub(crate) fn solve(target: &BigUint, options: Options) -> Solution {
    checked(target, options, &Limits::default())
}

/// Limits that cancel the search once it has a chain of its own.
pub(crate) fn until_first_chain() -> Limits {
    let token = CancelToken::default();
    Limits::default().with_cancel(token.clone()).with_progress(move |_| token.cancel())
}
