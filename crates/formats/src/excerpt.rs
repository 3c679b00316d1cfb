//! Quotes a user's text in a message.

use crate::lexer::{BITWISE_OR, FLOOR_DIVISION};

/// The characters kept at each end of a long text.
const KEPT: usize = 36;

/// `text` on one short line: a long one loses its middle, and control characters are escaped.
pub(crate) fn excerpt(text: &str) -> String {
    let head_end = text.char_indices().nth(KEPT).map_or(text.len(), |(at, _)| at);
    let tail_start = text.char_indices().nth_back(KEPT - 1).map_or(0, |(at, _)| at);
    if head_end + KEPT / 4 < tail_start {
        format!("{}…{}", printable(&text[..head_end]), printable(&text[tail_start..]))
    } else {
        printable(text)
    }
}

/// `text` with its control characters escaped, so that it cannot steer a terminal, and with
/// the operators that the reader respelled as they were typed.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.replace(FLOOR_DIVISION, "//").replace(BITWISE_OR, "|")
}

/// `message` with the middle cut from each number of many digits.
pub(crate) fn shorten_numbers(message: &str) -> String {
    message.split(' ').map(excerpt).collect::<Vec<_>>().join(" ")
}
