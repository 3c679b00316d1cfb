//! One chain through several targets.

use minchain_core::{BigUint, Limits, Solution};
use minchain_sequence::SequenceError;

use crate::contest::Contest;
use crate::{Engine, Error, Request, Task};

impl Request {
    /// The best chain that holds all of `targets`, with a proved lower bound.
    ///
    /// Targets may repeat, come in any order and include 1. The solution lists them in ascending
    /// order, once each. Unless the request is exact or has a time limit, the search does a fixed
    /// amount of work, which proves most sets of a few targets below 1,024.
    pub fn sequence(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let targets = self.admit_set(Task::Sequence, targets)?;
        let Some(only) = self.lone_target(&targets) else {
            return Contest::new(self, &targets, limits).decide();
        };
        let found = self.find(only.clone(), limits)?;
        self.restated(&found, targets)
    }

    /// The targets in ascending order and once each, if `task` accepts them.
    pub(crate) fn admit_set(
        &self,
        task: Task,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Result<Vec<BigUint>, Error> {
        let mut targets: Vec<BigUint> = targets.into_iter().map(Into::into).collect();
        targets.sort_unstable();
        targets.dedup();
        if targets.is_empty() {
            return Err(SequenceError::NoTargets.into());
        }
        self.admit(task, &targets).map(|()| targets)
    }

    /// The target that the engines for single targets should take, if the others are 1 and 2, which
    /// every chain starts with.
    pub(crate) fn lone_target<'a>(&self, ascending: &'a [BigUint]) -> Option<&'a BigUint> {
        let (largest, others) = ascending.split_last()?;
        let are_free = others.iter().all(|other| *other <= BigUint::from(2u8));
        (matches!(self.engine, Engine::Auto | Engine::Heuristic) && are_free).then_some(largest)
    }
}
