//! What stands before a list of values: `chain = [1, 2, 3]` or `15: 1 2 3 6 12 15`.

use minchain_core::{BigUint, Chain};

use super::list::{Splitter, is_separator};
use crate::excerpt::{excerpt, shorten_numbers};
use crate::lexer::GROUP_MARKS;
use crate::{ReadError, parse_target};

/// `line` without its label, and the label if it is a number and so says something of the chain.
pub(super) fn split(line: &str) -> (Option<&str>, &str) {
    let is_title = is_title(line);
    let marked = line
        .rsplit_once([':', '='])
        .or_else(|| line.rsplit_once(" is ").filter(|(_, after)| after.contains(',')));
    let Some((label, after)) = marked else { return split_unmarked(line) };
    let mut values = Vec::new();
    Splitter::default().split(after, &mut values);
    match (is_title, &values[..]) {
        (true, [] | ["1", _, ..]) => (None, after),
        (false, ["1", ..]) => (Some(label), after),
        (false, []) if parse_target(label).is_ok() => (Some(label), after),
        _ => (None, line),
    }
}

/// In `15 → 1 2 3 6 12 15`, only the last value shows that the first is a label.
fn split_unmarked(line: &str) -> (Option<&str>, &str) {
    let parts = |c| is_separator(c) || c == ',';
    let mut words = line.split(parts).filter(|word| !word.is_empty());
    match (words.next(), words.next(), words.next_back()) {
        (Some(label), Some("1"), Some(last))
            if label == last && line.starts_with(label) && label != "1" =>
        {
            (Some(&line[..label.len()]), &line[label.len()..])
        }
        _ => (None, line),
    }
}

pub(super) fn is_title(line: &str) -> bool {
    let line = line.trim_matches(|c| is_separator(c) || GROUP_MARKS.contains(&c));
    line.chars().next().is_none_or(char::is_alphabetic)
}

/// Checks that `label` is the end of `chain`, its length, or its place after so many `earlier` ones.
pub(super) fn check(label: &str, chain: &Chain, earlier: usize) -> Result<(), ReadError> {
    // What follows the number, as in `15 (5 steps)`, is a remark.
    let first = label.split(|c| is_separator(c) || c == ',').find(|word| !word.is_empty());
    let number = match first.unwrap_or_default() {
        "0" => BigUint::ZERO,
        first => parse_target(label).or_else(|_| parse_target(first)).map_err(|_| {
            ReadError::unreadable(format!("the label `{}` is not a number", excerpt(label)))
        })?,
    };
    let counts = [chain.length(), earlier, earlier + 1].map(BigUint::from);
    let end = chain.target();
    if number == *end || counts.contains(&number) {
        return Ok(());
    }
    let message = format!("the chain is labelled {number}, but computes {end}");
    Err(ReadError::invalid(shorten_numbers(&message)))
}
