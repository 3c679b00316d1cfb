//! Finds from a file's first rows where its data starts, and whether it is a list or a table.

use std::collections::BTreeMap;

use super::cells::{is_numeric, is_symbolic, is_target, may_be_hex};
use super::header::{Sample, has_numbers};
use super::spacing::check_operators;
use super::{bfile, column};
use crate::ReadError;
use crate::excerpt::excerpt;
use crate::lexer::SIGNS;
use crate::read::offset_in;
use crate::read::rows::Row;

#[derive(Default)]
pub(super) struct Layout {
    /// The rows of titles and header before the data.
    pub(super) skipped: usize,
    /// The names of the columns; none without a header.
    pub(super) header: Vec<String>,
    /// Whether the header names the column of the targets.
    pub(super) is_named: bool,
    /// The column of the targets. In a list, every cell is one.
    pub(super) column: Option<usize>,
    /// The usual number of cells in a row.
    pub(super) width: usize,
}

impl Layout {
    pub(super) fn detect(
        text: &str,
        rows: &[&Row],
        is_delimited: bool,
        wanted: Option<&str>,
    ) -> Result<Self, ReadError> {
        let width = usual_width(rows.iter().copied().filter(|row| has_numbers(row)));
        let (header, skipped) = Sample { rows, width, is_delimited }.split(wanted);
        let (header, data) = (header.map(|index| rows[index]), &rows[skipped..]);
        let names: Vec<&str> =
            header.iter().flat_map(|row| &row.cells).map(AsRef::as_ref).collect();

        let Some(&first) = data.first() else {
            return Err(no_data(text, rows));
        };
        if wanted.is_none() && names.len() < 2 && !is_delimited {
            let check = |row| check_operators(row).and_then(|()| check_signs(row));
            data.iter().try_for_each(|row| check(row).map_err(|it| it.at(text, row.raw)))?;
        }
        let is_named = names.iter().any(|name| column::is_key(name, wanted));
        let may_be_bfile = !is_named && !is_delimited && width == 2;
        let may_be_list = match names.len() {
            0 => true,
            // Under one name, `127,5` may have a decimal comma.
            1 => !is_delimited || first.raw.contains(", ") || first.cells.len() > 2,
            // The words of a title may be as many as the numbers on a line.
            _ => !is_delimited && !is_named && is_wrapped(data),
        };
        let side = (may_be_bfile && data.len() > 1).then(|| bfile::column(data)).flatten();
        let column = match wanted {
            Some(name @ ("n" | "value")) if may_be_bfile => Some(usize::from(name == "value")),
            None if may_be_list && is_list(data, width) => {
                check_for_damaged_table(text, data, width)?;
                None
            }
            None if side.is_some() => side,
            _ => {
                let chosen = column::choose(&names, &numeric_columns(data), wanted);
                let may_be_or = header.is_none() && first.raw.trim_matches('|').contains('|');
                let chosen = chosen.map_err(|error| match may_be_or {
                    true => {
                        error.with_hint("if `|` is a bitwise or, put the expression in parentheses")
                    }
                    false => error,
                });
                Some(chosen.map_err(|error| error.at(text, header.unwrap_or(first).raw))?)
            }
        };
        let header = names.into_iter().map(str::to_owned).collect();
        Ok(Self { skipped, header, is_named, column, width })
    }
}

/// The commonest number of cells, and the latest among equals, since titles come first.
fn usual_width<'a>(rows: impl Iterator<Item = &'a Row<'a>>) -> usize {
    let mut seen = BTreeMap::new();
    for (position, row) in rows.enumerate() {
        let (count, last) = seen.entry(row.cells.len()).or_insert((0, 0));
        (*count, *last) = (*count + 1, position);
    }
    seen.into_iter().max_by_key(|&(_, rank)| rank).map_or(1, |(width, _)| width)
}

/// Whether the rows are one list that runs over its lines, and not columns.
fn is_list(data: &[&Row], width: usize) -> bool {
    let [full @ .., last] = data else { return true };
    let runs_on = |row: &&Row| row.raw.trim_end().ends_with(',');
    match full {
        _ if width == 1 => true,
        _ if !are_all_targets(data) => false,
        // `15 5` may be one row of a b-file.
        [] => last.raw.contains(',') || bfile::column(data).is_none(),
        // A table with an empty last column ends every row in a comma, but has no spaces.
        _ if full.iter().all(runs_on) => !runs_on(last) || full[0].raw.contains(", "),
        _ => is_wrapped(data),
    }
}

