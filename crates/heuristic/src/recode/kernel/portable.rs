//! The kernel for any machine, which also says what the others must do.

use super::{Columns, Far, Kernel, LANES, LONG_MATCH, Moves, NEAR_TOP, Rules, fingerprint};
use crate::bits::width_of;
use crate::recode::link::{self, Link, ORIGIN, REJECTED};

#[derive(Clone, Copy)]
pub(in crate::recode) struct Portable;

impl Kernel for Portable {
    #[inline(never)]
    fn apart<R>(self, pass: impl FnOnce() -> R) -> R {
        pass()
    }

    #[inline(always)]
    fn pack(
        self,
        (links, borrows): (&[Link; LANES], &[i64; LANES]),
        marks: &[u32; LANES],
        too_many: usize,
        packed: (&mut [Link; LANES], &mut [i64; LANES]),
    ) -> usize {
        let mut count = 0;
        for lane in 0..LANES {
            (packed.0[count % LANES], packed.1[count % LANES]) = (links[lane], borrows[lane]);
            count += usize::from((marks[lane] != 0) & (link::left(links[lane]) < too_many));
        }
        count
    }

    fn settle(self, moves: Moves, rules: Rules, states: Columns, far: &mut Far) -> usize {
        let columns = (states.links.as_flattened_mut().iter_mut())
            .zip(states.borrows.as_flattened_mut())
            .zip(states.prints.as_flattened_mut());
        let mut least = REJECTED;
        for (row, (&listed, ((link, borrow), print))) in
            moves.listed.as_flattened().iter().zip(columns).enumerate()
        {
            let [parent, digit] = moves.operands(listed);
            let [rest, owed, tags] =
                [0, 1, 2].map(|word| parent.0[word].wrapping_add(digit.0[word]));
            let (from, owed, rest) = (link::position(tags), owed as i64, rest as i64);
            let zeros = (rest | 1 << LONG_MATCH).trailing_zeros() as usize;
            let is_far = zeros == LONG_MATCH as usize;
            if is_far {
                far.push((row, tags));
            }
            let height = match rules.length.saturating_sub(from) {
                ..=NEAR_TOP => width_of(rest.unsigned_abs()),
                height => height,
            };
            let (position, left) = (from + zeros, height.saturating_sub(zeros));
            let overdraws = rest & !rest.wrapping_add(owed) < 0;
            // Whether a move counts is unpredictable, so none is branched on.
            let fails = is_far
                | (link::left(tags) > from)
                | (position > rules.highest_position)
                | (left > rules.bar)
                | (overdraws & !rules.signed);
            let ones = u64::from(fails).wrapping_neg();
            *link = tags & ORIGIN | link::new(position, 0, 0, left) | ones;
            *borrow = owed >> zeros | ones as i64;
            *print = fingerprint(position, *borrow, rules.salt) | ones as u32;
            least = least.min(*link);
        }
        link::left(least)
    }
}
