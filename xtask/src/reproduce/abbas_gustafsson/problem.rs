//! One addition-sequence problem, and the two ways to solve it.

use std::fmt;
use std::process::Command;

use anyhow::Result;
use minchain_core::{BigUint, Costs, Limits, Solution};
use minchain_ilp::{Model, Solver};
use minchain_sequence::{Effort, Options};

use crate::published::Row;
use crate::report::joined;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Problem {
    pub(super) targets: Vec<u64>,
    /// The cost of a multiplier; a squarer costs 1.
    pub(super) mul_cost: u64,
    pub(super) max_depth: Option<usize>,
}

impl Problem {
    pub(super) fn new(targets: Vec<u64>) -> Self {
        Self { targets, mul_cost: 1, max_depth: None }
    }

    /// Whether `row` of `sequences_optimal.csv` is about this problem.
    pub(super) fn is(&self, row: &Row) -> bool {
        row.text("targets") == joined(&self.targets, " ")
            && row.get("mul_cost").ok() == Some(self.mul_cost)
            && row.get("max_depth").ok() == self.max_depth
    }

    pub(super) fn by_search(&self, limits: &Limits) -> Result<Solution> {
        let options = Options::new().costs(self.costs()?).max_depth(self.max_depth);
        Ok(minchain_sequence::solve(&self.wide_targets(), &options.effort(Effort::Exact), limits)?)
    }

    pub(super) fn by_ilp(
        &self,
        model: minchain_ilp::Options,
        program: &Program,
        limits: &Limits,
    ) -> Result<Solution> {
        let options = model.costs(self.costs()?).max_depth(self.max_depth);
        Ok(Model::new(&self.wide_targets(), &options)?.solve(program.solver, limits)?)
    }

    fn costs(&self) -> Result<Costs> {
        Ok(Costs::new(self.mul_cost.into(), 1.into())?)
    }

    fn wide_targets(&self) -> Vec<BigUint> {
        self.targets.iter().map(|&target| target.into()).collect()
    }
}

/// A solver of integer programs, with its version, on which its times depend.
#[derive(Debug)]
pub(super) struct Program {
    solver: Solver,
    name: String,
}

impl Program {
    /// The paper's solver if it is installed, and otherwise the built-in one.
    pub(super) fn first() -> Self {
        let built_in = || Self { solver: Solver::Microlp, name: "microlp".into() };
        Self::installed(Solver::Glpk, "GLPK", "glpsol").unwrap_or_else(built_in)
    }

    /// The solver for what the first does not finish, if it is installed.
    pub(super) fn second() -> Option<Self> {
        Self::installed(Solver::Highs, "HiGHS", "highs")
    }

    fn installed(solver: Solver, name: &str, command: &str) -> Option<Self> {
        let output = Command::new(command).arg("--version").output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let mut words = text.split_whitespace();
        let version = words.find(|word| word.starts_with(|c: char| c.is_ascii_digit()))?;
        Some(Self { solver, name: format!("{name} {version}") })
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::published;

    /// Solves the default model for the known rows that `wanted` picks by their index and depth.
    fn check_known_costs(solver: Solver, wanted: fn(usize, Option<usize>) -> bool) {
        let program = Program { solver, name: solver.to_string() };
        for (index, row) in
            published::read("published/sequences_optimal").unwrap().iter().enumerate()
        {
            let (mul_cost, max_depth) = (row.get("mul_cost").unwrap(), row.get("max_depth").ok());
            let problem = Problem { targets: row.list("targets").unwrap(), mul_cost, max_depth };
            if let Ok(cost) = row.get::<u64>("optimal_cost")
                && wanted(index, max_depth)
            {
                let model = minchain_ilp::Options::new();
                let solution = problem.by_ilp(model, &program, &Limits::default()).unwrap();
                assert_eq!(
                    (solution.cost(), solution.is_optimal()),
                    (cost.into(), true),
                    "{problem:?}"
                );
            }
        }
    }

    #[test]
    #[ignore = "slow"]
    fn microlp_finds_the_known_costs_without_a_depth() {
        check_known_costs(Solver::Microlp, |_, depth| depth.is_none());
    }

    /// Ten rows with a depth limit take GLPK too long for a test.
    #[test]
    #[ignore = "needs glpsol; slow"]
    fn glpk_finds_the_known_costs() {
        check_known_costs(Solver::Glpk, |index, _| !matches!(index, 25..=28 | 37..=40 | 48 | 50));
    }
}
