//! The tables that all searches of one solver share, and when they grow.
//!
//! Larger tables prune more but take longer to make, and no one knows beforehand how long a search
//! will be. So they are replaced whenever the work since the last ones would have paid for the next.
//! The filter drops only subtrees without a chain, so the answer never depends on the tables.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use minchain_core::{Limits, Stop};

use super::list::LowDefectList;
use super::weights::{MOST_STEPS, WeightTable, defect, floor};
use crate::graph::walk::{Rule, Rules};

/// The sizes of the first and of the last tables, as the chains of each length that they cover.
/// With the last, a search stays under 256 MB.
const FEWEST_CHAINS: u64 = 1 << 6;
const MOST_CHAINS: u64 = 1 << 22;
/// The search work that pays for one chain more. Making tables then takes about a fifth of the time.
const WORK_PER_CHAIN: u64 = 80;
/// The few states this near the root are not worth a level.
const UNCOVERED_STEPS: u32 = 8;
/// How much more defect the list covers than the weight table.
const LIST_DEFECT: f64 = 0.7;

/// What the completion filter looks up.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub(crate) weights: WeightTable,
    pub(crate) list: LowDefectList,
}

impl Tables {
    /// Tables with about `chains` chains of each length, for searches of up to `length` steps.
    fn build(rules: Rules, length: u32, chains: u64, limits: &Limits) -> Result<Self, Stop> {
        let steps = length.saturating_sub(UNCOVERED_STEPS).clamp(1, MOST_STEPS);
        let mut tables = Self::default();
        if rules.has(Rule::Completion) {
            tables.weights = WeightTable::build(steps, chains, limits)?;
        }
        if rules.has(Rule::TwoWeights) {
            let floor = floor(steps, defect(steps, chains) + LIST_DEFECT);
            tables.list = LowDefectList::build(steps, floor, limits)?;
        }
        Ok(tables)
    }
}

#[derive(Debug, Default)]
pub(crate) struct TableCache {
    tables: RwLock<Arc<Tables>>,
    /// The size of the present tables, and the length that they were made for. Its lock elects the
    /// one thread that makes the next.
    chains: Mutex<(u64, u32)>,
    work: AtomicU64,
    longest: AtomicU32,
}

impl TableCache {
    pub(crate) fn current(&self) -> Arc<Tables> {
        Arc::clone(&self.tables.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// Books `work` on a search for chains of `length` steps, and grows the tables if that is due.
    pub(crate) fn book(
        &self,
        work: u64,
        length: u32,
        rules: Rules,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let work = self.work.fetch_add(work, Ordering::Relaxed) + work;
        let longest = self.longest.fetch_max(length, Ordering::Relaxed).max(length);
        let Ok(mut chains) = self.chains.try_lock() else { return Ok(()) };
        // The largest tables are made again once the searches have outgrown their levels.
        let (size, made_for) = *chains;
        let next = if size == MOST_CHAINS && longest > made_for {
            size
        } else {
            (size * 4).max(FEWEST_CHAINS)
        };
        if next <= MOST_CHAINS && work >= next * WORK_PER_CHAIN {
            let tables = Arc::new(Tables::build(rules, longest, next, limits)?);
            *self.tables.write().unwrap_or_else(PoisonError::into_inner) = tables;
            *chains = (next, longest);
            self.work.store(0, Ordering::Relaxed);
        }
        Ok(())
    }
}
