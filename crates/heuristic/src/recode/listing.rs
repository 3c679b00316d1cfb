//! Lists the moves that may pass a level's bar.
//!
//! The place of a move depends on all the moves before it, and a processor may hold back every load
//! until the stores before it have their addresses. So one pass does all the look-ups, and a second
//! one the placing, several states at a time.

use super::digits::{self, Digits, Span};
use super::kernel::{LANES, Move, Operand};
use super::link::{self, FIELD, Link};

/// The most states of a level, so that half a word can name each and a few spares.
pub(super) const MAX_STATES: usize = 65_000;
/// The states of a level have at most so many different numbers of bits left.
pub(super) const LAGS: usize = 16;
/// Each state writes this many moves, whether or not it has as many, which spares it a branch.
const BATCH: usize = 8;
/// How many states are placed at a time.
const GROUP: usize = 4;

#[derive(Default)]
pub(super) struct Listing {
    /// Each state of the level, and then one from which no move is allowed.
    parents: Vec<Operand>,
    /// Each state's digits.
    spans: Vec<Span>,
    moves: Vec<Move>,
    /// How many states and moves are in use.
    states: usize,
    pub(super) count: usize,
}

impl Listing {
    /// Finds the digits that may take each state to `bar` bits or fewer. The states have `least`
    /// bits left or a few more, and `windows` holds the number's 64 bits from each position up.
    #[inline(always)]
    pub(super) fn look_up(
        &mut self,
        (links, borrows): (&[Link], &[i64]),
        windows: &[u64],
        digits: &Digits,
        (least, bar): (usize, usize),
    ) {
        let states = links.len();
        if self.parents.len() < states + GROUP {
            self.parents.resize(2 * (states + GROUP), Operand::default());
            self.spans.resize(self.parents.len(), 0);
        }
        // The mask for each number of bits left, at that number's remainder.
        let mut masks = [0; LAGS];
        for (index, mask) in (0u32..).zip(&mut masks) {
            let left = least as u32 + index.wrapping_sub(least as u32) % LAGS as u32;
            *mask = digits.mask(left.saturating_sub(bar as u32 + 1));
        }
        let (parents, spans) = (&mut self.parents[..states], &mut self.spans[..states]);
        let (borrows, index) = (&borrows[..states], digits.spans());
        for state in 0..states {
            let (position, borrow) = (link::position(links[state]), borrows[state] as u64);
            let low = windows[position].wrapping_sub(borrow);
            spans[state] = digits::ending_like(index, low, masks[link::left(links[state]) % LAGS]);
            parents[state].0[..3].copy_from_slice(&[low, borrow, link::new(position, state, 0, 0)]);
        }
        let count = spans.iter().map(|span| span >> 16).sum::<u32>() as usize;
        // Its remainder is even, so it matches no bit of a digit, and it lies above every number.
        self.parents[states] = Operand([0, 0, link::new(FIELD as usize, 0, 0, 0), 0]);
        self.spans[states..states + GROUP].fill(0);
        (self.states, self.count) = (states, count);
    }

    /// Lists the moves that [`Self::look_up`] found.
    #[inline(always)]
    pub(super) fn place(&mut self) {
        if self.moves.len() < self.count + BATCH {
            self.moves.resize(2 * (self.count + BATCH), 0);
        }
        let (moves, mut row, mut parent) = (&mut self.moves[..], 0, 0);
        for &group in self.spans[..self.states.next_multiple_of(GROUP)].as_chunks::<GROUP>().0 {
            for span in group {
                let (first, count) = (parent | span & 0xffff, (span >> 16) as usize);
                let batch: [Move; BATCH] = std::array::from_fn(|index| first + index as u32);
                moves[row..row + BATCH].copy_from_slice(&batch);
                if count > BATCH {
                    place_many(&mut moves[row..row + count], first);
                }
                (row, parent) = (row + count, parent + (1 << 16));
            }
        }
        moves[row..row + LANES].fill((self.states as Move) << 16);
    }

    /// The states, and the moves with enough that are not allowed to fill the last vector.
    pub(super) fn moves(&self) -> (&[Operand], &[[Move; LANES]]) {
        (&self.parents, self.moves[..self.count.next_multiple_of(LANES)].as_chunks().0)
    }
}

#[cold]
#[inline(always)]
fn place_many(moves: &mut [Move], first: u32) {
    for (slot, listed) in moves.iter_mut().zip(first..) {
        *slot = listed;
    }
}
