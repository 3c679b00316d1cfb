//! Ways to cover the one bits of an exponent with terms.

use std::cmp::Reverse;

use minchain_core::{BigUint, Given};
use rustc_hash::FxHashMap;

use super::terms::Term;
use crate::parts::draft::Draft;

/// Given powers are tried at so many places in all.
const MOST_TRIES: u64 = 1 << 26;

/// The terms of one exponent so far, and the bits that they leave.
#[derive(Clone)]
pub(super) struct Cover {
    pub(super) rest: BigUint,
    terms: Vec<Term>,
}

impl Cover {
    pub(super) fn new(exponent: &BigUint) -> Self {
        Self { rest: exponent.clone(), terms: Vec::new() }
    }

    /// Takes a term whose bits are all set, and lie within `bits` of `at`.
    pub(super) fn take(&mut self, element: usize, at: u64, bits: impl IntoIterator<Item = u64>) {
        bits.into_iter().for_each(|bit| self.rest.set_bit(at + bit, false));
        self.terms.push(Term::new(element, at));
    }

    /// Takes `roots` wherever their bits are set, those with the most ones first.
    pub(super) fn take_roots(&mut self, roots: &[(usize, &Given)]) {
        let mut roots = roots.to_vec();
        roots.retain(|(_, root)| root.value.count_ones() > 1);
        roots.sort_by_key(|(_, root)| Reverse(root.value.count_ones()));
        let mut tries = 0;
        for (index, root) in roots {
            let ones: Vec<_> =
                (0..root.value.bits()).rev().filter(|&it| root.value.bit(it)).collect();
            for at in (0..self.rest.bits().saturating_sub(ones[0])).rev() {
                let set = ones.iter().take_while(|&bit| self.rest.bit(at + bit)).count();
                tries += 1 + set as u64;
                if set == ones.len() {
                    self.take(index, at, ones.iter().copied());
                } else if tries > MOST_TRIES {
                    return;
                }
            }
        }
    }

    /// Takes sliding windows of at most `width` bits, from the top. `digits` holds those made so far.
    pub(super) fn take_windows(
        &mut self,
        width: u64,
        digits: &mut FxHashMap<u64, usize>,
        draft: &mut Draft,
    ) {
        while let Some(top) = self.rest.bits().checked_sub(1) {
            let ones: Vec<_> =
                ((top + 1).saturating_sub(width)..top).filter(|&it| self.rest.bit(it)).collect();
            let (mut digit, mut element, mut at) = (1, 0, top);
            // A digit is made from the one that lacks its lowest one bit.
            for &bit in ones.iter().rev() {
                digit = digit << (at - bit) | 1;
                element = *digits.entry(digit).or_insert_with(|| {
                    let shifted = draft.shift(element, at - bit);
                    draft.add(shifted, 0)
                });
                at = bit;
            }
            self.take(element, at, ones.iter().chain([&top]).map(|bit| bit - at));
        }
    }

    /// The terms in ascending order, with one for each bit that is left.
    pub(super) fn into_terms(mut self) -> Vec<Term> {
        let ones = (0..self.rest.bits()).filter(|&bit| self.rest.bit(bit));
        self.terms.extend(ones.map(|bit| Term::new(0, bit)));
        self.terms.sort_unstable();
        self.terms
    }
}

/// The digits of the non-adjacent form of `exponent`, in ascending order.
pub(super) fn signed_digits(exponent: &BigUint) -> Vec<Term> {
    let triple = exponent * 3u8;
    let differing = (1..triple.bits()).filter(|&bit| triple.bit(bit) != exponent.bit(bit));
    differing.map(|bit| Term { is_negative: exponent.bit(bit), ..Term::new(0, bit - 1) }).collect()
}
