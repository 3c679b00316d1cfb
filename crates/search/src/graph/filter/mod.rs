//! The tests that drop a state from which the target cannot be made. They keep every shortest graph.
//!
//! Read `completion` first: it has the argument. `question` and `memory` spare it scans, `scan/` makes
//! them, `lanes/` is their vector kernel, and `tables/` is what they look up. `window` serves many
//! `targets` at once.

mod completion;
pub(crate) mod lanes;
mod memory;
mod question;
mod scan;
pub(crate) mod tables;
pub(crate) mod targets;
mod window;

use std::sync::Arc;

use minchain_core::{Limits, Stop};

use self::completion::Completion;
use self::lanes::{Kernel, common_divisor};
use self::tables::Tables;
use self::tables::cache::{Demand, TableCache};
use crate::graph::walk::{Counters, Frame, Key, Rule, Rules};

/// The work between two looks at the limits, in rows of the weight table.
const POLL_INTERVAL: u64 = 4096;
/// What a node costs, in rows.
const NODE_WORK: u64 = 6;
/// About the rows that a core tests in that time.
pub(crate) const WORK_PER_MICROSECOND: u64 = 32;

/// What the filters of one solver share.
#[derive(Debug, Default)]
pub(crate) struct Shared {
    kernel: Kernel,
    tables: TableCache,
}

#[cfg(test)]
impl Shared {
    pub(super) fn with_kernel(kernel: Kernel) -> Self {
        Self { kernel, ..Self::default() }
    }
}

/// Decides the states of one walk.
pub(crate) struct Filter<'a> {
    cache: &'a TableCache,
    rules: Rules,
    kernel: Kernel,
    target: u64,
    demand: Demand,
    limits: &'a Limits,
    tables: Arc<Tables>,
    completion: Completion,
    /// The work that the table cache has been told of.
    booked: u64,
}

/// The cost of a walk so far, in rows.
pub(crate) fn work(counters: &Counters) -> u64 {
    counters.rows + NODE_WORK * counters.nodes
}

impl<'a> Filter<'a> {
    /// For a walk to `target` in `length` steps.
    pub(crate) fn new(
        shared: &'a Shared,
        rules: Rules,
        target: u64,
        length: u32,
        limits: &'a Limits,
    ) -> Self {
        let completion = Completion::new(target, rules, shared.kernel);
        let (cache, tables) = (&shared.tables, shared.tables.current());
        let demand = Demand { length, likely_size: 0 };
        let kernel = shared.kernel;
        Self { cache, rules, kernel, target, demand, limits, tables, completion, booked: 0 }
    }

    /// Lets the tables grow early to what suits a round whose microseconds have this logarithm, in
    /// 256ths.
    pub(crate) fn expecting(mut self, log_time: i64) -> Self {
        self.demand.likely_size = Demand::size_for(log_time);
        self
    }

    /// Books the work so far, and looks at the limits.
    #[cold]
    pub(crate) fn poll(&mut self, counters: &Counters) -> Result<(), Stop> {
        self.cache.book(work(counters) - self.booked, self.demand, self.rules, self.limits)?;
        self.booked = work(counters);
        self.tables = self.cache.current();
        self.limits.check()
    }

    #[inline(always)]
    fn poll_if_due(&mut self, counters: &Counters) -> Result<(), Stop> {
        if work(counters) - self.booked >= POLL_INTERVAL { self.poll(counters) } else { Ok(()) }
    }

    /// False only if no `frame.steps_left` steps or fewer make the target from `keys`, with the uses
    /// that they are owed. The chain need be neither shortest nor canonical: `priced` relies on that.
    #[inline(always)]
    pub(crate) fn is_alive(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> Result<bool, Stop> {
        self.poll_if_due(counters)?;
        if self.rules.has(Rule::CommonDivisor) && !divides(keys, self.target) {
            counters.cut_by(Rule::CommonDivisor);
            return Ok(false);
        }
        Ok(self.completion.may_complete(&self.tables, keys, frame.steps_left, counters))
    }
}

/// Common divisor. The target is a sum of live keys, so their greatest common divisor divides it.
pub(crate) fn divides(keys: &[Key], target: u64) -> bool {
    if keys[keys.len() - 1].value == 1 {
        return true;
    }
    target.is_multiple_of(common_divisor(keys.iter().map(|key| key.value)))
}
