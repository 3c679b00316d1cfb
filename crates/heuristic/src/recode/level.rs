//! Makes one level of the recoder's search from the one before.

use std::ops::Range;

use super::{Recoder, SEEN_SLOTS, State, Task};
use crate::bits::width_of;
use crate::dictionary::pattern::{LONG, WORD_BITS};

/// The most states that a level keeps on either side of the summit.
const MAX_LEVEL_STATES: usize = 256;

/// How far a level's children got.
pub(super) struct Front {
    summit: usize,
    /// The furthest position below the summit.
    pub(super) below: usize,
    /// Whether any reached the summit.
    pub(super) passed: bool,
}

impl Recoder {
    /// Tries the moves from `parents` that may land within the beam.
    pub(super) fn expand(&mut self, task: Task, parents: Range<usize>, summit: usize) -> Front {
        let mut front = Front { below: 0, passed: false, summit };
        let Some(leader) = self.states[parents.clone()].first() else { return front };
        // Some digit nearly always gets this far, and assuming so spares a look at most others.
        let likely = usize::from(leader.position) + width_of(task.digits.len() as u64);
        let has_long = task.dictionary.entries().last().is_some_and(|entry| entry.key >= LONG);
        let born = self.born;
        for hoped in [likely.min(summit), 0] {
            for parent in parents.clone() {
                let least = front.below.max(hoped).saturating_sub(task.beam);
                self.expand_short(task, parent, least, &mut front);
                if has_long {
                    self.expand_long(task, parent, &mut front);
                }
            }
            if self.born > born {
                break;
            }
        }
        front
    }

    /// Tries the digits that may take `parent` to position `least` or further.
    #[inline]
    fn expand_short(&mut self, task: Task, parent: usize, least: usize, front: &mut Front) {
        let State { borrow, position, .. } = self.states[parent];
        let (from, window) = (usize::from(position), task.number.window(position.into()));
        // Without subtraction, a borrow beyond the window would leave a negative remainder, or
        // turn a long run of zeros into ones.
        let most = if task.dictionary.signed { u64::MAX } else { window };
        let low = window.wrapping_sub(borrow as u64);
        let digits = task.digits.ending_like(low, least.saturating_sub(from));
        self.work += 2 + digits.len() as u64;
        self.make_room(digits.len());
        // Whether a child counts is unpredictable, so each is written and none is branched on.
        for digit in digits {
            let owed = borrow + digit.odd;
            let allowed = (owed as u64 <= most) & (digit.zeros <= position);
            let child = State { parent: parent as u32, digit: digit.code, ..State::default() };
            let next = match (window ^ owed as u64).trailing_zeros() {
                64 if !allowed => continue,
                64 => task.number.skip_zeros(from, owed),
                zeros => Some((from + zeros as usize, owed >> zeros)),
            };
            self.record(child, next, allowed, task.number.len(), front);
        }
    }

    /// Tries the repeats that outgrow a word, where they match the remainder bit for bit.
    fn expand_long(&mut self, task: Task, parent: usize, front: &mut Front) {
        let Task { number, dictionary, .. } = task;
        let State { borrow, position, .. } = self.states[parent];
        let matched = dictionary.pattern.matched(number, position.into(), borrow);
        if matched <= WORD_BITS {
            return;
        }
        self.make_room(dictionary.entries().len());
        let window = i128::from(number.window(position.into()));
        let entries = dictionary.entries().iter().enumerate().rev();
        for (index, entry) in entries.take_while(|(_, entry)| entry.key >= LONG) {
            let width = dictionary.pattern.width(entry.key);
            if width <= matched {
                let cut = width.min(64);
                let owed = (window >> cut) - ((window - i128::from(borrow)) >> cut);
                let next = number.skip_zeros(usize::from(position) + width, owed as i64);
                let child =
                    State { parent: parent as u32, digit: 2 * index as u16, ..State::default() };
                self.record(child, next, true, number.len(), front);
            }
        }
        self.work += 4 + matched as u64 / 64;
    }

    fn make_room(&mut self, children: usize) {
        if self.children.len() < self.born + children {
            self.children.resize(2 * (self.born + children), State::default());
        }
    }

    /// Notes the move of `child` to `next`, if it is `allowed` and goes no further than `last`.
    #[inline]
    fn record(
        &mut self,
        child: State,
        next: Option<(usize, i64)>,
        allowed: bool,
        last: usize,
        front: &mut Front,
    ) {
        let Some((to, borrow)) = next else { return self.ends.push(child) };
        let counts = allowed & (to <= last);
        self.children[self.born] = State { borrow, position: to as u16, ..child };
        self.born += usize::from(counts);
        front.below = front.below.max(to * usize::from(counts & (to < front.summit)));
        front.passed |= counts & (to >= front.summit);
    }

    /// Appends the distinct `children` at `positions` to the states, with the furthest first.
    pub(super) fn keep(&mut self, children: Range<usize>, positions: Range<usize>) -> Range<usize> {
        let (first, children) = (self.states.len(), &self.children[children]);
        self.states.extend_from_slice(children);
        let level = &mut self.states[first..];
        let (mut count, mut leader) = (0, 0);
        self.work += 1;
        for child in children {
            let position = usize::from(child.position);
            let mixed = (child.borrow as u64) << 16 ^ position as u64 ^ self.work << 40;
            let print = mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let slot = &mut self.seen[(print >> 48) as usize % SEEN_SLOTS];
            let counts =
                (positions.start <= position) & (position < positions.end) & (*slot != print);
            *slot = print;
            level[count] = *child;
            leader = leader.max((position << 32 | count) * usize::from(counts));
            count += usize::from(counts);
        }
        if count > 0 {
            level.swap(0, leader as u32 as usize);
        }
        self.states.truncate(first + count.min(MAX_LEVEL_STATES));
        first..self.states.len()
    }
}
