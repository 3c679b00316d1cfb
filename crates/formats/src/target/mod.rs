//! Targets as people type them: numbers, expressions, presets and ranges.

mod arithmetic;
mod error;
mod expression;
mod list;
pub(crate) mod literal;
mod notation;
mod warning;

use std::ops::RangeInclusive;

use minchain_core::{BigUint, MAX_TARGET_BITS};
use num_bigint::{BigInt, Sign};

pub(crate) use error::Problem;
pub use error::TargetError;
pub(crate) use expression::evaluate;
pub use list::Targets;
pub(crate) use notation::plain;
pub(crate) use warning::{Doubt, Warnings};

use crate::excerpt::excerpt;
use crate::lexer::is_blank;
use crate::presets;

/// Reads one target: a number, an expression or a preset's name.
///
/// ```
/// use minchain_formats::parse_target;
///
/// assert_eq!(parse_target("2^255 - 21")?, parse_target("curve25519_field_inv")?);
/// assert_eq!(parse_target("1,048,577")?, parse_target("0x10_0001")?);
/// assert!(parse_target("1 << 255 - 19").is_err());
/// # Ok::<(), minchain_formats::TargetError>(())
/// ```
pub fn parse_target(text: &str) -> Result<BigUint, TargetError> {
    match parse_range(text)?.into_inner() {
        (first, last) if first == last => Ok(first),
        _ => Err(TargetError::new(text, Problem::UnwantedRange)),
    }
}

/// Reads a range, or one target as a range of one.
fn parse_range(text: &str) -> Result<RangeInclusive<BigUint>, TargetError> {
    let text = &*plain(text);
    // A preset's name may be spelled with hyphens when it stands alone.
    if let Some(value) = presets::value(text.trim_matches(is_blank)) {
        return Ok(value.clone()..=value.clone());
    }
    let (first, last) = evaluate(text)?;
    let checked = |value| check(value, text).map_err(|problem| TargetError::new(text, problem));
    let first = checked(first)?;
    let last = last.map_or_else(|| Ok(first.clone()), checked)?;
    if last < first {
        return Err(TargetError::new(text, Problem::EmptyRange));
    }
    Ok(first..=last)
}

fn check(value: BigInt, text: &str) -> Result<BigUint, Problem> {
    match value.into_parts() {
        (Sign::NoSign, _) => Err(Problem::Zero),
        (Sign::Minus, _) => Err(match text.split_once(['-', '–']) {
            Some((from, to)) if literal::is_digits(from) && literal::is_digits(to) => {
                Problem::DashedRange(excerpt(&format!("{from}..{to}")))
            }
            _ => Problem::Negative,
        }),
        (_, value) if value.bits() > MAX_TARGET_BITS => Err(Problem::TargetTooLarge(value.bits())),
        (_, value) => Ok(value),
    }
}
