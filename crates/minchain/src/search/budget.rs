//! What all the searches for one answer share: their limits, their counters, and why they ended.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use minchain_core::{BigUint, Limits, Solution, Stats, Stop};

#[derive(Default)]
struct Notes {
    stats: Stats,
    /// A scheduler that fails interrupts its search, which the limits do not show.
    interrupted: bool,
    /// Keys, and what was made for them.
    made: Vec<(Box<dyn Any>, Rc<dyn Any>)>,
}

/// The limits of a search, and the notes that it shares with the others for the same answer.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) limits: Limits,
    notes: Rc<RefCell<Notes>>,
}

impl Run {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, notes: Rc::default() }
    }

    fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, notes: Rc::clone(&self.notes) }
    }

    /// For a search on the side, which reports no progress and keeps no rounds.
    pub(crate) fn side(&self) -> Self {
        self.with_limits(self.limits.for_side_search())
    }

    /// For one of `searches` that are to split the time that is left. They keep no rounds, since a
    /// task on a cluster could not replay what the clock decided.
    pub(crate) fn share(&self, searches: usize) -> Self {
        let share = self.limits.time_left().map(|left| left / searches.max(1) as u32);
        self.with_limits(share.into_iter().fold(self.side().limits, Limits::with_time_limit))
    }

    /// For one exponent of a modulus, whose rounds are kept apart from those of the others.
    pub(crate) fn for_exponent(&self, exponent: &BigUint) -> Self {
        self.with_limits(self.limits.clone().within(&[exponent]))
    }

    /// What `make` gives. For each `key` it runs only once in all the searches for this answer.
    pub(crate) fn once<K: PartialEq + 'static, T: 'static, E>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Rc<T>, E> {
        let known = (self.notes.borrow().made.iter())
            .filter(|(other, _)| other.downcast_ref() == Some(&key))
            .find_map(|(_, made)| Rc::clone(made).downcast().ok());
        known.map(Ok).unwrap_or_else(|| {
            let made = Rc::new(make()?);
            self.notes.borrow_mut().made.push((Box::new(key), made.clone()));
            Ok(made)
        })
    }

    /// Adds up the counters of a search that has ended.
    pub(crate) fn note(&self, solution: &Solution) {
        let mut notes = self.notes.borrow_mut();
        solution.stats().iter().for_each(|(name, count)| notes.stats.add(name, count));
        notes.interrupted |= solution.stop() == Stop::Interrupted;
    }

    /// Notes that a search was interrupted, for one that has no [`Solution`] to show it.
    pub(crate) fn note_interruption(&self) {
        self.notes.borrow_mut().interrupted = true;
    }

    /// Why a gap remains, if one does.
    pub(crate) fn stop(&self) -> Stop {
        if self.notes.borrow().interrupted {
            return Stop::Interrupted;
        }
        self.limits.check().err().unwrap_or(Stop::Effort)
    }

    /// Whether no further search may start.
    pub(crate) fn is_over(&self) -> bool {
        self.stop() != Stop::Effort
    }

    /// The counters since this was last called.
    pub(crate) fn take_stats(&self) -> Stats {
        std::mem::take(&mut self.notes.borrow_mut().stats)
    }
}
