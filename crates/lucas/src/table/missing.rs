//! A set of numbers that lie close together.

use std::ops::Range;

/// One bit for each number of a range.
#[derive(Clone)]
pub(super) struct Missing {
    first: u64,
    /// The last word stays zero, and stands for every number outside the range.
    words: Vec<u64>,
}

impl Missing {
    /// The set of `numbers`, which lie in `range`.
    pub(super) fn new(range: Range<u64>, numbers: impl Iterator<Item = u64>) -> Self {
        let mut words = vec![0; (range.end - range.start).div_ceil(64) as usize + 1];
        for offset in numbers.map(|number| number - range.start) {
            words[(offset / 64) as usize] |= 1 << (offset % 64);
        }
        Self { first: range.start, words }
    }

    /// It has no branch, since the join could not predict one.
    #[inline(always)]
    pub(super) fn contains(&self, number: u64) -> bool {
        let offset = number.wrapping_sub(self.first);
        let word = (offset / 64).min(self.words.len() as u64 - 1);
        self.words[word as usize] >> (offset % 64) & 1 != 0
    }

    pub(super) fn remove(&mut self, number: u64) {
        let offset = number.wrapping_sub(self.first);
        if let Some(word) = usize::try_from(offset / 64).ok().and_then(|at| self.words.get_mut(at))
        {
            *word &= !(1 << (offset % 64));
        }
    }

    /// The numbers from `least` on, ascending.
    pub(super) fn from(&self, least: u64) -> impl Iterator<Item = u64> + '_ {
        let skipped = (least.saturating_sub(self.first) / 64) as usize;
        let numbers = self.words.iter().enumerate().skip(skipped).flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let start = self.first + 64 * index as u64;
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| start + u64::from(rest.trailing_zeros()))
        });
        numbers.skip_while(move |&number| number < least)
    }
}
