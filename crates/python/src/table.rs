//! What Python's `Table` cannot do by itself.

use minchain::{LengthTable, Stop, Summary};
use minchain_formats::{Format, Writer};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::settings::{Keyword, OPS};
use crate::solution::written;

#[derive(FromPyObject)]
pub(crate) struct Table<'py> {
    first: u64,
    lengths: PyBackedBytes,
    ops: Bound<'py, PyAny>,
}

impl Table<'_> {
    /// Python holds a table with gaps only if its time limit passed.
    fn lengths(&self) -> LengthTable {
        LengthTable::new(self.first, self.lengths.to_vec(), Stop::TimeLimit)
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Classes {
    lengths: Vec<LengthClass>,
    small_steps: Vec<SmallStepClass>,
}

#[derive(IntoPyObject)]
struct LengthClass {
    length: u8,
    least: u64,
    least_of_all: bool,
    count: u64,
    complete: bool,
}

#[derive(IntoPyObject)]
struct SmallStepClass {
    floor_log2: u8,
    small_steps: u8,
    count: u64,
    complete: bool,
}

#[pyfunction]
pub(crate) fn draw_table(py: Python<'_>, table: Table<'_>) -> PyResult<String> {
    let lengths = table.lengths();
    py.detach(|| written(Writer::new(Vec::new(), Format::Svg), |writer| writer.table(&lengths)))
}

#[pyfunction]
pub(crate) fn summarize(py: Python<'_>, table: Table<'_>) -> PyResult<Classes> {
    let (lengths, ops) =
        (table.lengths(), Keyword { name: "ops", value: &table.ops }.one_of(&OPS)?);
    let summary = py.detach(|| Summary::new([&lengths], ops));
    let by_length = |minchain::LengthClass {
                         length, least, least_of_all, count, complete, ..
                     }| {
        LengthClass { length, least, least_of_all, count, complete }
    };
    let by_steps =
        |minchain::SmallStepClass { floor_log2, small_steps, count, complete, .. }| {
            SmallStepClass { floor_log2, small_steps, count, complete }
        };
    Ok(Classes {
        lengths: summary.lengths.into_iter().map(by_length).collect(),
        small_steps: summary.small_steps.into_iter().map(by_steps).collect(),
    })
}
