//! Numbers, short enough for a `repr`.

use minchain::BigUint;

/// A `repr` shows a number of up to this many digits whole, and up to this many numbers of a list.
const SHOWN_DIGITS: usize = 20;
const SHOWN_NUMBERS: usize = 24;

pub(crate) fn abbreviated(number: &BigUint) -> String {
    match number.to_string() {
        digits if digits.len() <= SHOWN_DIGITS => digits,
        digits => {
            format!("{}...{} ({} bits)", &digits[..6], &digits[digits.len() - 6..], number.bits())
        }
    }
}

/// All of a short list, or the start and the end of a long one.
pub(crate) fn listed(numbers: &[BigUint]) -> String {
    let join = |numbers: &[BigUint]| numbers.iter().map(abbreviated).collect::<Vec<_>>().join(", ");
    match numbers {
        [start @ .., last] if start.len() >= SHOWN_NUMBERS => {
            format!("{}, ..., {}", join(&start[..SHOWN_NUMBERS / 3]), abbreviated(last))
        }
        _ => join(numbers),
    }
}
