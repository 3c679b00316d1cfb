//! Bahig and Kotb's algorithm: breadth first to level α, then Thurber's search on every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use minchain_core::round::{self, Round};
use minchain_core::{Limits, Progress, Solution, Stop};
use rayon::prelude::*;

use super::queue::{Queue, SORTED_CUT, read};
use super::stack::Work;
use super::thurber::Thurber;
use crate::SearchError;

/// Which subtree's chain ends a round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopping {
    /// The leftmost wins, and the work to its right is cancelled at once. The chain is the same on
    /// any number of threads.
    #[default]
    Leftmost,
    /// The paper's way: the first to finish wins, and the subtrees that are running go on to their
    /// end. Only the length is the same on every run, and the rounds go to no scheduler.
    FirstToFinish,
    /// The paper's other variant, a while loop. It ends as [`Self::FirstToFinish`] does, but each
    /// thread takes its next prefix from a counter under a lock.
    SharedCounter,
}

/// Bahig and Kotb's parallel search, on the caller's rayon pool.
///
/// Its counters are `pops` and `stack` of the depth-first stage, the latter for one thread; `queue`,
/// the prefixes in the largest queue; and `level`, the level of that queue. The level is below α if
/// the chains are shorter, or if the breadth tree would hold more than 2^20 prefixes.
///
/// It prunes as the [`Thurber`] that it is given. So, unlike the paper, it keeps the exception to
/// the slant rule, and does not use sequence E unless it is told to.
#[derive(Clone, Debug)]
pub struct BahigKotb {
    search: Thurber,
    alpha: usize,
    stopping: Stopping,
    sorted: bool,
}

/// The work of a round, and its chain or why it stopped.
type Searched = (Work, Result<Option<Vec<u64>>, Stop>);

impl BahigKotb {
    /// The parallel form of `search`, with α = 8.
    pub fn new(search: Thurber) -> Self {
        Self { search, alpha: 8, stopping: Stopping::default(), sorted: false }
    }

    /// Sets the level α at which the breadth-first stage ends.
    #[must_use]
    pub fn with_alpha(self, alpha: usize) -> Self {
        Self { alpha, ..self }
    }

    /// Chooses the way of stopping.
    #[must_use]
    pub fn with_stopping(self, stopping: Stopping) -> Self {
        Self { stopping, ..self }
    }

    /// Sorts the children of each node, as Thurber does. The leftmost chain is then the one that
    /// [`Thurber`] finds.
    ///
    /// Otherwise they come as the paper lists them: a_j + a_k for falling j and falling k ≤ j,
    /// without repeats. The queue has them in that order, and the stack pops the last one first.
    #[must_use]
    pub fn with_sorted(self, sorted: bool) -> Self {
        Self { sorted, ..self }
    }

    /// A shortest chain. A stopped search ends as [`Thurber::find`] does.
    pub fn find(&self, n: u64, limits: &Limits) -> Result<Solution, SearchError> {
        let (mut work, mut largest) = (Work::default(), (0, 0));
        // A checkpoint that was begun with sorted children goes on with them, to keep its work.
        let sorted =
            self.sorted || limits.has_stored(SORTED_CUT) || limits.has_stored_in_scope(SORTED_CUT);
        let solution = self.search.find_by_rounds(n, limits, |tree| {
            let queue = Queue::new(tree.clone().with_sorted(sorted), self.alpha, limits)?;
            largest = largest.max((queue.units(), queue.level()));
            let (done, found) = match self.stopping {
                Stopping::Leftmost => leftmost(&queue, limits),
                Stopping::FirstToFinish => {
                    let next = AtomicUsize::new(0);
                    first_to_finish(&queue, limits, &|| next.fetch_add(1, Ordering::Relaxed))
                }
                Stopping::SharedCounter => {
                    let counter = Mutex::new(0);
                    first_to_finish(&queue, limits, &|| {
                        let mut counter = counter.lock().unwrap_or_else(PoisonError::into_inner);
                        *counter += 1;
                        *counter - 1
                    })
                }
            };
            work.merge(done);
            found
        })?;
        let mut stats = work.stats();
        stats.add("queue", largest.0 as u64);
        stats.add("level", largest.1 as u64);
        Ok(solution.with_stats(stats))
    }

    /// The queue of the round that asks for `length` steps. [`Self::find`] runs one for each length
    /// from [`minchain_bounds::lower_bound`] to l(n).
    pub fn queue(&self, n: u64, length: usize) -> Result<Queue, SearchError> {
        let tree = self.search.tree(n, length)?.with_sorted(self.sorted);
        let queue = Queue::new(tree, self.alpha, &Limits::default());
        Ok(queue.expect("nothing stops a search that has no limits"))
    }
}

fn leftmost(queue: &Queue, limits: &Limits) -> Searched {
    let report = round::run(queue, limits);
    let mut work = Work::default();
    report.finished().for_each(|(_, outcome)| work.merge(read(outcome).0));
    let found = match report.decisive() {
        Some(outcome) => Ok(read(outcome).1),
        None => report.check_complete().map(|()| None),
    };
    (work, found)
}

/// Steps 4 and 5 of the paper, in which `winner` is the flag ACExist. `take` deals out the units.
fn first_to_finish(queue: &Queue, limits: &Limits, take: &(dyn Fn() -> usize + Sync)) -> Searched {
    let (winner, stopped) = (OnceLock::new(), OnceLock::new());
    let thread = |_| {
        let mut work = Work::default();
        while winner.get().is_none() && stopped.get().is_none() {
            let unit = take();
            if unit >= queue.units() {
                break;
            }
            limits.report(Progress::Units { done: unit as u64, total: queue.units() as u64 });
            match limits.check().and_then(|()| queue.run(unit, limits)) {
                Ok(outcome) => {
                    let (done, found) = read(&outcome);
                    work.merge(done);
                    found.map(|chain| winner.set(chain));
                }
                Err(stop) => _ = stopped.set(stop),
            }
        }
        work
    };
    let threads: Vec<Work> =
        (0..rayon::current_num_threads()).into_par_iter().map(thread).collect();
    let mut work = Work::default();
    threads.into_iter().for_each(|done| work.merge(done));
    match (winner.into_inner(), stopped.into_inner()) {
        (None, Some(stop)) => (work, Err(stop)),
        (found, _) => (work, Ok(found)),
    }
}
