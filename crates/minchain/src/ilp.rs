//! The integer program: all that the feature `ilp` adds to a request.

use minchain_core::{BigUint, Limits, Solution};

use crate::{Error, IlpSolver, Model, Request, Task};

impl Request {
    /// The solver of [`Engine::Ilp`](crate::Engine::Ilp); the built-in one by default.
    pub fn solver(self, solver: IlpSolver) -> Self {
        Self { solver: Some(solver), ..self }
    }

    /// The integer program that [`Engine::Ilp`](crate::Engine::Ilp) solves for `targets`, to inspect
    /// or to write out.
    pub fn model(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Result<Model, Error> {
        let targets = self.admit_set(Task::Sequence, targets)?;
        self.model_within(&targets, self.depth_limit(&targets))
    }

    fn model_within(&self, targets: &[BigUint], depth: Option<usize>) -> Result<Model, Error> {
        let options = minchain_ilp::Options::new().costs(self.costs.unwrap_or_default());
        Ok(Model::new(targets, &options.max_depth(depth))?)
    }

    pub(crate) fn solve_model(
        &self,
        targets: &[BigUint],
        depth: Option<usize>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let solver = self.solver.unwrap_or(IlpSolver::Microlp);
        Ok(self.model_within(targets, depth)?.solve(solver, limits)?)
    }
}
