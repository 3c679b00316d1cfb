//! A tree's nodes as a round, and the round's outcomes as one result.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::visit::Cause;
use super::{Plan, Searched, Tree, Visit};
use crate::round::{Outcome, Report, Round, identify};
use crate::{Limits, Stop};

/// Changes whenever the way of cutting, or the form of an outcome, does.
const CUT: &str = "tree-1";

/// A unit's outcome holds its work and its findings, or `None` if the budget ended before it did.
type Record<F> = Option<(u64, Vec<F>)>;

pub(super) struct Units<'a, T: Tree> {
    tree: &'a T,
    plan: Plan,
    nodes: Vec<T::Node>,
    ledger: Mutex<Ledger>,
}

/// The work of the units that this process has finished.
#[derive(Default)]
struct Ledger {
    total: u64,
    /// Units and their work, in the order of the units. They finish in about that order.
    entries: Vec<(usize, u64)>,
}

impl Ledger {
    fn enter(&mut self, unit: usize, work: u64) {
        if let Err(place) = self.entries.binary_search_by_key(&unit, |entry| entry.0) {
            self.entries.insert(place, (unit, work));
            self.total = self.total.saturating_add(work);
        }
    }

    fn left_of(&self, unit: usize) -> u64 {
        let others = self.entries.iter().rev().take_while(|entry| entry.0 >= unit);
        others.fold(self.total, |total, entry| total.saturating_sub(entry.1))
    }
}

impl<'a, T: Tree> Units<'a, T> {
    pub(super) fn new(tree: &'a T, plan: Plan, nodes: Vec<T::Node>) -> Self {
        Self { tree, plan, nodes, ledger: Mutex::default() }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads the outcomes as if one thread had run the units in order.
    pub(super) fn gather(&self, report: &Report) -> Searched<T::Finding> {
        let budget = self.plan.budget.unwrap_or(u64::MAX);
        let mut all = Searched { findings: Vec::new(), work: 0, ended: report.check_complete() };
        for (_, outcome) in report.finished() {
            match postcard::from_bytes::<Record<T::Finding>>(&outcome.data) {
                Ok(Some((work, findings))) if work <= budget - all.work => {
                    all.work += work;
                    all.findings.extend(findings);
                }
                Ok(_) => {
                    let ended = all.ended.and(Err(Stop::Effort));
                    return Searched { work: budget, ended, ..all };
                }
                // An outcome that cannot be read proves nothing.
                Err(_) => all.ended = all.ended.and(Err(Stop::Interrupted)),
            }
        }
        all
    }
}

impl<T: Tree> Round for Units<'_, T> {
    fn name(&self) -> String {
        format!("{} {}", self.tree.name(), identify(CUT, &self.plan))
    }

    fn units(&self) -> usize {
        self.nodes.len()
    }

    /// A unit gives up once its work and that of the finished units to its left exceed the budget.
    /// Whether it notices depends on timing, but the result does not: [`Self::gather`] adds up the
    /// work itself, and drops such a unit either way.
    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let allowance = || match self.plan.budget {
            Some(budget) => budget.saturating_sub(self.ledger().left_of(unit)),
            None => u64::MAX,
        };
        let mut visit = Visit::new(limits, &allowance);
        // The visit knows the cause of a halt, also of one that the search failed to pass on.
        let _ = self.tree.search(&self.nodes[unit], &mut visit);
        if self.plan.budget.is_some() {
            self.ledger().enter(unit, visit.work);
        }
        let record: Record<T::Finding> = match visit.cause {
            None | Some(Cause::Decided) => Some((visit.work, visit.findings)),
            Some(Cause::OverBudget) => None,
            Some(Cause::Stopped(stop)) => return Err(stop),
        };
        let data = postcard::to_stdvec(&record).expect("a finding is plain data");
        Ok(Outcome::new(visit.cause.is_some(), data))
    }
}
