//! Chooses how the missing numbers of one length are decided.

use std::ops::RangeInclusive;

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::missing::Missing;
use super::sweep::{self, Sweep};
use super::{deeper, singles, window};
use crate::graph::filter::Shared;
use crate::graph::filter::targets::Targets;
use crate::graph::units::estimate::{self, BIT, log2};

/// The widths at which windows are quicker than the other ways, in bits. Below, searches are quick.
const WIDTHS: RangeInclusive<u32> = 26..=36;
/// Near a number with fewer one bits, most states make something and every search is quick.
const FEWEST_ONES: u32 = 6;
/// Windows are not worth it where single searches would take under 2^17 microseconds in all.
const LEAST_WORK: i64 = 17 * BIT;

/// Decides most of the missing numbers together, where that pays, and returns the others.
pub(super) fn decide_together(
    missing: &mut Missing<'_>,
    shared: &Shared,
    limits: &Limits,
) -> Result<Vec<u64>, Stop> {
    if takes_windows(missing, shared, limits)? {
        let numbers: Vec<u64> = missing.iter().collect();
        window::split(&numbers).try_for_each(|numbers| deeper::run(numbers, missing, limits))?;
        if sweep::best_floor(missing, window::GAIN).is_none() {
            let numbers: Vec<u64> = missing.iter().collect();
            let rests = window::split(&numbers).map(|it| window::run(it, missing, shared, limits));
            return Ok(rests.collect::<Result<Vec<_>, Stop>>()?.concat());
        }
    }
    let floor = Sweep::new(missing, limits)?.map(|sweep| sweep.run(missing, limits)).transpose()?;
    Ok(missing.iter().take_while(|&n| floor.is_none_or(|floor| n < floor)).collect())
}

/// Whether this length may use longer dictionaries and window walks. Release 0.1.0 had neither, so
/// where one of its checkpoints has begun on the length, that goes on as it began.
fn takes_windows(missing: &Missing<'_>, shared: &Shared, limits: &Limits) -> Result<bool, Stop> {
    let Some(first) = missing.iter().next().filter(|_| !missing.lacks_products()) else {
        return Ok(false);
    };
    let count = missing.iter().count() as u64;
    if !WIDTHS.contains(&(first.ilog2() + 1))
        || (first / Targets::SPAN).count_ones() < FEWEST_ONES
        || estimate::of_round(first, missing.length) + log2(count) < LEAST_WORK
    {
        return Ok(false);
    }
    if !limits.has_scheduler() || round::is_begun(&Choice(missing), limits) {
        return Ok(true);
    }
    let is_begun = match Sweep::new(missing, limits)? {
        Some(sweep) => sweep.is_begun(missing, limits),
        None => singles::is_begun(&missing.iter().collect::<Vec<_>>(), missing, shared, limits),
    };
    if !is_begun {
        round::run(&Choice(missing), limits).check_complete()?;
    }
    Ok(!is_begun)
}

/// A round without work. It tells a checkpoint that these numbers are decided with windows, since some
/// of the rounds that follow may be the same without them.
#[derive(Serialize)]
struct Choice<'a>(&'a Missing<'a>);

impl Round for Choice<'_> {
    fn name(&self) -> String {
        round::identify("windows-1", self)
    }

    fn question(&self) -> String {
        format!("a note that {} steps are decided in windows", self.0.length)
    }

    fn units(&self) -> usize {
        1
    }

    fn run(&self, _: usize, _: &Limits) -> Result<Outcome, Stop> {
        Ok(Outcome::default())
    }
}
