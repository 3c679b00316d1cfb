//! What the tests share: seeded targets, and a search with no rules.

#![allow(dead_code, reason = "each test file uses a part")]

use std::collections::{BTreeMap, BTreeSet};

use minchain_core::BigUint;
use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) fn seeded(bits: u32, count: usize) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(bits.into());
    (0..count).map(|_| random.random_range(1 << (bits - 1)..=u64::MAX >> (64 - bits))).collect()
}

pub(crate) fn seeded_wide(bits: u64) -> BigUint {
    let mut bytes = vec![0; bits as usize / 8];
    ChaCha8Rng::seed_from_u64(bits).fill_bytes(&mut bytes);
    BigUint::from_bytes_le(&bytes) | BigUint::from(1u8) << (bits - 1)
}

/// Calls `visit` with every ascending chain of up to `steps` steps whose values fit a word.
pub(crate) fn every_chain(steps: usize, star_only: bool, visit: &mut dyn FnMut(&[u64])) {
    fn extend(chain: &mut Vec<u64>, steps: usize, star_only: bool, visit: &mut dyn FnMut(&[u64])) {
        visit(chain);
        if chain.len() > steps {
            return;
        }
        let last = chain[chain.len() - 1];
        let mut children = BTreeSet::new();
        for &a in chain.iter().filter(|&&a| a == last || !star_only) {
            let made = chain.iter().flat_map(|&b| [a.checked_add(b), a.checked_mul(b)]);
            children.extend(made.flatten().filter(|&child| child > last));
        }
        for child in children {
            chain.push(child);
            extend(chain, steps, star_only, visit);
            chain.pop();
        }
    }
    extend(&mut vec![1], steps, star_only, visit);
}

/// The length and the number of shortest chains of every word that needs at most `steps` steps.
pub(crate) fn plain_counts(steps: usize, star_only: bool) -> BTreeMap<u64, (usize, u128)> {
    let mut counts = BTreeMap::new();
    every_chain(steps, star_only, &mut |chain| {
        let length = chain.len() - 1;
        let entry = counts.entry(chain[length]).or_insert((length, 0));
        if length < entry.0 {
            *entry = (length, 0);
        }
        entry.1 += u128::from(length == entry.0);
    });
    counts
}
