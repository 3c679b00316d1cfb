//! `minchain table`.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use minchain::{LengthTable, Ops, Request, Stop, Task};
use minchain_formats::Format::Ecm;
use minchain_formats::Targets;

use super::{ecm, rows, summary};
use crate::args::{Format, Invocation};
use crate::content::Content;
use crate::exit::Exit;
use crate::input;
use crate::job::OpenJob;
use crate::session::{Session, within};

/// Scattered targets are cut from one table if it holds at most this many numbers for each.
const MAX_SPREAD: u64 = 32;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let targets = input::targets(invocation, request, Task::Table)?;
    let ranges = ranges(&targets)?;
    let ascending = ranges.is_sorted_by(|before, after| before.end() < after.start());
    ensure!(ascending || !options.summary, "--summary needs targets that ascend, without repeats");
    let has_codes = options.primes && options.ops == Some(Ops::Lucas);
    let content = if options.summary { Content::Records } else { Content::Table { has_codes } };
    let wants_codes = has_codes && options.format == Some(Format::Written(Ecm));
    let hull =
        if wants_codes { Some(ecm::check(&ranges)?) } else { hull(&ranges, targets.count()) };
    let computed = if hull.is_some() { hull.as_slice() } else { &ranges };
    let job = || OpenJob::for_tables(invocation, request, &targets, computed);
    let mut session = Session::with_job(invocation, content, job)?;
    // One time limit holds for the whole command, however many ranges it has.
    let limits = within(session.limits.clone(), invocation.time_left(Duration::ZERO));
    if let Some(range) = hull.clone().filter(|_| wants_codes) {
        return ecm::write(session, request, range, &limits);
    }
    let compute = |session: &Session, range: RangeInclusive<u64>| {
        session.begin(|| format!("{}..{}", range.start(), range.end()));
        request.table(range, &limits)
    };

    let start = Instant::now();
    let whole = hull.map(|hull| compute(&session, hull)).transpose()?;
    let is_kept = options.summary || session.printer.draws();
    let (mut kept, mut stop, mut asked) = (Vec::new(), Stop::Proved, targets.count());
    for (index, range) in ranges.into_iter().enumerate() {
        let halt = match whole {
            None if session.gives_up() => Some(Stop::Interrupted),
            _ => session.output_limits.check().err(),
        };
        let halt = halt.filter(|_| index > 0);
        let range_size = range.end() - range.start() + 1;
        let table = match (&whole, halt) {
            (_, Some(_)) if stop != Stop::Proved => break,
            (_, Some(halt)) => rows::unknown(*range.start(), halt),
            (Some(whole), None) => cut(whole, range),
            (None, None) => compute(&session, range)?,
        };
        // The primes are known only as far as a table lists them.
        let count = if table.is_of_primes() { table.lengths().len() as u64 } else { range_size };
        asked -= range_size - count;
        session.make_room();
        let ended = match is_kept {
            true => table.stop(),
            false => rows::print(&mut session.printer, &table, count, &session.output_limits)?,
        };
        session.note(ended, true);
        stop = if ended == Stop::Proved { stop } else { ended };
        kept.extend(is_kept.then_some(table));
    }
    if options.summary {
        let ops = options.ops.unwrap_or_default();
        stop = summary::print(&mut session, &kept, ops, asked, stop)?;
        session.note(stop, true);
    } else if is_kept {
        session.printer.tables(&Vec::from_iter(kept.into_iter().map(rows::trimmed)))?;
    }
    if stop != Stop::Proved {
        session.note_gap();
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

/// The part of `whole` for `range`. A table that was stopped may end early, in an unknown length.
fn cut(whole: &LengthTable, range: RangeInclusive<u64>) -> LengthTable {
    let part = whole.slice(range.clone());
    let is_beyond = whole.count_up_to(*range.start()) == whole.lengths().len();
    match part.lengths() {
        [] if is_beyond && whole.stop() != Stop::Proved => {
            rows::unknown(*range.start(), whole.stop())
        }
        _ => part,
    }
}
