//! The integer program: all that the feature `ilp` adds to a request.

use minchain_core::Scope;

use super::method::{Job, Method, Targets};
use crate::request::options::{Key, Keys};
use crate::search::problem::Problem;
use crate::{Engine, Error, Formulation, IlpSolver, Model, Request};

pub(super) const ILP: Method = Method {
    names: &[Engine::Ilp],
    takes: Keys::of(&[Key::MulCost, Key::SquareCost, Key::MaxDepth, Key::Solver, Key::Model]),
    targets: Targets::Any,
    scope: Scope::FloatingPoint,
    is_alone: true,
    // It has a limit of its own, on the size of the model.
    proves: |_, _| Some(u64::MAX),
    prove: Some(prove),
    ..Method::NONE
};

impl Request {
    /// The solver of [`Engine::Ilp`]; the built-in one by default.
    pub fn solver(self, solver: IlpSolver) -> Self {
        self.with(|settings| settings.solver = Some(solver))
    }

    /// The model of [`Engine::Ilp`], which is the option `model`; the strong one by default.
    pub fn formulation(self, formulation: Formulation) -> Self {
        self.with(|settings| settings.model = Some(formulation))
    }
}

pub(crate) fn model(problem: &Problem, depth: Option<usize>) -> Result<Model, Error> {
    let options = minchain_ilp::Options::new().costs(problem.costs).max_depth(depth);
    let formulation = problem.request.settings.model.unwrap_or_default();
    Ok(Model::new(&problem.targets, &options.formulation(formulation))?)
}

fn prove(job: &mut Job) -> Result<(), Error> {
    let solver = job.request().settings.solver.unwrap_or(IlpSolver::Microlp);
    job.hear(&model(job.problem, job.depth)?.solve(solver, job.limits())?);
    Ok(())
}
