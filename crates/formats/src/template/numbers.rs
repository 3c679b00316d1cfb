//! Keeps large numbers exact, or refuses them.
//!
//! The engine's integers end at 2^127. It clamps what is beyond, and goes over to floating point,
//! which is exact only up to 2^53, without a word.

use minchain_core::{BigUint, MAX_VALUE_BITS};
use minijinja::{Error, ErrorKind, Value};

const EXACT_IN_FLOAT: u128 = 1 << f64::MANTISSA_DIGITS;

fn refuse(detail: &'static str) -> Result<(), Error> {
    Err(Error::new(ErrorKind::InvalidOperation, detail))
}

fn too_large() -> Result<(), Error> {
    refuse(
        "a template's integers are below 2^127; print a larger one as it is, or with `|hex` or `|binary`",
    )
}

fn rounded() -> Result<(), Error> {
    refuse("floating point would round a number above 2^53; keep to integers, and divide with `//`")
}

fn float(value: &Value) -> Option<f64> {
    (value.is_number() && !value.is_integer()).then(|| f64::try_from(value.clone()).ok())?
}

fn is_large_float(float: f64) -> bool {
    float.abs() >= EXACT_IN_FLOAT as f64
}

/// The size of an integer.
fn magnitude(value: &Value) -> Option<u128> {
    let signed = || i128::try_from(value.clone()).map(i128::unsigned_abs);
    value.is_integer().then(|| u128::try_from(value.clone()).or_else(|_| signed()).ok())?
}

fn is_large_integer(value: &Value) -> bool {
    magnitude(value).is_some_and(|magnitude| magnitude > EXACT_IN_FLOAT)
}

pub(super) fn check_operator(a: &Value, b: &Value, result: &Value) -> Result<(), Error> {
    let is_beyond = |value: &Value| value.is_integer() && i128::try_from(value.clone()).is_err();
    match float(result) {
        Some(float) if float.is_finite() && is_large_float(float) => rounded(),
        Some(_) if is_large_integer(a) || is_large_integer(b) => rounded(),
        None if result.is_integer() && (is_beyond(a) || is_beyond(b)) => too_large(),
        _ => Ok(()),
    }
}

pub(super) fn check_filter(name: &str, arguments: &[Value], result: &Value) -> Result<(), Error> {
    let Some((subject, rest)) = arguments.split_first() else { return Ok(()) };
    let is_inexact = |float: f64| float.is_nan() || is_large_float(float);
    match (name, subject.as_str()) {
        ("int", Some(text)) if text.parse::<i128>().is_ok() => Ok(()),
        ("int", Some(text))
            if text.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            too_large()
        }
        ("int", Some(text)) if text.parse().is_ok_and(is_inexact) => rounded(),
        ("int", None) if float(subject).is_some_and(is_inexact) => rounded(),
        ("float" | "sum", _) if float(result).is_some_and(is_large_float) => rounded(),
        ("format", Some(format)) => {
            let mut in_order = rest.iter().cloned();
            for Field { key, conversion, .. } in fields(format) {
                let value = match key {
                    Some(key) => rest.first().and_then(|map| map.get_attr(key).ok()),
                    None => in_order.next(),
                };
                // `%e` and `%g` ask for rounding; `%f` looks as if it gave every digit.
                if matches!(conversion, 'f' | 'F') && value.as_ref().is_some_and(is_large_integer) {
                    return rounded();
                }
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// `%(key)08.3f` in the text of the filter `format`.
pub(super) struct Field<'a> {
    pub(super) key: Option<&'a str>,
    /// The flags, the width and the precision.
    pub(super) flags: &'a str,
    conversion: char,
}

pub(super) fn fields(mut format: &str) -> impl Iterator<Item = Field<'_>> {
    let all = std::iter::from_fn(move || {
        let (_, field) = format.split_once('%')?;
        let keyed = field.strip_prefix('(').and_then(|field| field.split_once(')'));
        let (key, field) = keyed.map_or((None, field), |(key, field)| (Some(key), field));
        let (flags, rest) = field.split_at(field.find(|c| !"0123456789#-+ .hlL".contains(c))?);
        let mut rest = rest.chars();
        let conversion = rest.next()?;
        format = rest.as_str();
        Some(Field { key, flags, conversion })
    });
    all.filter(|field| field.conversion != '%')
}

/// The filter `hex`: the hexadecimal digits of a number of any size.
pub(super) fn hex(value: &Value) -> Result<String, Error> {
    Ok(natural(value)?.to_str_radix(16))
}

/// The filter `binary`: the binary digits of a number of any size.
pub(super) fn binary(value: &Value) -> Result<String, Error> {
    Ok(natural(value)?.to_str_radix(2))
}

/// A number as the variables hold them: an integer, or text in decimal or after `0x`.
fn natural(value: &Value) -> Result<BigUint, Error> {
    if value.is_undefined() {
        return Err(ErrorKind::UndefinedError.into());
    }
    let text = value.to_string();
    let (digits, radix) = text.strip_prefix("0x").map_or((&*text, 10), |digits| (digits, 16));
    let is_short = digits.len() as u64 <= MAX_VALUE_BITS;
    let number = is_short.then(|| BigUint::parse_bytes(digits.as_bytes(), radix)).flatten();
    number.ok_or_else(|| {
        let detail =
            format!("it is not a whole number from 0 up, of at most {MAX_VALUE_BITS} digits");
        Error::new(ErrorKind::InvalidOperation, detail)
    })
}
