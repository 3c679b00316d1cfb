//! `minchain table --format ecm`.

use std::ops::RangeInclusive;
use std::time::Instant;

use anyhow::{Result, bail};
use minchain::{Limits, Request, Stop};

use crate::exit::Exit;
use crate::session::Session;

/// The file has no header, so a gap between two ranges would shift every later code.
pub(super) fn check(ranges: &[RangeInclusive<u64>]) -> Result<RangeInclusive<u64>> {
    let is_joined = ranges.is_sorted_by(|before, after| *before.end() == after.start() - 1);
    match (ranges.first(), ranges.last()) {
        (Some(first), Some(last)) if is_joined => Ok(*first.start()..=*last.end()),
        _ => bail!("--format ecm needs one range without gaps, such as 1..1000000"),
    }
}

pub(super) fn write(
    mut session: Session,
    request: &Request,
    range: RangeInclusive<u64>,
    limits: &Limits,
) -> Result<Exit> {
    let start = Instant::now();
    session.begin(|| format!("{}..{}", range.start(), range.end()));
    let codes = request.ecm_codes(range, limits)?;
    session.make_room();
    session.printer.ecm_codes(codes.codes())?;
    let (count, longer, stop) = (codes.codes().len(), codes.longer(), codes.stop());
    tracing::info!("{count} codes, which cost {} at 6 an addition and 5 a doubling", codes.cost());
    if longer > 0 {
        tracing::warn!(
            "the format has no room for a shortest chain of {longer} of the {count} primes; each \
             has the shortest that fits"
        );
    }
    if stop != Stop::Proved {
        let last = codes.last_prime().unwrap_or(7);
        tracing::warn!("the codes end after the prime {last} ({stop}); ecm uses PRAC beyond it");
        session.note_gap();
    }
    session.note(stop, true);
    session.printer.closing_stats(start.elapsed().as_secs_f64())?;
    session.finish()
}
