//! Every shortest chain, and their number.

use std::ops::ControlFlow;

use minchain_core::{BigUint, Chain, Costs, Count, Limits, Solution, Stop};

use crate::request::word;
use crate::{Error, Request, Task, engines};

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
        let target = &target.into();
        let (all, target) = (self.admit(Task::All, target, |method| method.all)?, word(target)?);
        let limits = &self.limits_for(&[target], limits);
        // A chain is listed only once every shorter length is ruled out, unless E did the ruling.
        let conjectured = engines::papers::check_provable(self).is_err();
        let bound = conjectured.then(|| minchain_bounds::lower_bound(&target.into()));
        let mut fault = None;
        let mut visit = |chain: Chain| {
            let (targets, lower) = (vec![target.into()], bound.unwrap_or(chain.length() as u64));
            match Solution::new(targets, self.kind(), chain, Costs::default(), lower, Stop::Effort)
            {
                Ok(solution) => visit(solution.with_scope(self.scope())),
                Err(error) => {
                    fault = Some(error);
                    ControlFlow::Break(())
                }
            }
        };
        let count = all(self, target, limits, &mut visit)?;
        fault.map_or(Ok(count), |fault| Err(fault.into()))
    }

    /// Counts the shortest chains for `target`, each as an ascending list of values.
    pub fn count(&self, target: impl Into<BigUint>, limits: &Limits) -> Result<Count, Error> {
        let target = &target.into();
        let count = self.admit(Task::Count, target, |method| method.count)?;
        count(self, word(target)?, &self.limits_for(&[target], limits))
    }
}
