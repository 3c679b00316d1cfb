//! The outcomes of a round, as they are gathered.

use std::collections::BTreeMap;

use super::{Outcome, Round};
use crate::{Limits, Progress, Stop};

static NOTHING: Outcome = Outcome { decisive: false, data: Vec::new() };

/// What has become of a round's units.
#[derive(Clone, Debug)]
pub struct Report {
    is_done: Vec<bool>,
    done: usize,
    /// A round may have millions of units, and most find nothing. Those are not kept here.
    findings: BTreeMap<usize, Outcome>,
    /// The leftmost decisive unit, or else the number of units. Those after it do not matter.
    horizon: usize,
    stop: Stop,
}

impl Report {
    /// A report on `units` units, none of which has finished.
    pub fn new(units: usize) -> Self {
        let (is_done, findings) = (vec![false; units], BTreeMap::new());
        Self { is_done, done: 0, findings, horizon: units, stop: Stop::Interrupted }
    }

    /// Records the outcome of `unit`, unless it has one or the round has no such unit.
    pub fn insert(&mut self, unit: usize, outcome: Outcome) {
        let Some(is_done @ false) = self.is_done.get_mut(unit) else { return };
        *is_done = true;
        self.done += 1;
        if outcome.decisive {
            self.horizon = self.horizon.min(unit);
        }
        if outcome != NOTHING {
            self.findings.insert(unit, outcome);
        }
    }

    /// Takes the error in `ended` as the reason why units are missing. Without one, that reason
    /// is an interruption.
    #[must_use]
    pub fn ended(self, ended: Result<(), Stop>) -> Self {
        Self { stop: ended.err().unwrap_or(self.stop), ..self }
    }

    /// Whether `unit` has finished.
    pub fn is_done(&self, unit: usize) -> bool {
        self.is_done.get(unit) == Some(&true)
    }

    /// Whether the round still waits for `unit`.
    pub fn needs(&self, unit: usize) -> bool {
        unit < self.horizon && !self.is_done(unit)
    }

    /// The units that the round still waits for, in order.
    pub fn missing(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.horizon).filter(|&unit| !self.is_done(unit))
    }

    /// Fails unless every unit has reported, up to the leftmost decisive one if there is one.
    pub fn check_complete(&self) -> Result<(), Stop> {
        self.missing().next().map_or(Ok(()), |_| Err(self.stop))
    }

    /// The finished units in order, up to the leftmost decisive one.
    pub fn finished(&self) -> impl Iterator<Item = (usize, &Outcome)> {
        let units = (0..=self.horizon).filter(|&unit| self.is_done(unit));
        units.map(|unit| (unit, self.findings.get(&unit).unwrap_or(&NOTHING)))
    }

    /// The leftmost decisive outcome among the finished units.
    pub fn decisive(&self) -> Option<&Outcome> {
        self.findings.get(&self.horizon)
    }

    /// Tells the callback of `limits` how far along `round` is.
    pub fn show_progress(&self, round: &dyn Round, limits: &Limits) {
        // Units finish roughly in order.
        let [done, total] = [self.done, self.is_done.len()].map(|units| round.size_of_first(units));
        limits.report(Progress::Units { done, total });
    }
}

/// Reports are equal if they agree on the units that matter.
impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.check_complete() == other.check_complete() && self.finished().eq(other.finished())
    }
}

impl Eq for Report {}
