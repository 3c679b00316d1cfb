//! Reads targets from plain lists, b-files and delimited tables.

use super::collector::Collector;
use super::layout::Layout;
use super::{cells, column, marked};
use crate::lexer::mask_calls;
use crate::read::rows::{self, Mark, Row, Rows};
use crate::read::words::has_groups;
use crate::read::{line_of, significant_lines};
use crate::{ReadError, Targets};

/// The rows that decide a file's layout.
const SAMPLE_ROWS: usize = 1000;
/// The most comments that are kept among them.
const SAMPLE_COMMENTS: usize = 100_000;

pub(super) fn read(text: &str, name: &str, wanted: Option<&str>) -> Result<Targets, ReadError> {
    let is_bracketed = check_brackets(text)?;
    let by_number = wanted.and_then(column::index).is_some();
    let is_real = |&delimiter: &u8| {
        delimiter != b',' || by_number || !(commas_may_group(text) || is_list_with_calls(text))
    };
    let delimiter = rows::detect_delimiter(text).filter(|_| !is_bracketed).filter(is_real);

    let mut rows = rows::rows(text, delimiter);
    let mut sample = take_sample(&mut rows)?;
    marked::unmark_header(&mut sample, delimiter.is_some(), wanted.filter(|_| !is_bracketed));
    let telling = marked::telling(&sample);
    let layout = match is_bracketed {
        true => column::check_plain_list(wanted).map(|()| Layout::default())?,
        false => Layout::detect(text, &telling, delimiter.is_some(), wanted)?,
    };
    let (titles, data) = telling.split_at(layout.skipped);
    let commas_group = delimiter.is_none() && commas_mark_thousands(data, name);
    let mut collector = Collector::new(layout, delimiter, commas_group, wanted.is_none());
    for (index, title) in titles.iter().enumerate() {
        collector.check_title(text, title, index + 1 == titles.len());
        collector.targets.warnings.on_line(|| line_of(text, title.raw));
    }
    let last_title = |row: &Row| titles.last().is_some_and(|&last| std::ptr::eq(last, row));
    let start = sample.iter().position(last_title).map_or(0, |index| index + 1);
    for row in sample.into_iter().skip(start).map(Ok).chain(rows) {
        let row = row?;
        collector.read_row(&row).map_err(|error| error.at(text, row.raw))?;
        collector.targets.warnings.on_line(|| line_of(text, row.raw));
    }
    Ok(collector.targets)
}

fn take_sample<'a>(rows: &mut Rows<'a>) -> Result<Vec<Row<'a>>, ReadError> {
    let (mut sample, mut unmarked) = (Vec::new(), 0);
    while unmarked < SAMPLE_ROWS && sample.len() < SAMPLE_COMMENTS {
        let Some(row) = rows.next().transpose()? else { break };
        unmarked += usize::from(row.mark == Mark::None);
        sample.push(row);
    }
    Ok(sample)
}

/// Whether the file is one list in brackets, as a programming language prints it.
fn check_brackets(text: &str) -> Result<bool, ReadError> {
    let Some(first) = significant_lines(text).next().filter(|line| line.starts_with(['[', '{']))
    else {
        return Ok(false);
    };
    match (text.matches(['[', '{']).count(), text.contains([']', '}'])) {
        (1, true) => Ok(significant_lines(text)
            .last()
            .is_some_and(|line| line.trim_end_matches(';').ends_with([']', '}']))),
        (_, true) => Ok(false),
        (_, false) => Err(ReadError::unreadable("this bracket does not close").at(text, first)),
    }
}

/// Whether every comma may mark thousands. Then none is taken as a delimiter unasked.
fn commas_may_group(text: &str) -> bool {
    let words = rows::sample(text).flat_map(str::split_whitespace);
    words.filter(|word| word.contains(',')).all(|word| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && has_groups(word, &[','])
            && !word.ends_with(',')
            && !word.contains(char::is_alphabetic)
    })
}

/// Whether the lines start with targets, and some commas part the arguments of `inv(a, m)`.
fn is_list_with_calls(text: &str) -> bool {
    rows::sample(text).all(cells::is_target) && rows::sample(text).any(|it| mask_calls(it) != it)
}

/// Whether a list shows that its commas mark thousands: by a group such as `048`, which is no
/// number's spelling, or by holding one plain number on most lines.
fn commas_mark_thousands(rows: &[&Row], name: &str) -> bool {
    let cells = || rows.iter().flat_map(|row| &row.cells);
    let parts_values = |row: &&Row| {
        row.cells.len() > 1
            && row.raw.contains(',')
            && !row.cells.iter().any(|cell| cell.contains(','))
    };
    let plain = rows.iter().filter(|row| !row.raw.contains(',')).count();
    let is_csv = name.to_lowercase().ends_with(".csv");
    !rows.iter().any(parts_values)
        && (cells().any(|cell| cell.contains(",0")) || !is_csv && 2 * plain > rows.len())
}
