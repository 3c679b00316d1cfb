//! The twin that runs anywhere, and that the other kernels are tested against.

use super::{Eight, InstructionSet, Lanes, Line, Screen, Weight};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl<W: Weight> Lanes<W> for Portable {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn passing(self, weights: &[W], screen: Screen<W>) -> u32 {
        self.passing_pairs(weights, W::zero(), weights, screen)
    }

    #[inline(always)]
    fn passing_pairs(self, ends: &[W], end_slope: W, weights: &[W], screen: Screen<W>) -> u32 {
        let width = <Self as Lanes<W>>::WIDTH;
        let pairs = ends[..width].iter().zip(&weights[..width]);
        pairs.enumerate().fold(0, |mask, (lane, (end, weight))| {
            let offset = screen.offset.wrapping_sub(&end.wrapping_mul(&end_slope));
            let scaled = offset.wrapping_sub(&weight.wrapping_mul(&screen.slope));
            mask | u32::from(scaled.rotate_right(screen.twos) <= screen.most) << lane
        })
    }
}

impl InstructionSet for Portable {
    #[inline(always)]
    fn enable<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

#[inline(always)]
pub(super) fn sums(weights: &Eight, line: Line, sums: &mut Eight) -> usize {
    *sums = weights.map(|weight| line.offset.wrapping_add(weight.wrapping_mul(line.slope)));
    let large = weights.iter().rev().fold(0, |bits, &it| bits << 1 | u32::from(it >= line.least));
    large.trailing_ones() as usize
}

#[inline(always)]
pub(super) fn members(set: &[u64], places: &Eight) -> u32 {
    let bit = |place: u32| set.get(place as usize / 64).unwrap_or(&0) >> (place % 64) & 1;
    places.iter().rev().fold(0, |bits, &place| bits << 1 | bit(place) as u32)
}
