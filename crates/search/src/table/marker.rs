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

use super::floors::Floors;
use super::missing::Missing;
use super::sums::{Exact, Room, Sieve, Weighing};
use super::tuples::Tuples;
use crate::graph::filter::lanes::{InstructionSet, Kernel, with_lanes};
use crate::graph::walk::{Counters, Frame, Key, Rule, Rules, Visitor};

/// The nodes between two looks at the limits.
const POLL_INTERVAL: u64 = 1 << 10;

/// What the markers of one wave share.
#[derive(Clone, Copy)]
pub(super) struct Sought<'a> {
    pub(super) missing: &'a Missing<'a>,
    pub(super) floors: &'a Floors,
    pub(super) tuples: &'a Tuples,
    pub(super) rules: Rules,
    pub(super) kernel: Kernel,
}

/// Finds every missing number in the range of the floors that its states can make.
pub(super) struct Marker<'a> {
    sought: Sought<'a>,
    limits: &'a Limits,
    room: Box<Room>,
    pub(super) found: FxHashSet<u64>,
}

impl<'a> Marker<'a> {
    pub(super) fn new(sought: Sought<'a>, limits: &'a Limits) -> Self {
        Self { sought, limits, room: Room::new(), found: FxHashSet::default() }
    }

    /// The least number that `keys` must make, unless it is beyond their reach.
    #[inline(always)]
    fn floor_for(&self, keys: &[Key], steps_left: u32) -> Option<u64> {
        let Sought { floors, rules, .. } = self.sought;
        if !rules.has(Rule::CommonDivisor) {
            return Some(*floors.range.start());
        }
        // Each owed use takes a step to merge, and each other step at most doubles the total.
        let owed: u32 = keys.iter().map(|key| u32::from(key.owed)).sum();
        let worth: u64 = keys.iter().map(|key| u64::from(key.owed) * key.value).sum();
        let most = u128::from(worth) << (steps_left + 1).saturating_sub(owed).min(64);
        floors.of(keys).filter(|&floor| most >= floor.into())
    }

    /// Marks all that `keys` make from `floor` up, if the tuples of their weights are listed.
    #[inline(always)]
    fn mark_from_tuples(&mut self, keys: &[Key], steps_left: u32, floor: u64) -> Option<()> {
        if keys.len() > 3 {
            return None;
        }
        let steps = steps_left + 1 - keys.len() as u32;
        let total: u64 = keys.iter().map(|key| key.value).sum();
        // This keeps every sum of weighted keys within 64 bits.
        if total.leading_zeros() < steps {
            return None;
        }
        let Sought { missing, floors, tuples, kernel, .. } = self.sought;
        let (least, limit, missing) = (floor.div_ceil(total), *floors.range.end(), missing.bits());
        let level = tuples.level(steps, least)?;
        let weighing = &Weighing { level, keys, steps, least, floor, limit };
        // Few states make any missing number, and the sieve tells those apart more quickly.
        let may_find = with_lanes!(kernel, |lanes| lanes.enable(
            #[inline(always)]
            || Sieve::may_find(lanes, weighing, missing, &mut self.room)
        ));
        if may_find {
            weighing.feed(&mut Exact { weighing, missing, found: &mut self.found });
        }
        Some(())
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
        let Some(floor) = self.floor_for(keys, frame.steps_left) else {
            counters.cut_by(Rule::CommonDivisor);
            return ControlFlow::Continue(false);
        };
        ControlFlow::Continue(self.mark_from_tuples(keys, frame.steps_left, floor).is_none())
    }

    fn finish(&mut self, value: u64, _: u32) -> ControlFlow<Stop, bool> {
        if self.sought.missing.bits().contains(value) {
            self.found.insert(value);
        }
        ControlFlow::Continue(!self.sought.missing.lacks_products())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::walk::{State, Walk};
    use crate::table::bounds::UpperBounds;
    use crate::table::tuples::LazyTuples;

    /// Without tuples or floors, the marker is a plain walk of every graph.
    #[test]
    fn floors_tuples_and_kernels_change_nothing_that_is_found() {
        let (limits, length, floor, limit) = (Limits::default(), 17, 7_000, 12_000);
        let table = crate::table::lengths(floor..=limit, &limits).unwrap();
        let mut bounds = UpperBounds::reserve(floor..=limit).unwrap();
        // A sample of the numbers that have no shorter chain are missing, with few even ones.
        let is_missing = |n: u64| table.get(n) >= Some(17) && (n % 2 == 1 || n > 9000) && n % 7 < 3;
        bounds.lengths = (floor..=limit).map(|n| if is_missing(n) { 99 } else { 0 }).collect();
        let missing = &Missing::new(&mut bounds, length, &limits).unwrap();
        let expected: FxHashSet<u64> =
            missing.iter().filter(|&n| table.get(n) == Some(17)).collect();
        assert!(expected.len() > 100);
        let floors = &Floors::new(missing.bits(), floor..=limit);
        for kernel in Kernel::available() {
            for (steps, has_floors) in [(0, false), (0, true), (9, false), (9, true)] {
                let tuples = &*LazyTuples::new(steps, 500, false).get(&limits).unwrap();
                let all = Rules::default();
                let rules = if has_floors { all } else { all.without(Rule::CommonDivisor) };
                let marker =
                    Marker::new(Sought { missing, floors, tuples, rules, kernel }, &limits);
                let mut walk = Walk::new(marker, rules, floor, limit);
                assert!(walk.enter_and_descend(&State::root(length, limit)).is_continue());
                assert!(walk.visitor.found == expected, "{kernel:?}, {steps}, {has_floors}");
                let cuts = walk.counters.to_stats().get(Rule::CommonDivisor.name());
                assert_eq!(cuts > Some(0), has_floors);
            }
        }
    }
}
