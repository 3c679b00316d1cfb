//! Tells Python's `//` from the start of a comment.

use std::borrow::Cow;
use std::collections::HashSet;

use super::definitions::assigned_names;
use crate::excerpt::excerpt;
use crate::lexer::{FLOOR_DIVISION, Function, is_blank, is_in_word, is_word, tokens};
use crate::read::lines;
use crate::target::literal::parse_literal;
use crate::target::{Doubt, Warnings, evaluate};
use crate::{ReadError, presets};

const SEPARATORS: [char; 4] = [',', ';', '\t', '"'];
/// No line of Python holds one of these.
const NOT_PYTHON: [&str; 5] = ["const ", "let ", "var ", "static ", "/*"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slashes {
    Division,
    Comment,
    /// Far likelier a comment than a division.
    LikelyComment,
    Either,
}

/// What the whole file shows.
struct Context<'a> {
    names: HashSet<&'a str>,
    /// Whether it is in a language where `//` opens comments.
    has_comments: bool,
}

/// One `//`, and what its line shows.
struct Place<'a> {
    before: &'a str,
    /// Up to a `#` comment.
    after: &'a str,
    is_first: bool,
    has_hash_comment: bool,
    /// Whether a bracket that opens before it on its line closes after it.
    is_enclosed: bool,
    /// Whether a bracket is open from a line above.
    is_in_list: bool,
}

/// `text` with each `//` that divides respelled, if there is any.
pub(super) fn mark(text: &str, warnings: &mut Warnings) -> Result<Option<String>, ReadError> {
    if !text.contains("//") {
        return Ok(None);
    }
    let shows_comments = |line: &str| {
        let line = line.split('#').next().unwrap_or(line);
        let before = line.split_once("//").map(|(before, _)| before.trim_matches(is_blank));
        before.is_some_and(|it| it.is_empty() || it.ends_with([',', ';', '[', '{']))
            || NOT_PYTHON.iter().any(|word| line.contains(word))
    };
    let context =
        Context { names: assigned_names(text), has_comments: text.lines().any(shows_comments) };
    let (mut number, mut depth, mut refusal) = (0, 0, None);
    let marked = lines::rewritten(text, |line| {
        number += 1;
        let code = line.split('#').next().unwrap_or(line);
        let (mut marked, mut end, mut open) = (String::new(), 0, 0);
        let is_balanced = balance(code) == 0;
        let mut rest = code;
        for (at, _) in code.match_indices("//") {
            open += balance(&code[end..at]);
            let place = Place {
                before: &code[..at],
                after: &code[at + 2..],
                is_first: end == 0,
                has_hash_comment: code.len() < line.len(),
                is_enclosed: open > 0 && is_balanced,
                is_in_list: depth > 0,
            };
            match place.reading(&context) {
                Slashes::Division => {
                    marked.extend([&code[end..at], FLOOR_DIVISION]);
                    (end, rest) = (at + 2, place.after);
                    continue;
                }
                Slashes::Comment => {}
                Slashes::LikelyComment => {
                    warnings.add(Doubt::SlashesAsComment, || place.doubt());
                    warnings.on_line(|| Some(number));
                }
                Slashes::Either => {
                    refusal.get_or_insert_with(|| place.refusal().on_line(number));
                }
            }
            rest = "";
            break;
        }
        depth += open + balance(rest);
        if end == 0 { Cow::Borrowed(line) } else { Cow::Owned(marked + &line[end..]) }
    });
    refusal.map_or(Ok(marked), Err)
}

/// How many more brackets `text` opens than it closes.
pub(super) fn balance(text: &str) -> i64 {
    text.bytes().map(|c| i64::from(b"([{".contains(&c)) - i64::from(b")]}".contains(&c))).sum()
}

