//! Takes a list out of the source code that it was pasted with, as in `exps = [23, 41, 67]`.

use std::ops::Range;

use super::cells::{is_target, is_valid};
use super::column::is_key;
use crate::excerpt::excerpt;
use crate::lexer::{SIGNS, is_blank, mask_calls};
use crate::read::words::{OPERATORS, words};
use crate::read::{line_of, offset_in, significant_lines, without_comment};
use crate::{ReadError, presets};

/// The lines among which the list may open.
const HEAD_LINES: usize = 20;
/// Functions whose arguments are the list. Those of any other, such as `range`, are not.
const CONSTRUCTORS: [&str; 16] = [
    "array", "arrayof", "asarray", "aslist", "c", "from", "list", "listof", "of", "print", "seq",
    "set", "sorted", "tensor", "tuple", "vector",
];
/// Functions that only give an integer another type.
const CASTS: [&str; 6] = ["BigInt", "Integer", "ZZ", "int", "long", "mpz"];
/// What languages append to an integer to give its type.
const SUFFIXES: [&str; 17] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "u", "ul",
    "ull", "l", "ll", "n",
];

/// The list alone, in square brackets and on the same lines, if `text` is a list in source code.
pub(super) fn unwrap(text: &str) -> Result<Option<String>, ReadError> {
    let has_head = |text| head(text).any(|line| line.contains(['=', ':', '[', '{', '(']));
    if !has_head(text) && !significant_lines(text).next().is_some_and(|it| it.starts_with("/*")) {
        return Ok(None);
    }
    let code = &without_comments(text);
    let Some(statement) = head(code).find_map(|line| Statement::on(code, line)) else {
        return Ok(None);
    };
    let Some(items) = statement.items(code)? else { return Ok(None) };
    let above = "\n".repeat(line_of(code, &code[items.start..]).unwrap_or(1) - 1);
    let is_object = code[..items.start].ends_with('{') && code[items.clone()].contains("\":");
    let [open, close] = if is_object { ['{', '}'] } else { ['[', ']'] };
    Ok(Some(format!("{above}{open}{}{close}", without_suffixes(&code[items]))))
}

/// The lines above the first that starts with a number.
fn head(text: &str) -> impl Iterator<Item = &str> {
    significant_lines(text).take(HEAD_LINES).take_while(|line| !line.starts_with(char::is_numeric))
}

/// A line on which a list may open.
struct Statement<'a> {
    line: &'a str,
    /// Whether it surely is code, and no title: it assigns, or its label names targets.
    is_code: bool,
    /// Where the list's bracket stands, or else its first item.
    start: usize,
    /// The name before the bracket.
    callee: &'a str,
}

impl<'a> Statement<'a> {
    fn on(code: &'a str, line: &'a str) -> Option<Self> {
        let operator = ["<-", "=", ": "].iter().find_map(|operator| {
            let (left, right) = line.split_once(operator).filter(|(left, _)| is_name(left))?;
            Some((*operator != ": " || is_key(left.trim(), None), right))
        });
        let (is_code, value) = operator.unwrap_or((false, line));
        let (callee, rest) = skip_wrapping(&code[offset_in(code, value)..]);
        let opens = rest.starts_with(['[', '{', '(']);
        let is_bare = operator.is_some() && callee.is_empty();
        let start = offset_in(code, rest);
        // Only an assignment runs on to the next line.
        let is_here = is_code || start < offset_in(code, line) + line.len();
        ((opens || is_bare) && is_here).then_some(Self { line, is_code, start, callee })
    }

    /// Where the items stand, if they are all that the file holds.
    fn items(&self, code: &str) -> Result<Option<Range<usize>>, ReadError> {
        let (above, rest) = (&code[..offset_in(code, self.line)], &code[self.start..]);
        let end = closing(rest);
        if end.is_none() && rest.starts_with(['[', '{', '(']) {
            let error = ReadError::unreadable("this bracket does not close").at(code, rest);
            return if self.is_code { Err(error) } else { Ok(None) };
        }
        let Some(end) = end.filter(|&end| !is_operand(rest, end)) else {
            let is_list = !has_number(above) && is_bare_list(rest);
            if is_list && !keeps_its_arguments(self.callee) && !CASTS.contains(&self.callee) {
                let message =
                    format!("`{}` is not known; write out its value", excerpt(self.callee));
                return Err(ReadError::unreadable(message).at(code, self.line));
            }
            return Ok(is_list.then(|| self.start..code.trim_end().trim_end_matches(';').len()));
        };
        let (items, below) = (&rest[1..end], &rest[end + 1..]);
        let is_computed = rest.starts_with('(') && !keeps_its_arguments(self.callee);
        // In Rust, `[23; 3]` is three times 23.
        let repeats = items.contains(';')
            && ["let ", "const ", "vec!"].iter().any(|word| self.line.contains(word));
        let problem = if is_computed || repeats {
            "this code computes its list; write the targets out, or as a range such as 1..100"
        } else if has_number(above) || has_number(below) || below.contains(['[', '+', '*']) {
            "there is more here than one list; put all the targets in one pair of brackets, and \
             remove the rest"
        } else {
            // `(1,234)` is one number, as `1,234` may be.
            let is_list = self.callee == "print"
                || self.is_code
                || !rest.starts_with('(')
                || mask_calls(items).contains(", ");
            return Ok(is_list.then_some(self.start + 1..self.start + end));
        };
        match self.is_code && items.contains([',', ';']) || is_computed && self.line.contains('=') {
            true => Err(ReadError::unreadable(problem).at(code, self.line)),
            false => Ok(None),
        }
    }
}

