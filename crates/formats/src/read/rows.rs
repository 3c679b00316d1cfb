//! Cuts text into rows and cells: at a delimiter, at the bars of a drawn table, or at white space.

use std::borrow::Cow;

use super::words::{clean, words};
use super::{ReadError, without_comment};
use crate::lexer::{is_blank, mask_calls};
use crate::target::literal::is_digits;

/// The lines that decide which delimiter a file has.
const SAMPLE_LINES: usize = 200;

/// How a row starts. Only the table around it tells whether a `#` opens a comment or a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    None,
    /// A `#` with no space after it, as in `#1,23` or `#,target`.
    Hash,
    /// `# ` or `//`.
    Comment,
}

/// A row that is not empty, or a comment that has several cells.
pub(super) struct Row<'a> {
    /// The row as it stands in the file.
    pub(super) raw: &'a str,
    /// Trimmed and unquoted. The last is not empty.
    pub(super) cells: Vec<Cow<'a, str>>,
    pub(super) mark: Mark,
}

pub(super) type Rows<'a> = Box<dyn Iterator<Item = Result<Row<'a>, ReadError>> + 'a>;

impl Mark {
    fn of(line: &str) -> Self {
        match line.trim_start_matches(is_blank).as_bytes() {
            [b'#'] | [b'#', b' ' | b'\t' | b'#', ..] | [b'/', b'/', ..] => Self::Comment,
            [b'#', ..] => Self::Hash,
            _ => Self::None,
        }
    }
}

/// The delimiter that `sep=` declares, or the one that most lines have.
pub(super) fn detect_delimiter(text: &str) -> Option<u8> {
    let lines: Vec<Cow<str>> = sample(text).map(mask_calls).collect();
    if let [b's', b'e', b'p', b'=', declared] = lines.first()?.as_bytes() {
        return Some(*declared);
    }
    if is_drawn(text) {
        return Some(b'|');
    }
    let lines_with = |delimiter: u8| {
        let unquoted = |line: &str| {
            line.split('"').step_by(2).any(|part| part.contains(char::from(delimiter)))
        };
        lines.iter().filter(|line| unquoted(line)).count()
    };
    // The last of equals wins, and commas are the likeliest to be something else.
    let best =
        [b',', b'|', b';', b'\t'].into_iter().max_by_key(|&delimiter| lines_with(delimiter))?;
    (2 * lines_with(best) >= lines.len()).then_some(best)
}

/// The first lines that are not comments. A `#` may be a cell's own, later in a line or before a
/// delimiter.
pub(super) fn sample(text: &str) -> impl Iterator<Item = &str> {
    let is_row = |line: &&str| {
        matches!(line.as_bytes(), [b'#', b',' | b';' | b'|', next, ..] if !b",;|".contains(next))
            || !without_comment(line.trim_start_matches('"')).is_empty()
    };
    let lines = text.split('\n').filter(is_row);
    let lines = lines.map(|line| line.split_once(" # ").map_or(line, |(before, _)| before));
    lines.map(|line| line.trim_matches(is_blank)).take(SAMPLE_LINES)
}

pub(super) fn rows(text: &str, delimiter: Option<u8>) -> Rows<'_> {
    let lines = text.split('\n').map(|line| line.trim_matches(is_blank));
    let rows: Rows = match delimiter {
        Some(b'|') if is_drawn(text) => {
            Box::new(lines.filter(|line| !is_drawn_rule(line)).map(drawn).map(Ok))
        }
        Some(delimiter) => Box::new(delimited(text, delimiter)),
        None => Box::new(lines.map(spaced).map(Ok)),
    };
    // A line under a header says nothing. Further down, it may stand above a total.
    let mut is_heading = true;
    Box::new(rows.filter(move |row| {
        let Ok(row) = row else { return true };
        if row.mark != Mark::None {
            // `#1,` is a row that lacks its target.
            let lacks_cells = row.mark == Mark::Hash
                && row.cells.first().is_some_and(|first| first != "#")
                && delimiter.is_some_and(|it| row.raw.contains(char::from(it)));
            return row.cells.len() > 1 || lacks_cells;
        }
        is_heading = is_heading && !row.cells.iter().any(|cell| cell.starts_with(char::is_numeric));
        !(row.cells.is_empty() || is_heading && is_rule(row.raw))
    }))
}

/// Whether the file has a table in bars and rules, as Markdown and databases draw it.
fn is_drawn(text: &str) -> bool {
    sample(text).any(is_drawn_rule)
}

fn is_drawn_rule(line: &str) -> bool {
    is_rule(line) && (line.contains('|') || line.contains("-+"))
}

fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|:".contains(c) || is_blank(c))
        && line.matches(['-', '=', '|']).count() >= 3
        && line.contains(['-', '='])
}