impl Place<'_> {
    fn reading(&self, context: &Context) -> Slashes {
        let before = self.before.trim_end_matches(is_blank);
        let last = before.rsplit(|c| !is_in_word(c)).next().unwrap_or_default();
        let is_closed = before.ends_with([')', '!']);
        if !is_closed && !context.is_operand(last) {
            return Slashes::Comment;
        }
        if self.after.starts_with('=') && context.names.contains(last) {
            return Slashes::Division;
        }
        let gap = self.before.len() - before.len();
        let is_tight = gap == 0 && !self.after.starts_with(is_blank);
        let (divisor, rest) = self.divisor();
        if !context.is_formula(divisor) {
            let first = tokens(divisor).next().map_or("", |(_, token)| token);
            let is_begun = context.is_operand(first) || first == "(";
            return match (is_tight, is_begun) {
                (true, true) if is_closed => Slashes::Division,
                (true, true) => Slashes::Either,
                (true, false) if is_closed && is_word(first) => Slashes::LikelyComment,
                _ if is_closed && (is_begun || divisor.trim().len() == 1) => Slashes::LikelyComment,
                _ => Slashes::Comment,
            };
        }
        let ends_item = matches!(rest.trim_matches(is_blank), "," | ";" | "\"")
            || rest.starts_with([')', ']', '}', '"']);
        if self.is_enclosed || ends_item || self.has_hash_comment || context.names.contains(last) {
            return Slashes::Division;
        }
        match self.is_first.then(|| self.values(divisor)).flatten() {
            // As in `65537 // 2^16 + 1`.
            Some(Values::Same) => Slashes::Comment,
            _ if is_tight => Slashes::Division,
            // As in `23 // 2024`, where the quotient is no target.
            Some(Values::NoQuotient) if !is_closed => Slashes::Comment,
            _ if context.has_comments && self.is_in_list => Slashes::LikelyComment,
            _ if is_closed && gap <= 1 && !context.has_comments => Slashes::Division,
            _ => Slashes::Either,
        }
    }

    /// The expression that may stand after the slashes, and what ends it.
    fn divisor(&self) -> (&str, &str) {
        let mut depth = 0;
        let after = self.after.trim_start_matches(is_blank);
        let end = after.char_indices().find(|&(at, c)| {
            depth += i64::from(c == '(') - i64::from(")]}".contains(c));
            depth < 0 || depth == 0 && SEPARATORS.contains(&c) || after[at..].starts_with("//")
        });
        after.split_at(end.map_or(after.len(), |(at, _)| at))
    }

    /// The expression that stands before the slashes.
    fn dividend(&self) -> &str {
        let mut depth = 0;
        let mut pieces = self.before.trim_end_matches(is_blank).rsplit(|c| {
            depth += i64::from(c == ')') - i64::from("([{".contains(c));
            depth < 0 || depth == 0 && (SEPARATORS.contains(&c) || "=:".contains(c))
        });
        pieces.next().unwrap_or_default().trim_matches(is_blank)
    }

    fn values(&self, divisor: &str) -> Option<Values> {
        let value = |text: &str| evaluate(text).ok().map(|(value, _)| value);
        let dividend = self.dividend();
        if value(dividend)? == value(divisor)? {
            return Some(Values::Same);
        }
        (value(&format!("{dividend}//{divisor}"))? < 1.into()).then_some(Values::NoQuotient)
    }

    fn doubt(&self) -> String {
        let comment = excerpt(self.after.trim_end());
        format!("`//{comment}` is read as a comment; to divide, write the division in parentheses")
    }

    fn refusal(&self) -> ReadError {
        let (left, right) = (excerpt(self.dividend()), excerpt(self.divisor().0.trim()));
        ReadError::unreadable(format!(
            "`{left} // {right}` is ambiguous: `//` may be a division or start a comment; write \
             `({left} // {right})` to divide, or `{left} # {right}` for a comment"
        ))
    }
}

/// What the values on the two sides of `//` show.
enum Values {
    Same,
    NoQuotient,
}

impl Context<'_> {
    fn is_operand(&self, word: &str) -> bool {
        self.names.contains(word)
            || presets::value(word).is_some()
            || word.starts_with(|c: char| c.is_ascii_digit()) && parse_literal(word).is_ok()
    }

    /// Whether `text` is operands with operators between them, and no prose.
    fn is_formula(&self, text: &str) -> bool {
        let mut has_operand = false;
        let mut fits = |token: &str| match token {
            "(" => !has_operand,
            ")" | "!" => has_operand,
            "+" | "-" => {
                has_operand = false;
                true
            }
            "*" | "/" | "%" | "^" | "<<" | ">>" | "|" | "," => std::mem::take(&mut has_operand),
            _ if Function::named(token).is_some() => !has_operand,
            _ => {
                !std::mem::replace(&mut has_operand, true)
                    && token.split(',').all(|it| self.is_operand(it))
            }
        };
        tokens(text).all(|(_, token)| fits(token)) && has_operand
    }
}
