//! One chain through several targets.

use minchain_core::{BigUint, Limits, Solution};

use crate::search::driver::Driver;
use crate::{Error, Request, Task};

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
        let targets = targets.into_iter().map(Into::into).collect();
        Driver::new(self, Task::Sequence, targets, limits)?.decide()
    }

    /// The integer program that [`Engine::Ilp`](crate::Engine::Ilp) solves for `targets`, to inspect
    /// or to write out.
    #[cfg(feature = "ilp")]
    pub fn model(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Result<crate::Model, Error> {
        let targets = targets.into_iter().map(Into::into).collect();
        // These say how to search, and the model leaves that to its solver.
        let request =
            self.clone().engine(crate::Engine::Ilp).with(|it| (it.seed, it.effort) = (None, None));
        let driver = Driver::new(&request, Task::Sequence, targets, &Limits::default())?;
        crate::engines::ilp::model(driver.problem(), driver.depth_limit()?)
    }
}
