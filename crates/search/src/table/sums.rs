//! The sums that up to three keys make with listed tuples of weights, and two ways to look them up.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::missing::Bits;
use super::tuples::Level;
use crate::graph::filter::lanes::{Eight, InstructionSet, Line};
use crate::graph::walk::Key;

/// The lists that the sieve gathers before it works them off.
const LISTS: usize = 1 << 7;

/// A state, and the level that lists its weights.
pub(super) struct Weighing<'a> {
    pub(super) level: &'a Level,
    pub(super) keys: &'a [Key],
    /// The length of the weights' chain, and the least that the largest weight can be.
    pub(super) steps: u32,
    pub(super) least: u64,
    pub(super) floor: u64,
    pub(super) limit: u64,
}

/// The key whose weight comes last, with ⌊(2^64 − 1) / `value`⌋.
#[derive(Clone, Copy)]
pub(super) struct LastKey {
    value: u64,
    reciprocal: u64,
}

/// Takes the sums of a [`Weighing`].
pub(super) trait Sink {
    /// Takes `base` plus `key` times each of the [last weights](Weighing::last_weights) at `places`,
    /// as far as that reaches the floor. Those weights descend.
    fn take(&mut self, base: u64, places: Range<u32>, key: LastKey);
}

impl Weighing<'_> {
    /// The weights that the last key can have. Eight zeros follow them.
    #[inline(always)]
    fn last_weights(&self) -> &[u32] {
        match self.keys.len() {
            1 => self.level.ends.padded_from(0),
            2 => &self.level.partners,
            _ => &self.level.thirds,
        }
    }

    /// Tries each key as the one with the largest weight.
    #[inline(always)]
    pub(super) fn feed(&self, sink: &mut impl Sink) {
        let Self { level, keys, steps, least, limit, .. } = *self;
        let mut values = [0; 3];
        values.iter_mut().zip(keys).for_each(|(value, key)| *value = key.value);
        let with_own_step = keys.iter().filter(|key| key.owed > 1).count() as u32;
        for (owner, key) in keys.iter().enumerate() {
            // Each swap brings the next key to the front, and leaves the others in order.
            values.swap(0, owner);
            let spare = with_own_step - u32::from(key.owed > 1);
            let most = 1 << steps >> spare;
            if most < least {
                continue;
            }
            let value = values[keys.len() - 1];
            let last = LastKey { value, reciprocal: u64::MAX / value };
            for place in level.ends.places(least, most.min(limit / values[0])) {
                if spare == 0 || level.branches[place].has_spare_step {
                    self.feed_branch(place, values, last, sink);
                }
            }
        }
    }

    /// The sums in which the end at `place` weighs the first of `keys`. A zero is no key.
    #[inline(always)]
    fn feed_branch(&self, place: usize, keys: [u64; 3], last: LastKey, sink: &mut impl Sink) {
        let (level, branch) = (self.level, &self.level.branches[place]);
        if keys[1] == 0 {
            return sink.take(0, place as u32..place as u32 + 1, last);
        }
        let first = u64::from(level.ends.values()[place]) * keys[0];
        if keys[2] == 0 {
            return sink.take(first, branch.partners.clone(), last);
        }
        let seconds = &level.seconds[branch.seconds.clone()];
        let greatest = seconds.first().map_or(0, |&(second, _)| u64::from(second));
        let least_of_two = self.floor.saturating_sub(greatest * keys[2]);
        for (second, thirds) in seconds {
            let two = first + u64::from(*second) * keys[1];
            if two < least_of_two {
                break;
            }
            sink.take(two, thirds.clone(), last);
        }
    }
}

/// Collects the sums that are missing.
pub(super) struct Exact<'a> {
    pub(super) weighing: &'a Weighing<'a>,
    pub(super) missing: Bits<'a>,
    pub(super) found: &'a mut FxHashSet<u64>,
}

impl Sink for Exact<'_> {
    fn take(&mut self, base: u64, places: Range<u32>, key: LastKey) {
        let weights = &self.weighing.last_weights()[places.start as usize..places.end as usize];
        let sums = weights.iter().map(|&weight| base + u64::from(weight) * key.value);
        let sums = sums.take_while(|&n| n >= self.weighing.floor);
        self.found.extend(sums.filter(|&n| self.missing.contains(n)));
    }
}

/// The part of a list of weights that is still to be summed.
#[derive(Clone, Copy, Default)]
struct List {
    line: Line,
    start: u32,
    end: u32,
}

/// The memory of a [`Sieve`].
pub(super) struct Room {
    lists: [List; LISTS],
    /// The places of sums among the bits of the missing numbers.
    places: [u32; 8 * LISTS],
}

impl Room {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self { lists: [List::default(); LISTS], places: [0; 8 * LISTS] })
    }
}

/// Says whether any sum may be missing. It works modulo 2^32, so it can err, but only by saying yes.
///
/// Most lists reach the floor with only a few weights, and no processor can predict how many. So it
/// gathers lists, packs their sums without a branch, and then looks those up eight at a time.
pub(super) struct Sieve<'a, L> {
    lanes: L,
    weighing: &'a Weighing<'a>,
    missing: Bits<'a>,
    room: &'a mut Room,
    lists: usize,
    hits: u32,
}

impl<'a, L: InstructionSet> Sieve<'a, L> {
    #[inline(always)]
    pub(super) fn may_find(
        lanes: L,
        weighing: &'a Weighing<'a>,
        missing: Bits<'a>,
        room: &'a mut Room,
    ) -> bool {
        let mut sieve = Self { lanes, weighing, missing, room, lists: 0, hits: 0 };
        weighing.feed(&mut sieve);
        sieve.work_off();
        sieve.hits != 0
    }

    /// Each turn takes eight weights of every list, and keeps the lists that go on.
    #[inline(always)]
    fn work_off(&mut self) {
        let (Room { lists, places }, weights) = (&mut *self.room, self.weighing.last_weights());
        while self.lists > 0 {
            let mut count = 0;
            for index in 0..std::mem::take(&mut self.lists) {
                let list @ List { line, start, end } = lists[index];
                let eight: &Eight =
                    weights[start as usize..][..8].try_into().expect("eight weights");
                let sums = (&mut places[count..count + 8]).try_into().expect("eight places");
                let taken = self.lanes.sums(eight, line, sums).min((end - start) as usize);
                count += taken;
                lists[self.lists % LISTS] = List { start: start + 8, ..list };
                self.lists += taken / 8;
            }
            for (index, eight) in places.as_chunks().0[..count.div_ceil(8)].iter().enumerate() {
                let wanted = (1 << (count - 8 * index).min(8)) - 1;
                self.hits |= self.lanes.members(self.missing.words, eight) & wanted;
            }
        }
    }
}

impl<L: InstructionSet> Sink for Sieve<'_, L> {
    #[inline(always)]
    fn take(&mut self, base: u64, Range { start, end }: Range<u32>, key: LastKey) {
        if self.lists >= LISTS {
            self.work_off();
        }
        // A weight below the quotient falls short of the floor, and the estimate is never above it.
        let lacking = u128::from(self.weighing.floor.saturating_sub(base));
        let least = ((lacking * u128::from(key.reciprocal)) >> 64) as u32;
        let offset = base.wrapping_sub(self.missing.first) as u32;
        let line = Line { offset, slope: key.value as u32, least };
        self.room.lists[self.lists % LISTS] = List { line, start, end };
        self.lists += 1;
    }
}
