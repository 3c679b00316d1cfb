//! Evaluates an expression as it is parsed. The operators bind as in Python, where `^` is `**`.

use num_bigint::BigInt;

use super::arithmetic::{self, Budget, apply};
use super::literal::{is_bare_hex, parse_literal};
use super::{Problem, TargetError};
use crate::excerpt::excerpt;
use crate::lexer::{Function, Lexer, is_word};
use crate::{MAX_NESTING, presets};

type Value = Result<BigInt, TargetError>;

/// The value of `text`, and the second value if it is a range.
pub(crate) fn evaluate(text: &str) -> Result<(BigInt, Option<BigInt>), TargetError> {
    let mut parser = Parser { text, tokens: Lexer::new(text), depth: 0, budget: Budget::new() };
    if parser.tokens.peek().is_empty() {
        return Err(TargetError::new(text, Problem::Empty));
    }
    let first = parser.expression()?;
    let is_range = parser.tokens.eat("..") || parser.tokens.eat("..=");
    let last = is_range.then(|| parser.expression()).transpose()?;
    parser.expect("", "an operator or the end")?;
    Ok((first, last))
}

struct Parser<'a> {
    text: &'a str,
    tokens: Lexer<'a>,
    depth: usize,
    budget: Budget,
}

impl Parser<'_> {
    fn expression(&mut self) -> Value {
        let first = self.sum()?;
        self.fold(first, &["|"], Self::sum)
    }

    /// A sum or a run of shifts, but never both.
    fn sum(&mut self) -> Value {
        let first = self.product()?;
        let (operators, shift) = match self.tokens.peek() {
            "<<" => (["<<", ">>"], "<<"),
            ">>" => (["<<", ">>"], ">>"),
            _ => (["+", "-"], ""),
        };
        let value = self.fold(first, &operators, Self::product)?;
        match self.tokens.peek() {
            "<<" => Err(self.error(Problem::ShiftBesideSum("<<"))),
            ">>" => Err(self.error(Problem::ShiftBesideSum(">>"))),
            "+" | "-" => Err(self.error(Problem::ShiftBesideSum(shift))),
            _ => Ok(value),
        }
    }

    fn product(&mut self) -> Value {
        let first = self.signed()?;
        self.fold(first, &["*", "/", "//", "%"], Self::signed)
    }

    fn signed(&mut self) -> Value {
        let mut negative = false;
        while matches!(self.tokens.peek(), "+" | "-") {
            negative ^= self.tokens.advance() == "-";
        }
        let base = self.factorial()?;
        // The exponent takes every later `^`, so powers group from the right.
        let value = self.fold(base, &["^"], |parser| parser.nested(Self::signed))?;
        Ok(if negative { -value } else { value })
    }

    fn factorial(&mut self) -> Value {
        let value = self.atom()?;
        let offset = self.tokens.offset();
        match self.tokens.eat("!") {
            false => Ok(value),
            true if self.tokens.peek() == "!" => Err(self.error(Problem::DoubleFactorial)),
            true => arithmetic::factorial(&value).map_err(|problem| self.error_at(offset, problem)),
        }
    }

    fn atom(&mut self) -> Value {
        if self.tokens.eat("(") {
            let value = self.nested(Self::expression)?;
            self.expect(")", "`)`")?;
            return Ok(value);
        }
        if let Some(function) = Function::named(self.tokens.peek()) {
            return self.nested(|parser| parser.call(function));
        }
        let value = operand(self.tokens.peek()).map_err(|problem| self.error(problem))?;
        self.tokens.advance();
        Ok(value)
    }

    fn call(&mut self, function: Function) -> Value {
        let offset = self.tokens.offset();
        self.tokens.advance();
        let was_in_arguments = std::mem::replace(&mut self.tokens.in_arguments, true);
        self.expect("(", "`(`, as in inv(a, m) or pow(a, b, m)")?;
        let first = self.expression()?;
        let value = match function {
            Function::Factorial => arithmetic::factorial(&first),
            Function::Inverse => {
                arithmetic::inverse(&first, &self.argument("`,` and the modulus")?)
            }
            Function::Power => {
                let exponent = self.argument("`,` and the exponent")?;
                match self.tokens.eat(",").then(|| self.expression()).transpose()? {
                    Some(modulus) => {
                        arithmetic::modular_power(&first, &exponent, &modulus, &mut self.budget)
                    }
                    None => apply(first, "^", exponent),
                }
            }
        };
        self.tokens.in_arguments = was_in_arguments;
        self.expect(")", "`)`")?;
        value.map_err(|problem| self.error_at(offset, problem))
    }

    fn argument(&mut self, expected: &'static str) -> Value {
        self.expect(",", expected)?;
        self.expression()
    }

    /// Applies each of `operators` that follows, from the left.
    fn fold(&mut self, first: BigInt, operators: &[&str], next: fn(&mut Self) -> Value) -> Value {
        let mut value = first;
        while operators.contains(&self.tokens.peek()) {
            let (offset, operator) = (self.tokens.offset(), self.tokens.advance());
            value = apply(value, operator, next(self)?)
                .map_err(|problem| self.error_at(offset, problem))?;
        }
        Ok(value)
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.depth == MAX_NESTING {
            return Err(self.error(Problem::TooDeep));
        }
        self.depth += 1;
        let value = inner(self);
        self.depth -= 1;
        value
    }

    fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), TargetError> {
        let found = self.tokens.peek();
        let follows_operand = matches!(token, "" | ")");
        let problem = match found {
            _ if self.tokens.eat(token) => return Ok(()),
            "mod" if follows_operand => Problem::Mod,
            "(" if follows_operand && self.tokens.next_is("mod") => Problem::Mod,
            _ if follows_operand && (found == "(" || is_word(found)) => {
                Problem::Juxtaposed(excerpt(found))
            }
            _ => Problem::syntax(expected, found),
        };
        Err(self.error(problem))
    }

    fn error(&self, problem: Problem) -> TargetError {
        self.error_at(self.tokens.offset(), problem)
    }

    fn error_at(&self, offset: usize, problem: Problem) -> TargetError {
        TargetError::at(self.text, offset, problem)
    }
}

fn operand(token: &str) -> Result<BigInt, Problem> {
    let is_number = token.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit());
    if is_number || is_bare_hex(token) {
        return parse_literal(token).map(BigInt::from);
    }
    if !is_word(token) {
        return Err(Problem::syntax("a number", token));
    }
    if token.eq_ignore_ascii_case("mod") {
        return Err(Problem::Mod);
    }
    let unknown = || match presets::names_like(token) {
        Some(names) => Problem::NearPreset { word: excerpt(token), names },
        None => Problem::Word(excerpt(token)),
    };
    presets::value(token).map(|value| value.clone().into()).ok_or_else(unknown)
}
