//! A whole range: one walk for each length serves every number that is still missing.

use std::ops::RangeInclusive;

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{LengthTable, Limits, Progress, Stop};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::single::solve;
use super::walk::{Cut, Goal};
use crate::SearchError;
use crate::table::padded;

const UNKNOWN: u8 = LengthTable::UNKNOWN;
/// The most entries of a table that starts from 1. Time runs out long before.
const MAX_ENTRIES: u64 = 1 << 26;
/// A range this short is solved target by target, which needs no table from 1 on.
const FEW: u64 = 4;

/// The lengths of shortest addition-subtraction chains for `targets`, on the caller's rayon pool.
///
/// A stopped search gives the lengths that it has proved. If it is more than 2^27 numbers short of
/// the range's end, the table ends early, with an unknown length.
pub fn lengths(targets: RangeInclusive<u64>, limits: &Limits) -> Result<LengthTable, SearchError> {
    let (first, last) = (*targets.start(), *targets.end());
    if first == 0 {
        return Err(SearchError::Zero);
    }
    let size = if targets.is_empty() { 0 } else { last - first + 1 };
    if size <= FEW || last > MAX_ENTRIES {
        return one_by_one(first, size, limits);
    }
    let mut lengths = vec![UNKNOWN; last as usize + 1];
    lengths[..2].fill(0);
    let stop = fill(&mut lengths, first as usize, limits).err().unwrap_or(Stop::Proved);
    Ok(LengthTable::new(first, lengths.split_off(first as usize), stop))
}

fn one_by_one(first: u64, size: u64, limits: &Limits) -> Result<LengthTable, SearchError> {
    let (mut lengths, mut stop) = (Vec::new(), Stop::Proved);
    if !usize::try_from(size).is_ok_and(|size| lengths.try_reserve_exact(size).is_ok()) {
        return Err(SearchError::TableTooLarge { needed_mib: size.div_ceil(1 << 20) });
    }
    for n in (first..=u64::MAX).take(size as usize) {
        // A target that its bounds decide looks at no limit.
        if let Err(cause) = limits.check() {
            stop = cause;
            break;
        }
        let solution = solve(n, None, limits)?;
        if !solution.is_optimal() {
            stop = solution.stop();
            break;
        }
        lengths.push(solution.chain().length() as u8);
        limits.report(Progress::Units { done: n - first + 1, total: size });
    }
    Ok(LengthTable::new(first, padded(lengths, size as usize), stop))
}

/// Enters the numbers of each length in turn, until none from `first` on is missing.
fn fill(lengths: &mut [u8], first: usize, limits: &Limits) -> Result<(), Stop> {
    for length in 1.. {
        limits.report(Progress::RulingOut(length.into()));
        construct(lengths, length, limits)?;
        if !lengths[first..].contains(&UNKNOWN) {
            break;
        }
        let least = lengths.iter().position(|&known| known == UNKNOWN).unwrap_or(first) as u64;
        let report =
            round::run(&Sweep { lengths, least, cut: Cut::new(least, length.into()) }, limits);
        for n in report.finished().flat_map(|(_, outcome)| outcome.words()) {
            if let Some(entry) = lengths.get_mut(n as usize) {
                *entry = length.min(*entry);
            }
        }
        report.check_complete()?;
    }
    Ok(())
}

/// Enters what shorter chains give in `length` steps: products, and one more step with 1 or 2.
fn construct(lengths: &mut [u8], length: u8, limits: &Limits) -> Result<(), Stop> {
    // Nothing beyond 2^length is within reach.
    let last = (lengths.len() - 1).min(1 << length.min(30));
    for factor in 2..=last.isqrt() {
        limits.check()?;
        let Some(rest) = length.checked_sub(lengths[factor]).filter(|&rest| rest > 0) else {
            continue;
        };
        for cofactor in factor..=last / factor {
            if lengths[cofactor] == rest {
                lengths[factor * cofactor] = lengths[factor * cofactor].min(length);
            }
        }
    }
    for n in 3..=last {
        if lengths[n] == UNKNOWN && lengths[n - 2..=last.min(n + 2)].contains(&(length - 1)) {
            lengths[n] = length;
        }
    }
    Ok(())
}

/// Which missing numbers have a chain of this length?
#[derive(Serialize)]
struct Sweep<'a> {
    least: u64,
    cut: Cut,
    lengths: &'a [u8],
}

/// What one unit of a sweep reaches.
struct Reached<'a> {
    sweep: &'a Sweep<'a>,
    numbers: FxHashSet<u64>,
}

/// A chain in which one key alone is live is a product, which [`construct`] has entered.
impl Goal for Reached<'_> {
    fn least(&self) -> u64 {
        self.sweep.least
    }

    fn allows_twos(&self, _: u32) -> bool {
        true
    }

    fn allows_factor(&self, _: u128) -> bool {
        false
    }

    fn reach(&mut self, value: u128) -> bool {
        if usize::try_from(value).is_ok_and(|n| self.sweep.lengths.get(n) == Some(&UNKNOWN)) {
            self.numbers.insert(value as u64);
        }
        false
    }
}

impl Round for Sweep<'_> {
    fn name(&self) -> String {
        round::identify("add-sub-table-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        vec![format!("add-sub-table-1-{}-{}", self.lengths.len() - 1, self.cut.length)]
    }

    fn question(&self) -> String {
        format!("chains of {} steps with subtraction from {} up", self.cut.length, self.least)
    }

    fn units(&self) -> usize {
        self.cut.units
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let mut reached = Reached { sweep: self, numbers: FxHashSet::default() };
        self.cut.walk(unit, &mut reached, limits)?;
        let mut numbers: Vec<u64> = reached.numbers.into_iter().collect();
        numbers.sort_unstable();
        Ok(Outcome::from_words(false, &numbers))
    }
}
