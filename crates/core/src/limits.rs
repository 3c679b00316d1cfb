//! Time limits, cancellation and progress: what a caller hands to every solver.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use web_time::Instant;

use crate::Stop;
use crate::round::{self, Scheduler};

/// Stops searches from another thread, or from a signal handler. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct CancelToken {
    is_cancelled: Arc<AtomicBool>,
    ask: Option<fn() -> bool>,
}

impl CancelToken {
    /// A token that is also cancelled once `ask` says so, for a program with no second thread, as in
    /// a browser. Searches call it thousands of times a second.
    pub fn asking(ask: fn() -> bool) -> Self {
        Self { ask: Some(ask), ..Self::default() }
    }

    /// Asks every search that holds this token to stop.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        if self.ask.is_some_and(|ask| ask()) {
            self.cancel();
        }
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

/// News from a running search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The best chain so far has this many steps.
    Best(usize),
    /// The search now finds or rules out a chain of this many steps.
    RulingOut(usize),
    /// How far along the present stage is.
    Units {
        /// The work that is finished, in units that the stage chooses.
        done: u64,
        /// All of the stage's work.
        total: u64,
    },
}

/// When a search must stop, who hears of its progress, and who runs its rounds.
///
/// The default has no limit, reports nothing, and runs on the caller's rayon pool.
#[derive(Clone, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    cancel: Option<CancelToken>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) scheduler: Option<Arc<dyn Scheduler>>,
    /// Starts the name of each round that the scheduler gets.
    pub(crate) scope: String,
    /// For each round that this search is a unit of: the round's leftmost decisive unit, and ours.
    places: Vec<(Arc<AtomicUsize>, usize)>,
}

impl Limits {
    /// Stops the search once `limit` has passed, counted from now. An earlier limit still holds.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        let deadline = Instant::now().checked_add(limit).into_iter().chain(self.deadline).min();
        Self { deadline, ..self }
    }

    /// Stops the search once `token` is cancelled.
    #[must_use]
    pub fn with_cancel(self, token: CancelToken) -> Self {
        Self { cancel: Some(token), ..self }
    }

    /// Reports progress to `callback`, often and from any thread.
    #[must_use]
    pub fn with_progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// Hands the search's rounds to `scheduler`, such as a checkpoint or a cluster.
    #[must_use]
    pub fn with_scheduler(self, scheduler: Arc<dyn Scheduler>) -> Self {
        Self { scheduler: Some(scheduler), ..self }
    }

    /// The same limits for one part of a request, such as one of its targets. A scheduler never takes
    /// the rounds for some `labels` for those for others, whatever their own names leave out.
    #[must_use]
    pub fn within(mut self, labels: &[impl fmt::Display]) -> Self {
        if self.scheduler.is_some() {
            self.scope += &round::scope(labels);
        }
        self
    }

    /// Whether a scheduler keeps or shares out the search's rounds.
    pub fn has_scheduler(&self) -> bool {
        self.scheduler.is_some()
    }

    /// Whether the scheduler began with outcomes under a [former name](round::Round::former_names)
    /// that starts so. A search that now asks other rounds then keeps to the old ones, and so keeps
    /// their work.
    pub fn has_stored(&self, start_of_name: &str) -> bool {
        self.scheduler.as_ref().is_some_and(|scheduler| scheduler.has_stored(start_of_name))
    }

    /// [`Self::has_stored`], for the rounds' own names under the scope of [`Self::within`].
    pub fn has_stored_in_scope(&self, start_of_name: &str) -> bool {
        self.has_stored(&format!("{}{start_of_name}", self.scope))
    }

    /// The same limits for a side search: it reports nothing, and its rounds run here.
    #[must_use]
    pub fn for_side_search(&self) -> Self {
        let Self { deadline, cancel, places, .. } = self;
        Self {
            deadline: *deadline,
            cancel: cancel.clone(),
            places: places.clone(),
            ..Self::default()
        }
    }

    /// The time that is left, if there is a time limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Fails with the reason once the search must stop. It reads the clock, so an inner loop calls
    /// it only every few thousand turns.
    pub fn check(&self) -> Result<(), Stop> {
        let overtaken = self.places.iter().any(|(best, ours)| best.load(Ordering::Relaxed) < *ours);
        if overtaken || self.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// Passes `progress` to the callback, if there is one.
    pub fn report(&self, progress: Progress) {
        if let Some(callback) = &self.progress {
            callback(progress);
        }
    }

    pub(crate) fn is_within_a_unit(&self) -> bool {
        !self.places.is_empty()
    }

    /// The limits of one unit, which also end once a unit to its left is decisive.
    pub(crate) fn for_unit(&self, leftmost_decisive: &Arc<AtomicUsize>, unit: usize) -> Self {
        let mut limits = self.for_side_search();
        limits.places.push((Arc::clone(leftmost_decisive), unit));
        limits
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("deadline", &self.deadline)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}
