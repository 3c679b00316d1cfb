//! Writes results one at a time, in any format.

mod acc;
mod dac;
mod data;
mod dot;
mod error;
mod records;
mod table;

use std::io::Write;

use minchain_core::{BigUint, Chain, Count, LengthTable, Solution, Stop};
use serde::Serialize;

pub(crate) use data::cell;
pub use error::WriteError;

use crate::code::{self, Language, check_function_name, check_names};
#[cfg(feature = "templates")]
use crate::template::{Template, Variables};
use crate::{CodeNames, Format, picture};
use data::{CsvRows, Held};
use records::{CountRecord, SolutionRecord, VALUES_MARK};
use table::CompactTable;
pub(crate) use table::targets_after_gaps;

/// Streams results to an output. A refused one writes nothing. Each goes out in one write, but for
/// a chain whose data pass 64 MiB, which goes in pieces.
///
/// Where a method takes `seconds`, a value adds `stats` to a data format: that time, and the
/// engine's counters.
pub struct Writer<W> {
    out: W,
    /// `None` for the user's own template.
    format: Option<Format>,
    #[cfg(feature = "templates")]
    template: Option<Template>,
    function_name: String,
    names: CodeNames,
    csv: CsvRows,
    dac: Vec<dac::Row>,
    buffer: Vec<u8>,
    started: bool,
}

impl<W: Write> Writer<W> {
    /// A writer of `format`. For many results, `out` should be buffered.
    pub fn new(out: W, format: Format) -> Self {
        Self::start(out, Some(format))
    }

    /// A writer that renders `template` for each chain.
    #[cfg(feature = "templates")]
    pub fn with_template(out: W, template: Template) -> Self {
        Self { template: Some(template), ..Self::start(out, None) }
    }

    fn start(out: W, format: Option<Format>) -> Self {
        Self {
            out,
            format,
            #[cfg(feature = "templates")]
            template: None,
            function_name: "power".to_owned(),
            names: CodeNames::default(),
            csv: CsvRows::default(),
            dac: Vec::new(),
            buffer: Vec::new(),
            started: false,
        }
    }

    /// Names the generated function, which is `power` by default.
    pub fn function_name(self, name: &str) -> Result<Self, WriteError> {
        check_function_name(name, self.format)?;
        check_names(&self.names, name, self.format)?;
        Ok(Self { function_name: name.to_owned(), ..self })
    }

    /// Makes the generated function use a library's own type and operations. A template sees the
    /// names as variables.
    pub fn code_names(self, names: CodeNames) -> Result<Self, WriteError> {
        check_names(&names, &self.function_name, self.format)?;
        Ok(Self { names, ..self })
    }

    /// Writes a chain that ends at its one target. Any other is written as a sequence.
    pub fn solution(
        &mut self,
        solution: &Solution,
        seconds: Option<f64>,
    ) -> Result<(), WriteError> {
        match solution.targets() {
            [target] if solution.exponents()[0] == *solution.chain().target() => {
                self.chain(solution, Some(target), seconds)
            }
            _ => self.sequence(solution, seconds),
        }
    }

    /// Writes a chain through a list of targets, even a list of one.
    pub fn sequence(
        &mut self,
        solution: &Solution,
        seconds: Option<f64>,
    ) -> Result<(), WriteError> {
        self.chain(solution, None, seconds)
    }

    fn chain(
        &mut self,
        solution: &Solution,
        target: Option<&BigUint>,
        seconds: Option<f64>,
    ) -> Result<(), WriteError> {
        let record = || SolutionRecord::new(solution, target, seconds);
        let length = solution.chain().length();
        if let Some(format) = self.format {
            format.check_ops(solution.ops())?;
            if self.started && !format.holds_several() {
                return Err(WriteError::SecondChain(format));
            }
        }
        let (name, names) = (&self.function_name, &self.names);
        #[cfg(feature = "templates")]
        if let Some(template) = &self.template {
            let script = || acc::script(solution.chain());
            let variables =
                Variables::new(solution, record(), script, target.is_none(), name, names)?;
            return self.text(&template.render(variables)?);
        }
        if let Some(language) = self.format.and_then(Language::of) {
            let script = acc::script(solution.chain());
            return self.text(&code::source(
                language,
                solution,
                &script,
                target.is_none(),
                name,
                names,
            )?);
        }
        match (self.format, target) {
            (Some(Format::Acc), _) => self.text(&acc::script(solution.chain())),
            (Some(Format::Dot), _) => self.text(&dot::graph(solution)),
            (Some(Format::Svg), _) => self.text(&picture::chain(solution)),
            (Some(Format::Dac), _) => dac::Row::new(solution).map(|row| self.dac.push(row)),
            (Some(Format::Ecm), _) => Err(self.unsupported("a single chain")),
            (Some(Format::Bfile), None) => Err(self.unsupported("a sequence")),
            (Some(Format::Bfile), Some(target)) => self.text(&match solution.stop() {
                Stop::Proved => format!("{target} {length}\n"),
                stop => format!("# {target}: at most {length}, not proved ({stop})\n"),
            }),
            _ => self.chain_as_data(record(), solution.chain()),
        }
    }

