//! A state's four small numbers in one word, so that a vector lane can hold them.

use crate::options::MAX_BITS;

/// From the low end:
///
/// | Field | In a state | In a move that is only listed |
/// | --- | --- | --- |
/// | position | Where the remainder begins | The parent's |
/// | parent | The index, in the level before, of the state that it came from | The same |
/// | digit | The index of the digit that was subtracted | The same |
/// | left | The number of bits in the remainder | The lowest position at which the digit may stand |
///
/// So the order of links puts the states that have got furthest first.
pub(super) type Link = u64;

const FIELD_BITS: u32 = 17;
/// The greatest position, parent or number of bits left.
pub(super) const FIELD: u64 = (1 << FIELD_BITS) - 1;
const PARENT_SHIFT: u32 = FIELD_BITS;
const DIGIT_SHIFT: u32 = 2 * FIELD_BITS;
pub(super) const LEFT_SHIFT: u32 = u64::BITS - FIELD_BITS;
/// How many digits a link can tell apart.
pub(super) const MAX_DIGITS: usize = 1 << (LEFT_SHIFT - DIGIT_SHIFT);
/// The fields that a move keeps when it becomes a state.
pub(super) const ORIGIN: u64 = (1 << LEFT_SHIFT) - 1 - FIELD;
/// Stands for a move that makes no state. It has more bits left than any number.
pub(super) const REJECTED: Link = u64::MAX;

const _: () = assert!(MAX_BITS + 1024 < FIELD);

#[inline(always)]
pub(super) fn new(position: usize, parent: usize, digit: usize, left: usize) -> Link {
    position as u64
        | (parent as u64) << PARENT_SHIFT
        | (digit as u64) << DIGIT_SHIFT
        | (left as u64) << LEFT_SHIFT
}

#[inline(always)]
pub(super) fn position(link: Link) -> usize {
    (link & FIELD) as usize
}

pub(super) fn parent(link: Link) -> usize {
    (link >> PARENT_SHIFT & FIELD) as usize
}

pub(super) fn digit(link: Link) -> usize {
    (link >> DIGIT_SHIFT) as usize % MAX_DIGITS
}

#[inline(always)]
pub(super) fn left(link: Link) -> usize {
    (link >> LEFT_SHIFT) as usize
}