/// Whether `text` can stand left of an assignment, with its type, and is no row of a table.
fn is_name(text: &str) -> bool {
    let mut outside = text.split(['[', ']', '<', '>']).step_by(2);
    text.starts_with(|c: char| c.is_alphabetic() || "_$@".contains(c))
        && outside.all(|part| !part.contains([',', ';', '|', '"', '(']) && !has_number(part))
}

/// Passes over `&`, `vec!`, `new int[]`, `[]uint64` and `np.array(`. Gives the last name, and the
/// rest.
fn skip_wrapping(mut rest: &str) -> (&str, &str) {
    let mut callee = "";
    loop {
        if callee.is_empty() || rest.trim_start().starts_with('{') {
            rest = rest.trim_start_matches(is_blank);
        }
        rest = rest.trim_start_matches(['&', '*', ' ']);
        let in_name = |c: char| c.is_alphanumeric() || "_.:!<>".contains(c);
        let name = &rest[..rest.find(|c| !in_name(c)).unwrap_or(rest.len())];
        let after_size = rest.strip_prefix('[').and_then(|rest| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').strip_prefix(']')
        });
        let is_type = |after: &&str| {
            after.starts_with(|c: char| c.is_alphabetic() || c == '*')
                || after.trim_start_matches(' ').starts_with('{')
        };
        let argument = rest.strip_prefix('(').filter(|it| it.trim_start().starts_with(['[', '{']));
        if name.starts_with(char::is_alphabetic) && !is_target(rest) {
            (callee, rest) = (name, &rest[name.len()..]);
        } else if let Some(after) = after_size.filter(is_type) {
            rest = after;
        } else if let Some(argument) = argument.filter(|_| keeps_its_arguments(callee)) {
            (callee, rest) = ("", argument);
        } else {
            return (callee, rest);
        }
    }
}

fn keeps_its_arguments(callee: &str) -> bool {
    let function = callee.rsplit(['.', ':']).next().unwrap_or_default();
    function.is_empty() || CONSTRUCTORS.iter().any(|known| known.eq_ignore_ascii_case(function))
}

/// Where the bracket that `text` opens with closes.
fn closing(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i64::from("[{(".contains(c)) - i64::from("]})".contains(c));
        depth <= 0
    });
    end.filter(|&end| end > 0)
}

/// Whether the parentheses up to `end` belong to an expression, as in `(1 << 255) - 19`.
fn is_operand(text: &str, end: usize) -> bool {
    let after = text[end + 1..].lines().next().unwrap_or_default();
    let goes_on = has_number(after)
        || after
            .trim_start()
            .starts_with(|c| SIGNS.contains(&c) || OPERATORS.contains(&c) || c == '!');
    text.starts_with('(') && !mask_calls(&text[..end]).contains(',') && goes_on
}

/// Whether `text`, which follows a label, is a list. In a title such as `Count: 3`, one number
/// stands above the data.
fn is_bare_list(text: &str) -> bool {
    let mut lines = significant_lines(text);
    let first = lines.next().unwrap_or_default();
    let (items, below) = (words(first), lines.next());
    !items.is_empty()
        && items.iter().all(|item| is_valid(item))
        && below.is_none_or(|next| is_target(next) && (items.len() > 1 || first.ends_with(',')))
        // Without brackets, `1,234` is as doubtful as in any list.
        && !items.iter().any(|item| item.contains(',') && !item.contains('('))
}

fn has_number(code: &str) -> bool {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').any(is_number)
}

fn is_number(word: &str) -> bool {
    word.starts_with(char::is_numeric) || presets::value(word).is_some()
}

/// `text` on the same lines, without `/* */`, `//` and `#` comments.
pub(super) fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut is_in_block = false;
    for mut line in text.split('\n') {
        loop {
            let next = match is_in_block {
                true => line.split_once("*/"),
                false => line.split_once("/*").filter(|(it, _)| without_comment(it) == it.trim()),
            };
            if !is_in_block {
                code += without_comment(next.map_or(line, |(before, _)| before));
                code.push(' ');
            }
            let Some((_, after)) = next else { break };
            (line, is_in_block) = (after, !is_in_block);
        }
        code.push('\n');
    }
    // A comment that never closes would swallow targets.
    if is_in_block { text.to_owned() } else { code }
}

/// `items` with `23u64`, `23ULL` and `23n` as `23`.
pub(super) fn without_suffixes(items: &str) -> String {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut plain = String::with_capacity(items.len());
    for piece in items.split_inclusive(|c| !in_word(c)) {
        let word = piece.trim_end_matches(|c| !in_word(c));
        let is_suffix =
            |&at: &usize| SUFFIXES.iter().any(|it| it.eq_ignore_ascii_case(&word[at..]));
        let suffix = word.find(['u', 'U', 'i', 'l', 'L', 'n']).filter(is_suffix);
        plain += match suffix.filter(|_| word.starts_with(char::is_numeric)) {
            Some(at) => word[..at].trim_end_matches('_'),
            None => word,
        };
        plain += &piece[word.len()..];
    }
    plain
}
