//! Reads `p = 2^127 - 1` as a definition, and not as a target, if `p` is used after it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::ReadError;
use crate::lexer::{is_blank, is_in_word, is_word, tokens};
use crate::read::targets::source::without_suffixes;
use crate::read::{lines, offset_in, significant_lines, without_comment};
use crate::target::evaluate;

/// Larger files are data, and are not searched for definitions.
const MAX_BYTES: usize = 1 << 20;
/// The most text that the values of names may come to.
const MAX_EXPANSION: usize = 1 << 24;

struct Definition {
    /// Where its statement stands in the output.
    place: Range<usize>,
    /// In parentheses, which keep it apart from whatever stands beside its name.
    value: String,
}

/// The names that `text` assigns to.
pub(super) fn assigned_names(text: &str) -> HashSet<&str> {
    let lines = significant_lines(text).filter(|line| line.contains('='));
    lines.flat_map(statements).filter_map(assignment).map(|(name, _)| name).collect()
}

/// Turns `(p - 3)/4 where p = 1019` into `p = 1019; (p - 3)/4`.
pub(super) fn hoisted(text: &str) -> Option<String> {
    fn hoist(line: &str) -> Option<String> {
        let line = without_comment(line);
        [" where ", " with ", " for ", ", "].into_iter().find_map(|word| {
            let (target, definition) = line.rsplit_once(word)?;
            let (name, _) = assignment(definition)?;
            let formula = target.rsplit('=').next()?;
            let is_used = tokens(formula).any(|(_, token)| token == name)
                && formula.contains(['+', '-', '−', '*', '/', '^']);
            is_used.then(|| format!("{definition}; {}", target.trim_end_matches(',')))
        })
    }
    if text.len() > MAX_BYTES || !text.contains('=') {
        return None;
    }
    lines::rewritten(text, |line| hoist(line).map_or(line.into(), Into::into))
}

/// `text` with values in place of names, and without the definitions that were used, if any were.
pub(super) fn resolve(text: &str) -> Result<Option<String>, ReadError> {
    if text.len() > MAX_BYTES || !text.contains('=') {
        return Ok(None);
    }
    let mut resolver = Resolver::default();
    let mut lines = significant_lines(text).peekable();
    let mut copied = 0;
    while let Some(line) = lines.next() {
        // A header such as `n,length` may follow a title such as `n = 3`.
        let is_above_data = lines.peek().is_some_and(|next| next.starts_with(char::is_numeric));
        if is_above_data && line.chars().all(|c| c.is_alphabetic() || " \t_,;|()\"".contains(c)) {
            continue;
        }
        let mut statements = statements(line).peekable();
        while let Some(statement) = statements.next() {
            let start = offset_in(text, statement);
            resolver.output.push_str(&text[copied..start]);
            copied = start + statement.len();
            // In `e = 23, 41`, the name is that of a list.
            let is_list =
                statement.ends_with(',') && !statements.peek().is_some_and(|it| it.contains('='));
            resolver.statement(statement, is_list).map_err(|error| error.at(text, line))?;
        }
    }
    resolver.output.push_str(&text[copied..]);
    Ok(resolver.finish())
}

#[derive(Default)]
struct Resolver<'a> {
    output: String,
    definitions: HashMap<&'a str, Definition>,
    /// Where the definitions that were used stand in the output.
    used: HashSet<Range<usize>>,
}

impl<'a> Resolver<'a> {
    fn statement(&mut self, statement: &'a str, is_list: bool) -> Result<(), ReadError> {
        let (start, assignment) = (self.output.len(), assignment(statement));
        let formula = assignment.map_or(statement, |(_, formula)| formula);
        self.output.push_str(&statement[..statement.len() - formula.len()]);
        let formula_start = self.output.len();
        self.substitute(formula)?;
        let Some((name, _)) = assignment else { return Ok(()) };
        let formula = without_suffixes(self.output[formula_start..].trim_end_matches([',', ';']));
        match evaluate(&formula) {
            Ok((value, None)) if !is_list => {
                let (place, value) = (start..self.output.len(), format!("({value})"));
                self.definitions.insert(name, Definition { place, value })
            }
            _ => self.definitions.remove(name),
        };
        Ok(())
    }

    /// Copies `formula`, with the value of each name that stands as an operand and not in prose.
    fn substitute(&mut self, formula: &str) -> Result<(), ReadError> {
        let tokens: Vec<(usize, &str)> = tokens(formula).collect();
        let token = |index: usize| tokens.get(index).map_or("", |&(_, token)| token);
        let is_prose = |token: &str| is_word(token) && !token.starts_with(char::is_numeric);
        let is_operator = |token| ["+", "-", "*", "/", "//", "%", "^", "<<", ">>"].contains(&token);
        let mut copied = 0;
        for (index, &(at, name)) in tokens.iter().enumerate() {
            let Some(definition) = self.definitions.get(name) else { continue };
            let (before, after) = (token(index.wrapping_sub(1)), token(index + 1));
            let is_label = matches!(after, ":" | "=");
            let stands_apart = !is_prose(before) && !is_prose(after);
            if is_label || !(stands_apart || is_operator(before) || is_operator(after)) {
                continue;
            }
            self.output.extend([&formula[copied..at], &definition.value]);
            self.used.insert(definition.place.clone());
            copied = at + name.len();
            if self.output.len() > MAX_EXPANSION {
                let limit = MAX_EXPANSION >> 20;
                let message = format!("the values of its names pass the limit of {limit} MiB");
                return Err(ReadError::unreadable(message));
            }
        }
        self.output.push_str(&formula[copied..]);
        Ok(())
    }

    fn finish(self) -> Option<String> {
        let mut used = Vec::from_iter(self.used);
        used.sort_by_key(|place| place.start);
        let (mut kept, mut copied) = (String::new(), 0);
        for place in &used {
            kept.push_str(&self.output[copied..place.start]);
            copied = place.end;
        }
        (!used.is_empty()).then(|| kept + &self.output[copied..])
    }
}

/// Cuts `line` after each comma or semicolon that no bracket holds.
fn statements(line: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let cuts = tokens(line).filter(move |&(_, token)| {
        depth += i64::from("([{".contains(token)) - i64::from(")]}".contains(token));
        depth <= 0 && matches!(token, "," | ";")
    });
    let mut start = 0;
    let ends = cuts.map(|(at, _)| at + 1).chain([line.len()]);
    ends.map(move |end| &line[std::mem::replace(&mut start, end)..end]).filter(|it| !it.is_empty())
}

/// The name and the formula of `p = …`, `p := …`, `const P: u64 = …` or `static int p = …`.
fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (left, formula) = statement.split_once('=')?;
    let declared = left.split(':').next()?.trim_matches(is_blank);
    let name = declared.rsplit(is_blank).next()?;
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let is_declaration = declared.chars().all(|c| is_in_word(c) || is_blank(c));
    (is_name && is_declaration && !formula.starts_with('=')).then_some((name, formula))
}