fn drawn(raw: &str) -> Row<'_> {
    let mut is_escaped = false;
    let is_bar = |c: char| !std::mem::replace(&mut is_escaped, c == '\\') && c == '|';
    let cells = raw.strip_prefix('|').unwrap_or(raw).split(is_bar);
    // Code, bold and italics.
    let cells = cells.map(|cell| clean(cell).trim_matches(['`', '*']).into());
    Row { raw, cells: without_empty_end(cells.collect()), mark: Mark::of(raw) }
}

fn spaced(line: &str) -> Row<'_> {
    let mark = Mark::of(line.trim_start_matches('"'));
    let raw = match mark {
        Mark::None => without_index(without_comment(line)),
        _ => line.split_once(" # ").map_or(line, |(before, _)| before),
    };
    Row { raw, cells: if raw.is_empty() { Vec::new() } else { words(raw) }, mark }
}

/// Drops the `[1]` with which R starts each line of a vector.
fn without_index(line: &str) -> &str {
    let indexed = line.strip_prefix('[').and_then(|rest| rest.split_once("] "));
    let values = indexed.filter(|(index, _)| is_digits(index)).map(|(_, rest)| rest.trim_start());
    values.filter(|values| values.starts_with(char::is_numeric)).unwrap_or(line)
}

fn delimited(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row<'_>, ReadError>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).comment(Some(b'#'));
    let mut reader = builder.from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut is_at_end = false;
    let stretches = std::iter::from_fn(move || {
        if is_at_end {
            return None;
        }
        let start = reader.position().byte() as usize;
        let read = reader.read_record(&mut record).map_err(ReadError::unreadable);
        is_at_end = read != Ok(true);
        let stretch = text.get(start..reader.position().byte() as usize).unwrap_or_default();
        let mut raw = stretch;
        while raw.starts_with(['\n', '#']) {
            raw = raw.split_once('\n').map_or("", |(_, rest)| rest);
        }
        // The reader passes over these, so that a quotation mark in a comment opens nothing.
        let marked = stretch[..stretch.len() - raw.len()].lines();
        let row = read.and_then(|_| recorded(raw, &record, delimiter));
        let marked = marked.map(move |line| Ok(marked_line(line, delimiter)));
        Some(marked.chain([row.map_err(|error| error.at(text, raw))]))
    });
    stretches.flatten()
}

fn marked_line(raw: &str, delimiter: u8) -> Row<'_> {
    let mut is_quoted = false;
    let cells = raw.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && c == char::from(delimiter)
    });
    let cells = without_empty_end(cells.map(|cell| clean(cell).into()).collect());
    Row { raw, cells, mark: Mark::of(raw) }
}

fn recorded<'a>(
    raw: &'a str,
    record: &csv::StringRecord,
    delimiter: u8,
) -> Result<Row<'a>, ReadError> {
    // The reader would take the rest of the file as this one cell, and lose its rows.
    if raw.trim_end().contains('\n') && !closes_its_quotes(raw, delimiter) {
        return Err(ReadError::unreadable("a quotation mark opens here and does not close"));
    }
    let cells = if raw.is_empty() { Vec::new() } else { cells_of(record) };
    // A spreadsheet quotes a comment that it saves, but `"#1"` is a name.
    let is_comment = cells.first().is_some_and(|it| it.starts_with("//") || it.starts_with("# "));
    let mark = if is_comment { Mark::Comment } else { Mark::None };
    Ok(Row { raw, cells: without_empty_end(cells), mark })
}

/// The cells up to a comment that follows numbers alone: in `23, 41 # of 2024, 2025`, the last
/// comma parts nothing.
fn cells_of(record: &csv::StringRecord) -> Vec<Cow<'static, str>> {
    let mut cells = Vec::with_capacity(record.len());
    let mut are_numbers = true;
    for field in record {
        let comment = field.split_once(" # ").or_else(|| field.split_once(" // "));
        let cell = clean(comment.map_or(field, |(before, _)| before));
        are_numbers &= cell.starts_with(char::is_numeric) || cell.is_empty() && !cells.is_empty();
        if are_numbers && comment.is_some() {
            cells.push(cell.to_owned().into());
            break;
        }
        cells.push(clean(field).to_owned().into());
    }
    cells
}

/// Whether every quoted cell ends just before a delimiter or the end of the row.
fn closes_its_quotes(raw: &str, delimiter: u8) -> bool {
    let mut outside = raw.split('"').step_by(2).skip(1);
    raw.matches('"').count().is_multiple_of(2)
        && outside
            .all(|part| part.bytes().next().is_none_or(|next| next == delimiter || next == b'\n'))
}

fn without_empty_end(mut cells: Vec<Cow<'_, str>>) -> Vec<Cow<'_, str>> {
    while cells.pop_if(|last| last.is_empty()).is_some() {}
    cells
}
