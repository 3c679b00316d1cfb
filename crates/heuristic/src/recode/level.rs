//! Makes one level of the recoder's search from the one before.
//!
//! A digit clears k bits of a state with a chance of about 2^(1 − k). So a state's promise halves
//! with each bit that it has left, and the sum of these tells how many children will pass a given
//! bar. The bar is set to fill the beam, and an index yields just the digits that can pass it.

use super::digits::Digit;
use super::{Task, Term};
use crate::bits::{Bits, width_of};
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::LONG;

/// A digit that clears this many bits takes the slow path, and a long one must.
const LONG_MATCH: u32 = 30;
/// With at most this many bits above it, a state's remainder fits a signed word.
const NEAR_TOP: usize = 62;
/// The promise of the leader of a level is 2 to this power.
const PROMISE_BITS: usize = 24;
/// Each parent writes this many moves, whether or not it has as many, which spares it a branch.
const BATCH: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    borrow: i64,
    /// The number's 64 bits from `position` up.
    window: u64,
    /// The index of the state before the last move, or [`Self::ROOT`].
    parent: u32,
    position: u16,
    /// The number of bits in the remainder.
    left: u16,
    /// The [`Digit::code`] of the last move.
    digit: u16,
}

impl State {
    const ROOT: u32 = u32::MAX;

    #[inline]
    fn at(self, number: &Bits, position: usize, borrow: i64) -> Self {
        let window = number.window(position);
        let left = match number.len().saturating_sub(position) {
            ..=NEAR_TOP => width_of((window as i64).wrapping_sub(borrow).unsigned_abs()),
            left => left,
        };
        Self { borrow, window, position: position as u16, left: left as u16, ..self }
    }
}

/// The latest level: the states from `first` to the last.
#[derive(Clone, Copy)]
pub(super) struct Front {
    first: usize,
    /// The fewest bits that any of them has left.
    least: usize,
    /// The sum of their promises.
    promise: u64,
}

impl Front {
    /// The bits left to one state that has the promise of them all.
    pub(super) fn bits_left(self) -> usize {
        (self.least + PROMISE_BITS + 1).saturating_sub(width_of(self.promise))
    }

    /// The most bits that children may have left, for about `beam` of them to be expected.
    fn bar(self, digits: usize, beam: usize) -> usize {
        const FRACTION_BITS: usize = 16;
        let expected = 2 * digits as u64 * self.promise;
        let ratio = ((beam as u64) << (PROMISE_BITS + FRACTION_BITS)) / expected;
        (self.least + width_of(ratio)).saturating_sub(FRACTION_BITS + 1)
    }
}

#[derive(Default)]
pub(super) struct Level {
    /// Every level so far: the first `count` of these.
    states: Vec<State>,
    count: usize,
    /// The moves to try: the index of a state, and of a digit.
    moves: Vec<(u32, u32)>,
    /// Moves of the latest level that leave nothing.
    pub(super) ends: Vec<State>,
    /// Fingerprints of recent states, mixed with `salt` so that they go stale with their search.
    seen: Vec<u64>,
    salt: u64,
}

impl Level {
    /// Begins a search, unless `number` is zero.
    pub(super) fn start(&mut self, number: &Bits, beam: usize) -> Option<Front> {
        let (position, _) = number.skip_zeros(0, 0)?;
        self.seen.resize((8 * beam).next_power_of_two(), 0);
        self.salt += 1;
        self.make_room(1);
        self.states[0] = State { parent: State::ROOT, ..State::default() }.at(number, position, 0);
        self.count = 1;
        Some(Front { first: 0, least: self.states[0].left.into(), promise: 1 << PROMISE_BITS })
    }

    /// Makes the level after `front`, if it has any state. The last level only finds its ends.
    pub(super) fn advance(
        &mut self,
        task: Task,
        number: &Bits,
        front: Front,
        is_last: bool,
        work: &mut u64,
    ) -> Option<Front> {
        self.ends.clear();
        let mut bar = if is_last { 0 } else { front.bar(task.digits.len(), task.beam) };
        loop {
            let moves = self.list_moves(task, front.first, bar);
            *work += (6 + self.count - front.first + moves) as u64;
            let (born, least) = self.try_moves(task, number, moves, bar);
            if born > 0 {
                return self.keep(born, least, task.beam);
            }
            // Digits that end alike, as runs of ones do, fall short of what was expected.
            if is_last || bar > front.least {
                return None;
            }
            bar += 2;
        }
    }

    /// Lists the moves that may pass `bar`, from the states from `first` on, and counts them.
    fn list_moves(&mut self, task: Task, first: usize, bar: usize) -> usize {
        let mut count = 0;
        for (parent, state) in (first as u32..).zip(&self.states[first..self.count]) {
            let low = state.window.wrapping_sub(state.borrow as u64);
            let digits = task.digits.ending_like(low, usize::from(state.left).saturating_sub(bar));
            let room = digits.len().max(BATCH);
            if self.moves.len() < count + room {
                self.moves.resize(2 * (count + room), (0, 0));
            }
            let moves = (digits.start..).map(|digit| (parent, digit));
            let slots = &mut self.moves[count..count + room];
            if room == BATCH {
                slots[..BATCH].iter_mut().zip(moves).for_each(|(slot, listed)| *slot = listed);
            } else {
                slots.iter_mut().zip(moves).for_each(|(slot, listed)| *slot = listed);
            }
            count += digits.len();
        }
        count
    }

