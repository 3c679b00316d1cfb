//! The numbers of low defect, with their lengths.
//!
//! It says less than the weight table, but one canonical graph a number is enough to make it, so it
//! reaches about half a bit of defect further for the same work.

use std::ops::{ControlFlow, RangeInclusive};

use minchain_core::{Limits, Stop};
use rustc_hash::FxHashMap;

use super::sorted::Sorted;
use crate::graph::filter::lanes::Weight;
use crate::graph::walk::{Counters, Frame, Key, Rules, State, Visitor, Walk};

/// Every c with c · 2^(steps − l(c)) ≥ floor, for one choice of `steps` and `floor`.
#[derive(Debug, Default)]
pub(crate) struct LowDefectList<W> {
    lengths: FxHashMap<u64, u8>,
    /// For each s, a floor, and all the numbers from there up with l(c) ≤ s.
    levels: Vec<(u64, Sorted<W>)>,
}

impl<W: Weight> LowDefectList<W> {
    /// With a level for each length in `covered`. The last is the list's `steps`, and `W` holds 2^`steps`.
    pub(crate) fn build(
        covered: RangeInclusive<u32>,
        floor: u64,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let steps = *covered.end();
        let lister = Lister { steps, lengths: FxHashMap::from_iter([(1, 0)]), limits };
        let mut walk = Walk::new(lister, Rules::default(), floor, 1 << steps);
        if let ControlFlow::Break(stop) = walk.descend(&State::root(steps, 1 << steps)) {
            return Err(stop);
        }
        let lengths = walk.visitor.lengths;
        let mut ascending: Vec<(u64, u8)> = lengths.iter().map(|(&c, &l)| (c, l)).collect();
        ascending.sort_unstable();
        let levels = (0..=steps).map(|s| {
            if !covered.contains(&s) {
                return (u64::MAX, Sorted::default());
            }
            let floor = floor.div_ceil(1 << (steps - s));
            let below = |bound: u64| ascending.partition_point(|&(c, _)| c < bound);
            let near = &ascending[below(floor)..below((1 << s) + 1)];
            let within = near.iter().filter(|&&(_, length)| u32::from(length) <= s);
            (floor, Sorted::new(within.map(|&(c, _)| W::low(c)).collect()))
        });
        Ok(Self { levels: levels.collect(), lengths })
    }

    /// The numbers with l(c) ≤ `steps`, if the list has all of those from `least` up.
    #[inline(always)]
    pub(crate) fn within(&self, steps: u32, least: u64) -> Option<&Sorted<W>> {
        self.levels.get(steps as usize).filter(|(floor, _)| *floor <= least).map(|(_, all)| all)
    }

    /// Whether `smaller` can stand in a chain of `steps` steps for `largest`, which the list covers.
    /// It needs a chain of its own, and then enough doublings; so the list covers it too.
    #[inline(always)]
    pub(crate) fn can_precede(&self, smaller: u64, largest: u64, steps: u32) -> bool {
        self.lengths
            .get(&smaller)
            .and_then(|&length| steps.checked_sub(length.into()))
            .is_some_and(|doublings| smaller << doublings >= largest)
    }
}

struct Lister<'a> {
    steps: u32,
    lengths: FxHashMap<u64, u8>,
    limits: &'a Limits,
}

impl Visitor for Lister<'_> {
    type Break = Stop;

    fn enter(&mut self, _: &[Key], _: &Frame, counters: &mut Counters) -> ControlFlow<Stop, bool> {
        match counters.nodes.is_multiple_of(1 << 14).then(|| self.limits.check()) {
            Some(Err(stop)) => ControlFlow::Break(stop),
            _ => ControlFlow::Continue(true),
        }
    }

    fn finish(&mut self, value: u64, steps_left: u32) -> ControlFlow<Stop, bool> {
        let length = (self.steps - steps_left) as u8;
        let known = self.lengths.entry(value).or_insert(length);
        *known = length.min(*known);
        ControlFlow::Continue(true)
    }
}
