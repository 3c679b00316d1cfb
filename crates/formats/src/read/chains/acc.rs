//! Reads `.acc` scripts, the format of Michael McLoughlin's `addchain`, with gnark-crypto's `-`.

use std::collections::HashMap;

use minchain_core::{ChainError, MAX_STEPS, MAX_VALUE_BITS, Op, Ops, Step};
use num_traits::ToPrimitive;

use super::StoredChain;
use super::dead::Source;
use super::verifier::{Refusal, Verifier, refusal};
use crate::excerpt::{excerpt, shorten_numbers};
use crate::lexer::Lexer;
use crate::read::{significant_lines, without_comment};
use crate::target::Problem;
use crate::target::literal::{in_radix, parse_literal};
use crate::{MAX_NESTING, ReadError};

/// The index of an element of the chain.
type Element = Result<usize, ReadError>;
/// A line's number, and its text without comments.
pub(super) type Line<'a> = (usize, &'a str);

/// Whether the first line defines a name or has an operator. `chain = [1, 2, 3]` is a list.
pub(super) fn is_script(text: &str) -> bool {
    let line = significant_lines(text).next().unwrap_or_default();
    let mut tokens = Lexer::new(line);
    let first = [(); 2].map(|()| tokens.advance());
    let has_operator = ["+", "<<", "*", "add", "shl", "dbl"].iter().any(|it| line.contains(it));
    let looks_like_one = match first {
        ["return" | "dbl", _] | [_, "=" | "+" | "add" | "<<" | "shl" | "*"] => true,
        ["(" | "[", _] => has_operator,
        _ => false,
    };
    looks_like_one && !line.contains([',', ':'])
}

/// Whether `line` gives a name to a value.
pub(super) fn is_definition(line: &str) -> bool {
    defined_name(line).is_some()
}

fn defined_name(line: &str) -> Option<&str> {
    let mut tokens = Lexer::new(line);
    Some(tokens.advance()).filter(|name| is_name(name) && tokens.eat("="))
}

/// Whether `line` is sound as the first of a script, and takes a step.
pub(super) fn can_open(line: &str) -> bool {
    let mut script = Script::new();
    is_script(line) && script.statement(line).is_ok() && !script.steps.is_empty()
}

/// The lines of a file that is one script.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).zip(text.split('\n').map(without_comment)).filter(|(_, line)| !line.is_empty())
}

pub(super) fn read<'a>(
    lines: impl IntoIterator<Item = Line<'a>>,
    verifier: &mut Verifier,
) -> Result<StoredChain, ReadError> {
    let mut script = Script::new();
    let mut sources = Vec::new();
    let mut result = None;
    for (number, line) in lines {
        if result.is_some() {
            let message = "the script goes on after its result; only the last line has no `name =`";
            return Err(ReadError::unreadable(message).on_line(number));
        }
        result = script.statement(line).map_err(|error| error.on_line(number))?;
        let name = defined_name(line).map(excerpt);
        sources.push(Source { line: number, name, steps: script.steps.len() });
    }
    let last_line = sources.last().map_or(1, |source| source.line);
    let Some(result) = result else {
        let message = "the script has no result; its last line must be an expression or a `return`";
        return Err(ReadError::unreadable(message).on_line(last_line));
    };
    drop(script.names);
    let placed = |(error, step): Refusal| match step.and_then(|step| Source::of(step, &sources)) {
        Some(source) => error.on_line(source.line),
        None => error,
    };
    let subtracts = script.steps.iter().any(|step| step.op == Op::Sub);
    let ops = verifier.ops.unwrap_or(if subtracts { Ops::AddSub } else { Ops::Add });
    let chain = verifier.run(script.steps).map_err(placed)?;
    chain.check_ops(ops).map_err(refusal).map_err(placed)?;

    let mut stored =
        StoredChain { sources, ..StoredChain::new(chain, None, ops) }.with_dead_steps();
    let (returned, last) = (&stored.chain.values()[result], stored.chain.target());
    stored.warning = (returned != last).then(|| {
        shorten_numbers(&format!(
            "line {last_line} returns {returned}, but a script's result is its last step, which \
             makes {last}; to get {returned}, remove the steps after it"
        ))
    });
    Ok(stored)
}

