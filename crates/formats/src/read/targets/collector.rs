//! Takes the targets from each row of a file whose layout is known, and checks that it fits.

use std::borrow::Cow;

use super::cells::{self, ambiguous_comma, is_numeric, is_symbolic};
use super::header::has_numbers;
use super::layout::{Layout, check_signs};
use super::{marked, spacing};
use crate::excerpt::excerpt;
use crate::lexer::mask_calls;
use crate::read::offset_in;
use crate::read::rows::{Mark, Row};
use crate::read::words::has_groups;
use crate::target::Doubt;
use crate::target::literal::{is_bare_hex, is_grouped};
use crate::{ReadError, Targets};

pub(super) struct Collector {
    delimiter: Option<u8>,
    commas_group: bool,
    /// Whether the reader chose the column, and not the user.
    is_guessed: bool,
    layout: Layout,
    /// How many numbers the first row of a table holds.
    numbers_in_row: Option<usize>,
    /// Whether the last line of a list ended in a number with no sign before it, and no comma after.
    follows_unsigned: bool,
    pub(super) targets: Targets,
}

impl Collector {
    pub(super) fn new(
        layout: Layout,
        delimiter: Option<u8>,
        commas_group: bool,
        is_guessed: bool,
    ) -> Self {
        let targets = Targets::new();
        Self {
            delimiter,
            commas_group,
            is_guessed,
            layout,
            numbers_in_row: None,
            follows_unsigned: false,
            targets,
        }
    }

    /// Warns of a line above the data that may have been meant as a target.
    pub(super) fn check_title(&mut self, text: &str, title: &Row, is_last: bool) {
        let Layout { header, is_named, column, .. } = &self.layout;
        let is_header = is_last && !header.is_empty();
        let in_column = title.cells.get(column.unwrap_or(0)).map_or("", |cell| cell);
        // What was cut off as a comment counts too.
        let line = text[offset_in(text, title.raw)..].lines().next().unwrap_or_default().trim();
        let doubtful = match (is_named, is_header) {
            // In `targets 3 5`, the name may be the label of a list.
            (true, true) if self.delimiter.is_some() || !has_numbers(title) => return,
            (true, false) if !is_numeric(in_column) || title.cells.len() != header.len() => return,
            (false, true) if column.is_some() => in_column,
            _ => line,
        };
        if doubtful.contains(char::is_numeric) || is_bare_hex(doubtful.trim_start_matches('$')) {
            self.targets.warnings.add(Doubt::NumberInTitle, || {
                format!("`{}` is read as a title, and gives no target", excerpt(line))
            });
        }
    }

    pub(super) fn read_row(&mut self, row: &Row) -> Result<(), ReadError> {
        let is_delimited = self.delimiter.is_some();
        if row.mark != Mark::None
            && !marked::is_data(row, &self.layout, is_delimited, &mut self.targets)
        {
            return Ok(());
        }
        match self.layout.column {
            // Joined files repeat the header.
            _ if row.cells.iter().eq(&self.layout.header) => Ok(()),
            Some(column) => self.read_column(row, column),
            None => self.read_list(row),
        }
    }

    fn read_list(&mut self, row: &Row) -> Result<(), ReadError> {
        self.check_commas(row)?;
        self.check_spaces(row)?;
        if self.delimiter.is_none() {
            check_signs(row)?;
            spacing::check_products(row, &mut self.targets.warnings)?;
        }
        spacing::check_bars(row, &mut self.targets.warnings);
        if self.follows_unsigned && row.cells[0].starts_with('+') {
            self.targets.warnings.add(Doubt::LeadingPlus, || {
                let cell = excerpt(&row.cells[0]);
                format!("`{cell}` is read as a target of its own; an expression keeps to one line")
            });
        }
        self.follows_unsigned =
            !row.cells[0].starts_with('+') && !row.raw.trim_end().ends_with([',', ';', '[']);
        row.cells.iter().filter(|cell| !cell.is_empty()).try_for_each(|cell| self.push(cell))
    }

    fn read_column(&mut self, row: &Row, column: usize) -> Result<(), ReadError> {
        self.check_shape(row, column)?;
        self.check_other_cells(row, column);
        let is_total = |label| row.cells[0].trim_end_matches(':').eq_ignore_ascii_case(label);
        if ["total", "grand total", "sum"].into_iter().any(is_total) {
            return Err(ReadError::unreadable(
                "this row looks like a total; remove it, or rename it if it holds a target",
            ));
        }
        let cell = row.cells.get(column).filter(|cell| !cell.is_empty());
        let cell =
            cell.ok_or_else(|| ReadError::unreadable(format!("column {} is empty", column + 1)))?;
        // A sequence's result lists its targets in one cell.
        let header = &self.layout.header;
        let stands_alone = |word: &str| cells::is_valid(word) && !word.starts_with('+');
        if header.len() > 1
            && header[column].eq_ignore_ascii_case("targets")
            && cell.split(' ').all(stands_alone)
        {
            return cell.split(' ').try_for_each(|target| self.push(target));
        }
        self.push(cell)
    }

