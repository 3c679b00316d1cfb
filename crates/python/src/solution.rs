//! A chain with its bound: the fields of the JSON record, with Python's integers.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use minchain::{BigUint, Cost, Stats};
use minchain_formats::{Format, Writer};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};

use crate::evaluate::{self, Operations};
use crate::state::State;
use crate::words::{abbreviated, listed};
use crate::writing::{self, written};

/// The best chain found, a proved lower bound on the cost, and why the search ended.
#[pyclass(frozen, module = "minchain")]
pub(crate) struct Solution {
    /// Without its counters.
    inner: minchain::Solution,
    is_sequence: bool,
    /// The engine's counters.
    #[pyo3(get)]
    stats: BTreeMap<String, u64>,
    /// The request's limit on depth. Outside a frontier it is no field, but a verdict must name it.
    depth_limit: Option<usize>,
}

impl Solution {
    pub(crate) fn new(
        inner: minchain::Solution,
        is_sequence: bool,
        depth_limit: Option<usize>,
    ) -> Self {
        let stats = inner.stats().iter().map(|(name, count)| (name.into(), count)).collect();
        Self { inner: inner.with_stats(Stats::default()), is_sequence, stats, depth_limit }
    }

    pub(crate) fn json(&self) -> PyResult<String> {
        writing::chain(Writer::new(Vec::new(), Format::Json), &self.inner, self.is_sequence)
    }

    fn with_depth_limit(&self) -> minchain::Solution {
        let limit = self.inner.max_depth().or(self.depth_limit);
        let limited = limit.and_then(|limit| self.inner.clone().with_max_depth(limit).ok());
        limited.unwrap_or_else(|| self.inner.clone())
    }
}

#[pymethods]
impl Solution {
    /// The target; of several, the largest.
    #[getter]
    fn target(&self) -> Option<&BigUint> {
        self.inner.targets().iter().max()
    }

    /// All the targets.
    #[getter]
    fn targets(&self) -> &[BigUint] {
        self.inner.targets()
    }

    /// The steps allowed: "add", "add-sub", "add-mul" or "lucas".
    #[getter]
    fn ops(&self) -> String {
        self.inner.ops().to_string()
    }

    /// The number of steps.
    #[getter]
    fn length(&self) -> usize {
        self.inner.chain().length()
    }

    /// The chain's cost; an int when it is whole.
    #[getter]
    fn cost(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        number(py, self.inner.cost())
    }

    /// No chain that meets the request costs less. This is proved.
    #[getter]
    fn lower_bound(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        number(py, self.inner.lower_bound())
    }

    /// Whether the lower bound meets the cost.
    #[getter]
    fn optimal(&self) -> bool {
        self.inner.is_optimal()
    }

    /// Why the search ended: "proved", "effort", "time-limit" or "interrupted".
    #[getter]
    fn stop(&self) -> String {
        self.inner.stop().to_string()
    }

    /// The steps that add two equal values.
    #[getter]
    fn squarings(&self) -> usize {
        self.inner.chain().squarings()
    }

    /// All other steps.
    #[getter]
    fn multiplications(&self) -> usize {
        self.inner.chain().multiplications()
    }

    /// The most steps on a path from 1.
    #[getter]
    fn depth(&self) -> usize {
        self.inner.chain().depth()
    }

    /// The values: 1, then any given powers, then what the steps make.
    #[getter]
    fn chain(&self) -> &[BigUint] {
        self.inner.chain().values()
    }

    /// For each element of `chain`, its depth.
    #[getter]
    fn depths(&self) -> Vec<usize> {
        self.inner.chain().depths()
    }

    /// The most multiplications on a path.
    #[getter]
    fn mul_depth(&self) -> usize {
        self.inner.chain().mul_depth()
    }

    /// The powers that were at hand, in the order given.
    #[getter]
    fn given(&self) -> Vec<&BigUint> {
        self.inner.chain().given().iter().map(|power| &power.value).collect()
    }

    /// Their depths.
    #[getter]
    fn given_depths(&self) -> Vec<usize> {
        self.inner.chain().given().iter().map(|power| power.depth).collect()
    }

