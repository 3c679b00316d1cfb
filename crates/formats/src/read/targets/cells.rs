//! What one cell of a file says.

use crate::excerpt::excerpt;
use crate::target::literal::{is_bare_hex, is_digits, is_grouped};
use crate::{ReadError, Targets, presets};

/// What programs write in place of a number.
const MISSING: [&str; 7] = ["nan", "inf", "infinity", "na", "n/a", "null", "none"];

/// Whether `cell` was meant as a number, even a bad one: that is an error, and never a title.
pub(super) fn is_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '−', '–', '(', '.', ' ']);
    let is_long_hex = cell.len() >= 8 && is_bare_hex(cell);
    unsigned.starts_with(char::is_numeric) && !is_date(cell) || is_long_hex
}

/// Whether `cell` was meant as a target, where nothing else stands beside it.
pub(super) fn is_target(cell: &str) -> bool {
    is_numeric(cell)
        || MISSING.iter().any(|missing| cell.eq_ignore_ascii_case(missing))
        || presets::starts_expression(cell)
}

/// Whether `cell` is a target as it stands.
pub(super) fn is_valid(cell: &str) -> bool {
    push(&mut Targets::new(), cell).is_ok()
}

/// Whether `cell` is a target that starts with a name, such as a preset's.
pub(super) fn is_symbolic(cell: &str) -> bool {
    presets::starts_expression(cell) && is_valid(cell)
}

/// Whether `cell` may be hexadecimal that lacks its `0x`. One letter is likelier to be a name.
pub(super) fn may_be_hex(cell: &str) -> bool {
    cell.len() > 1 && is_bare_hex(cell)
}

/// `2024-01-05` would otherwise pass as an expression for 2018.
fn is_date(cell: &str) -> bool {
    let day = cell.split([' ', 'T']).next().unwrap_or(cell);
    day.len() <= 10
        && ['-', '/', '.'].into_iter().any(|mark| {
            let digits = day.split(mark).map(|part| if is_digits(part) { part.len() } else { 0 });
            day.contains(mark)
                && matches!(
                    digits.collect::<Vec<_>>()[..],
                    [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 2 | 4]
                )
        })
}

/// Adds the target in `cell`, which may be spelled as a spreadsheet shows it.
pub(super) fn push(targets: &mut Targets, cell: &str) -> Result<(), ReadError> {
    let pushed = match cell.split_once(',') {
        _ if is_digits(cell) => targets.push(cell),
        _ if is_date(cell) => {
            return Err(ReadError::unreadable(format!(
                "`{}` is a date, not a target",
                excerpt(cell)
            )));
        }
        _ if is_grouped(cell, &[' ']) => targets.push(&cell.replace(' ', "")),
        // A decimal comma, since no group of thousands has this size.
        Some((whole, decimals))
            if is_digits(decimals)
                && decimals.len() != 3
                && (is_digits(whole) || is_grouped(whole, &['.'])) =>
        {
            targets.push(&format!("{}.{decimals}", whole.replace('.', "")))
        }
        _ => targets.push(cell),
    };
    // Were it mended alone, the hexadecimal numbers without a letter would pass for decimal.
    pushed.map_err(ReadError::unreadable).map_err(|error| match is_bare_hex(cell) {
        true => error.with_hint(
            "the file's other hexadecimal numbers need 0x too, and a title needs a `#` before it",
        ),
        false => error,
    })
}

/// The error for `1,234` where nothing shows what the comma means.
pub(super) fn ambiguous_comma(number: &str) -> ReadError {
    let [shown, one, several] = [",", "", ", "].map(|comma| excerpt(&number.replace(',', comma)));
    ReadError::unreadable(format!(
        "`{shown}` is ambiguous: a comma may mark thousands or part two values; write `{one}` for \
         one target or `{several}` for several; if this is a table, and one column holds all \
         the targets, pass --column"
    ))
}