struct Script<'a> {
    tokens: Lexer<'a>,
    names: HashMap<&'a str, usize>,
    steps: Vec<Step>,
    depth: usize,
}

impl<'a> Script<'a> {
    fn new() -> Self {
        Self { tokens: Lexer::new(""), names: HashMap::new(), steps: Vec::new(), depth: 0 }
    }

    /// Runs one line, and gives its element if it is the script's result.
    fn statement(&mut self, line: &'a str) -> Result<Option<usize>, ReadError> {
        self.tokens = Lexer::new(line);
        let name = defined_name(line);
        if self.tokens.eat(name.unwrap_or("return")) && name.is_some() {
            self.tokens.eat("=");
        }
        let element = self.sum()?;
        self.expect("", "`+`, `-` or the end of the line")?;
        match name {
            Some(name) if self.names.insert(name, element).is_some() => {
                Err(ReadError::unreadable(format!("`{}` is defined twice", excerpt(name))))
            }
            Some(_) => Ok(None),
            None => Ok(Some(element)),
        }
    }

    fn sum(&mut self) -> Element {
        let mut sum = self.term()?;
        loop {
            let op = match self.tokens.peek() {
                "+" | "add" => Op::Add,
                "-" => Op::Sub,
                _ => return Ok(sum),
            };
            self.tokens.advance();
            let term = self.term()?;
            sum = self.push(op, sum, term)?;
        }
    }

    fn term(&mut self) -> Element {
        if matches!(self.tokens.peek(), "2" | "dbl") {
            if self.tokens.advance() == "2" {
                self.expect("*", "`*` after 2")?;
            }
            let operand = self.operand()?;
            return self.push(Op::Add, operand, operand);
        }
        let operand = self.operand()?;
        if !(self.tokens.eat("<<") || self.tokens.eat("shl")) {
            return Ok(operand);
        }
        let count = self.count()?;
        if count as u64 >= MAX_VALUE_BITS {
            return Err(ReadError::unreadable(format!(
                "the shift passes the limit of {MAX_VALUE_BITS} bits for a value in a chain"
            )));
        }
        (0..count).try_fold(operand, |element, _| self.push(Op::Add, element, element))
    }

    fn operand(&mut self) -> Element {
        match self.tokens.advance() {
            "1" => Ok(0),
            "[" => {
                let index = self.count()?;
                self.expect("]", "`]`")?;
                let step = self.steps.len() + 1;
                if index >= step {
                    return Err(refusal(ChainError::ForwardReference { step, operand: index }).0);
                }
                Ok(index)
            }
            "(" if self.depth == MAX_NESTING => Err(ReadError::unreadable(Problem::TooDeep)),
            "(" => {
                self.depth += 1;
                let element = self.sum()?;
                self.depth -= 1;
                self.expect(")", "`)`")?;
                Ok(element)
            }
            name if is_name(name) => self.names.get(name).copied().ok_or_else(|| {
                ReadError::unreadable(format!("`{}` is not defined before this use", excerpt(name)))
            }),
            other => Err(ReadError::unreadable(Problem::syntax("1, a name, `[` or `(`", other))),
        }
    }

    fn count(&mut self) -> Result<usize, ReadError> {
        let token = self.tokens.advance();
        if !token.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(ReadError::unreadable(Problem::syntax("a number", token)));
        }
        // As in Go, a leading zero means octal.
        let number = match token.as_bytes() {
            [b'0', b'0'..=b'9' | b'_', ..] => in_radix(token, token, 8),
            _ => parse_literal(token),
        };
        Ok(number.map_err(ReadError::unreadable)?.to_usize().unwrap_or(usize::MAX))
    }

    fn push(&mut self, op: Op, left: usize, right: usize) -> Element {
        if self.steps.len() == MAX_STEPS {
            return Err(refusal(ChainError::TooManySteps).0);
        }
        self.steps.push(Step::new(op, left, right));
        Ok(self.steps.len())
    }

    fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), ReadError> {
        match self.tokens.advance() {
            found if found == token => Ok(()),
            found => Err(ReadError::unreadable(Problem::syntax(expected, found))),
        }
    }
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}
