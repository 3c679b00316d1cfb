//! One walk for all the missing numbers from a floor up.
//!
//! The walk's work grows a hundredfold with each halving of the floor, and most missing numbers that
//! have a chain have many. So it runs in waves, each a larger sample of its units, and what one wave
//! finds raises the floor of the next. Every unit is walked down to the last floor at least.

use std::ops::Range;

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::floors::Floors;
use super::marker::{Marker, Sought};
use super::missing::Missing;
use super::tuples::LazyTuples;
use crate::graph::filter::lanes::Kernel;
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

/// A walk whose floor is chosen, and that is cut into units.
pub(super) struct Sweep {
    floor: u64,
    limit: u64,
    cut: Cut,
    tuples: LazyTuples,
}

impl Sweep {
    /// The walk for `missing`, if one costs less than single searches.
    pub(super) fn new(missing: &Missing<'_>, limits: &Limits) -> Result<Option<Self>, Stop> {
        let (Some(floor), Some(limit)) = (best_floor(missing, 0), missing.greatest()) else {
            return Ok(None);
        };
        let (length, skips_products) = (missing.length, missing.lacks_products());
        let size = log_work(length, floor);
        let is_alive = |keys: &[Key]| keys.len() > 1 || !skips_products;
        let cutter = Cutter::new(Rules::default(), length, floor, limit, is_alive);
        let cut = cutter.even(1 << (size - 14).clamp(0, 16), limits)?;
        let chains = 1 << (size - 14).clamp(4, MOST_CHAINS_LOG);
        let tuples = LazyTuples::new(length.saturating_sub(8), chains, skips_products);
        Ok(Some(Self { floor, limit, cut, tuples }))
    }

    /// Whether a checkpoint holds some of its work.
    pub(super) fn is_begun(&self, missing: &Missing<'_>, limits: &Limits) -> bool {
        round::is_begun(&self.wave(missing, self.floor, 0..self.wave_ends()[0]), limits)
    }

    /// Decides every missing number from the floor that it returns.
    pub(super) fn run(&self, missing: &mut Missing<'_>, limits: &Limits) -> Result<u64, Stop> {
        let (mut floor, mut start) = (self.floor, 0);
        for &end in self.wave_ends() {
            floor = floor.max(best_floor(missing, 0).unwrap_or(floor));
            let report = round::run(&self.wave(missing, floor, start..end), limits);
            missing.remove_found(&report);
            report.check_complete()?;
            start = end;
        }
        Ok(floor)
    }

    fn wave_ends(&self) -> &'static [usize] {
        if self.cut.units.len() < UNITS_FOR_WAVES { &[SHARES] } else { &WAVE_ENDS }
    }

    fn wave<'a>(&'a self, missing: &'a Missing<'a>, floor: u64, shares: Range<usize>) -> Wave<'a> {
        let Self { floor: first_floor, limit, ref cut, ref tuples } = *self;
        let units = (0..cut.units.len()).filter(|unit| shares.contains(&(unit % SHARES))).collect();
        let (floors, start) = (Floors::new(missing.bits(), floor..=limit), shares.start);
        Wave { missing, cut, tuples, floors, first_floor, floor, limit, units, start }
    }
}

/// About log2 of the nodes in a walk of `length` steps down to `floor`; fitted to measurements.
fn log_work(length: u32, floor: u64) -> i64 {
    let defect = i64::from(length) * BIT - log2(floor);
    (13 * defect / 2 + 7 * log2(length.into())) / BIT - 35
}

/// The floor at which the walk and the single searches below it cost the least together. A walk
/// costs as much as a number of single searches that grows fourfold with each bit of defect.
/// `gain` is the logarithm of how many times quicker another way is than those searches.
pub(super) fn best_floor(missing: &Missing<'_>, gain: i64) -> Option<u64> {
    let length = i64::from(missing.length);
    let is_worth_a_walk = |&(below, n): &(usize, u64)| {
        let defect = length * BIT - log2(n);
        log2(below as u64 + 1) - gain >= 2 * defect + 2 * log2(length as u64) - 10 * BIT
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
    tuples: &'a LazyTuples,
    /// These follow from the missing numbers, the floor and the limit.
    #[serde(skip)]
    floors: Floors,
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

    fn question(&self) -> String {
        format!("chains of {} steps for {}..{}", self.missing.length, self.floor, self.limit)
    }

    fn units(&self) -> usize {
        self.units.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let Self { missing, ref floors, floor, limit, .. } = *self;
        let (tuples, rules) = (&*self.tuples.get(limits)?, Rules::default());
        let sought = Sought { missing, floors, tuples, rules, kernel: Kernel::default() };
        let mut walk = Walk::new(Marker::new(sought, limits), rules, floor, limit);
        let end = self.cut.walk(self.units[unit], &mut walk);
        end.break_value().map_or(Ok(missing.outcome(walk.visitor.found)), Err)
    }
}
