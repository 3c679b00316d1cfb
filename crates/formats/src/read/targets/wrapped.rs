//! Sees when several lines may be the digits of one number, wrapped to fit a page.

use crate::ReadError;
use crate::lexer::is_blank;
use crate::read::without_comment;
use crate::target::literal::is_digits;

/// Nobody wraps a decimal number at fewer digits, and lists of 64-bit targets have 20.
const LEAST_DECIMAL_WIDTH: usize = 30;
const LEAST_HEX_WIDTH: usize = 16;
/// The largest target takes fewer lines than this.
const MOST_LINES: usize = 1100;

/// A line's number, and its text without a comment.
type Line<'a> = (usize, &'a str);

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).zip(text.split('\n').map(without_comment))
}

/// What follows a label such as `p =`.
fn value(line: &str) -> &str {
    line.rsplit_once('=').or(line.rsplit_once(": ")).map_or(line, |(_, value)| value.trim_start())
}

/// A warning and its line, if a block of lines that were each read alone may be one number.
pub(super) fn doubt(text: &str) -> Option<(usize, String)> {
    if let Some(line) = first_of_groups(text) {
        let message = "these groups of digits are read one by one; if they are one number, remove \
                       the spaces and join the lines";
        return Some((line, message.into()));
    }
    let mut block: Vec<Line> = Vec::new();
    for (number, line) in lines(text).take(MOST_LINES).chain([(0, "")]) {
        if is_digits(line.trim_end_matches([';', ','])) && !block.is_empty() {
            block.push((number, line));
            continue;
        }
        if is_wrapped(&block) && (number > 0 || lines(text).nth(MOST_LINES).is_none()) {
            let (first, count) = (block[0].0, block.len());
            let advice = "are read one by one; if they are one number, join them into one line";
            return Some((first, format!("these {count} lines of digits {advice}")));
        }
        block.clear();
        block.extend(hex_or_decimal(value(line)).map(|_| (number, line)));
    }
    None
}

/// The first line of a file that is all equal groups of digits, as tables print a long number. A
/// shorter group at the end, or bits alone, tell it from a list.
fn first_of_groups(text: &str) -> Option<usize> {
    let groups =
        lines(text).flat_map(|(number, line)| line.split_whitespace().map(move |it| (number, it)));
    let groups: Vec<Line> = groups.take(4 * MOST_LINES).collect();
    let ((_, last), full @ [(line, first), (second_line, _), ..]) = groups.split_last()? else {
        return None;
    };
    let are_bits =
        groups.iter().all(|(_, group)| group.bytes().all(|digit| b"01".contains(&digit)));
    let are_equal = full.iter().all(|(_, group)| group.len() == first.len() && is_digits(group));
    let is_telling = are_bits || full.len() >= 6 && last.len() < first.len();
    (line == second_line && first.len() >= 4 && are_equal && is_telling).then_some(*line)
}

/// The digits of a number, and whether they are hexadecimal.
fn hex_or_decimal(text: &str) -> Option<(&str, bool)> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => digits.bytes().all(|it| it.is_ascii_hexdigit()).then_some((digits, true)),
        None => is_digits(text).then_some((text, false)),
    }
}

/// Whether the lines are full but for the last. The first may hold a label or `0x` besides.
fn is_wrapped(block: &[Line]) -> bool {
    let [(_, first), middle @ .., (_, last)] = block else { return false };
    let Some((digits, is_hex)) = hex_or_decimal(value(first)) else { return false };
    let width = middle.first().map_or(first.len(), |(_, line)| line.len());
    let least = if is_hex { LEAST_HEX_WIDTH } else { LEAST_DECIMAL_WIDTH };
    digits.len() >= least
        && (digits.len()..=first.len()).contains(&width)
        && middle.iter().all(|(_, line)| line.len() == width && is_digits(line))
        && last.len() <= width
}

/// Better advice than `error` has, if its line is part of a block of hexadecimal digits.
pub(super) fn explain(text: &str, error: &ReadError) -> Option<ReadError> {
    let blamed = error.line()?;
    let near = lines(text).skip(blamed.saturating_sub(MOST_LINES)).take(2 * MOST_LINES);
    let near: Vec<Line> = near.map(|(number, line)| (number, value(line))).collect();
    let is_dump = |&(_, line): &Line| {
        let digits = line.strip_prefix("0x").unwrap_or(line).trim_end_matches([';', '\\']);
        !digits.is_empty()
            && digits.chars().all(|c| c.is_ascii_hexdigit() || ":_".contains(c) || is_blank(c))
    };
    let mut blocks = near.split(|line| !is_dump(line));
    let block = blocks.find(|block| block.iter().any(|&(number, _)| number == blamed))?;
    let digits = |line: &str| line.bytes().filter(u8::is_ascii_hexdigit).count();
    let is_bare = |&(_, line): &Line| {
        !line.starts_with("0x") && line.contains(|c: char| c.is_ascii_alphabetic())
            || line.matches(':').count() > 2
    };
    let is_cut = block.len() > 1 || block[0].1.contains([' ', ':']);
    let is_long = digits(block[0].1) >= 8
        && block.iter().map(|(_, line)| digits(line)).sum::<usize>() >= LEAST_HEX_WIDTH;
    (is_cut && is_long && block.iter().any(is_bare)).then(|| {
        let message = "this looks like one hexadecimal number in pieces; join the lines and groups \
                       into one line, with a single 0x at its start";
        // After a line with `0x`, digits without it can only go on.
        let error = ReadError::unreadable(message).on_line(blamed);
        match block[0].1.starts_with("0x") {
            true => error,
            false => error.with_hint("if they are separate targets, each needs 0x"),
        }
    })
}
