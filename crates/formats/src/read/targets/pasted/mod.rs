//! Turns what people paste from programs, papers and the OEIS into text that the readers of lists
//! and tables understand. Every pass keeps each line in its place, for the sake of messages.

mod bars;
mod definitions;
mod slashes;

use std::borrow::Cow;

use crate::ReadError;
use crate::read::{lines, offset_in, rows, significant_lines, without_comment};
use crate::target::{Warnings, plain};

/// `text` as a plain list or table. With a `column`, the user has said that it is a table.
pub(super) fn respell(
    mut text: String,
    column: Option<&str>,
    warnings: &mut Warnings,
) -> Result<String, ReadError> {
    // The largest files are bare numbers, and need none of this.
    if text.bytes().all(|byte| byte.is_ascii_digit() || b" ,\t\n".contains(&byte)) {
        return Ok(text);
    }
    text = lines::joined(&text).unwrap_or(text);
    text = lines::oeis_terms(&text).unwrap_or(text);
    text = without_typesetting(&text).unwrap_or(text);
    if column.is_none() {
        text = lines::unnumbered(&text).unwrap_or(text);
    }
    let last = text.rsplit('\n').map(without_comment).find(|line| !line.is_empty());
    if let Some(last) = last.filter(|last| lines::without_full_stop(last) != *last) {
        text.remove(offset_in(&text, last) + last.len() - 1);
    }
    text = slashes::mark(&text, warnings)?.unwrap_or(text);
    text = bars::mark(&text, column.is_some()).unwrap_or(text);
    text = definitions::hoisted(&text).unwrap_or(text);
    Ok(definitions::resolve(&text)?.unwrap_or(text))
}

fn without_typesetting(text: &str) -> Option<String> {
    let respelled = lines::rewritten(text, plain)?;
    let first = significant_lines(text).next().unwrap_or_default();
    let opens_with_latex = first.split(',').next().is_some_and(|it| it.contains(['$', '\\']));
    if opens_with_latex || rows::detect_delimiter(&respelled).is_none() {
        return Some(respelled);
    }
    // In a table, a formula in LaTeX must not rival the column of plain numbers beside it. Such a
    // cell is still read if its column is chosen.
    lines::rewritten(text, |line| match line.contains(['$', '\\']) {
        true => Cow::Borrowed(line),
        false => plain(line),
    })
}
