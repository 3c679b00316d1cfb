//! The keyword arguments, as a request.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use minchain::{BoundingSequence, Cost, Costs, Engine, IlpSolver, Ops, Request};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat};

use crate::arguments;
use crate::errors::{WrongTypeError, bad_input, wrong_type};

const MOST_THREADS: usize = 4096;
pub(crate) const OPS: [Ops; 3] = [Ops::Add, Ops::AddSub, Ops::AddMul];

/// Every request is a clone of this one, so that all calls share the solver's tables.
static SHARED: LazyLock<Request> = LazyLock::new(Request::new);

pub(crate) struct Settings {
    pub(crate) request: Request,
    pub(crate) ops: Option<Ops>,
    pub(crate) max_depth: Option<usize>,
    pub(crate) is_least_depth: bool,
    pub(crate) max_temporaries: Option<usize>,
    pub(crate) threads: Option<usize>,
    pub(crate) checkpoint: Option<PathBuf>,
}

impl Settings {
    pub(crate) fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut request = SHARED.clone();
        let (mut ops, mut max_depth, mut threads, mut checkpoint) = (None, None, None, None);
        let (mut mul_cost, mut square_cost, mut start) = (None, None, None);
        let (mut is_least_depth, mut max_temporaries) = (false, None);
        for (name, value) in keywords {
            let name: String = name.extract()?;
            let it = Keyword { name: &name, value: &value };
            match name.as_str() {
                _ if value.is_none() => {}
                "ops" => ops = Some(it.one_of(&OPS)?),
                "engine" => request = request.engine(it.one_of(Engine::ALL)?),
                "star" if !it.switch()? => {}
                "star" => request = request.star(true),
                "exact" => request = request.exact(it.switch()?),
                "mul_cost" => mul_cost = Some(it.cost()?),
                "square_cost" => square_cost = Some(it.cost()?),
                "max_depth" if value.eq("min")? => is_least_depth = true,
                "max_depth" => max_depth = Some(it.whole()?),
                "modulo" => request = request.modulo(arguments::target(&value)?),
                "max_temporaries" => max_temporaries = Some(it.whole()?),
                "start" => start = Some(value.clone()),
                "time_limit" => request = request.time_limit(it.seconds()?),
                "threads" => threads = Some(it.threads()?),
                "seed" => request = request.seed(it.whole()?),
                "alpha" => request = request.alpha(it.whole()?),
                "vertical" => request = request.vertical(it.one_of(BoundingSequence::ALL)?),
                "slant" => request = request.slant(it.one_of(BoundingSequence::ALL)?),
                "solver" => request = request.solver(it.one_of(IlpSolver::ALL)?),
                "checkpoint" => checkpoint = Some(value.extract().map_err(|_| it.not("a path"))?),
                _ => return Err(WrongTypeError::new_err(format!("there is no setting `{name}`"))),
            }
        }
        request =
            max_depth.into_iter().fold(request.ops(ops.unwrap_or_default()), Request::max_depth);
        request = max_temporaries.into_iter().fold(request, Request::max_temporaries);
        if is_least_depth {
            request = request.least_depth();
        }
        if mul_cost.or(square_cost).is_some() {
            let [mul, square] = [mul_cost, square_cost].map(|cost| cost.unwrap_or(Cost::from(1)));
            request = request.costs(Costs::new(mul, square).map_err(bad_input)?);
        }
        if let Some(start) = start {
            request = request.start(arguments::chain(&start, ops)?.into_chain());
        }
        Ok(Self { request, ops, max_depth, is_least_depth, max_temporaries, threads, checkpoint })
    }

    /// For the functions that have no rounds to keep.
    pub(crate) fn without_checkpoint(self, function: &str) -> PyResult<Self> {
        match self.checkpoint {
            Some(_) => Err(bad_input(format!("--checkpoint does not apply to `{function}`"))),
            None => Ok(self),
        }
    }
}

/// One argument, with the name that its errors call it by.
pub(crate) struct Keyword<'a, 'py> {
    pub(crate) name: &'a str,
    pub(crate) value: &'a Bound<'py, PyAny>,
}

impl Keyword<'_, '_> {
    fn invalid(&self, reason: impl Display) -> PyErr {
        bad_input(format!("invalid value '{}' for {}: {reason}", self.value, self.name))
    }

    fn not(&self, wanted: &str) -> PyErr {
        wrong_type(&format!("{} is {wanted}", self.name), self.value)
    }

    /// Any of `choices`, by the name that it displays.
    pub(crate) fn one_of<T: Copy + Display>(&self, choices: &[T]) -> PyResult<T> {
        let name: String = self.value.extract().map_err(|_| self.not("text"))?;
        let found = choices.iter().find(|choice| choice.to_string().eq_ignore_ascii_case(&name));
        found.copied().ok_or_else(|| {
            let names: Vec<String> = choices.iter().map(T::to_string).collect();
            self.invalid(format_args!("possible values: {}", names.join(", ")))
        })
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self) -> PyResult<T> {
        let integer = arguments::integer(self.value)?.ok_or_else(|| self.not("an integer"))?;
        let whole = u64::try_from(integer).ok().and_then(|word| word.try_into().ok());
        whole.ok_or_else(|| self.invalid("it must be at least 0, and below 2^64"))
    }

    fn switch(&self) -> PyResult<bool> {
        self.value.extract().map_err(|_| self.not("True or False"))
    }

    fn threads(&self) -> PyResult<usize> {
        match self.whole()? {
            threads @ 1..=MOST_THREADS => Ok(threads),
            threads => Err(self.invalid(format_args!("{threads} is not in 1..={MOST_THREADS}"))),
        }
    }

    /// A float stands for the decimal that it prints as, so 0.8 is exactly 0.8.
    fn cost(&self) -> PyResult<Cost> {
        let text = match self.value.cast::<PyFloat>() {
            Ok(float) => float.value().to_string(),
            Err(_) => self.value.str()?.to_string(),
        };
        let cost = text.parse().and_then(|cost| Costs::new(cost, cost).map(|_| cost));
        cost.map_err(|error| self.invalid(error))
    }

    fn seconds(&self) -> PyResult<Duration> {
        match self.value.extract::<f64>().map_err(|_| self.not("a number of seconds"))? {
            ..0.0 => Err(self.invalid("a time limit cannot be negative")),
            seconds if seconds.is_finite() => {
                Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
            }
            _ => Err(self.invalid("a time limit is a number of seconds, such as 60 or 0.5")),
        }
    }
}
