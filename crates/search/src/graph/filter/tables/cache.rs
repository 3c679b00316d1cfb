//! The tables that all searches of one solver share, and when they grow.
//!
//! Larger tables prune more but take longer to make, and no one knows beforehand how long a search
//! will be. So they are replaced whenever the work since the last ones would have paid for the next,
//! and far sooner up to the size that a round is likely to need. The filter drops only subtrees
//! without a chain, so the answer never depends on the tables.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock, TryLockError};
use std::time::Duration;

use minchain_core::{Limits, Stop};

use super::crew::Crew;
use super::set::{Tables, is_wide};
use crate::graph::walk::Rules;

/// A size is the log2 of the chains of each length that tables cover. With the greatest, or one less
/// where there are 64-bit weights, a search stays under 500 MB; in a browser, under a quarter of that.
const LEAST_SIZE: u32 = 6;
const GREATEST_SIZE: u32 = if cfg!(target_family = "wasm") { 20 } else { 22 };
/// From this size on, all threads make the tables.
const SIZE_FOR_A_CREW: u32 = 14;
/// The search work that pays for one chain more, which costs about 18: where nothing says that the
/// search will go on, and where it is likely to.
const WORK_PER_CHAIN: u64 = 40;
const LIKELY_WORK_PER_CHAIN: u64 = 3;
/// How long a thread sleeps between looks at tables in the making.
const NAP: Duration = Duration::from_micros(200);

/// What a search asks of the tables.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    /// The steps of its chains.
    pub(crate) length: u32,
    pub(crate) likely_size: u32,
}

impl Demand {
    /// The best size for a round of 2^(`log_time` / 256) microseconds; fitted to measurements.
    pub(crate) fn size_for(log_time: i64) -> u32 {
        ((log_time / 2 + 2400) / 256).max(0) as u32
    }
}

/// The size of some tables, and the length that they were made for.
#[derive(Clone, Copy, Debug, Default)]
struct Made {
    size: u32,
    length: u32,
}

impl Made {
    /// The size of the next tables, if `work` since these were made has paid for them.
    fn next(self, work: u64, length: u32, likely: u32) -> Option<u32> {
        let greatest = GREATEST_SIZE - u32::from(is_wide(length));
        // Tables that lack a few levels are made again, and those that lack many start over.
        let size = match length.saturating_sub(self.length) {
            0..=2 => self.size,
            3..=6 => self.size.saturating_sub(2),
            _ => self.size.min(likely).saturating_sub(4),
        };
        let likely = likely.min(greatest);
        let (next, price) = match likely.checked_sub(size.max(LEAST_SIZE) + 1) {
            // In strides of eight times, the last of which ends there.
            Some(gap @ 1..) => (likely - (gap - 1) / 3 * 3, LIKELY_WORK_PER_CHAIN),
            _ => ((size + 2).clamp(LEAST_SIZE, greatest), WORK_PER_CHAIN),
        };
        (next > size && work >> next >= price).then_some(next)
    }
}

#[derive(Debug, Default)]
pub(crate) struct TableCache {
    tables: RwLock<Arc<Tables>>,
    /// Its lock elects the one thread that makes the next tables.
    made: Mutex<Made>,
    /// The size of the tables in the making, or 0.
    making: AtomicU32,
    work: AtomicU64,
    longest: AtomicU32,
}

impl TableCache {
    pub(crate) fn current(&self) -> Arc<Tables> {
        Arc::clone(&self.tables.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// Books `work` on a search, and grows the tables if that is due.
    pub(crate) fn book(
        &self,
        work: u64,
        demand: Demand,
        rules: Rules,
        limits: &Limits,
    ) -> Result<(), Stop> {
        self.work.fetch_add(work, Ordering::Relaxed);
        self.longest.fetch_max(demand.length, Ordering::Relaxed);
        let mut made = loop {
            match self.made.try_lock() {
                Ok(made) => break made,
                Err(TryLockError::WouldBlock)
                    if self.making.load(Ordering::Relaxed) >= SIZE_FOR_A_CREW =>
                {
                    limits.check()?;
                    std::thread::sleep(NAP);
                }
                Err(_) => return Ok(()),
            }
        };
        let length = self.longest.load(Ordering::Relaxed);
        let Some(size) = made.next(self.work.load(Ordering::Relaxed), length, demand.likely_size)
        else {
            return Ok(());
        };
        // Outside a pool there is one search, and asking for the threads would start one.
        let has_crew = size >= SIZE_FOR_A_CREW && rayon::current_thread_index().is_some();
        let crew = Crew::new(if has_crew { rayon::current_num_threads() } else { 1 }, limits);
        self.making.store(size, Ordering::Relaxed);
        let tables = Tables::build(rules, length, 1 << size, crew);
        self.making.store(0, Ordering::Relaxed);
        *self.tables.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(tables?);
        *made = Made { size, length };
        self.work.store(0, Ordering::Relaxed);
        Ok(())
    }
}
