//! A set of targets that lie close together.

const WORDS: usize = 32;

/// Some of the [`Self::SPAN`] numbers from a first one on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Targets {
    first: u64,
    words: [u64; WORDS],
}

impl Targets {
    pub(crate) const SPAN: u64 = 64 * WORDS as u64;

    /// `numbers` ascend, and lie within the span of the first.
    pub(crate) fn new(numbers: &[u64]) -> Self {
        let mut targets = Self { first: numbers.first().copied().unwrap_or(0), words: [0; WORDS] };
        numbers.iter().for_each(|&n| targets.insert(n));
        targets
    }

    /// None of the same numbers.
    pub(super) fn emptied(&self) -> Self {
        Self { first: self.first, words: [0; WORDS] }
    }

    /// `n` is within the span.
    #[inline(always)]
    pub(super) fn insert(&mut self, n: u64) {
        let place = (n - self.first) as usize;
        self.words[place / 64] |= 1 << (place % 64);
    }

    pub(crate) fn contains(&self, n: u64) -> bool {
        let place = n.wrapping_sub(self.first);
        place < Self::SPAN && self.words[place as usize / 64] >> (place % 64) & 1 != 0
    }

    /// Keeps those that `other`, which has the same span, holds too.
    pub(super) fn intersect(&mut self, other: &Self) {
        self.words.iter_mut().zip(other.words).for_each(|(ours, theirs)| *ours &= theirs);
    }

    /// The least and the greatest, unless there are none.
    pub(crate) fn ends(&self) -> Option<(u64, u64)> {
        let last = self.words.iter().rposition(|&word| word != 0)?;
        let greatest = self.first + 64 * last as u64 + u64::from(self.words[last].ilog2());
        Some((self.iter().next()?, greatest))
    }

    /// In ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> + '_ {
        self.words.iter().zip(0..).flat_map(move |(&word, index)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let ones = rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros);
            ones.map(move |bit| self.first + 64 * index + u64::from(bit))
        })
    }
}
