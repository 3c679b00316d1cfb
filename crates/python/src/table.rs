//! What Python's `Table` cannot do by itself.

use minchain::{LengthTable, Ops, Summary};
use minchain_formats::{Format, Writer};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::bad_input;
use crate::keyword::Keyword;
use crate::state;
use crate::writing::written;

/// The fields of a `Table`: `first`, `lengths`, `stop`, `ops` and `primes`.
pub(crate) type Fields = (u64, Vec<u8>, String, String, Option<Vec<u8>>);

/// `table` as the answer for a range of `count` numbers.
pub(crate) fn fields(table: &LengthTable, count: u64, ops: Ops) -> Fields {
    let primes = || table.iter().flat_map(|(prime, _)| prime.to_le_bytes()).collect();
    let mut lengths = table.lengths().to_vec();
    if !table.is_of_primes() {
        // A stopped table may end before its range does.
        lengths.resize(count as usize, LengthTable::UNKNOWN);
    }
    let primes = table.is_of_primes().then(primes);
    (table.first(), lengths, table.stop().to_string(), ops.to_string(), primes)
}

#[derive(FromPyObject)]
pub(crate) struct Table<'py> {
    first: u64,
    lengths: PyBackedBytes,
    stop: String,
    ops: Bound<'py, PyAny>,
    primes: Option<PyBackedBytes>,
}

impl Table<'_> {
    fn lengths(&self) -> PyResult<LengthTable> {
        let (lengths, stop) = (self.lengths.to_vec(), state::stop(&self.stop)?);
        let Some(primes) = &self.primes else {
            return Ok(LengthTable::new(self.first, lengths, stop));
        };
        let primes = primes.as_chunks().0.iter().copied().map(u64::from_le_bytes);
        LengthTable::of_primes(self.first, primes, lengths, stop)
            .ok_or_else(|| bad_input("the table's primes do not fit its lengths"))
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
    let lengths = table.lengths()?;
    py.detach(|| written(Writer::new(Vec::new(), Format::Svg), |writer| writer.table(&lengths)))
}

#[pyfunction]
pub(crate) fn summarize(py: Python<'_>, table: Table<'_>) -> PyResult<Classes> {
    let (lengths, ops) =
        (table.lengths()?, Keyword { name: "ops", value: &table.ops }.one_of(Ops::ALL)?);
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
