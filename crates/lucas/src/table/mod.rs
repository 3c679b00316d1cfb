//! Proved lengths for a range.
//!
//! The lengths L are settled in turn. A number is *missing* at L if it has no shorter chain, and a
//! simple chain of L steps could reach it. Products aside, each [level] then finds chains for
//! the low missing numbers by a join of halves, and leaves the walk only the high ones.

pub(crate) mod codes;
mod each;
mod halves;
mod join;
mod level;
mod missing;
mod rows;

use std::ops::RangeInclusive;

use minchain_core::round::identify;
use minchain_core::{LengthTable, Limits, Progress, Stop};

use self::level::Level;
use self::rows::Rows;
use crate::growth::greatest;
use crate::prover::Prover;
use crate::{LucasError, Options, PROVABLE_BITS, TableOptions};

/// A stopped table lists its unknown numbers too, unless it ends more than this short of the range.
const MOST_PADDING: u64 = 1 << 27;

/// Proves the length of a shortest Lucas chain for each number or each prime of `range`, or for as
/// many as `limits` allow.
///
/// A search that is stopped more than 2^27 numbers short of the range's end gives a table that ends
/// early, with an unknown length.
pub fn table(
    range: RangeInclusive<u64>,
    options: TableOptions,
    limits: &Limits,
) -> Result<LengthTable, LucasError> {
    let (first, last) = (*range.start(), *range.end());
    let rows = match last.checked_sub(first) {
        None => Rows::new(first, last, options, false),
        Some(_) if first == 0 => return Err(LucasError::Zero),
        Some(_) if last >> PROVABLE_BITS != 0 => return Err(LucasError::TableTooLarge),
        Some(width) if width < last.isqrt() / 8 => one_by_one(range, options, limits),
        Some(_) => {
            let mut rows = Rows::new(first, last, options, false);
            fill(&mut rows, limits)?;
            rows.pad(MOST_PADDING)?;
            rows
        }
    };
    Ok(rows.into_table())
}

/// Settles one length after another, until the rows are whole or a limit stops it.
fn fill(rows: &mut Rows, limits: &Limits) -> Result<(), LucasError> {
    for length in 2.. {
        limits.report(Progress::RulingOut(length));
        let settled = rows.extend(greatest(length), length, limits)?.and_then(|()| {
            let level = Level::new(rows, length);
            level.settle(rows, limits)
        });
        rows.stop = settled.err().unwrap_or(Stop::Proved);
        if settled.is_err() || rows.is_whole() {
            break;
        }
    }
    Ok(())
}

/// A range so narrow that a search for each number costs less than the walks for all.
fn one_by_one(range: RangeInclusive<u64>, options: TableOptions, limits: &Limits) -> Rows {
    let mut rows = Rows::listing(range.clone(), options);
    let settings = Options::default().with_continued_fraction(options.continued_fraction);
    let name = identify("lucas-rows-1", &(range, options));
    let side = limits.for_side_search();
    let searched = each::run(name, rows.len(), limits, |index, visit| {
        let mut prover = Prover::new(&settings, &side);
        prover.tie_budget = Some(0);
        match prover.solve(rows.number(index), None) {
            Ok(known) if known.lower == known.weight => visit.report((index, known.weight as u8)),
            // A limit stopped it. So much work makes the visit look at the limits, and halt too.
            _ => visit.spend(u32::MAX.into())?,
        }
        Ok(())
    });
    for (index, length) in searched.findings {
        rows.set_length(index, length);
    }
    rows.stop = searched.ended.err().unwrap_or(Stop::Effort);
    rows
}