    fn chain_as_data(&mut self, record: SolutionRecord, chain: &Chain) -> Result<(), WriteError> {
        self.buffer.clear();
        let mut held = Held { buffer: &mut self.buffer, out: &mut self.out };
        match self.format {
            Some(Format::Cbor) => data::cbor(&mut held, &record.versioned())?,
            Some(Format::Csv) => {
                let mut row = Vec::new();
                self.csv.push(&mut row, &record.in_cells(chain))?;
                let mut parts = row.splitn(2, |&byte| byte == VALUES_MARK);
                held.write_all(parts.next().unwrap_or_default())?;
                records::values_cell(&mut held, chain)?;
                held.write_all(parts.next().unwrap_or_default())?;
            }
            _ => data::json(&mut held, &record)?,
        }
        self.started = true;
        Ok(held.flush()?)
    }

    /// Writes the rows of a frontier: as one picture of cost against depth, or else each as a chain.
    pub fn frontier(&mut self, rows: &[Solution], seconds: Option<f64>) -> Result<(), WriteError> {
        match self.format {
            Some(Format::Svg) => self.picture(|| picture::frontier(rows)),
            _ => rows.iter().try_for_each(|row| self.solution(row, seconds)),
        }
    }

    /// Writes a count of chains. One that was cut short is marked so.
    pub fn count(&mut self, count: &Count, seconds: Option<f64>) -> Result<(), WriteError> {
        let Count { target, chains, .. } = count;
        match self.format {
            Some(Format::Bfile) => self.text(&match count.stop {
                Stop::Proved => format!("{target} {chains}\n"),
                stop => format!("# {target}: at least {chains}, not proved ({stop})\n"),
            }),
            Some(format) if format.is_data() => {
                self.record(&CountRecord::new(count, seconds, format == Format::Csv))
            }
            _ => Err(self.unsupported("a count")),
        }
    }

    /// Writes `remark` as `#` lines in a b-file.
    pub fn comment(&mut self, remark: &str) -> Result<(), WriteError> {
        match self.format {
            Some(Format::Bfile) => {
                remark.lines().try_for_each(|line| self.text(&format!("# {line}\n")))
            }
            _ => Err(self.unsupported("a comment")),
        }
    }

    /// Writes the proved lengths of a table, with a mark at the first that is unknown.
    pub fn table(&mut self, table: &LengthTable) -> Result<(), WriteError> {
        let format = self.format.ok_or_else(|| self.unsupported("a table"))?;
        match format {
            Format::Cbor => {
                self.buffer.clear();
                data::cbor(&mut self.buffer, &CompactTable::new(table))?;
                self.started = true;
                return Ok(self.out.write_all(&self.buffer)?);
            }
            Format::Svg => return self.tables(std::slice::from_ref(table)),
            Format::Csv if !self.started => self.text("target,length\n")?,
            Format::Json | Format::Csv | Format::Bfile => {}
            _ => return Err(self.unsupported("a table")),
        }
        Ok(table::rows(&mut self.out, table, format)?)
    }

    /// Writes the tables of several ranges: as one picture, or else one after the other.
    pub fn tables(&mut self, tables: &[LengthTable]) -> Result<(), WriteError> {
        match self.format {
            Some(Format::Svg) => self.picture(|| picture::tables(tables)),
            _ => tables.iter().try_for_each(|table| self.table(table)),
        }
    }

    /// Writes GMP-ECM's codes for the primes from 11 on, in this machine's order of bytes.
    pub fn ecm_codes(&mut self, codes: &[u64]) -> Result<(), WriteError> {
        if self.format != Some(Format::Ecm) {
            return Err(self.unsupported("GMP-ECM's codes"));
        }
        Ok(codes.iter().try_for_each(|code| self.out.write_all(&code.to_ne_bytes()))?)
    }

    /// Writes any struct in a data format.
    ///
    /// In CSV, the first record sets the header, a list is joined by spaces, a map is a list of
    /// `name=value`, and `None` is an empty cell.
    pub fn record(&mut self, record: &impl Serialize) -> Result<(), WriteError> {
        self.buffer.clear();
        match self.format {
            Some(Format::Json) => data::json(&mut self.buffer, record)?,
            Some(Format::Cbor) => data::cbor_version_1(&mut self.buffer, record)?,
            Some(Format::Csv) => self.csv.push(&mut self.buffer, record)?,
            _ => return Err(self.unsupported("this kind of result")),
        }
        self.started = true;
        Ok(self.out.write_all(&self.buffer)?)
    }

    /// Flushes the output.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        Ok(self.out.flush()?)
    }

    /// Writes what had to wait for the last result, and gives back the output, flushed.
    pub fn finish(mut self) -> Result<W, WriteError> {
        if !self.dac.is_empty() {
            self.text(&dac::arrays(&self.dac))?;
        }
        self.flush().map(|()| self.out)
    }

    /// Gives back the output, without flushing it.
    pub fn into_inner(self) -> W {
        self.out
    }

    fn text(&mut self, text: &str) -> Result<(), WriteError> {
        self.started = true;
        Ok(self.out.write_all(text.as_bytes())?)
    }

    fn picture(&mut self, draw: impl FnOnce() -> String) -> Result<(), WriteError> {
        if self.started {
            return Err(WriteError::SecondPicture);
        }
        self.text(&draw())
    }

    fn unsupported(&self, what: &'static str) -> WriteError {
        let output =
            self.format.map_or("a template".to_owned(), |name| format!("the {name} format"));
        WriteError::Unsupported { output, what }
    }
}
