//! The weight table: which numbers stand together in a chain of low defect.
//!
//! The defect of a chain of s steps that ends at m is s − log2 m. It never falls along a chain, and
//! few numbers have a chain of low defect. For each such (s, m) the table has a *row*: every c ≤ m
//! that stands in some chain of at most s steps for m. The table may hold more, which only prunes
//! less.

use minchain_core::{Limits, Stop};

use super::join::next_level;
use super::level::{Level, LevelBuilder};

/// The longest chains covered; their elements fit in 32 bits.
pub(crate) const MOST_STEPS: u32 = 31;

/// The rows of all chains up to some length and defect.
#[derive(Debug, Default)]
pub(crate) struct WeightTable {
    levels: Vec<Level>,
}

impl WeightTable {
    /// Covers about `chains` chains of each length up to `steps`, those of the lowest defect.
    pub(super) fn build(steps: u32, chains: u64, limits: &Limits) -> Result<Self, Stop> {
        let mut first = LevelBuilder::default();
        first.push_row(&[1]);
        let mut levels = vec![first.finish(1, &Level::default())];
        for floor in floors(steps, chains).into_iter().skip(1) {
            levels.push(next_level(&levels, floor, limits)?);
        }
        Ok(Self { levels })
    }

    /// The rows of the chains of `steps` steps, if all that end from `least` up are there.
    #[inline(always)]
    pub(crate) fn level(&self, steps: u32, least: u64) -> Option<&Level> {
        self.levels.get(steps as usize).filter(|level| level.floor <= least)
    }
}

/// For each length up to `steps`, the least end that leaves about `chains` chains.
pub(crate) fn floors(steps: u32, chains: u64) -> Vec<u64> {
    let floor = |s: u32| floor(s, defect(s.max(steps / 2), chains));
    let mut floors: Vec<u64> = (0..=steps.min(MOST_STEPS)).map(floor).collect();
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
            let table = WeightTable::build(steps + 2, chains, &Limits::default()).unwrap();
            let level = &table.levels[steps as usize];
            let mut expected = BTreeMap::new();
            list(&mut vec![1], steps as usize, level.floor, &mut expected);
            assert!(expected.len() > 2);
            for (&end, elements) in &expected {
                let row = level.find(end).unwrap();
                assert!(elements.iter().all(|&element| row.contains(element)), "{steps}, {end}");
            }
        }
    }
}
