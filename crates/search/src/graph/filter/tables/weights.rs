//! The weight table: which numbers stand together in a chain of low defect.
//!
//! The defect of a chain of s steps that ends at m is s − log2 m. It never falls along a chain, and
//! few numbers have a chain of low defect. For each such (s, m) the table has a *row*: every c ≤ m
//! that stands in some chain of at most s steps for m. The table may hold more, which only prunes
//! less.

use minchain_core::Stop;

use super::crew::Crew;
use super::join::next_level;
use super::level::{Level, Row};
use super::shelf::Shelf;
use crate::graph::filter::lanes::Weight;

/// The longest chains whose elements fit in 32 bits.
pub(crate) const MOST_STEPS: u32 = 31;

/// The rows of the chains that have one number of steps.
#[derive(Debug)]
pub(crate) struct Rows<W> {
    /// Every chain that ends at or above this has its row.
    floor: u64,
    pub(crate) level: Level<W>,
    pub(crate) all: Shelf<W>,
    /// The rows whose last element has a shorter chain too.
    pub(crate) with_spare_step: Shelf<W>,
}

impl<W: Weight> Rows<W> {
    fn new(floor: u64, level: Level<W>, shorter: Option<&Self>) -> Self {
        let all = 0..level.len() as u32;
        let spare = all.clone().filter(|&number| {
            let end = W::low(level.row(number).end());
            shorter.is_some_and(|shorter| shorter.all.ends.place_of(end).is_some())
        });
        let with_spare_step = Shelf::new(&level, spare.collect());
        Self { floor, all: Shelf::new(&level, all.collect()), with_spare_step, level }
    }

    /// The row that ends at `end`.
    #[inline(always)]
    pub(crate) fn find(&self, end: u64) -> Option<Row<'_, W>> {
        Some(self.level.row(self.all.ends.place_of(W::low(end))? as u32))
    }
}

/// The rows of all chains up to some length and defect.
#[derive(Debug, Default)]
pub(crate) struct WeightTable<W> {
    /// The steps of the first level.
    first: u32,
    levels: Vec<Rows<W>>,
}

impl<W: Weight> WeightTable<W> {
    /// Covers the chains of each length that end at or above its entry in `floors`.
    pub(super) fn build(floors: &[u64], crew: Crew<'_>) -> Result<Self, Stop> {
        let mut first = Level::new();
        first.push_row(&[W::one()]);
        let mut levels = vec![Rows::new(1, first, None)];
        for &floor in &floors[1..] {
            let below: Vec<_> = levels.iter().map(|rows| (&rows.level, &rows.all)).collect();
            let level = next_level(&below, floor, crew)?;
            levels.push(Rows::new(floor, level, levels.last()));
        }
        Ok(Self { first: 0, levels })
    }

    /// Without the levels of fewer than `steps` steps.
    pub(super) fn starting_at(mut self, steps: u32) -> Self {
        self.levels.drain(..(steps - self.first) as usize);
        Self { first: steps, ..self }
    }

    /// The rows of the chains of `steps` steps, if all that end from `least` up are there.
    #[inline(always)]
    pub(crate) fn rows(&self, steps: u32, least: u64) -> Option<&Rows<W>> {
        self.levels.get(steps.wrapping_sub(self.first) as usize).filter(|rows| rows.floor <= least)
    }
}

/// For each length up to `steps`, the least end that leaves about `chains` chains.
pub(crate) fn floors(steps: u32, chains: u64) -> Vec<u64> {
    floors_for((0..=steps).map(|s| defect(s.max(steps / 2), chains)))
}

/// For each length from 0 up, the least end that leaves the chains of up to its entry in `defects`.
pub(super) fn floors_for(defects: impl Iterator<Item = f64>) -> Vec<u64> {
    let mut floors: Vec<u64> = defects.zip(0..).map(|(defect, s)| floor(s, defect)).collect();
    // Each beginning of a listed chain must be listed too.
    for steps in (1..floors.len()).rev() {
        floors[steps - 1] = floors[steps - 1].min(floors[steps].div_ceil(2));
    }
    floors
}

/// The defect d up to which there are about `chains` chains of `steps` steps: (0.6·steps²)^d.
/// Floating point only sizes the tables; what they cover is kept in integers.
pub(super) fn defect(steps: u32, chains: u64) -> f64 {
    (chains as f64).log((0.6 * f64::from(steps * steps)).max(30.0))
}

/// The least end of a chain of `steps` steps and at most `defect`.
pub(super) fn floor(steps: u32, defect: f64) -> u64 {
    (f64::from(steps) - defect).exp2().ceil() as u64
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use minchain_core::Limits;

    use super::*;

    fn list(
        chain: &mut Vec<u32>,
        steps: usize,
        floor: u64,
        rows: &mut BTreeMap<u32, BTreeSet<u32>>,
    ) {
        let last = chain[chain.len() - 1];
        if u64::from(last) << (steps + 1 - chain.len()) < floor {
            return;
        }
        if chain.len() > steps {
            return rows.entry(last).or_default().extend(chain.iter());
        }
        let sums: BTreeSet<u32> =
            chain.iter().flat_map(|a| chain.iter().map(move |b| a + b)).collect();
        for &sum in sums.range(last + 1..) {
            chain.push(sum);
            list(chain, steps, floor, rows);
            chain.pop();
        }
    }

    #[test]
    fn rows_hold_those_of_a_plain_listing() {
        for (steps, chains) in
            [(3, 1000), (7, 30), (9, 300), (9, 20_000), (13, 100_000), (20, 5000)]
        {
            let table = WeightTable::<u32>::build(
                &floors(steps + 2, chains),
                Crew::new(1 + steps as usize % 3, &Limits::default()),
            )
            .unwrap();
            let level = &table.levels[steps as usize];
            let mut expected = BTreeMap::new();
            list(&mut vec![1], steps as usize, level.floor, &mut expected);
            assert!(expected.len() > 2);
            for (&end, elements) in &expected {
                let row = level.find(end.into()).unwrap();
                assert!(
                    elements.iter().all(|&element| row.contains(element.into())),
                    "{steps}, {end}"
                );
            }
        }
    }
}