    /// Checks that the cells of `row` stand in the columns of the table.
    fn check_shape(&mut self, row: &Row, column: usize) -> Result<(), ReadError> {
        let (named, is_delimited) = (self.layout.header.len(), self.delimiter.is_some());
        let is_stray = |(index, cell): (usize, &_)| match named {
            0 => self.is_guessed && is_delimited && index != column && is_numeric(cell),
            width => index >= width,
        };
        if row.cells.iter().map(AsRef::as_ref).enumerate().any(is_stray) {
            self.check_commas(row)?;
            return Err(ReadError::unreadable(
                "this row has more cells than the table; give each target a row of its own, and \
                 quote a cell that has a delimiter inside it",
            ));
        }
        if !is_delimited {
            self.check_commas(row)?;
            // A dash for an empty cell would turn `23 - 5` into 18.
            let is_joined = matches!(row.cells.get(column), Some(Cow::Owned(_)));
            if is_joined && row.cells.len() < named && row.raw.split_whitespace().count() == named {
                return Err(ReadError::unreadable(format!(
                    "`{}` is ambiguous: it may hold an expression or separate cells; put the \
                     target in quotes",
                    excerpt(row.raw)
                )));
            }
        }
        Ok(())
    }

    /// Warns if the other cells of `row` may be targets too.
    fn check_other_cells(&mut self, row: &Row, column: usize) {
        let is_preset = |&(index, cell): &(usize, &Cow<str>)| index != column && is_symbolic(cell);
        let is_unsure = self.is_guessed && !self.layout.is_named;
        if let Some((index, cell)) =
            is_unsure.then(|| row.cells.iter().enumerate().find(is_preset)).flatten()
        {
            self.targets.warnings.add(Doubt::PresetAsName, || {
                let (cell, number) = (excerpt(cell), index + 1);
                format!("`{cell}` is read as a name; if it is the target, pass --column {number}")
            });
        }
        // Where nothing holds the cells in their columns, this may be a list that was wrapped.
        if self.delimiter.is_none() || self.layout.header.is_empty() {
            let numbers = row.cells.iter().filter(|cell| is_numeric(cell)).count();
            if *self.numbers_in_row.get_or_insert(numbers) != numbers && row.mark == Mark::None {
                self.targets.warnings.add(Doubt::UnevenRows, || {
                    format!(
                        "the rows differ in how many numbers they hold, and only column {} is \
                         read; if every number is a target, put them all in one pair of brackets",
                        column + 1
                    )
                });
            }
        }
    }

    fn push(&mut self, cell: &str) -> Result<(), ReadError> {
        // Semicolons part the cells where a comma marks decimals.
        if self.delimiter == Some(b';')
            && is_grouped(cell, &[','])
            && cell.matches(',').count() == 1
        {
            return Err(ReadError::unreadable(format!(
                "`{cell}` is ambiguous: the comma may mark thousands or a fraction; write it without one"
            )));
        }
        cells::push(&mut self.targets, cell)
    }

    /// Refuses a bare `1,234`, unless the file shows what its comma means.
    fn check_commas(&self, row: &Row) -> Result<(), ReadError> {
        if self.commas_group
            || !matches!(self.delimiter, None | Some(b','))
            || !row.raw.contains(',')
        {
            return Ok(());
        }
        let masked = mask_calls(row.raw);
        let mut words = masked.split(['"', '“', '”']).step_by(2).flat_map(str::split_whitespace);
        words
            .find(|word| has_groups(word, &[',']))
            .map_or(Ok(()), |word| Err(ambiguous_comma(word)))
    }

    /// Refuses `1 048 577`, which is no more three targets than it is one.
    fn check_spaces(&self, row: &Row) -> Result<(), ReadError> {
        if row.cells.len() > 1
            && is_grouped(row.raw, &[' '])
            && (self.layout.width == 1 || row.raw.contains(" 0"))
        {
            return Err(ReadError::unreadable(format!(
                "`{}` is ambiguous: a space may mark thousands or part two targets; remove the \
                 spaces, or put each target on its own line",
                excerpt(row.raw)
            )));
        }
        Ok(())
    }
}
