//! The threads that make tables.
//!
//! The threads of the caller's pool are each within a unit when tables fall due, and a pool that took
//! the work would let the maker steal a unit that waits for it. So they sleep, and as many others work.

use std::sync::atomic::{AtomicUsize, Ordering};

use minchain_core::{Limits, Stop};

/// The items that a thread takes at a time.
const SHARE: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Crew<'a> {
    threads: usize,
    pub(super) limits: &'a Limits,
}

impl<'a> Crew<'a> {
    pub(crate) fn new(threads: usize, limits: &'a Limits) -> Self {
        Self { threads, limits }
    }

    /// What `work` makes of each share of `items`, in order. Each thread has its own `scratch`.
    pub(super) fn map<I: Sync, S, T: Send>(
        self,
        items: &[I],
        scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &[I]) -> T + Sync,
    ) -> Result<Vec<T>, Stop> {
        let next = AtomicUsize::new(0);
        let take_shares = || {
            let mut scratch = scratch();
            let starts = std::iter::repeat_with(|| next.fetch_add(SHARE, Ordering::Relaxed));
            let shares = starts.take_while(|&start| start < items.len()).map(|start| {
                self.limits.check()?;
                Ok((start, work(&mut scratch, &items[start..items.len().min(start + SHARE)])))
            });
            shares.collect::<Result<Vec<_>, Stop>>()
        };
        let mut done = std::thread::scope(|scope| {
            // A helper that cannot start only leaves its shares to the others.
            let helpers: Vec<_> = (1..self.threads.min(items.len() / (4 * SHARE)))
                .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, take_shares).ok())
                .collect();
            let mut done = take_shares()?;
            for helper in helpers {
                done.extend(joined(helper)?);
            }
            Ok(done)
        })?;
        done.sort_unstable_by_key(|&(start, _)| start);
        Ok(done.into_iter().map(|(_, made)| made).collect())
    }

    /// Does both, and `side` on a thread of its own if there are several.
    pub(super) fn both<A, B: Send>(
        self,
        main: impl FnOnce() -> A,
        side: impl Fn() -> B + Sync,
    ) -> (A, B) {
        std::thread::scope(|scope| {
            let helper = (self.threads > 1)
                .then(|| std::thread::Builder::new().spawn_scoped(scope, &side).ok());
            (main(), helper.flatten().map_or_else(&side, joined))
        })
    }
}

fn joined<T>(helper: std::thread::ScopedJoinHandle<'_, T>) -> T {
    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
