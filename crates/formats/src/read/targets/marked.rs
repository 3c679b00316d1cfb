//! Tells the rows and headers that start with `#` from comments.

use super::cells::{is_numeric, is_valid};
use super::column::is_key;
use super::header::has_numbers;
use super::layout::Layout;
use crate::Targets;
use crate::excerpt::excerpt;
use crate::read::rows::{Mark, Row};
use crate::target::Doubt;

/// Takes the mark off a header such as `#,target` or `# n,length`, just above the data.
pub(super) fn unmark_header(rows: &mut [Row], is_delimited: bool, wanted: Option<&str>) {
    let is_body = |row: &Row| row.mark == Mark::None || is_hash_data(row);
    for first in 1..rows.len() {
        let (above, data) = rows.split_at_mut(first);
        let last = &mut above[first - 1];
        // Only titles may stand above it.
        let is_title = !last.cells.iter().any(|cell| is_key(cell, wanted))
            && (last.cells.len() < data[0].cells.len() || !has_numbers(last));
        if is_body(last) && !is_title {
            return;
        }
        if !is_body(last) && is_body(&data[0]) {
            unmark(last, data, is_delimited, wanted);
            if last.mark == Mark::None {
                return;
            }
        }
    }
}

fn unmark(header: &mut Row, data: &[Row], is_delimited: bool, wanted: Option<&str>) {
    let width = data[0].cells.len();
    let has_own_column = header.cells[0] == "#" && (is_delimited || header.cells.len() == width);
    let mut names = header.cells.clone();
    if !has_own_column {
        names[0] = names[0].trim_start_matches(['#', ' ']).to_owned().into();
        names.drain(..usize::from(names[0].is_empty() && !is_delimited));
    }
    let has_name = |wanted| names.iter().any(|name| is_key(name, wanted));
    let is_numbered = || {
        let mut rows = data.iter().filter(|row| row.mark == Mark::None).zip(1..);
        rows.clone().count() > 1 && rows.all(|(row, number)| row.cells[0].parse() == Ok(number))
    };
    // A comment in prose may hold any word, but has a space after its commas.
    let is_header = match is_delimited {
        _ if wanted.is_some() && has_name(wanted) => true,
        true if has_own_column => true,
        true => (has_name(None) || header.mark == Mark::Hash) && !header.raw.contains(", "),
        false => has_own_column && has_name(None) && is_numbered(),
    };
    // Rows lose their empty last cells, and a row of units has no numbers.
    let fits = match has_own_column && header.mark == Mark::Hash && has_name(None) {
        true => names.len() >= width,
        false => {
            (names.len() == width || is_delimited && names.len() > width && width > 1)
                && has_numbers(&data[0])
        }
    };
    if is_header && fits && !has_numbers(header) {
        (header.cells, header.mark) = (names, Mark::None);
    }
}

/// The rows that decide the layout. Those like `#1,23` count if there is no other data.
pub(super) fn telling<'a, 'b>(rows: &'b [Row<'a>]) -> Vec<&'b Row<'a>> {
    let is_plain = |row: &&Row| row.mark == Mark::None;
    let lacks_data =
        rows.iter().filter(is_plain).all(|row| row.cells.len() > 1 && !has_numbers(row));
    let rows = rows.iter().skip_while(|row| !is_plain(row));
    rows.filter(|row| is_plain(row) || lacks_data && is_hash_data(row)).collect()
}

fn is_hash_data(row: &Row) -> bool {
    row.mark == Mark::Hash && has_numbers(row)
}

/// Whether a marked `row` is data. If it could be either, the user is told which it was taken for.
pub(super) fn is_data(
    row: &Row,
    layout: &Layout,
    is_delimited: bool,
    targets: &mut Targets,
) -> bool {
    let holds_target = |cell: &str| is_valid(cell) || is_numeric(cell) && !cell.contains(' ');
    let is_like_data = match layout.column {
        Some(0) => false,
        Some(column) => {
            row.cells.get(column).is_some_and(|cell| holds_target(cell))
                && (is_delimited || row.mark == Mark::Hash && row.cells.len() == layout.width)
        }
        None => {
            is_delimited
                && row.mark == Mark::Hash
                && row.cells.get(1).is_some_and(|it| holds_target(it))
        }
    };
    let is_data = is_like_data && row.mark == Mark::Hash && layout.column.is_some();
    // Such as `#1,NaN`, but not prose or the header again.
    let is_like_bad_data = is_delimited
        && row.mark == Mark::Hash
        && layout.column.is_some_and(|column| column > 0)
        && !row.cells.iter().skip(1).eq(layout.header.iter().skip(1))
        && !row.raw.contains(", ");
    let first = || excerpt(&row.cells[0]);
    if is_data {
        targets.warnings.add(Doubt::HashAsName, || {
            format!("`{}` is read as a row's first cell; a comment has a space after `#`", first())
        });
    } else if is_like_data || is_like_bad_data {
        targets.warnings.add(Doubt::RowAsComment, || {
            format!("`{}` is read as a comment, so its row gives no target", first())
        });
    }
    is_data
}
