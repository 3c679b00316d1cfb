//! The searches that are always exact: every shortest chain, their number, and tables of lengths.

use std::ops::{ControlFlow, RangeInclusive};

use minchain_core::{BigUint, Chain, Costs, Count, LengthTable, Limits, Ops, Solution, Stop};

use crate::rules::word;
use crate::{BoundingSequence, Engine, Error, Request, Task};

impl Request {
    /// Passes every shortest chain for `target` to `visit`, in a fixed order and in bounded memory.
    ///
    /// The count is complete only if its `stop` is [`Stop::Proved`], which it is not if `visit`
    /// breaks.
    pub fn all(
        &self,
        target: impl Into<BigUint>,
        limits: &Limits,
        mut visit: impl FnMut(Solution) -> ControlFlow<()>,
    ) -> Result<Count, Error> {
        let target = self.admit_word(Task::All, target.into())?;
        let limits = &self.limits_for(&[target], limits);
        // A chain is listed only once every shorter length is ruled out, unless E did the ruling.
        let conjectured = [self.vertical, self.slant].contains(&Some(BoundingSequence::E));
        let bound = conjectured.then(|| minchain_bounds::lower_bound(&target.into()));
        let mut fault = None;
        let visit = |chain: Chain| {
            let (targets, lower) = (vec![target.into()], bound.unwrap_or(chain.length() as u64));
            match Solution::new(targets, self.ops, chain, Costs::default(), lower, Stop::Effort) {
                Ok(solution) => visit(solution),
                Err(error) => {
                    fault = Some(error);
                    ControlFlow::Break(())
                }
            }
        };
        let count = match (self.engine, self.ops) {
            (Engine::Thurber, _) => self.thurber().all(target, limits, visit)?,
            (Engine::Gsamc, _) => self.gsamc().all(target, limits, visit)?,
            (_, Ops::AddMul) => self.add_mul().all(target, limits, visit)?,
            _ => self.all.all(target, limits, visit)?,
        };
        fault.map_or(Ok(count), |fault| Err(fault.into()))
    }

    /// Counts the shortest chains for `target`, each as an ascending list of values.
    pub fn count(&self, target: impl Into<BigUint>, limits: &Limits) -> Result<Count, Error> {
        let target = self.admit_word(Task::Count, target.into())?;
        let limits = &self.limits_for(&[target], limits);
        Ok(match (self.engine, self.ops) {
            (Engine::Thurber, _) => self.thurber().count(target, limits)?,
            (Engine::Gsamc, _) => self.gsamc().count(target, limits)?,
            (_, Ops::AddMul) => self.add_mul().count(target, limits)?,
            _ => self.all.count(target, limits)?,
        })
    }

    /// The length of a shortest chain for each target of `range`.
    pub fn table(&self, range: RangeInclusive<u64>, limits: &Limits) -> Result<LengthTable, Error> {
        self.admit_word(Task::Table, (*range.start()).into())?;
        let limits = &self.limits_for(&[range.start(), range.end()], limits);
        Ok(match self.ops {
            Ops::AddMul => self.add_mul().lengths(range, limits)?,
            Ops::AddSub => minchain_search::subtraction::lengths(range, limits)?,
            _ => minchain_search::table::lengths(range, limits)?,
        })
    }

    fn admit_word(&self, task: Task, target: BigUint) -> Result<u64, Error> {
        self.admit(task, std::slice::from_ref(&target))?;
        word(&target)
    }
}
