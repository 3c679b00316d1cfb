//! A chain with its bound: the fields of the JSON record, with Python's integers.

use std::collections::BTreeMap;

use minchain::{BigUint, Cost, Op};
use minchain_formats::{CodeNames, Format, Template, WriteError, Writer};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::bad_input;
use crate::settings::Keyword;

/// A `repr` shows a number of up to this many digits whole, and up to this many numbers of a list.
const SHOWN_DIGITS: usize = 20;
const SHOWN_NUMBERS: usize = 24;

/// The best chain found, a proved lower bound on the cost, and why the search ended.
#[pyclass(frozen, module = "minchain")]
pub(crate) struct Solution {
    inner: minchain::Solution,
    is_sequence: bool,
}

#[derive(IntoPyObject)]
struct Step {
    op: &'static str,
    left: usize,
    right: usize,
}

impl Solution {
    pub(crate) fn one(inner: minchain::Solution) -> Self {
        Self { inner, is_sequence: false }
    }

    pub(crate) fn several(inner: minchain::Solution) -> Self {
        Self { inner, is_sequence: true }
    }

    pub(crate) fn json(&self) -> PyResult<String> {
        self.write(Writer::new(Vec::new(), Format::Json))
    }

    fn write(&self, writer: Writer<Vec<u8>>) -> PyResult<String> {
        let write = if self.is_sequence { Writer::sequence } else { Writer::solution };
        written(writer, |writer| write(writer, &self.inner, None))
    }
}

#[pymethods]
impl Solution {
    /// The target; of several, the largest.
    #[getter]
    fn target(&self) -> Option<&BigUint> {
        self.inner.targets().last()
    }

    /// All the targets.
    #[getter]
    fn targets(&self) -> &[BigUint] {
        self.inner.targets()
    }

    /// The steps allowed: "add", "add-sub" or "add-mul".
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

    /// Why the search ended: "proved", "effort" or "time-limit".
    #[getter]
    fn stop(&self) -> String {
        self.inner.stop().to_string()
    }

    /// The steps that add an element to itself.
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

    /// The values, from 1.
    #[getter]
    fn chain(&self) -> &[BigUint] {
        self.inner.chain().values()
    }

    /// `steps[i]` makes `chain[i + 1]`: a dict of "op", and the indices "left" and "right".
    #[getter]
    fn steps(&self) -> Vec<Step> {
        let name = |op| match op {
            Op::Sub => "sub",
            Op::Mul => "mul",
            _ => "add",
        };
        let steps = self.inner.chain().steps().iter();
        steps.map(|step| Step { op: name(step.op), left: step.left, right: step.right }).collect()
    }

    /// The engine's counters.
    #[getter]
    fn stats(&self) -> BTreeMap<&str, u64> {
        self.inner.stats().iter().collect()
    }

    /// For a row of a frontier, the depth limit that it answers.
    #[getter]
    fn max_depth(&self) -> Option<usize> {
        self.inner.max_depth()
    }

    /// The power that the chain computes. It differs from the target only under a modulus.
    #[getter]
    fn exponent(&self) -> Option<&BigUint> {
        self.inner.exponents().last()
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

    /// The chain as "rust", "c", "go", "python" (the default), "acc", "dot", "json" or "csv", or
    /// through the text of a `template`. The other keywords name the function, and the type and the
    /// operations that it uses, as the flags do.
    #[pyo3(signature = (format=None, *, template=None, name=None, element=None, mul=None, square=None, square_n=None, div=None, package=None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn code(
        &self,
        py: Python<'_>,
        format: Option<&Bound<'_, PyAny>>,
        template: Option<String>,
        name: Option<String>,
        element: Option<String>,
        mul: Option<String>,
        square: Option<String>,
        square_n: Option<String>,
        div: Option<String>,
        package: Option<String>,
    ) -> PyResult<String> {
        let texts: Vec<_> = Format::ALL.iter().copied().filter(|&it| it != Format::Cbor).collect();
        let format =
            format.map(|value| Keyword { name: "format", value }.one_of(&texts)).transpose()?;
        let mut writer = match (format, template) {
            (Some(_), Some(_)) => return Err(bad_input("give a format or a template, not both")),
            (_, Some(source)) => Writer::with_template(
                Vec::new(),
                Template::new("template", source).map_err(bad_input)?,
            ),
            (format, None) => Writer::new(Vec::new(), format.unwrap_or(Format::Python)),
        };
        if let Some(name) = name {
            writer = writer.function_name(&name).map_err(bad_input)?;
        }
        let mut names = CodeNames::default();
        (names.element, names.mul, names.square) = (element, mul, square);
        (names.square_n, names.div, names.package) = (square_n, div, package);
        if names != CodeNames::default() {
            writer = writer.code_names(names).map_err(bad_input)?;
        }
        py.detach(|| self.write(writer))
    }

    /// A picture of the chain as a graph by depth.
    fn svg(&self) -> PyResult<String> {
        self.write(Writer::new(Vec::new(), Format::Svg))
    }

    fn _repr_svg_(&self) -> PyResult<String> {
        self.svg()
    }

    /// The counters do not count: they differ with the threads and with earlier calls.
    fn __eq__(&self, other: &Self) -> bool {
        let plain = |it: &Self| it.inner.clone().with_stats(Default::default());
        plain(self) == plain(other)
    }

    fn __repr__(&self) -> String {
        let (inner, chain) = (&self.inner, self.inner.chain());
        let mut facts = vec![format!("{} steps", chain.length())];
        if inner.cost() != Cost::from(chain.length() as u64) {
            facts.push(format!("cost {}", inner.cost()));
        }
        let limit = inner.max_depth().map(|limit| format!(" of at most {limit}"));
        facts.push(format!("depth {}{}", chain.depth(), limit.unwrap_or_default()));
        facts.push(match inner.is_optimal() {
            true => "optimal".into(),
            false => format!("lower bound {}", inner.lower_bound()),
        });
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

/// What `write` puts into `writer`.
pub(crate) fn written(
    mut writer: Writer<Vec<u8>>,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>,
) -> PyResult<String> {
    write(&mut writer).and_then(|()| writer.flush()).map_err(bad_input)?;
    String::from_utf8(writer.into_inner()).map_err(bad_input)
}

fn number(py: Python<'_>, cost: Cost) -> PyResult<Py<PyAny>> {
    cost.to_integer().map_or_else(|| cost.to_f64().into_py_any(py), |whole| whole.into_py_any(py))
}

pub(crate) fn abbreviated(number: &BigUint) -> String {
    match number.to_string() {
        digits if digits.len() <= SHOWN_DIGITS => digits,
        digits => {
            format!("{}...{} ({} bits)", &digits[..6], &digits[digits.len() - 6..], number.bits())
        }
    }
}

/// All of a short list, or the start and the end of a long one.
fn listed(numbers: &[BigUint]) -> String {
    let join = |numbers: &[BigUint]| numbers.iter().map(abbreviated).collect::<Vec<_>>().join(", ");
    match numbers {
        [start @ .., last] if start.len() >= SHOWN_NUMBERS => {
            format!("{}, ..., {}", join(&start[..SHOWN_NUMBERS / 3]), abbreviated(last))
        }
        _ => join(numbers),
    }
}
