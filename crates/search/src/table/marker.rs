//! Collects the missing numbers that a walk reaches.
//!
//! Below a state with up to three live keys, the walk would make Σ cj·kj for weights that one short
//! chain holds (see the completion filter). The converse is true as well: reversing any chain that
//! holds the weights gives a chain for that sum. So where all such tuples of weights are listed,
//! the list replaces the rest of the walk.
//!
//! If every product of two known numbers is accounted for, no missing number has a graph with a cut
//! vertex. Then the walk stops at a key that is live alone, and the list leaves out multiples.

use std::ops::ControlFlow;

use minchain_core::{Limits, Stop};
use rustc_hash::FxHashSet;

use super::missing::Missing;
use super::tuples::{Level, Tuples};
use crate::graph::walk::{Counters, Frame, Key, Visitor};

/// The nodes between two looks at the limits.
const POLL_INTERVAL: u64 = 1 << 10;

/// Finds every missing number in `floor..=limit` that its states can make, and maybe some below.
pub(super) struct Marker<'a> {
    pub(super) missing: &'a Missing<'a>,
    pub(super) tuples: &'a Tuples,
    pub(super) floor: u64,
    pub(super) limit: u64,
    pub(super) limits: &'a Limits,
    pub(super) found: FxHashSet<u64>,
}

impl Marker<'_> {
    #[inline(always)]
    fn mark(&mut self, n: u64) {
        if self.missing.bits().contains(n) {
            self.found.insert(n);
        }
    }

    /// Marks all that `keys` make, if the tuples of their weights are listed.
    #[inline(always)]
    fn mark_from_tuples(&mut self, keys: &[Key], steps_left: u32) -> Option<()> {
        if keys.len() > 3 {
            return None;
        }
        let steps = steps_left + 1 - keys.len() as u32;
        let total: u64 = keys.iter().map(|key| key.value).sum();
        // This keeps every sum of weighted keys within 64 bits.
        if total.leading_zeros() < steps {
            return None;
        }
        let least = self.floor.div_ceil(total);
        let level = self.tuples.level(steps, least)?;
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
            for place in level.ends.places(least, most.min(self.limit / values[0])) {
                if spare == 0 || level.branches[place].has_spare_step {
                    self.mark_branch(level, place, values);
                }
            }
        }
        Some(())
    }

    /// Marks the sums in which the end at `place` weighs the first of `keys`. A zero is no key.
    #[inline(always)]
    fn mark_branch(&mut self, level: &Level, place: usize, keys: [u64; 3]) {
        let end = u64::from(level.ends.values()[place]);
        let first = end * keys[0];
        if keys[1] == 0 {
            return self.mark(first);
        }
        let branch = &level.branches[place];
        if keys[2] == 0 {
            return self.mark_all(first, &level.partners[branch.partners.clone()], keys[1]);
        }
        let seconds = &level.seconds[branch.seconds.clone()];
        let greatest = seconds.first().map_or(0, |&(second, _)| u64::from(second));
        let least_of_two = self.floor.saturating_sub(greatest * keys[2]);
        for (second, thirds) in seconds {
            let two = first + u64::from(*second) * keys[1];
            if two < least_of_two {
                break;
            }
            self.mark_all(two, &level.thirds[thirds.start as usize..thirds.end as usize], keys[2]);
        }
    }

    /// Marks `base` plus `key` times each of `weights`, which descend.
    #[inline(always)]
    fn mark_all(&mut self, base: u64, weights: &[u32], key: u64) {
        let missing = self.missing.bits();
        for &weight in weights {
            let n = base + u64::from(weight) * key;
            if n < self.floor {
                break;
            }
            if missing.contains(n) {
                self.found.insert(n);
            }
        }
    }
}

impl Visitor for Marker<'_> {
    type Break = Stop;

    #[inline(always)]
    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> ControlFlow<Stop, bool> {
        if counters.nodes.is_multiple_of(POLL_INTERVAL)
            && let Err(stop) = self.limits.check()
        {
            return ControlFlow::Break(stop);
        }
        ControlFlow::Continue(self.mark_from_tuples(keys, frame.steps_left).is_none())
    }

    fn finish(&mut self, value: u64, _: u32) -> ControlFlow<Stop, bool> {
        self.mark(value);
        ControlFlow::Continue(!self.missing.lacks_products())
    }
}
