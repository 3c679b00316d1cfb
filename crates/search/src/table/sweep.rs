//! One walk for all the missing numbers from a floor up.
//!
//! The walk's work grows a hundredfold with each halving of the floor, and most missing numbers that
//! have a chain have many. So it runs in waves, each a larger sample of its units, and what one wave
//! finds raises the floor of the next. Every unit is walked down to the last floor at least.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::marker::Marker;
use super::missing::Missing;
use super::tuples::Tuples;
use crate::graph::units::cut::{Cut, Cutter};
use crate::graph::units::estimate::{BIT, log2};
use crate::graph::walk::{Key, Rules, Walk};

/// Changes whenever the units of a wave, or their order, do.
const CUT: &str = "sweep-1";
/// Each wave ends after so many of the units' 64 interleaved shares.
const WAVE_ENDS: [usize; 4] = [2, 8, 24, SHARES];
const SHARES: usize = 64;
/// Fewer units than this go in one wave.
const UNITS_FOR_WAVES: usize = 256;
/// Tuples for at most 2^14 chains a length, so that they leave most of 256 MB to the tables.
const MOST_CHAINS_LOG: i64 = 14;

/// Decides every missing number from the floor that it returns, if a walk is worth its cost.
pub(super) fn run(missing: &mut Missing<'_>, limits: &Limits) -> Result<Option<u64>, Stop> {
    let (Some(mut floor), Some(limit)) = (best_floor(missing), missing.iter().next_back()) else {
        return Ok(None);
    };
    let length = missing.length;
    let size = log_work(length, floor);
    let skips_products = missing.lacks_products();
    let is_alive = |keys: &[Key]| keys.len() > 1 || !skips_products;
    let cutter = Cutter::new(Rules::default(), length, floor, limit, is_alive);
    let cut = cutter.even(1 << (size - 14).clamp(0, 16), limits)?;
    let chains = 1 << (size - 14).clamp(4, MOST_CHAINS_LOG);
    let tuples = Tuples::build(length.saturating_sub(8), chains, skips_products, limits)?;
    let ends = if cut.units.len() < UNITS_FOR_WAVES { &[SHARES] } else { &WAVE_ENDS[..] };
    let (first_floor, mut start) = (floor, 0);
    for &end in ends {
        floor = floor.max(best_floor(missing).unwrap_or(floor));
        let units = (0..cut.units.len()).filter(|unit| (start..end).contains(&(unit % SHARES)));
        let (cut, tuples, units) = (&cut, &tuples, units.collect());
        let wave = Wave { missing, cut, tuples, first_floor, floor, limit, units, start };
        let report = round::run(&wave, limits);
        missing.remove_found(&report);
        report.check_complete()?;
        start = end;
    }
    Ok(Some(floor))
}

/// About log2 of the nodes in a walk of `length` steps down to `floor`; fitted to measurements.
fn log_work(length: u32, floor: u64) -> i64 {
    let defect = i64::from(length) * BIT - log2(floor);
    (13 * defect / 2 + 7 * log2(length.into())) / BIT - 35
}

/// The floor at which the walk and the single searches below it cost the least together. A walk
/// costs as much as a number of single searches that grows fourfold with each bit of defect.
fn best_floor(missing: &Missing<'_>) -> Option<u64> {
    let length = i64::from(missing.length);
    let is_worth_a_walk = |&(below, n): &(usize, u64)| {
        let defect = length * BIT - log2(n);
        log2(below as u64 + 1) >= 2 * defect + 2 * log2(length as u64) - 10 * BIT
    };
    let (_, floor) = missing.iter().enumerate().find(is_worth_a_walk)?;
    // In a narrow range, a floor that is lower by a hair spares all the single searches.
    Some(floor - floor / 256)
}

#[derive(Serialize)]
struct Wave<'a> {
    missing: &'a Missing<'a>,
    /// The cut and the tuples follow from the length, the first floor and the limit.
    #[serde(skip)]
    cut: &'a Cut,
    #[serde(skip)]
    tuples: &'a Tuples,
    first_floor: u64,
    floor: u64,
    limit: u64,
    units: Vec<usize>,
    /// Its first share.
    start: usize,
}

impl Round for Wave<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn former_names(&self) -> Vec<String> {
        let Self { missing, floor, start, .. } = self;
        vec![format!("sweep-v1-{}-above-{floor}-wave-{start}", missing.former_name())]
    }

    fn units(&self) -> usize {
        self.units.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let Self { missing, tuples, floor, limit, .. } = *self;
        let marker = Marker { missing, tuples, floor, limit, limits, found: Default::default() };
        let mut walk = Walk::new(marker, Rules::default(), floor, limit);
        let end = self.cut.walk(self.units[unit], &mut walk);
        end.break_value().map_or(Ok(missing.outcome(walk.visitor.found)), Err)
    }
}