    /// For each element that a step makes, a dict of "op" and the indices "left" and "right"; in a
    /// Lucas chain, of "difference" too.
    #[getter]
    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let fields = |step: &minchain::Step| {
            let fields = PyDict::new(py);
            fields.set_item("op", step.op.name())?;
            let mut indices = ["left", "right", "difference"].into_iter().zip(step.operands());
            indices.try_for_each(|(name, index)| fields.set_item(name, index)).map(|()| fields)
        };
        self.inner.chain().steps().iter().map(fields).collect()
    }

    /// What the bound rests on: "all" chains, "star" or "continued-fraction" chains alone, or a
    /// solver's "floating-point".
    #[getter]
    fn scope(&self) -> &'static str {
        self.inner.scope().name()
    }

    /// For a row of a frontier, the depth limit that it answers.
    #[getter]
    fn max_depth(&self) -> Option<usize> {
        self.inner.max_depth()
    }

    /// The power that the chain computes. It differs from the target only under a modulus.
    #[getter]
    fn exponent(&self) -> Option<&BigUint> {
        self.inner.targets().iter().zip(self.inner.exponents()).max().map(|(_, exponent)| exponent)
    }

    /// The same for each of the targets.
    #[getter]
    fn exponents(&self) -> &[BigUint] {
        self.inner.exponents()
    }

    /// M, if x^M = 1 was assumed.
    #[getter]
    fn modulus(&self) -> Option<&BigUint> {
        self.inner.modulus()
    }

    /// The number of temporaries in the generated code.
    #[getter]
    fn temporaries(&self) -> usize {
        self.inner.temporaries()
    }

    /// x to the power of the exponent, by the chain's steps; for a sequence, a list of such powers.
    ///
    /// `mul(a, b)` multiplies, and in a Lucas chain takes the difference third. `square(a)` is
    /// `mul(a, a)` by default, and a chain that subtracts needs `div(a, b)`. `given` holds the given
    /// powers of x, in their order or by their exponents.
    #[pyo3(signature = (x, mul, square=None, div=None, *, given=None))]
    fn evaluate<'py>(
        &self,
        x: Bound<'py, PyAny>,
        mul: Bound<'py, PyAny>,
        square: Option<Bound<'py, PyAny>>,
        div: Option<Bound<'py, PyAny>>,
        given: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, operations) = (x.py(), Operations { mul, square, div });
        match &evaluate::powers(&self.inner, x, given, &operations)?[..] {
            [only] if !self.is_sequence => Ok(only.clone()),
            several => several.into_bound_py_any(py),
        }
    }

    /// The chain as "rust", "c", "go", "python" (the default), "acc", "dot", "json" or "csv", or
    /// through the text of a `template`. The other keywords name the function, and the type and the
    /// operations that it uses, as the flags do.
    #[pyo3(signature = (format=None, **keywords))]
    fn code(
        &self,
        py: Python<'_>,
        format: Option<&Bound<'_, PyAny>>,
        keywords: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<String> {
        let (writer, solution) = writing::for_code(&self.inner, format, keywords)?;
        py.detach(|| writing::chain(writer, &solution, self.is_sequence))
    }

    /// A picture of the chain as a graph by depth.
    fn svg(&self) -> PyResult<String> {
        writing::chain(
            Writer::new(Vec::new(), Format::Svg),
            &self.with_depth_limit(),
            self.is_sequence,
        )
    }

    fn _repr_svg_(&self) -> PyResult<String> {
        self.svg()
    }

    /// The counters do not count: they differ with the threads and with earlier calls.
    fn __eq__(&self, other: &Self) -> bool {
        self.inner == other.inner
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.inner.targets(), self.inner.chain().steps()).hash(&mut hasher);
        hasher.finish()
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let state = (State::of(&self.inner), self.is_sequence, &self.stats, self.depth_limit);
        Ok((py.get_type::<Self>().getattr("_restore")?, state.into_pyobject(py)?))
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        state: &Bound<'_, PyAny>,
        is_sequence: bool,
        stats: BTreeMap<String, u64>,
        depth_limit: Option<usize>,
    ) -> PyResult<Self> {
        Ok(Self { inner: State::restore(state)?, is_sequence, stats, depth_limit })
    }

    fn __repr__(&self) -> String {
        let (inner, chain) = (&self.with_depth_limit(), self.inner.chain());
        let mut facts = vec![format!("{} steps", chain.length())];
        if inner.cost() != Cost::from(chain.length() as u64) {
            facts.push(format!("cost {}", inner.cost()));
        }
        let limit = inner.max_depth().map(|limit| format!(" of at most {limit}"));
        let kind = if inner.costs().has_free_squarings() { "multiplicative " } else { "" };
        let depth = inner.costs().depth(chain);
        facts.push(format!("{kind}depth {depth}{}", limit.unwrap_or_default()));
        facts.push(match inner.is_optimal() {
            true => "optimal".into(),
            false => format!("lower bound {}", inner.lower_bound()),
        });
        let rivals = inner.rivals_at_its_depth();
        facts.extend(
            (rivals != "chain").then(|| format!("among {}", rivals.replacen("chain", "chains", 1))),
        );
        facts.extend(inner.scope().is_floating_point().then(|| "by floating point".into()));
        let modulo = inner.modulus().map(|modulus| format!(" modulo {}", abbreviated(modulus)));
        let (targets, values) = (listed(inner.targets()), listed(chain.values()));
        format!(
            "<Solution {targets}{}: {}; [{values}]>",
            modulo.unwrap_or_default(),
            facts.join(", ")
        )
    }
}

#[pyfunction]
pub(crate) fn draw_frontier(rows: Vec<PyRef<'_, Solution>>) -> PyResult<String> {
    let rows: Vec<_> = rows.iter().map(|row| row.inner.clone()).collect();
    written(Writer::new(Vec::new(), Format::Svg), |writer| writer.frontier(&rows, None))
}

fn number(py: Python<'_>, cost: Cost) -> PyResult<Py<PyAny>> {
    cost.to_integer().map_or_else(|| cost.to_f64().into_py_any(py), |whole| whole.into_py_any(py))
}
