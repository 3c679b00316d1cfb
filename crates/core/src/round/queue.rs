//! Hands the units of a round to threads, in order.
//!
//! Neighbouring units share the start of their work, which a thread does only once if it runs them
//! in a row. So a thread takes several at a time while they are quick. That changes no outcome.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use web_time::Instant;

/// A thread's batches grow while they take less than this, and shrink when they take more.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// Quick units may be followed by slow ones, and these must not all fall to one thread.
const LARGEST_BATCH: usize = 32;
/// So that the threads finish together, a batch is small enough that each has this many to come.
const BATCHES_LEFT: usize = 64;

/// The units that are still to start.
pub(super) struct Queue<'a> {
    count: usize,
    unit_at: &'a (dyn Fn(usize) -> usize + Sync),
    threads: usize,
    next: AtomicUsize,
}

impl<'a> Queue<'a> {
    /// For the `count` units that `unit_at` gives in ascending order.
    pub(super) fn new(
        count: usize,
        unit_at: &'a (dyn Fn(usize) -> usize + Sync),
        threads: usize,
    ) -> Self {
        Self { count, unit_at, threads, next: AtomicUsize::new(0) }
    }

    /// One thread's units.
    pub(super) fn share(&self) -> impl Iterator<Item = usize> {
        let (mut size, mut taken_at) = (0, Instant::now());
        let batches = std::iter::from_fn(move || {
            let took = std::mem::replace(&mut taken_at, Instant::now()).elapsed();
            let batch = self.take(if took < BATCH_TIME { 2 * size } else { size / 2 })?;
            size = batch.len();
            Some(batch)
        });
        batches.flatten().map(self.unit_at)
    }

    /// The next places: one, or up to `wanted` whose units are neighbours.
    fn take(&self, wanted: usize) -> Option<Range<usize>> {
        let end_from = |start: usize| {
            let fair = (self.count - start) / (BATCHES_LEFT * self.threads);
            let last = start + wanted.min(fair).clamp(1, LARGEST_BATCH) - 1;
            let are_neighbours = (self.unit_at)(last) - (self.unit_at)(start) == last - start;
            if are_neighbours { last + 1 } else { start + 1 }
        };
        let advance = |start: usize| (start < self.count).then(|| end_from(start));
        let start = self.next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, advance).ok()?;
        Some(start..end_from(start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_cover_every_place_and_hold_only_neighbours() {
        let unit_at = |place: usize| place + 7 * place.saturating_sub(500).min(100);
        let queue = Queue::new(9000, &unit_at, 3);
        let batches: Vec<_> = std::iter::from_fn(|| queue.take(1000)).collect();
        assert!(batches.iter().cloned().flatten().eq(0..9000));
        assert_eq!((batches[0].clone(), batches.last().cloned()), (0..32, Some(8999..9000)));
        for batch in batches {
            assert_eq!(unit_at(batch.end - 1) - unit_at(batch.start), batch.len() - 1);
        }
    }
}
