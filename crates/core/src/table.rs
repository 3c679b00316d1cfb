//! Lengths for a whole range of targets.

use std::ops::RangeInclusive;

use crate::Stop;

/// The proved lengths of shortest chains for the targets of a range, at one byte each, or for its
/// primes alone, at about three.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LengthTable {
    first: u64,
    lengths: Vec<u8>,
    stop: Stop,
    primes: Option<Primes>,
}

/// Ascending numbers that lie close together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Primes {
    /// Every [`STRIDE`]th number.
    marks: Vec<u64>,
    /// How far each number is past the mark before it.
    offsets: Vec<u16>,
}

const STRIDE: usize = 32;
/// Keeps an offset within 16 bits. Below 2^64, primes are at most 1,550 apart.
const MAX_GAP: u64 = 2_048;

impl Primes {
    fn at(&self, index: usize) -> u64 {
        self.marks[index / STRIDE] + u64::from(self.offsets[index])
    }

    fn index_of(&self, number: u64) -> Option<usize> {
        let block = self.marks.partition_point(|&mark| mark <= number).checked_sub(1)?;
        let mut indices = (block * STRIDE..self.offsets.len()).take(STRIDE);
        indices.find(|&index| self.at(index) == number)
    }
}

impl LengthTable {
    /// Marks a length that a stopped search did not prove.
    pub const UNKNOWN: u8 = u8::MAX;

    /// A table in which `lengths[i]` belongs to `first + i`. `stop` says why any are unknown.
    pub fn new(first: u64, lengths: Vec<u8>, stop: Stop) -> Self {
        let stop = match stop {
            _ if !lengths.contains(&Self::UNKNOWN) => Stop::Proved,
            Stop::Proved => Stop::Effort,
            other => other,
        };
        Self { first, lengths, stop, primes: None }
    }

    /// A table of the primes from `first` on, in which `lengths[i]` belongs to the `i`th of `primes`.
    /// There is none unless they ascend as primes do, and are as many as `lengths`.
    pub fn of_primes(
        first: u64,
        primes: impl IntoIterator<Item = u64>,
        lengths: Vec<u8>,
        stop: Stop,
    ) -> Option<Self> {
        let mut listed = Primes { marks: Vec::new(), offsets: Vec::with_capacity(lengths.len()) };
        let mut least = first;
        for (index, prime) in primes.into_iter().enumerate() {
            if prime < least || index == lengths.len() || prime - least >= MAX_GAP {
                return None;
            }
            least = prime.checked_add(1)?;
            listed.marks.extend(index.is_multiple_of(STRIDE).then_some(prime));
            listed.offsets.push((prime - listed.marks[index / STRIDE]) as u16);
        }
        let is_whole = listed.offsets.len() == lengths.len();
        is_whole.then(|| Self { primes: Some(listed), ..Self::new(first, lengths, stop) })
    }

    /// Whether the table holds only the primes of its range.
    pub fn is_of_primes(&self) -> bool {
        self.primes.is_some()
    }

    /// The target that `lengths()[index]` belongs to.
    pub fn target_at(&self, index: usize) -> Option<u64> {
        match &self.primes {
            _ if index >= self.lengths.len() => None,
            Some(primes) => Some(primes.at(index)),
            None => self.first.checked_add(index as u64),
        }
    }

    /// How many of the table's targets are at most `last`.
    pub fn count_up_to(&self, last: u64) -> usize {
        let (mut low, mut high) = (0, self.lengths.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.target_at(middle).is_some_and(|target| target <= last) {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        low
    }

    /// The part of the table whose targets are in `range`.
    #[must_use]
    pub fn slice(&self, range: RangeInclusive<u64>) -> Self {
        let start = range.start().checked_sub(1).map_or(0, |before| self.count_up_to(before));
        let end = self.count_up_to(*range.end()).max(start);
        let (first, lengths) = (self.first.max(*range.start()), self.lengths[start..end].to_vec());
        match &self.primes {
            None => Self::new(first, lengths, self.stop),
            Some(primes) => {
                Self::of_primes(first, (start..end).map(|at| primes.at(at)), lengths, self.stop)
                    .expect("primes lie close together")
            }
        }
    }

    /// Where the range starts.
    pub fn first(&self) -> u64 {
        self.first
    }

    /// One byte for each target, in order: its length, or [`Self::UNKNOWN`].
    pub fn lengths(&self) -> &[u8] {
        &self.lengths
    }

    /// The length for `target`, if it is in the range and proved.
    pub fn get(&self, target: u64) -> Option<u8> {
        let index = match &self.primes {
            Some(primes) => primes.index_of(target)?,
            None => usize::try_from(target.checked_sub(self.first)?).ok()?,
        };
        self.lengths.get(index).copied().filter(|&length| length != Self::UNKNOWN)
    }

    /// Every target of the range, with its length if that is proved.
    pub fn iter(&self) -> impl Iterator<Item = (u64, Option<u8>)> + '_ {
        let known = self.lengths.iter().map(|&length| (length != Self::UNKNOWN).then_some(length));
        (0..).map_while(|index| self.target_at(index)).zip(known)
    }

    /// [`Stop::Proved`] if every length is known, and otherwise why not.
    pub fn stop(&self) -> Stop {
        self.stop
    }
}
