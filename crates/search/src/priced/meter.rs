//! Counts the work of a walk, and ends it at its limits.

use std::ops::ControlFlow::{self, Break, Continue};

use minchain_core::{Limits, Stop};

use super::state::State;

/// The turns between two looks at the limits, and as much other work.
const POLL_INTERVAL: u64 = 1 << 11;
/// Work is counted in turns. This many tries, such as of a shift or of a row of the completion filter,
/// take about as long as one.
pub(super) const TRIES_PER_WORK: u64 = 4;

/// Why a walk ends early.
pub(super) enum End {
    /// A whole graph.
    Found(State),
    OutOfWork,
    Stopped(Stop),
}

pub(super) struct Meter<'a> {
    pub(super) limits: &'a Limits,
    pub(super) max_turns: u64,
    pub(super) max_work: u64,
    /// Turns that keys had in a sum.
    pub(super) turns: u64,
    /// All other work.
    pub(super) tries: u64,
    /// The tries at which the next look is due.
    due: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self { limits, max_turns: u64::MAX, max_work: u64::MAX, turns: 0, tries: 0, due: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.turns + self.tries / TRIES_PER_WORK
    }

    #[inline(always)]
    pub(super) fn turn(&mut self) -> ControlFlow<End> {
        self.turns += 1;
        if !self.turns.is_multiple_of(POLL_INTERVAL) {
            self.spend(0)
        } else if self.turns > self.max_turns {
            Break(End::OutOfWork)
        } else {
            self.poll()
        }
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, tries: u64) -> ControlFlow<End> {
        self.tries += tries;
        if self.tries < self.due { Continue(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> ControlFlow<End> {
        self.due = self.tries + TRIES_PER_WORK * POLL_INTERVAL;
        match self.limits.check() {
            Err(stop) => Break(End::Stopped(stop)),
            Ok(()) if self.work() > self.max_work => Break(End::OutOfWork),
            Ok(()) => Continue(()),
        }
    }
}
