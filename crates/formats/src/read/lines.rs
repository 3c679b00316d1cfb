//! Mends the lines of a pasted list, of targets or of a chain's values. Each keeps its number.

use std::borrow::Cow;

use super::{significant_lines, without_comment};
use crate::lexer::{is_blank, is_in_word};
use crate::target::literal::is_digits;

/// `text` with `rewrite` applied to each line, if that changes any.
pub(super) fn rewritten<'a>(
    text: &'a str,
    mut rewrite: impl FnMut(&'a str) -> Cow<'a, str>,
) -> Option<String> {
    let mut changed: Option<String> = None;
    let mut start = 0;
    for line in text.split('\n') {
        let new = rewrite(line);
        match &mut changed {
            Some(changed) => changed.extend(["\n", &new]),
            None if new != line => changed = Some([&text[..start], &new].concat()),
            None => {}
        }
        start += line.len() + 1;
    }
    changed
}

/// Joins each line that ends in a backslash to the next, as `bc`, GAP, C and Python mean it.
pub(super) fn joined(text: &str) -> Option<String> {
    if !text.contains('\\') {
        return None;
    }
    let (mut joined, mut owed) = (String::with_capacity(text.len()), 0);
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        // With nothing after it, a backslash shows that the text was cut, and is left to be refused.
        let has_more = lines.peek().is_some_and(|next| !without_comment(next).is_empty());
        let line = if owed > 0 { line.trim_start_matches(is_blank) } else { line };
        let start = line.trim_end_matches(is_blank).strip_suffix('\\');
        match start.filter(|start| has_more && runs_on(start, owed > 0)) {
            Some(start) => {
                joined.push_str(start);
                owed += 1;
            }
            None => {
                joined.push_str(line);
                joined.extend(std::iter::repeat_n('\n', 1 + std::mem::take(&mut owed)));
            }
        }
    }
    Some(joined)
}

/// Whether a backslash after `start` continues a number or a formula, and ends no comment or path.
fn runs_on(start: &str, is_continued: bool) -> bool {
    let word = start.rsplit(|c| !is_in_word(c)).next().unwrap_or_default();
    let is_number = word.starts_with(|c: char| c.is_ascii_digit()) || is_continued && word == start;
    !start.contains(['\\', '#'])
        && without_comment(start) == start.trim_matches(is_blank)
        && (is_number || start.ends_with([' ', '+', '-', '*', ',']))
}

/// The terms alone, if `text` is from the OEIS: an entry's `%S`, `%T` and `%U` lines, a line of
/// its file `stripped`, or the terms from its page.
pub(super) fn oeis_terms(text: &str) -> Option<String> {
    const LINKS: &str = "(list; graph;";
    let is_entry = text.contains("%S") && text.lines().any(|line| entry_terms(line).is_some());
    rewritten(text, |line| match entry_terms(line).filter(|_| is_entry).or(stripped_terms(line)) {
        // The comma at the end marks the lines as one list.
        Some(terms) => format!("{},", terms.trim_matches([',', ' ']).replace(',', ", ")).into(),
        None if is_entry && !line.trim_start().starts_with(char::is_numeric) => "".into(),
        None if line.contains('(') => line.split(LINKS).next().unwrap_or(line).into(),
        None => line.into(),
    })
}

fn entry_terms(line: &str) -> Option<&str> {
    let line = line.trim_matches(is_blank);
    let rest = ["%S ", "%T ", "%U "].iter().find_map(|tag| line.strip_prefix(tag))?.trim_start();
    let terms = after_sequence_number(rest).unwrap_or(rest);
    terms.chars().all(|c| c.is_ascii_digit() || ",- ".contains(c)).then_some(terms)
}

fn stripped_terms(line: &str) -> Option<&str> {
    after_sequence_number(line).filter(|rest| rest.starts_with(" ,") && rest.ends_with(','))
}

/// What follows a name such as A003313.
fn after_sequence_number(text: &str) -> Option<&str> {
    let (number, rest) = text.strip_prefix('A')?.split_at_checked(6)?;
    is_digits(number).then_some(rest)
}

/// Drops the `1.`, `2)`, `(3)` or `4:` before each line, if they count the lines from 0 or 1.
pub(super) fn unnumbered(text: &str) -> Option<String> {
    let data = significant_lines(text).skip_while(|line| line.starts_with(char::is_alphabetic));
    let mut numbers = data.map(|line| Some(numbered(line)?.0));
    let first = numbers.next()?.filter(|&first| first <= 1)?;
    let mut later = numbers.zip(first + 1..).peekable();
    if later.peek().is_none() || !later.all(|(number, expected)| number == Some(expected)) {
        return None;
    }
    rewritten(text, |line| numbered(line).map_or(line, |(_, rest)| rest).into())
}

fn numbered(line: &str) -> Option<(u64, &str)> {
    let (label, rest) = line.trim_start_matches(is_blank).split_once(is_blank)?;
    let number = label.strip_suffix(['.', ')', ':'])?;
    let number = if label.ends_with(')') { number.trim_start_matches('(') } else { number };
    // `(1) + 2` is an expression.
    let is_item = !rest.trim_start().starts_with(|c| !is_in_word(c) && c != '(');
    Some((number.parse().ok().filter(|_| is_item)?, rest))
}

/// `text` without the full stop of a sentence that ends in a number.
pub(super) fn without_full_stop(text: &str) -> &str {
    let sentence = text.trim_end_matches(is_blank).strip_suffix('.');
    let ends_in_number =
        |it: &&str| it.ends_with(|c: char| c.is_ascii_hexdigit() || ")]}".contains(c));
    sentence.filter(ends_in_number).unwrap_or(text)
}
