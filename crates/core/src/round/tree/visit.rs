//! What the search of one unit reports to.

use crate::{Limits, Stop};

/// The work between two looks at the limits.
const WORK_PER_POLL: u64 = 4096;

/// Ends the search of a unit early. Only a [`Visit`] makes one, and it remembers why.
#[derive(Debug)]
pub struct Halt(());

/// Whether a search goes on.
pub type Flow = Result<(), Halt>;

/// Why a unit ended early.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Decided,
    OverBudget,
    Stopped(Stop),
}

/// Counts the work of one unit, polls its limits, and keeps its findings.
pub struct Visit<'a, F> {
    limits: &'a Limits,
    /// The most work that this unit may do, as far as is known by now.
    allowance: &'a dyn Fn() -> u64,
    next_poll: u64,
    pub(super) work: u64,
    pub(super) findings: Vec<F>,
    pub(super) cause: Option<Cause>,
}

impl<'a, F> Visit<'a, F> {
    pub(super) fn new(limits: &'a Limits, allowance: &'a dyn Fn() -> u64) -> Self {
        Self { limits, allowance, next_poll: 0, work: 0, findings: Vec::new(), cause: None }
    }

    /// Counts `work`, and halts once the budget or a limit says so. It is cheap enough for every
    /// node. A work of 1 should take between ten nanoseconds and a few microseconds.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Flow {
        self.work = self.work.saturating_add(work);
        if self.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Reports a finding, after which the search goes on.
    pub fn report(&mut self, finding: F) {
        self.findings.push(finding);
    }

    /// Reports a finding that makes all to its right needless, and halts.
    pub fn decide(&mut self, finding: F) -> Flow {
        self.report(finding);
        self.halt(Cause::Decided)
    }

    /// What this unit has reported so far.
    pub fn findings(&self) -> &[F] {
        &self.findings
    }

    #[cold]
    fn poll(&mut self) -> Flow {
        let allowance = (self.allowance)();
        if self.work > allowance {
            return self.halt(Cause::OverBudget);
        }
        self.limits.check().or_else(|stop| self.halt(Cause::Stopped(stop)))?;
        self.next_poll = self.work.saturating_add(WORK_PER_POLL).min(allowance.saturating_add(1));
        Ok(())
    }

    fn halt(&mut self, cause: Cause) -> Flow {
        self.cause.get_or_insert(cause);
        Err(Halt(()))
    }
}
