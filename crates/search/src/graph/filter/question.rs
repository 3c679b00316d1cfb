//! All that the completion filter's answer depends on, and which questions answer others.
//!
//! Shifts. A row is a union over chains, and the filter asks only that each weight be in it. Let c
//! stand in a chain of s steps for m, and let t ≤ T. Double t times, follow that chain, and double
//! T − t times more: so c·2^t is in the row (s + T, m·2^T).
//!
//! Now divide each key by some 2^t, with t ≤ T, and allow T steps more. Weights that served the
//! keys, times their 2^t, serve the smaller keys, and lie in one row if the largest has t = T. So
//! when the smaller keys have no weights, the largest weight belongs to no key with t = T. The walk
//! tries the same few additions after every number of doublings, and one scan answers them all.

use crate::graph::walk::Key;

/// A state with more live keys passes untested.
pub(super) const MOST_KEYS: usize = 8;

/// The bits by which the newest key stays ahead of any that is divided by less.
const LEAD: u32 = 3;

/// A set of a question's keys, as one bit for each.
pub(super) type KeySet = u8;

/// Can these keys make the target, with weights that lie in one row?
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Question {
    pub(super) target: u64,
    /// The least that the largest weight can be.
    pub(super) least: u64,
    /// The newest, and then the others in descending order. Zeros follow.
    pub(super) keys: [u64; MOST_KEYS],
    count: u8,
    /// The keys whose weights have a step of their own.
    pub(super) with_own_step: KeySet,
    /// The length of the weights' chain.
    pub(super) steps: u8,
}

impl Question {
    /// `counts_older` says whether keys other than the newest are held to a step of their own.
    #[inline(always)]
    pub(super) fn new(target: u64, keys: &[Key], steps_left: u32, counts_older: bool) -> Self {
        let (count, steps) = (keys.len() as u8, (steps_left + 1 - keys.len() as u32) as u8);
        let mut question = Self { target, count, steps, with_own_step: 1, ..Self::default() };
        for (index, (value, key)) in question.keys.iter_mut().zip(keys).enumerate() {
            *value = key.value;
            question.with_own_step |= u8::from(counts_older & (key.owed > 1)) << index;
        }
        question.with_least()
    }

    /// The question for any target from this one's up to `last`.
    pub(super) fn up_to(self, last: u64) -> Self {
        Self { target: last, ..self }
    }

    #[inline(always)]
    pub(super) fn keys(&self) -> &[u64] {
        &self.keys[..self.count.into()]
    }

    #[inline(always)]
    fn with_least(mut self) -> Self {
        self.least = self.target.div_ceil(self.keys.iter().sum());
        self
    }

    /// How many steps the chain of the weight of `owner` can do without, if it is the largest.
    #[inline(always)]
    pub(super) fn spare_steps(&self, owner: usize) -> u32 {
        (self.with_own_step & !(1 << owner)).count_ones()
    }

    /// The greatest T that is worth a try. A key with fewer factors of 2 grows beside the newest, and
    /// with it the number of rows to scan, so it must stay well below.
    #[inline(always)]
    pub(super) fn most_shift(&self) -> u32 {
        let newest = self.keys[0];
        self.keys()[1..].iter().fold(newest.trailing_zeros(), |most, &key| {
            let twos = key.trailing_zeros();
            let room = (key >> twos).leading_zeros().saturating_sub(newest.leading_zeros() + LEAD);
            most.min(twos.max(room))
        })
    }

    /// The question with T = `shift`, and the keys for which t < T.
    #[inline(always)]
    pub(super) fn shifted(&self, shift: u32) -> (Self, KeySet) {
        let (mut smaller, mut lagging) = (Self { steps: self.steps + shift as u8, ..*self }, 0);
        for index in 0..self.count.into() {
            let twos = self.keys[index].trailing_zeros();
            lagging |= u8::from(twos < shift) << index;
            smaller.keys[index] >>= twos.min(shift);
            // A key that lags may pass those before it.
            for place in (2..=index).rev() {
                if smaller.keys[place] > smaller.keys[place - 1] {
                    smaller.swap_with_previous(place);
                }
            }
        }
        (smaller.with_least(), lagging)
    }

    fn swap_with_previous(&mut self, place: usize) {
        self.keys.swap(place - 1, place);
        let differ = (self.with_own_step >> place ^ self.with_own_step >> (place - 1)) & 1;
        self.with_own_step ^= (3 * differ) << (place - 1);
    }
}
