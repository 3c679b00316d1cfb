//! The operators and functions of expressions. Each checks a value's size before computing it.

use minchain_core::MAX_VALUE_BITS;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Problem;
use crate::excerpt::excerpt;

type Value = Result<BigInt, Problem>;

/// The modular powers of one expression may take as much work as one of this many bits.
pub(super) const MAX_MODULAR_BITS: u64 = 8192;

/// What is left of an expression's work for modular powers, in products of machine words. They
/// alone are cubic in the size of their operands.
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn new() -> Self {
        Self(Self::work(MAX_MODULAR_BITS, MAX_MODULAR_BITS))
    }

    fn work(exponent_bits: u64, modulus_bits: u64) -> u64 {
        exponent_bits * modulus_bits.div_ceil(64).pow(2)
    }
}

/// `//` and `%` round down, and `|` takes a negative number's two's complement, all as in Python.
pub(super) fn apply(left: BigInt, operator: &str, right: BigInt) -> Value {
    let (name, value) = match operator {
        "|" => ("bitwise or", Some(left | right)),
        "+" => ("sum", Some(left + right)),
        "-" => ("difference", Some(left - right)),
        "*" => {
            ("product", (left.bits() + right.bits() <= MAX_VALUE_BITS + 1).then(|| left * right))
        }
        "/" | "//" | "%" if right.is_zero() => return Err(Problem::DivisionByZero),
        "/" if !left.is_multiple_of(&right) => return Err(Problem::InexactDivision),
        "/" | "//" => ("quotient", Some(left.div_floor(&right))),
        "%" => ("remainder", Some(left.mod_floor(&right))),
        _ if right.is_negative() => return Err(Problem::NegativeExponent),
        "<<" => ("shift", shift(left, &right)),
        ">>" => ("shift", Some(left >> right.to_u64().unwrap_or(u64::MAX).min(MAX_VALUE_BITS))),
        _ => ("power", power(left, &right)),
    };
    value.filter(|value| value.bits() <= MAX_VALUE_BITS).ok_or(Problem::ValueTooLarge(name))
}

/// The least positive x with `value` · x = 1 modulo `modulus`.
pub(super) fn inverse(value: &BigInt, modulus: &BigInt) -> Value {
    if *modulus <= BigInt::one() {
        return Err(Problem::SmallModulus);
    }
    value.mod_floor(modulus).modinv(modulus).ok_or_else(|| {
        let [value, modulus, factor] =
            [value, modulus, &value.gcd(modulus)].map(|number| excerpt(&number.to_string()).into());
        Problem::NoInverse { value, modulus, factor }
    })
}

/// Python's `pow`: a negative exponent inverts, and the result has the sign of the modulus.
pub(super) fn modular_power(
    base: &BigInt,
    exponent: &BigInt,
    modulus: &BigInt,
    budget: &mut Budget,
) -> Value {
    let size = modulus.abs();
    if size.bits() <= 1 {
        return if size.is_zero() { Err(Problem::DivisionByZero) } else { Ok(BigInt::ZERO) };
    }
    let work = Budget::work(exponent.bits(), size.bits());
    budget.0 = budget.0.checked_sub(work).ok_or(Problem::TooMuchWork)?;
    let base = if exponent.is_negative() { inverse(base, &size)? } else { base.mod_floor(&size) };
    Ok(base.modpow(&exponent.abs(), &size).mod_floor(modulus))
}

pub(super) fn factorial(value: &BigInt) -> Value {
    if value.is_negative() {
        return Err(Problem::NegativeFactorial);
    }
    // Each factor adds a bit, so the limit ends the loop.
    let times = |product: BigInt, factor: u32| {
        Some(product * factor).filter(|product| product.bits() <= MAX_VALUE_BITS)
    };
    let product = value.to_u32().and_then(|last| (2..=last).try_fold(BigInt::one(), times));
    product.ok_or(Problem::ValueTooLarge("factorial"))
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