fn are_all_targets(data: &[&Row]) -> bool {
    let mut cells = data.iter().flat_map(|row| &row.cells);
    cells.all(|cell| cell.is_empty() || is_target(cell) || may_be_hex(cell))
}

/// Whether the rows hold only targets, and differ in length. An empty cell belongs to a table.
fn is_wrapped(data: &[&Row]) -> bool {
    let delimiters = |row: &Row| row.raw.matches([',', ';', '\t', '|']).count();
    let is_padded = |row: &&Row| delimiters(row) == delimiters(data[0]) && delimiters(row) > 0;
    data.iter().any(|row| row.cells.len() != data[0].cells.len())
        && are_all_targets(data)
        && !(data.len() > 2 && data.iter().all(is_padded))
}

/// Refuses to read a b-file or a numbered table as a list because a row of it is damaged.
fn check_for_damaged_table(text: &str, data: &[&Row], width: usize) -> Result<(), ReadError> {
    let (usual, odd): (Vec<&Row>, Vec<&Row>) =
        data.iter().partition(|row| row.cells.len() == width);
    let number = |row: &Row| row.cells[0].parse::<u64>().ok();
    let counts_on = |pair: &[&Row]| {
        number(pair[0]).zip(number(pair[1])).is_some_and(|(a, b)| b.checked_sub(a) == Some(1))
    };
    let is_table = data.len() > 2 && width > 1 && data.windows(2).all(counts_on)
        || usual.len() > 2 && bfile::column(&usual).is_some();
    match odd.first().filter(|_| is_table) {
        Some(row) => Err(ReadError::unreadable(format!(
            "the other rows look like a table of {width} columns, and this one has {}; mend it, or \
             if every number is a target, put them all in one pair of brackets",
            row.cells.len()
        ))
        .at(text, row.raw)),
        None => Ok(()),
    }
}

/// Refuses `65536 +1`, which is no more two targets than it is one.
pub(super) fn check_signs(row: &Row) -> Result<(), ReadError> {
    if !row.raw.contains(SIGNS) {
        return Ok(());
    }
    for pair in row.cells.windows(2) {
        let (before, after) = (&*pair[0], &*pair[1]);
        let gap = row.raw.get(..offset_in(row.raw, after)).unwrap_or_default();
        let is_spaced = gap.trim_end().ends_with(|c: char| c.is_alphanumeric());
        if is_spaced && is_numeric(before) && !before.starts_with(SIGNS) && after.starts_with(SIGNS)
        {
            let (before, after) = (excerpt(before), excerpt(after));
            return Err(ReadError::unreadable(format!(
                "`{before} {after}` is ambiguous: the sign may join two terms or start a number; \
                 write `{before}{after}` for one target, or put a comma between two"
            )));
        }
    }
    Ok(())
}

/// For each column, whether most of what it holds is numbers. Presets count only where no column
/// is, since they may be the names of the numbers beside them.
fn numeric_columns(data: &[&Row]) -> Vec<bool> {
    let numeric = columns_of(data, is_numeric);
    match numeric.contains(&true) {
        true => numeric,
        false => columns_of(data, |cell| is_numeric(cell) || is_symbolic(cell)),
    }
}

fn columns_of(data: &[&Row], is_number: impl Fn(&str) -> bool) -> Vec<bool> {
    let mut tallies: Vec<(usize, usize)> = Vec::new();
    for row in data {
        tallies.resize(tallies.len().max(row.cells.len()), (0, 0));
        for ((numbers, filled), cell) in tallies.iter_mut().zip(&row.cells) {
            *numbers += usize::from(is_number(cell));
            *filled += usize::from(!cell.is_empty());
        }
    }
    tallies.into_iter().map(|(numbers, filled)| numbers > 0 && 2 * numbers >= filled).collect()
}

fn no_data(text: &str, rows: &[&Row]) -> ReadError {
    let error = ReadError::unreadable("it holds no target");
    match rows.last() {
        Some(row) => {
            let hint = format!("its last line is `{}`", excerpt(row.raw.trim()));
            error.with_hint(&hint).at(text, row.raw)
        }
        None => error,
    }
}
