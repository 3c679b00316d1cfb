//! Finds scripts in the comments of source code, which is where libraries keep them.

use super::acc::{self, Line};
use crate::lexer::{Lexer, is_blank};
use crate::read::without_comment;

/// What opens a comment that runs to the end of its line, or a quotation in an e-mail.
const LINE_MARKS: [&str; 6] = ["//", "#", "--", ";", "%", ">"];
/// What opens and closes a comment of several lines.
const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("\"\"\"", "\"\"\"")];

/// The scripts in the comments of `text`. There are none if the rest of it may be a chain, since
/// then a comment must not hide what is wrong with that.
pub(super) fn scripts(text: &str) -> Vec<Vec<Line<'_>>> {
    let mut scripts: Vec<Vec<Line>> = Vec::new();
    let (mut closer, mut is_open, mut has_comment) = (None, false, false);
    // Of the lines that are neither comments nor scripts: the first, and whether any is code.
    let (mut first_other, mut has_code) = (None, false);
    for (number, line) in (1..).zip(text.split('\n')) {
        let (line, is_comment) = unmarked(line.trim_matches(is_blank), &mut closer);
        match scripts.last_mut().filter(|_| is_open) {
            // A blank line may stand within a script, and ends one that has its result.
            Some(script) if line.is_empty() => {
                is_open = script.last().is_some_and(|&(_, last)| acc::is_definition(last));
                continue;
            }
            Some(script) if is_statement(line) => script.push((number, line)),
            _ if (is_comment || !has_code) && acc::can_open(line) => {
                scripts.push(vec![(number, line)]);
                is_open = true;
            }
            _ => {
                is_open = false;
                if !is_comment && !line.is_empty() {
                    first_other.get_or_insert(line);
                    has_code |= is_code(line);
                }
                continue;
            }
        }
        has_comment |= is_comment;
    }
    let is_source = first_other.is_none_or(|line| has_code && !line.starts_with(['1', '[']));
    if has_comment && is_source { scripts } else { Vec::new() }
}

/// `line` without its comment marks, and whether it had any. `closer` ends the block that is open.
fn unmarked<'a>(mut line: &'a str, closer: &mut Option<&'static str>) -> (&'a str, bool) {
    let opened = BLOCKS.iter().find_map(|&(open, close)| Some((line.strip_prefix(open)?, close)));
    if let Some((rest, close)) = opened.filter(|_| closer.is_none()) {
        (line, *closer) = (rest, Some(close));
    }
    // A block may have been copied without its first line.
    let is_comment = closer.is_some()
        || line.starts_with('*')
        || LINE_MARKS.iter().any(|mark| line.starts_with(mark));
    if let Some((before, _)) = line.split_once(closer.unwrap_or("*/")).filter(|_| is_comment) {
        (line, *closer) = (before, None);
    }
    if is_comment {
        let rest = line.strip_prefix("--").unwrap_or(line);
        line = rest.trim_start_matches(|c| "/#;%>*!".contains(c) || is_blank(c));
    }
    (without_comment(line), is_comment)
}

/// Whether `line` is meant as part of a script, even a wrong part, and is not prose.
fn is_statement(line: &str) -> bool {
    let mut tokens = Lexer::new(line);
    let first = [(); 2].map(|()| tokens.advance());
    let is_formula = match first {
        ["return" | "dbl" | "+" | "<<" | "[", _] | [_, "=" | "+" | "<<" | "*" | "add" | "shl"] => {
            true
        }
        // Prose may open with a dash or a parenthesis too, but goes on with words.
        ["-" | "(", _] | [_, "-"] => !has_two_words(line),
        _ => false,
    };
    is_formula && !is_code(line)
}

fn has_two_words(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let meet = |pair: &[&str]| {
        pair[0].ends_with(char::is_alphabetic) && pair[1].starts_with(char::is_alphabetic)
    };
    words.windows(2).any(meet)
}

/// Whether `line` calls a function or ends as a programming language's statement does.
fn is_code(line: &str) -> bool {
    let is_call = |(at, _): (usize, &str)| {
        let name = line[..at].rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        !matches!(name, "" | "return" | "dbl" | "add")
    };
    line.ends_with(['{', '}', ';']) || line.match_indices('(').any(is_call)
}
