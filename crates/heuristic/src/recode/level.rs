//! Makes one level of the recoder's search from the one before.
//!
//! A digit clears k bits of a state with a chance of about 2^(1 − k). So a state's promise halves
//! with each bit that it has left, and the sum of these tells how many children will pass a given
//! bar. The bar is set to fill the beam, and an index yields just the digits that can pass it.

use super::children::Children;
use super::digits::Digits;
use super::far::far_move;
use super::kernel::{Far, Kernel, Moves, NEAR_TOP, Rules, fingerprint};
use super::link::{self, FIELD, Link, ORIGIN};
use super::listing::{LAGS, Listing, MAX_STATES};
use super::{Task, Term};
use crate::bits::{Bits, log_ratio, width_of};
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::LONG;

/// The promise of the leader of a level is 2 to this power.
const PROMISE_BITS: usize = 24;
/// The work of a level, apart from what grows with it.
const LEVEL_WORK: usize = 24;
/// The work of a move that the kernel leaves to the slow path.
const FAR_WORK: usize = 16;

/// What a search needs to know of its latest level.
#[derive(Clone, Copy)]
pub(super) struct Front {
    /// The fewest bits that any of its states has left.
    least: usize,
    /// The sum of their promises.
    promise: u64,
}

impl Front {
    /// The bits left to one state that has the promise of them all.
    #[inline(always)]
    pub(super) fn bits_left(self) -> usize {
        (self.least + PROMISE_BITS + 1).saturating_sub(width_of(self.promise))
    }

    /// The most bits that children may have left, for about `beam` of them to be expected.
    #[inline(always)]
    fn bar(self, digits: usize, beam: usize) -> usize {
        let (wanted, expected) =
            ((beam as u64) << (PROMISE_BITS + 16), 2 * digits as u64 * self.promise);
        (self.least + log_ratio(wanted.max(expected), expected)).saturating_sub(16)
    }
}

/// A move that leaves nothing, and the level of its parent.
#[derive(Clone, Copy)]
pub(super) struct End {
    link: Link,
    level: usize,
}

#[derive(Default)]
pub(super) struct Level {
    /// The number's 64 bits from each position up.
    windows: Vec<u64>,
    /// The states of every level so far: the first `count` of these.
    trail: Vec<Link>,
    count: usize,
    /// Where each level begins in the trail.
    firsts: Vec<usize>,
    /// Those of the latest level.
    borrows: Vec<i64>,
    listing: Listing,
    children: Children,
    /// The moves that the kernel left over.
    far: Far,
    pub(super) ends: Vec<End>,
    /// Fingerprints of recent states, mixed with `salt` so that they go stale with their search.
    seen: Vec<u32>,
    salt: u32,
}

impl Level {
    /// Makes what follows independent of the searches before.
    pub(super) fn forget(&mut self) {
        self.seen.clear();
        self.salt = 0;
    }

    /// Begins a search, unless `number` is zero.
    #[inline(always)]
    pub(super) fn start(&mut self, task: &Task, number: &Bits) -> Option<Front> {
        let (position, _) = number.skip_zeros(0, 0)?;
        number.list_windows(task.number.len().max(number.len()), &mut self.windows);
        self.seen.resize((4 * task.beam).next_power_of_two(), 0);
        self.salt = self.salt.wrapping_add(0x27d4_eb2f);
        self.count = 0;
        self.make_room(1);
        let least = number.len() - position;
        (self.trail[0], self.borrows[0], self.count) = (link::new(position, 0, 0, least), 0, 1);
        self.firsts.clear();
        self.firsts.push(0);
        Some(Front { least, promise: 1 << PROMISE_BITS })
    }

