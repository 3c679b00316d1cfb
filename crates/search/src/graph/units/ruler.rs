//! Divides a line into slices: equal ones at first, and then ever longer ones.
//!
//! A round ends at its first chain, which mostly comes within its first few hundredths. Wherever it
//! comes, the slices before it should be many, so that a cluster can share them evenly. So once
//! there are enough, each doubling of the distance from the start gets the same number.

use std::ops::Range;

/// The length of the shortest slices. The line is so long that rounding hardly matters.
const SHORTEST: u64 = 1 << 32;
/// The longest slices are 2^8 times the shortest.
const DOUBLINGS: u32 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Ruler {
    /// Each doubling gets 2^`precision` slices.
    precision: u32,
    /// The length of the line, in shortest slices.
    length: u64,
}

impl Ruler {
    /// For a line of `length` shortest slices, or the longest line if that is less.
    pub(crate) fn new(length: u64, precision: u32) -> Self {
        Self { precision, length: length.clamp(1, 2 << (precision + DOUBLINGS)) }
    }

    pub(crate) fn line(self) -> Range<u64> {
        0..self.length * SHORTEST
    }

    pub(crate) fn slices(self) -> usize {
        self.slice_at(self.line().end - 1) + 1
    }

    /// The slice that holds `place`. It never falls as `place` rises.
    pub(crate) fn slice_at(self, place: u64) -> usize {
        let growth = self.growth_at(place);
        ((u64::from(growth) << self.precision) + ((place / SHORTEST) >> growth)) as usize
    }

    /// The length of the slice that holds `place`.
    pub(crate) fn slice_length_at(self, place: u64) -> u64 {
        SHORTEST << self.growth_at(place)
    }

    /// Where `slice` starts, or the end of the line if there is no such slice.
    pub(crate) fn start_of(self, slice: usize) -> u64 {
        let slice = slice.min(self.slices()) as u64;
        let growth = (slice >> self.precision).saturating_sub(1);
        ((slice - (growth << self.precision)) << growth).min(self.length) * SHORTEST
    }

    fn growth_at(self, place: u64) -> u32 {
        (place / SHORTEST).max(1).ilog2().saturating_sub(self.precision)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_grow_and_cover_the_line() {
        let ruler = Ruler::new(19, 1);
        let starts: Vec<u64> = (0..11).map(|slice| ruler.start_of(slice) / SHORTEST).collect();
        assert_eq!((ruler.slices(), starts), (9, vec![0, 1, 2, 3, 4, 6, 8, 12, 16, 19, 19]));
        for slice in 0..ruler.slices() {
            let (start, end) = (ruler.start_of(slice), ruler.start_of(slice + 1));
            assert_eq!([start, end - 1].map(|place| ruler.slice_at(place)), [slice; 2]);
            assert_eq!((start + ruler.slice_length_at(start)).min(ruler.line().end), end);
        }
        assert_eq!([0, u64::MAX].map(|length| Ruler::new(length, 18).slices()), [1, 10 << 18]);
    }
}
