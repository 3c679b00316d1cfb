//! One walk for the missing numbers of a window, with a filter that serves them all at once.
//!
//! A [sweep](super::sweep) pays for every number from its floor up, and a single search for one. A
//! window of hundreds of large numbers is too narrow for the first, and too wide for the second.
//!
//! A number that has a chain mostly has many. So the walk runs in waves, each as large a sample of its
//! units as all before it, and it ends early once few numbers are left.

use std::ops::ControlFlow;

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::missing::Missing;
use crate::graph::filter::targets::Targets;
use crate::graph::filter::{Filter, Shared};
use crate::graph::units::cut::{Cut, Cutter};
use crate::graph::units::estimate::{self, BIT, log2};
use crate::graph::walk::{Counters, Frame, Key, Rules, Visitor, Walk};

/// Changes whenever the units of a window, or their order, do.
const CUT: &str = "window-1";
/// Fewer numbers are quicker one by one.
const FEWEST: usize = 32;
/// A window costs about as much as a search for one in so many of its numbers, as a logarithm.
pub(super) const GAIN: i64 = 3 * BIT;
/// A unit should take about 2^13 microseconds, and a round have at most 2^16.
const UNIT_WORK: i64 = 13 * BIT;
const MOST_UNITS_LOG: i64 = 16;
/// The waves take one of so many interleaved shares of the units, then another, then two, and so on.
const SHARES: usize = 256;

/// Splits the ascending `numbers` into windows.
pub(super) fn split(mut numbers: &[u64]) -> impl Iterator<Item = &[u64]> {
    std::iter::from_fn(move || {
        let first = *numbers.first()?;
        numbers.split_off(..numbers.partition_point(|&n| n - first < Targets::SPAN))
    })
}

/// Decides most of `numbers`, which are one window of [`split`], and returns the others.
pub(super) fn run(
    numbers: &[u64],
    missing: &mut Missing<'_>,
    shared: &Shared,
    limits: &Limits,
) -> Result<Vec<u64>, Stop> {
    let mut numbers = numbers.to_vec();
    if numbers.len() < FEWEST {
        return Ok(numbers);
    }
    let (first, last, length) = (numbers[0], numbers[numbers.len() - 1], missing.length);
    let work = estimate::of_round(first, length) + log2(numbers.len() as u64) - GAIN;
    let count = 1 << ((work - UNIT_WORK) / BIT).clamp(0, MOST_UNITS_LOG);
    let cut = &Cutter::new(Rules::default(), length, first, last, |_| true).even(count, limits)?;
    let (origin, mut start) = (missing.bits().first, 0);
    while numbers.len() >= FEWEST {
        let shares = start..(2 * start).max(1);
        let units = (0..cut.units.len()).filter(|unit| shares.contains(&(unit % SHARES))).collect();
        // The tables grow to what suits the waves so far.
        let time = work + log2(shares.end as u64) - log2(SHARES as u64);
        let wave = Wave {
            numbers: &numbers,
            first,
            last,
            length,
            work,
            origin,
            units,
            missing,
            shared,
            cut,
            time,
        };
        let report = round::run(&wave, limits);
        missing.remove_found(&report);
        report.check_complete()?;
        start = shares.end;
        if start >= cut.units.len().min(SHARES) {
            return Ok(Vec::new());
        }
        numbers.retain(|&n| missing.bits().contains(n));
    }
    Ok(numbers)
}

#[derive(Serialize)]
struct Wave<'a> {
    /// Those that are still missing.
    numbers: &'a [u64],
    /// The ends of the window, its length and its estimated work: all that the cut follows from.
    first: u64,
    last: u64,
    length: u32,
    work: i64,
    /// Outcomes are places in the table, which starts here.
    origin: u64,
    units: Vec<usize>,
    #[serde(skip)]
    cut: &'a Cut,
    /// It only says how outcomes are written.
    #[serde(skip)]
    missing: &'a Missing<'a>,
    /// The tables, and the time that they should suit, change only the speed.
    #[serde(skip)]
    shared: &'a Shared,
    #[serde(skip)]
    time: i64,
}

impl Round for Wave<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn question(&self) -> String {
        let (first, last, count) = (self.first, self.last, self.numbers.len());
        format!("chains of {} steps for {count} numbers in {first}..{last}", self.length)
    }

    fn units(&self) -> usize {
        self.units.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let (first, last, rules) = (self.first, self.last, Rules::default());
        let filter =
            Filter::new(self.shared, rules, first, self.length, limits).expecting(self.time);
        let path = vec![Targets::new(self.numbers)];
        let mut walk = Walk::new(Gatherer { filter, path, found: Vec::new() }, rules, first, last);
        self.cut.walk(self.units[unit], &mut walk).break_value().map_or(Ok(()), Err)?;
        let Gatherer { mut filter, mut found, .. } = walk.visitor;
        filter.poll(&walk.counters)?;
        found.sort_unstable();
        found.dedup();
        Ok(self.missing.outcome(found))
    }
}

/// Finds every number of a window that its states can make.
struct Gatherer<'a> {
    filter: Filter<'a>,
    /// The whole window, and then what each state on the way down may make.
    path: Vec<Targets>,
    found: Vec<u64>,
}

impl Visitor for Gatherer<'_> {
    type Break = Stop;

    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> ControlFlow<Stop, bool> {
        let mut targets = self.path[self.path.len() - 1];
        if let Err(stop) = self.filter.narrow(&mut targets, keys, frame.steps_left, counters) {
            return ControlFlow::Break(stop);
        }
        let is_alive = targets.ends().is_some();
        self.path.extend(is_alive.then_some(targets));
        ControlFlow::Continue(is_alive)
    }

    fn leave(&mut self) {
        self.path.pop();
    }

    fn finish(&mut self, value: u64, _: u32) -> ControlFlow<Stop, bool> {
        self.found.extend(Some(value).filter(|&n| self.path[0].contains(n)));
        ControlFlow::Continue(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::bounds::UpperBounds;

    #[test]
    fn a_walk_finds_just_the_numbers_that_have_a_chain() {
        let (limits, shared) = (Limits::default(), Shared::default());
        let table = crate::table::lengths(1..=42_500, &limits).unwrap();
        for (length, range) in [(18, 40_000..=42_500), (19, 40_000..=40_200)] {
            let mut bounds = UpperBounds::reserve(range.clone()).unwrap();
            let bound = |n| table.get(n).filter(|&known| known < length).unwrap_or(99);
            bounds.lengths = range.clone().map(bound).collect();
            let missing = &mut Missing::new(&mut bounds, length.into(), &limits).unwrap();
            let numbers: Vec<u64> = missing.iter().collect();
            let rests = split(&numbers).map(|it| run(it, missing, &shared, &limits).unwrap());
            let rest = rests.collect::<Vec<_>>().concat();
            assert!(2 * rest.len() < numbers.len());
            for n in numbers.into_iter().filter(|n| !rest.contains(n)) {
                assert_eq!(missing.bits().contains(n), table.get(n) > Some(length), "{n}");
            }
        }
    }
}
