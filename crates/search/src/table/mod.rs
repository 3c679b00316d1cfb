//! Lengths for a whole range of targets.
//!
//! Cheap constructions give each number an upper bound. Then, for each length L in turn, the numbers
//! whose bound is above L are *missing*: each either has a chain of L steps or has none. One walk
//! decides all of them from a floor up, and the few below the floor are searched one by one. `plan`
//! has two more ways for a narrow range of large numbers.
//!
//! ```
//! use minchain_core::Limits;
//!
//! let table = minchain_search::table::lengths(1..=1000, &Limits::default())?;
//! assert_eq!(table.get(191), Some(11));
//! assert_eq!(table.get(382), Some(11));
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

mod bounds;
mod deeper;
mod dictionary;
mod floors;
mod horner;
mod marker;
mod missing;
mod plan;
mod singles;
mod sums;
mod sweep;
mod tuples;
mod window;

use std::ops::RangeInclusive;

use minchain_core::{LengthTable, Limits, Progress, Stop};

use self::bounds::UpperBounds;
pub(crate) use self::bounds::padded;
use self::missing::Missing;
use crate::SearchError;
use crate::graph::filter::Shared;

/// Proves l(n) for every n in `range`, or for as many as `limits` allow.
///
/// A search that is stopped more than 2^27 numbers short of the range's end gives a table that ends
/// early, with an unknown length.
pub fn lengths(range: RangeInclusive<u64>, limits: &Limits) -> Result<LengthTable, SearchError> {
    let first = *range.start();
    if range.is_empty() {
        return Ok(LengthTable::new(first, Vec::new(), Stop::Proved));
    }
    if first == 0 {
        return Err(SearchError::Zero);
    }
    let mut bounds = UpperBounds::reserve(range)?;
    let mut length = bounds.first.ilog2();
    let shared = Shared::default();
    let mut stop = Stop::Proved;
    while !bounds.all_within(length) {
        limits.report(Progress::RulingOut(length as usize));
        if let Err(cause) = decide(&mut bounds, length, &shared, limits)? {
            stop = cause;
            break;
        }
        length += 1;
    }
    // Every shorter length is decided, so the bounds up to this one are exact.
    Ok(LengthTable::new(first, bounds.into_lengths(first, length), stop))
}

/// Finds every number of the range that has a chain of `length` steps and no shorter one.
fn decide(
    bounds: &mut UpperBounds,
    length: u32,
    shared: &Shared,
    limits: &Limits,
) -> Result<Result<(), Stop>, SearchError> {
    let walked = bounds.prepare(length, limits).and_then(|()| {
        let mut missing = Missing::new(bounds, length, limits)?;
        Ok((plan::decide_together(&mut missing, shared, limits)?, missing))
    });
    match walked {
        Ok((rest, mut missing)) => singles::run(rest, &mut missing, shared, limits),
        Err(stop) => Ok(Err(stop)),
    }
}
