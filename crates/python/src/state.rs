//! A solution as plain values, for `pickle`. A pickle may be stored, so the state has a version.

use std::fmt::Display;

use minchain::{BigUint, Chain, Costs, Given, Op, Ops, Scope, Solution, Step, Stop};
use pyo3::prelude::*;

use crate::errors::bad_input;

const VERSION: u64 = 1;
const STOPS: &[Stop] = &[Stop::Proved, Stop::Effort, Stop::TimeLimit, Stop::Interrupted];
const SCOPES: &[Scope] = &[Scope::All, Scope::Star, Scope::ContinuedFraction, Scope::FloatingPoint];

/// It holds the steps and not the values, which take far more room.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct State {
    version: u64,
    targets: Vec<BigUint>,
    exponents: Vec<BigUint>,
    modulus: Option<BigUint>,
    ops: String,
    given: Vec<(BigUint, usize)>,
    steps: Vec<(String, usize, usize, Option<usize>)>,
    costs: (String, String),
    lower_weight: u64,
    stop: String,
    scope: String,
    max_depth: Option<usize>,
    max_temporaries: Option<usize>,
}

impl State {
    pub(crate) fn of(solution: &Solution) -> Self {
        let (chain, costs) = (solution.chain(), solution.costs());
        let step = |it: &Step| (it.op.name().into(), it.left, it.right, it.difference);
        let cost = |weight| costs.of_weight(weight).to_string();
        Self {
            version: VERSION,
            targets: solution.targets().into(),
            exponents: solution.exponents().into(),
            modulus: solution.modulus().cloned(),
            ops: solution.ops().to_string(),
            given: chain.given().iter().map(|it| (it.value.clone(), it.depth)).collect(),
            steps: chain.steps().iter().map(step).collect(),
            costs: (cost(costs.mul_weight()), cost(costs.square_weight())),
            lower_weight: solution.lower_weight(),
            stop: solution.stop().to_string(),
            scope: solution.scope().name().into(),
            max_depth: solution.max_depth(),
            max_temporaries: solution.max_temporaries(),
        }
    }

    /// The solution again. Its chain is verified, and its bound is taken on trust.
    pub(crate) fn restore(state: &Bound<'_, PyAny>) -> PyResult<Solution> {
        match state.get_item("version")?.extract()? {
            ..=VERSION => state.extract::<Self>()?.into_solution(),
            later => Err(bad_input(format!(
                "the pickle has format version {later}; use a later release of minchain"
            ))),
        }
    }

    fn into_solution(self) -> PyResult<Solution> {
        let step = |(op, left, right, difference): (String, _, _, Option<_>)| {
            let step = Step::new(named(Op::ALL, |op| op.name(), &op)?, left, right);
            Ok(difference.into_iter().fold(step, Step::with_difference))
        };
        let steps = self.steps.into_iter().map(step).collect::<PyResult<_>>()?;
        let given = self.given.into_iter().map(|(value, depth)| Given::new(value, depth));
        let chain = Chain::from_steps_given(given.collect(), steps).map_err(bad_input)?;
        let (mul, square) = self.costs;
        let costs = mul.parse().and_then(|mul| Costs::new(mul, square.parse()?));
        let (costs, ops) = (costs.map_err(bad_input)?, named(Ops::ALL, |it| it, &self.ops)?);
        let (stop, scope) = (stop(&self.stop)?, named(SCOPES, Scope::name, &self.scope)?);
        let solution = || {
            let exponents = self.exponents.clone();
            let mut solution =
                Solution::new(exponents, ops, chain, costs, self.lower_weight, stop)?;
            if let Some(modulus) = self.modulus {
                solution = solution.with_exponents(self.targets, self.exponents, modulus)?;
            }
            solution = self.max_depth.into_iter().try_fold(solution, Solution::with_max_depth)?;
            self.max_temporaries.into_iter().try_fold(solution, Solution::with_max_temporaries)
        };
        solution().map(|solution| solution.with_scope(scope)).map_err(bad_input)
    }
}

pub(crate) fn stop(name: &str) -> PyResult<Stop> {
    named(STOPS, |it| it, name)
}

fn named<T: Copy, N: Display>(all: &[T], name_of: impl Fn(T) -> N, name: &str) -> PyResult<T> {
    let found = all.iter().copied().find(|&it| name_of(it).to_string() == name);
    found.ok_or_else(|| bad_input(format!("this release of minchain does not know `{name}`")))
}
