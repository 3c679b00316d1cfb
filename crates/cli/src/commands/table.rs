//! `minchain table`.

use std::ops::RangeInclusive;
use std::time::Instant;

use anyhow::{Result, ensure};
use minchain::{LengthTable, Request, Task};
use minchain_formats::Targets;

use super::summary;
use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::input;
use crate::job::OpenJob;
use crate::session::Session;

/// Scattered targets are cut from one table if it holds at most this many numbers for each.
const MAX_SPREAD: u64 = 32;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let targets = input::targets(invocation, request, Task::Table)?;
    let ranges = ranges(&targets)?;
    let ascending = ranges.is_sorted_by(|before, after| before.end() < after.start());
    ensure!(ascending || !options.summary, "--summary needs targets that ascend, without repeats");
    let content = if options.summary { Content::Records } else { Content::Numbers };
    let hull = hull(&ranges, targets.count());
    let computed = if hull.is_some() { hull.as_slice() } else { &ranges };
    let job = || OpenJob::for_tables(invocation, request, &targets, computed);
    let mut session = Session::with_job(invocation, content, job)?;
    // One time limit holds for the whole command, however many ranges it has.
    let limits = options
        .time_limit
        .into_iter()
        .fold(session.limits.clone(), |limits, limit| limits.with_time_limit(limit));
    let compute = |session: &Session, range: RangeInclusive<u64>| {
        session.begin(|| format!("{}..{}", range.start(), range.end()));
        request.table(range, &limits)
    };

    let start = Instant::now();
    let whole = hull.map(|hull| compute(&session, hull)).transpose()?;
    let mut kept = Vec::new();
    for range in ranges {
        let table = match &whole {
            Some(whole) => cut(whole, range),
            None if session.gives_up() => break,
            None => compute(&session, range)?,
        };
        session.note(table.stop(), true);
        session.make_room();
        if options.summary {
            kept.push(table);
        } else {
            session.printer.table(&table)?;
        }
    }
    if options.summary {
        summary::print(&mut session.printer, &kept, options.ops.unwrap_or_default())?;
    }
    session.printer.closing_stats(start.elapsed().as_secs_f64())?;
    session.finish()
}

fn ranges(targets: &Targets) -> Result<Vec<RangeInclusive<u64>>> {
    let narrow =
        |range: RangeInclusive<_>| Ok(u64::try_from(range.start())?..=u64::try_from(range.end())?);
    targets.ranges().map(narrow).collect()
}

/// The range that covers all of `ranges`, if there are several and they fill enough of it.
fn hull(ranges: &[RangeInclusive<u64>], count: u64) -> Option<RangeInclusive<u64>> {
    let first = *ranges.iter().map(RangeInclusive::start).min()?;
    let last = *ranges.iter().map(RangeInclusive::end).max()?;
    (ranges.len() > 1 && (last - first) / MAX_SPREAD < count).then_some(first..=last)
}

fn cut(whole: &LengthTable, range: RangeInclusive<u64>) -> LengthTable {
    let first = *range.start();
    let lengths = range.map(|target| whole.get(target).unwrap_or(LengthTable::UNKNOWN));
    LengthTable::new(first, lengths.collect(), whole.stop())
}
