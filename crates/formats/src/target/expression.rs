//! Evaluates an expression as it is parsed, checking each value's size before computing it.

use minchain_core::MAX_VALUE_BITS;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::literal::{is_bare_hex, parse_literal};
use super::{Problem, TargetError};
use crate::excerpt::excerpt;
use crate::lexer::{INVERSE, Lexer};
use crate::{MAX_NESTING, presets};

type Value = Result<BigInt, TargetError>;

/// The value of `text`, and the second value if it is a range.
pub(super) fn evaluate(text: &str) -> Result<(BigInt, Option<BigInt>), TargetError> {
    let mut parser = Parser { text, tokens: Lexer::new(text), depth: 0 };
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
}

impl Parser<'_> {
    /// A sum or a run of shifts, but never both.
    fn expression(&mut self) -> Value {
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
        self.fold(first, &["*", "/"], Self::signed)
    }

    fn signed(&mut self) -> Value {
        let mut negative = false;
        while matches!(self.tokens.peek(), "+" | "-") {
            negative ^= self.tokens.advance() == "-";
        }
        let base = self.atom()?;
        // The exponent takes every later `^`, so powers group from the right.
        let value = self.fold(base, &["^"], |parser| parser.nested(Self::signed))?;
        Ok(if negative { -value } else { value })
    }

    fn atom(&mut self) -> Value {
        if self.tokens.eat("(") {
            let value = self.nested(Self::expression)?;
            self.expect(")", "`)`")?;
            return Ok(value);
        }
        if self.tokens.peek().eq_ignore_ascii_case(INVERSE) {
            return self.nested(Self::inverse);
        }
        let value = operand(self.tokens.peek()).map_err(|problem| self.error(problem))?;
        self.tokens.advance();
        Ok(value)
    }

    /// `inv(a, m)`.
    fn inverse(&mut self) -> Value {
        let offset = self.tokens.offset();
        self.tokens.advance();
        let was_in_arguments = std::mem::replace(&mut self.tokens.in_arguments, true);
        self.expect("(", "`(`, as in inv(a, m)")?;
        let value = self.expression()?;
        self.expect(",", "`,` and the modulus")?;
        let modulus = self.expression()?;
        self.tokens.in_arguments = was_in_arguments;
        self.expect(")", "`)`")?;
        inverse(&value, &modulus).map_err(|problem| TargetError::at(self.text, offset, problem))
    }

    /// Applies each of `operators` that follows, from the left.
    fn fold(&mut self, first: BigInt, operators: &[&str], next: fn(&mut Self) -> Value) -> Value {
        let mut value = first;
        while operators.contains(&self.tokens.peek()) {
            let (offset, operator) = (self.tokens.offset(), self.tokens.advance());
            value = apply(value, operator, next(self)?)
                .map_err(|problem| TargetError::at(self.text, offset, problem))?;
        }
        Ok(value)
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Value) -> Value {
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
        self.tokens
            .eat(token)
            .then_some(())
            .ok_or_else(|| self.error(Problem::syntax(expected, found)))
    }

    fn error(&self, problem: Problem) -> TargetError {
        TargetError::at(self.text, self.tokens.offset(), problem)
    }
}

fn operand(token: &str) -> Result<BigInt, Problem> {
    let is_number = token.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit());
    if is_number || is_bare_hex(token) {
        return parse_literal(token).map(BigInt::from);
    }
    if !token.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
        return Err(Problem::syntax("a number", token));
    }
    let unknown = || match presets::names_like(token) {
        Some(names) => Problem::NearPreset { word: excerpt(token), names },
        None => Problem::Word(excerpt(token)),
    };
    presets::value(token).map(|value| value.clone().into()).ok_or_else(unknown)
}

fn apply(left: BigInt, operator: &str, right: BigInt) -> Result<BigInt, Problem> {
    let (name, value) = match operator {
        "+" => ("sum", Some(left + right)),
        "-" => ("difference", Some(left - right)),
        "*" => {
            ("product", (left.bits() + right.bits() <= MAX_VALUE_BITS + 1).then(|| left * right))
        }
        "/" if right.is_zero() => return Err(Problem::DivisionByZero),
        "/" if !left.is_multiple_of(&right) => return Err(Problem::InexactDivision),
        "/" => ("quotient", Some(left / right)),
        _ if right.is_negative() => return Err(Problem::NegativeExponent),
        "<<" => ("shift", shift(left, &right)),
        ">>" => ("shift", Some(left >> right.to_u64().unwrap_or(u64::MAX).min(MAX_VALUE_BITS))),
        _ => ("power", power(left, &right)),
    };
    value.filter(|value| value.bits() <= MAX_VALUE_BITS).ok_or(Problem::ValueTooLarge(name))
}

/// The least positive x with `value` · x = 1 modulo `modulus`.
fn inverse(value: &BigInt, modulus: &BigInt) -> Result<BigInt, Problem> {
    if *modulus <= BigInt::one() {
        return Err(Problem::SmallModulus);
    }
    value.mod_floor(modulus).modinv(modulus).ok_or_else(|| {
        let [value, modulus, factor] =
            [value, modulus, &value.gcd(modulus)].map(|number| excerpt(&number.to_string()).into());
        Problem::NoInverse { value, modulus, factor }
    })
}

fn shift(value: BigInt, count: &BigInt) -> Option<BigInt> {
    if value.is_zero() {
        return Some(value);
    }
    count
        .to_u64()
        .filter(|&count| count <= MAX_VALUE_BITS - value.bits())
        .map(|count| value << count)
}

fn power(base: BigInt, exponent: &BigInt) -> Option<BigInt> {
    if exponent.is_zero() {
        return Some(BigInt::one());
    }
    if base.bits() <= 1 {
        return Some(if exponent.is_even() { base.abs() } else { base });
    }
    // The power has more than (bits - 1) * exponent bits, and at most twice that.
    let exponent = exponent.to_u32()?;
    ((base.bits() - 1) * u64::from(exponent) < MAX_VALUE_BITS).then(|| base.pow(exponent))
}