    /// Writes the children that pass `bar` after the states. Returns their number, and the fewest
    /// bits that any has left.
    fn try_moves(&mut self, task: Task, number: &Bits, moves: usize, bar: usize) -> (usize, usize) {
        self.make_room(self.count + moves);
        let (parents, children) = self.states.split_at_mut(self.count);
        // Without subtraction, a borrow beyond the window would leave a negative remainder, or
        // turn a long run of zeros into ones.
        let unbounded = if task.dictionary.signed { u64::MAX } else { 0 };
        let (mut born, mut least) = (0, u16::MAX);
        for &(parent, digit) in &self.moves[..moves] {
            let (from, digit) = (parents[parent as usize], task.digits.get(digit));
            let owed = from.borrow.wrapping_add(digit.odd);
            let zeros = (from.window ^ owed as u64).trailing_zeros();
            let child = State { parent, digit: digit.code, ..from };
            let mut allowed =
                (owed as u64 <= from.window | unbounded) & (digit.zeros <= from.position);
            let (position, borrow) = if zeros < LONG_MATCH {
                (usize::from(from.position) + zeros as usize, owed >> zeros)
            } else {
                let Some((position, owed)) = far_move(task, number, from, digit, allowed) else {
                    continue;
                };
                let Some(next) = number.skip_zeros(position, owed) else {
                    self.ends.push(child);
                    continue;
                };
                allowed = true;
                next
            };
            // Whether a child counts is unpredictable, so each is written and none is branched on.
            let child = child.at(number, position, borrow);
            let counts =
                allowed & (position <= task.number.len()) & (usize::from(child.left) <= bar);
            children[born] = child;
            born += usize::from(counts);
            least = least.min(child.left | u16::from(counts).wrapping_sub(1));
        }
        (born, least.into())
    }

    /// Makes a level of the `born` children, without those that were met before or lag too far.
    fn keep(&mut self, born: usize, least: usize, beam: usize) -> Option<Front> {
        let (first, children) = (self.count, &mut self.states[self.count..self.count + born]);
        // A number with few distinct digits can have far more children than were expected.
        if born > 4 * beam {
            children.sort_by_key(|child| child.left);
        }
        let (most_lag, last_slot) = (width_of(beam as u64), self.seen.len() - 1);
        let (mut kept, mut promise) = (0, 0);
        for index in 0..born.min(4 * beam) {
            let child = children[index];
            let mixed = (child.borrow as u64) << 16 ^ u64::from(child.position);
            let print = (mixed ^ self.salt.rotate_right(24)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let slot = &mut self.seen[(print >> 40) as usize & last_slot];
            let lag = usize::from(child.left) - least;
            let counts = (lag <= most_lag) & (*slot != print);
            *slot = print;
            children[kept] = child;
            kept += usize::from(counts);
            promise += u64::from(counts) << PROMISE_BITS.saturating_sub(lag);
        }
        self.count += kept;
        (kept > 0).then_some(Front { first, least, promise })
    }

    fn make_room(&mut self, states: usize) {
        if self.states.len() < states {
            self.states.resize(2 * states, State::default());
        }
    }

    /// The moves that led to `state`, from the last back.
    pub(super) fn terms(
        &self,
        dictionary: &Dictionary,
        mut state: State,
    ) -> impl Iterator<Item = Term> {
        std::iter::from_fn(move || {
            let parent = *self.states.get(state.parent as usize)?;
            let (key, negative) = Digit::decode(state.digit, dictionary);
            let zeros = if key < LONG { key.trailing_zeros() as usize } else { 0 };
            state = parent;
            Some(Term { key, position: usize::from(parent.position) - zeros, negative })
        })
    }
}

/// A position and a borrow that stand for what a digit that matches many bits leaves of `from`.
/// `allowed` says whether a digit that fits a word may be subtracted there.
#[cold]
fn far_move(
    task: Task,
    number: &Bits,
    from: State,
    digit: Digit,
    allowed: bool,
) -> Option<(usize, i64)> {
    let (position, pattern) = (usize::from(from.position), task.dictionary.pattern);
    let (key, _) = Digit::decode(digit.code, task.dictionary);
    if key < LONG {
        return allowed.then(|| (position, from.borrow + digit.odd));
    }
    // The digit's offset joins the borrow, and so do the top bits of its repeat that do not match.
    let borrow = from.borrow + pattern.split(key)?.1;
    let cut = pattern.matched(number, position, borrow).min(pattern.width(key));
    let window = i128::from(from.window);
    let carried = (window >> cut.min(64)) - ((window - i128::from(borrow)) >> cut.min(64));
    let owed = carried as i64 + pattern.above(key, cut)?;
    let fits = task.dictionary.signed || owed as u64 <= number.window(position + cut);
    fits.then_some((position + cut, owed))
}
