//! Runs the lines of an `.acc` script, which appends their steps to a chain.

use std::collections::HashMap;

use minchain_core::{BigUint, ChainError, Given, MAX_GIVEN, MAX_STEPS, MAX_VALUE_BITS, Op, Step};
use num_traits::ToPrimitive;

use super::verifier::refusal;
use crate::excerpt::excerpt;
use crate::lexer::Lexer;
use crate::target::Problem;
use crate::target::literal::{in_radix, parse_literal};
use crate::{MAX_NESTING, ReadError};

/// The index of an element of the chain.
type Element = Result<usize, ReadError>;

/// The steps of the lines that have been run.
pub(super) struct Script<'a> {
    tokens: Lexer<'a>,
    pub(super) names: HashMap<&'a str, usize>,
    pub(super) given: Vec<Given>,
    /// Whether the script names its given powers. If not, they are the caller's.
    has_own_given: bool,
    pub(super) steps: Vec<Step>,
    depth: usize,
}

impl<'a> Script<'a> {
    pub(super) fn new(given: Vec<Given>) -> Self {
        let (tokens, names) = (Lexer::new(""), HashMap::new());
        Self { tokens, names, given, has_own_given: false, steps: Vec::new(), depth: 0 }
    }

    /// The index of the latest element.
    pub(super) fn last(&self) -> usize {
        self.given.len() + self.steps.len()
    }

    /// Runs one line, and gives its element if it is the script's result.
    pub(super) fn statement(&mut self, line: &'a str) -> Result<Option<usize>, ReadError> {
        self.tokens = Lexer::new(line);
        let name = defined_name(line);
        if self.tokens.eat(name.unwrap_or("return")) && name.is_some() {
            self.tokens.eat("=");
        }
        // `given` may still be a name.
        let gives = self.tokens.peek() == "given" && !self.names.contains_key("given");
        let element = if gives && name.is_some() { self.give()? } else { self.sum()? };
        self.expect("", "`+`, `-` or the end of the line")?;
        match name {
            Some(name) if self.names.insert(name, element).is_some() => {
                Err(ReadError::unreadable(format!("`{}` is defined twice", excerpt(name))))
            }
            Some(_) => Ok(None),
            None => Ok(Some(element)),
        }
    }

    /// `given 11`, or `given 11 at 4`.
    fn give(&mut self) -> Element {
        if !self.steps.is_empty()
            || self.names.len() > self.given.len() * usize::from(self.has_own_given)
        {
            return Err(ReadError::unreadable("given powers must come first in a script"));
        }
        if !std::mem::replace(&mut self.has_own_given, true) {
            self.given.clear();
        }
        if self.given.len() == MAX_GIVEN {
            return Err(refusal(ChainError::TooManyGiven).0);
        }
        self.tokens.advance();
        let value = number(self.tokens.advance())?;
        let depth = if self.tokens.eat("at") { self.count()? } else { 0 };
        self.given.push(Given::new(value, depth));
        Ok(self.given.len())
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
        let is_given = || self.given_element("2").is_some() && !self.tokens.next_is("*");
        if self.tokens.peek() == "dbl" || self.tokens.peek() == "2" && !is_given() {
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
                // The caller's given powers have no place in the script's own count.
                let unnamed = if self.has_own_given || index == 0 { 0 } else { self.given.len() };
                if index > self.last() - unnamed {
                    let step = self.steps.len() + 1;
                    return Err(refusal(ChainError::ForwardReference { step, operand: index }).0);
                }
                Ok(index + unnamed)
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
            other => self.given_element(other).ok_or_else(|| {
                ReadError::unreadable(Problem::syntax("1, a name, `[` or `(`", other))
            }),
        }
    }

    /// The shallowest given power whose value `token` spells, as `1` spells the first element.
    fn given_element(&self, token: &str) -> Option<usize> {
        let value = number(token).ok()?;
        let copies = self.given.iter().zip(1..).filter(|(power, _)| power.value == value);
        copies.min_by_key(|(power, _)| power.depth).map(|(_, element)| element)
    }

    fn count(&mut self) -> Result<usize, ReadError> {
        Ok(number(self.tokens.advance())?.to_usize().unwrap_or(usize::MAX))
    }

    fn push(&mut self, op: Op, left: usize, right: usize) -> Element {
        if self.steps.len() == MAX_STEPS {
            return Err(refusal(ChainError::TooManySteps).0);
        }
        self.steps.push(Step::new(op, left, right));
        Ok(self.last())
    }

    fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), ReadError> {
        match self.tokens.advance() {
            found if found == token => Ok(()),
            found => Err(ReadError::unreadable(Problem::syntax(expected, found))),
        }
    }
}

fn number(token: &str) -> Result<BigUint, ReadError> {
    if !token.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(ReadError::unreadable(Problem::syntax("a number", token)));
    }
    // As in Go, a leading zero means octal.
    let number = match token.as_bytes() {
        [b'0', b'0'..=b'9' | b'_', ..] => in_radix(token, token, 8),
        _ => parse_literal(token),
    };
    number.map_err(ReadError::unreadable)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

pub(super) fn defined_name(line: &str) -> Option<&str> {
    let mut tokens = Lexer::new(line);
    Some(tokens.advance()).filter(|name| is_name(name) && tokens.eat("="))
}
