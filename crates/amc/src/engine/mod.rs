//! The fast exact engine: it walks prefixes, and solves the last three steps backwards.

mod ending;
mod exact;
mod prefix;
mod search;
mod stack_set;
mod table;

use std::ops::{ControlFlow, RangeInclusive};

use minchain_core::round::Round;
use minchain_core::{BigUint, Chain, Count, LengthTable, Limits, Progress, Solution, Stats, Stop};
use rayon::prelude::*;

use self::search::{Goal, Search};
use crate::answer::{self, Stream};
use crate::error::check_target;
use crate::{AmcError, PROVED_BITS, m_ary, short};

/// The default engine. It runs on the caller's rayon pool, and its answers and its counter,
/// `nodes`, are the same on any number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Engine {
    star_only: bool,
}

impl Engine {
    /// An engine in which all chains compete.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets only star chains compete.
    #[must_use]
    pub fn star_only(self, on: bool) -> Self {
        Self { star_only: on }
    }

    /// A short chain for a target of any size, without a search for a proof. It is never longer
    /// than [`m_ary`]'s or, unless it must be a star chain, than [`factor`]'s. The
    /// latter holds only if `limits` leave the time for it.
    pub fn quick(&self, target: &BigUint, limits: &Limits) -> Result<Solution, AmcError> {
        if self.star_only { m_ary(target) } else { short::quick(target, shortest, limits) }
    }

    /// A shortest chain. At a limit, it gives a short one and the bound proved so far.
    pub fn find(&self, target: u64, limits: &Limits) -> Result<Solution, AmcError> {
        let wide = BigUint::from(target);
        // Narrow targets are proved in less time than the better start would take.
        let known =
            if wide.bits() > PROVED_BITS { self.quick(&wide, limits) } else { m_ary(&wide) };
        let mut stats = Stats::default();
        let solution = answer::deepen(known?.chain().clone(), limits, |length| {
            let report = search::first(target, length, self.star_only, limits, &mut stats);
            let values = report.decisive().map(|outcome| outcome.words().skip(1).collect());
            (values, report.check_complete())
        })?;
        Ok(solution.with_scope(answer::scope(self.star_only)).with_stats(stats))
    }

    /// How many shortest chains there are.
    pub fn count(&self, target: u64, limits: &Limits) -> Result<Count, AmcError> {
        let mut stats = Stats::default();
        let count = answer::deepen_count(target, limits, |length| {
            let report = Search::new(target, length, self.star_only, Goal::Count)
                .run_all(limits, &mut stats);
            let counts = report.finished().filter_map(|(_, outcome)| outcome.words().nth(1));
            (counts.map(u128::from).sum(), report.check_complete())
        })?;
        Ok(count.with_stats(stats))
    }

    /// Passes every shortest chain to `visit`, in descending order of their lists of values.
    ///
    /// If `visit` breaks, the count's `stop` is [`Stop::Interrupted`]. No scheduler is used.
    pub fn all(
        &self,
        target: u64,
        limits: &Limits,
        visit: impl FnMut(Chain) -> ControlFlow<()>,
    ) -> Result<Count, AmcError> {
        let mut stream = Stream::new(visit);
        let mut stats = Stats::default();
        let count = answer::deepen_count(target, limits, |length| {
            let search = Search::new(target, length, self.star_only, Goal::All);
            let ended = in_order(&search, limits, |words| {
                stats.add("nodes", words[0]);
                words[1..].chunks(length + 1).try_for_each(|values| stream.send(values))
            });
            (stream.chains(), ended)
        })?;
        stream.finish(count.with_stats(stats))
    }

    /// The length of a shortest chain for each target of `range`.
    ///
    /// If `limits` stop it while it sets up a range of over 2^26 targets, the table ends where the
    /// set-up did, and has no length.
    pub fn lengths(
        &self,
        range: RangeInclusive<u64>,
        limits: &Limits,
    ) -> Result<LengthTable, AmcError> {
        table::lengths(range, self.star_only, limits)
    }
}

/// The paper's factor method: it joins shortest chains for two factors, and multiplies them.
///
/// The factors are the largest prime and the rest. One above 2^20 is split again, and a prime
/// target is one more than a product. If multiplying all the primes together is shorter, or if the
/// target is above 2^64, that is done instead.
///
/// ```
/// let solution = minchain_amc::factor(&1530u32.into())?;
/// assert_eq!(solution.chain().to_string(), "1, 2, 3, 4, 9, 16, 17, 81, 90, 1530");
/// # Ok::<(), minchain_amc::AmcError>(())
/// ```
pub fn factor(target: &BigUint) -> Result<Solution, AmcError> {
    check_target(target)?;
    short::factor::solution(target, shortest)
}

fn shortest(target: u64, limits: &Limits) -> Result<Solution, AmcError> {
    Engine::new().find(target, limits)
}

/// Runs a few units for each thread at a time, and passes their words to `take` in order.
fn in_order(
    search: &Search,
    limits: &Limits,
    mut take: impl FnMut(&[u64]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (total, batch) = (search.units(), 16 * rayon::current_num_threads());
    for start in (0..total).step_by(batch) {
        limits.check()?;
        let end = total.min(start + batch);
        let units = (start..end).into_par_iter().with_max_len(1);
        for outcome in units.map(|unit| search.run(unit, limits)).collect::<Vec<_>>() {
            take(&outcome?.words().collect::<Vec<_>>())?;
        }
        limits.report(Progress::Units { done: end as u64, total: total as u64 });
    }
    Ok(())
}