    /// Makes the level after `front`, if it has any state. The last level only finds its ends.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        kernel: impl Kernel,
        (task, digits, number): (&Task, &Digits, &Bits),
        front: Front,
        is_last: bool,
        work: &mut u64,
    ) -> Option<Front> {
        self.ends.clear();
        let mut rules = Rules {
            length: number.len(),
            highest_position: task.number.len(),
            bar: if is_last { 0 } else { front.bar(digits.len(), task.beam) },
            signed: task.dictionary.signed,
            salt: self.salt,
        };
        loop {
            let links = &self.trail[*self.firsts.last()?..self.count];
            let states = (links, &self.borrows[..]);
            kernel.apart(
                #[inline(always)]
                || self.listing.look_up(states, &self.windows, digits, (front.least, rules.bar)),
            );
            kernel.apart(
                #[inline(always)]
                || self.listing.place(),
            );
            let (parents, listed) = self.listing.moves();
            let moves = Moves { listed, parents, digits: digits.operands() };
            let mut least =
                kernel.settle(moves, rules, self.children.columns(listed.len()), &mut self.far);
            *work +=
                (LEVEL_WORK + links.len() + self.listing.count + FAR_WORK * self.far.len()) as u64;
            if !self.far.is_empty() {
                least = least.min(self.settle_far((task.dictionary, digits, number), rules));
            }
            if least < FIELD as usize {
                return kernel.apart(
                    #[inline(always)]
                    || self.keep(kernel, least, task.beam),
                );
            }
            // Digits that end alike, as runs of ones do, fall short of what was expected.
            if is_last || rules.bar > front.least {
                return None;
            }
            rules.bar += 2;
        }
    }

    /// Does for the moves that match many bits what the kernel does for the others.
    fn settle_far(
        &mut self,
        (dictionary, digits, number): (&Dictionary, &Digits, &Bits),
        rules: Rules,
    ) -> usize {
        let (level, mut least) = (self.firsts.len() - 1, usize::MAX);
        for (row, link) in self.far.drain(..) {
            let borrow = self.borrows[link::parent(link)];
            let Some((position, owed)) = far_move(dictionary, digits, number, link, borrow) else {
                continue;
            };
            let Some((position, borrow)) = number.skip_zeros(position, owed) else {
                self.ends.push(End { link, level });
                continue;
            };
            let left = match number.len().saturating_sub(position) {
                ..=NEAR_TOP => {
                    width_of((number.window(position) as i64).wrapping_sub(borrow).unsigned_abs())
                }
                left => left,
            };
            if position <= rules.highest_position && left <= rules.bar {
                let link = link & ORIGIN | link::new(position, 0, 0, left);
                self.children.set(row, link, borrow, fingerprint(position, borrow, rules.salt));
                least = least.min(left);
            }
        }
        least
    }

    /// Makes a level of the settled moves, without those that were met before or lag too far.
    #[inline(always)]
    fn keep(&mut self, kernel: impl Kernel, least: usize, beam: usize) -> Option<Front> {
        let (first, rows) = (self.count, self.children.rows());
        self.make_room(rows);
        let (links, borrows) = (&mut self.trail[first..first + rows], &mut self.borrows[..rows]);
        let too_many = least + (width_of(beam as u64) + 1).min(LAGS);
        self.children.mark_seen(&mut self.seen);
        let mut kept = self.children.copy_best(kernel, too_many, links, borrows);
        // A number with few distinct digits can have far more children than were expected.
        let most = (4 * beam).min(MAX_STATES);
        if kept > most {
            sort_by_link(&mut links[..kept], borrows);
            kept = most;
        }
        let promise = |&link: &Link| 1 << PROMISE_BITS >> ((link::left(link) - least) % 64);
        let promise: u64 = links[..kept].iter().map(promise).sum();
        self.firsts.push(first);
        self.count += kept;
        (promise > 0).then_some(Front { least, promise })
    }

    /// Makes room for a level of so many `states`.
    #[inline(always)]
    fn make_room(&mut self, states: usize) {
        if self.trail.len() < self.count + states {
            self.trail.resize(2 * (self.count + states), 0);
        }
        if self.borrows.len() < states {
            self.borrows.resize(2 * states, 0);
        }
    }

    /// The moves that led to `end`, from the last back.
    pub(super) fn terms(
        &self,
        dictionary: &Dictionary,
        digits: &Digits,
        end: End,
    ) -> impl Iterator<Item = Term> {
        let mut link = end.link;
        self.firsts[..=end.level].iter().rev().map(move |first| {
            let (key, negative) = digits.decode(link::digit(link), dictionary);
            let zeros = if key < LONG { key.trailing_zeros() as usize } else { 0 };
            link = self.trail[first + link::parent(link)];
            Term { key, position: link::position(link) - zeros, negative }
        })
    }
}

#[cold]
fn sort_by_link(links: &mut [Link], borrows: &mut [i64]) {
    let mut states: Vec<_> = links.iter().copied().zip(borrows.iter().copied()).collect();
    states.sort_unstable();
    for (index, state) in states.into_iter().enumerate() {
        (links[index], borrows[index]) = state;
    }
}
