//! Tells a file's titles and header from its data.

use super::cells::{is_numeric, is_symbolic, is_target, may_be_hex};
use super::column;
use crate::read::rows::Row;

/// The first rows of a file.
pub(super) struct Sample<'a> {
    pub(super) rows: &'a [&'a Row<'a>],
    /// The usual number of cells in a row of data.
    pub(super) width: usize,
    pub(super) is_delimited: bool,
}

impl Sample<'_> {
    /// The index of the header, if there is one, and that of the first row of data.
    pub(super) fn split(&self, wanted: Option<&str>) -> (Option<usize>, usize) {
        // A title in a list may hold any word, so there a header must be as wide as the data.
        let named = named_header(self.rows, wanted);
        let named = named.filter(|&index| self.is_delimited || self.fits(self.rows[index]));
        let start = self.rows.iter().take_while(|row| !self.is_data(row)).count();
        let mut fitting = (0..start).filter(|&index| self.fits(self.rows[index]));
        // In a table, whatever follows the first full row is data, even without a number.
        let unnamed = if self.is_delimited && self.width > 1 {
            fitting.next()
        } else {
            fitting.find(|index| index + 1 == start)
        };
        let header = named.or(unnamed);
        (header, header.map_or(start, |index| index + 1))
    }

    fn fits(&self, row: &Row) -> bool {
        row.cells.len() == self.width || self.is_delimited && row.cells.len() > self.width
    }

    fn is_data(&self, row: &Row) -> bool {
        match &row.cells[..] {
            cells if cells.iter().all(|cell| may_be_hex(cell)) => true,
            [only] => is_target(only),
            cells if cells.iter().all(|cell| is_target(cell)) => true,
            cells => is_numeric(&cells[0]) || has_numbers(row) && self.fits(row),
        }
    }
}

pub(super) fn has_numbers(row: &Row) -> bool {
    row.cells.iter().any(|cell| is_numeric(cell) || is_symbolic(cell))
}

/// The row that names the column of targets, if no data comes before it.
fn named_header(rows: &[&Row], wanted: Option<&str>) -> Option<usize> {
    let is_key = |cell: &str| {
        column::is_key(cell, None) || column::is_key(cell, wanted) && !is_numeric(cell)
    };
    let has_key = |row: &Row| row.cells.iter().any(|cell| is_key(cell));
    // A title such as `Targets` may stand above the real header.
    let is_header = |row: &Row| has_key(row) || row.cells.len() > 1 && !has_numbers(row);
    let is_title = |index: usize| {
        rows[index].cells.len() == 1 && rows.get(index + 1).is_some_and(|row| is_header(row))
    };
    let is_only_numbers =
        |row: &Row| row.cells.iter().all(|cell| is_target(cell) && !cell.contains(' '));
    let leading = rows.iter().take_while(|row| !is_only_numbers(row)).count();
    let index = (0..leading).find(|&index| has_key(rows[index]) && !is_title(index))?;

    // Data in the same shape shows that it is a row like any other. One such row above it may be a
    // title, such as `Year,2024`.
    let header = rows[index];
    let is_like_data = |row: &Row| row.cells.len() == header.cells.len() && has_numbers(row);
    let above = rows[..index].iter().filter(|row| is_like_data(row)).count();
    (index == 0 || above < 2 && !has_numbers(header)).then_some(index)
}
