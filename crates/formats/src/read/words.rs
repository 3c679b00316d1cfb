//! Cuts a line that has no delimiter into cells.

use std::borrow::Cow;

use super::offset_in;
use crate::lexer::{GROUP_MARKS, SIGNS, is_blank, mask_calls};
use crate::presets;
use crate::target::literal::is_grouped;

const QUOTES: [char; 6] = ['"', '\'', '“', '”', '‘', '’'];
/// The last two are how `//` and `|` are respelled.
pub(super) const OPERATORS: [char; 10] = ['*', '/', '^', '<', '>', '×', '·', '⋅', '⫽', '⎮'];
/// No expression goes on across one of these.
const SEPARATORS: [char; 7] = [',', ';', '|', '[', ']', '{', '}'];

/// Strips a comment, quotes, and the `="…"` or `'…` that keep a spreadsheet from rounding.
pub(super) fn clean(cell: &str) -> &str {
    let cell = cell.trim_matches(is_blank);
    let cell = cell.split_once(" #").map_or(cell, |(before, _)| before);
    cell.strip_prefix("=\"").unwrap_or(cell).trim_matches(|c| is_blank(c) || QUOTES.contains(&c))
}

/// Cuts a line at white space, commas and semicolons, but not inside quotes, an expression such as
/// `2^255 - 21`, or a number in groups of three.
pub(super) fn words(line: &str) -> Vec<Cow<'_, str>> {
    if line.bytes().all(|byte| byte.is_ascii_digit()) {
        return vec![line.into()];
    }
    let mut words = Vec::new();
    for (index, part) in line.split(['"', '“', '”']).enumerate() {
        match index % 2 {
            0 => push_unquoted(part, &mut words),
            _ => words.push(clean(part).into()),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn push_unquoted<'a>(text: &'a str, words: &mut Vec<Cow<'a, str>>) {
    let masked = mask_calls(text);
    let pieces = masked.split(|c| c == ' ' || c == '\t' || c != ',' && SEPARATORS.contains(&c));
    // Where the last word ends, and whether it is more than one plain number.
    let mut last: Option<(usize, bool)> = None;
    for piece in pieces.flat_map(unless_grouped).map(clean).filter(|it| !matches!(*it, "" | "=")) {
        let start = offset_in(&masked, piece);
        let (piece, end) = (&text[start..start + piece.len()], start + piece.len());
        let joins = last.zip(words.last_mut()).filter(|((end, is_compound), before)| {
            !text[*end..start].contains(SEPARATORS) && continues(before, *is_compound, piece)
        });
        last = Some((end, joins.is_some() || is_compound(piece)));
        match joins {
            Some((_, before)) => before.to_mut().push_str(piece),
            None => words.push(piece.into()),
        }
    }
}

/// Whether `text` holds a number whose digits one of `marks` parts in threes.
pub(super) fn has_groups(text: &str, marks: &[char]) -> bool {
    let numbers = text.split(|c: char| !c.is_ascii_digit() && !marks.contains(&c));
    numbers.map(|number| number.trim_matches(marks)).any(|number| is_grouped(number, marks))
}

fn unless_grouped(piece: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c == ',' || is_blank(c);
    let piece = piece.trim_matches(is_separator);
    let whole = has_groups(piece, &GROUP_MARKS);
    piece.split(move |c| !whole && is_separator(c))
}

fn is_compound(word: &str) -> bool {
    word.contains(OPERATORS) || word.contains(['(', '!']) || presets::value(word).is_some()
}

/// Whether `next` belongs to the expression before it. In `2^16 +1` it does, while in `5 -3` the
/// sign may start a new number.
fn continues(before: &str, is_compound: bool, next: &str) -> bool {
    let is_numeric = before
        .starts_with(|c: char| c.is_ascii_digit() || c == '(' || SIGNS.contains(&c))
        || presets::starts_expression(before);
    let is_open = before.ends_with(SIGNS)
        || before.ends_with(OPERATORS)
        || before.ends_with('(')
        || before.ends_with("..");
    let goes_on = next.trim_matches(SIGNS).is_empty()
        || is_compound && next.starts_with(SIGNS)
        || next.starts_with(OPERATORS)
        || next.starts_with(')')
        || next.starts_with("..");
    is_numeric && (is_open || goes_on)
}
