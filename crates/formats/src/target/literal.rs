//! The spellings of one number.

use minchain_core::{BigUint, MAX_VALUE_BITS};

use super::Problem;
use crate::excerpt::excerpt;
use crate::lexer::GROUP_MARKS;

/// The value of a number without a sign.
pub(crate) fn parse_literal(text: &str) -> Result<BigUint, Problem> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(small.into());
    }
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => in_radix(text, &text[2..], 16),
        [b'0', b'o' | b'O', ..] => in_radix(text, &text[2..], 8),
        [b'0', b'b' | b'B', ..] if !is_bare_hex(text) || is_binary(&text[2..]) => {
            in_radix(text, &text[2..], 2)
        }
        _ if is_scientific(text) => {
            unrounded(text).map(BigUint::from).ok_or_else(|| Problem::Scientific(excerpt(text)))
        }
        _ if is_bare_hex(text) => Err(Problem::BareHex(excerpt(text))),
        _ => decimal(text),
    }
}

/// Whether `text` would be a number with `0x` before it, and is not one without.
pub(crate) fn is_bare_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_')
        && text.bytes().any(|byte| byte.is_ascii_alphabetic())
}

/// Whether `text` is digits in groups of three, such as `1,048,577`.
pub(crate) fn is_grouped(text: &str, marks: &[char]) -> bool {
    text.split_once(marks).is_some_and(|(first, rest)| {
        matches!(first.as_bytes(), [b'1'..=b'9', ..] if first.len() <= 3 && is_digits(first))
            && rest.split(marks).all(|group| group.len() == 3 && is_digits(group))
    })
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits alone are a mistyped binary number rather than hexadecimal that starts with `0b`.
fn is_binary(digits: &str) -> bool {
    digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}

fn is_scientific(text: &str) -> bool {
    text.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
        let exponent = exponent.trim_start_matches(['+', '-']);
        mantissa.split(['.', ',']).all(is_digits) && is_digits(exponent) && exponent.len() <= 4
    })
}

/// The value of a number such as `1.27E+02`, which shows every digit and so hides no rounding.
fn unrounded(text: &str) -> Option<u64> {
    // A spreadsheet keeps fifteen digits.
    const EXACT_BELOW: u64 = 10u64.pow(15);
    let (mantissa, exponent) = text.split_once(['e', 'E'])?;
    let (whole, decimals) = mantissa.split_once('.')?;
    let (shifted, rest) = decimals.split_at_checked(exponent.parse().ok()?)?;
    let value = format!("{whole}{shifted}").parse().ok()?;
    (value < EXACT_BELOW && rest.bytes().all(|digit| digit == b'0')).then_some(value)
}

fn decimal(text: &str) -> Result<BigUint, Problem> {
    if is_grouped(text, &['.']) {
        let one = text.replace('.', "");
        let whole = text.split_once('.').filter(|&(_, decimals)| decimals == "000");
        return match whole {
            Some((whole, _)) => Err(Problem::AmbiguousPoint(text.into(), one, whole.into())),
            None if one.len() + 1 == text.len() => Err(Problem::PointedThousands(text.into(), one)),
            // Two points cannot both mark decimals.
            None => in_radix(text, &one, 10),
        };
    }
    let (whole, decimals) = text.split_once('.').unwrap_or((text, "0"));
    if !is_digits(decimals) {
        return Err(Problem::BadDigits { text: excerpt(text), radix: 10 });
    }
    if decimals.bytes().any(|digit| digit != b'0') {
        return Err(Problem::Fraction(excerpt(text)));
    }
    if whole.contains(GROUP_MARKS) && !is_grouped(whole, &GROUP_MARKS) {
        return Err(Problem::BadGroups(excerpt(text)));
    }
    in_radix(text, &whole.replace(GROUP_MARKS, ""), 10)
}

/// Reads `digits`, which are a part of `text`. Conversion is quadratic, so the size comes first.
pub(crate) fn in_radix(text: &str, digits: &str, radix: u32) -> Result<BigUint, Problem> {
    let digits = digits.chars().filter(|&character| character != '_');
    let digits: Option<Vec<u8>> = digits.map(|digit| Some(digit.to_digit(radix)? as u8)).collect();
    let Some(digits) = digits.filter(|digits| !digits.is_empty()) else {
        return Err(Problem::BadDigits { text: excerpt(text), radix });
    };
    let digits = &digits[digits.iter().take_while(|&&digit| digit == 0).count()..];
    let least_bits = digits.len().saturating_sub(1) as u64 * u64::from(radix.ilog2());
    (least_bits < MAX_VALUE_BITS)
        .then(|| BigUint::from_radix_be(digits, radix))
        .flatten()
        .filter(|value| value.bits() <= MAX_VALUE_BITS)
        .ok_or(Problem::ValueTooLarge("number"))
}
