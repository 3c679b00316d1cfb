//! Numbers, expressions and ranges.

use minchain_core::BigUint;
use minchain_formats::{Targets, parse_target};
use proptest::prelude::*;

use crate::support::{assert_says, seeded};

#[test]
fn spellings_and_precedence() {
    #[rustfmt::skip]
    let cases: &[(&str, u64)] = &[
        ("0xFf", 255), ("0XfF", 255), ("0B101", 5), ("0o17", 15), ("007", 7), ("+7", 7),
        ("1_000", 1000), ("1,048,577", 1_048_577), ("1\u{a0}048\u{a0}577", 1_048_577),
        ("1.048.577", 1_048_577), ("127.0", 127), (" 5\n", 5), ("2 + 3*4", 14), ("(2+3) * 4", 20),
        ("2^3^2", 512), ("2**3 * 2", 16), ("-2^2 + 5", 1), ("10 - 3 - 2", 5), ("24/4/2", 3),
        ("2^5 − 1", 31), ("(1<<8) - 19", 237), ("1 << 2*3", 64), ("1<<2<<3", 32), ("0x1e+7", 37),
        ("1^(2^9999)", 1), ("(-1)^(2^99)", 1), ("(0 << 2^99) + 1", 1), ("2^131071 / 2^131070", 2),
        ("23 >> 2", 5), ("1 << 5 >> 2", 8), ("(5 >> 2^99) + 1", 1), ("inv(5, 7)", 3),
        ("inv(5,101)", 81), ("INV(-2, 7) + 1,000", 1003), ("inv(inv(2,101),101)", 2),
        ("goldilocks_field", 0xffff_ffff_0000_0001), ("p256_field - p256_field_inv", 2),
    ];
    for &(text, value) in cases {
        assert_eq!(parse_target(text), Ok(value.into()), "{text}");
    }
}

#[test]
fn each_mistake_has_its_message() {
    #[rustfmt::skip]
    let cases = [
        ("", "empty"), ("0", "zero has no chain"), ("-5", "negative"), ("1-100", "1..100"),
        ("1.5", "is a fraction"), (".5", "is a fraction"), ("7/2", "divide exactly"),
        ("1/0", "division by zero"), ("2^-1", "negative power"), ("1.000", "ambiguous"),
        ("1.234", "write 1234"), ("1.15792E+77", "scientific"), ("1,23", "groups of three"),
        ("hello", "not a number"), ("p256", "p256_field_inv"), ("7fffffed", "write 0x7fffffed"),
        ("FFFF", "write 0xFFFF"), ("0b12", "base 2"), ("0x", "base 16"), ("1..5", "range"),
        ("1<<255 - 19", "at character 8: `<<` beside"), ("1 + 1<<3", "parentheses"),
        ("2^^3", "at character 3: expected a number"), ("(1", "expected `)`"), ("1 2", "operator"),
        ("2^65536", "65537 bits"), ("2^131072 / 2^131071", "power is too large"),
        ("9^9^9^9", "power is too large"), ("1 << 99999999999", "shift is too large"),
        ("2^70000 * 2^70000", "product is too large"), ("\u{1b}[2J", "\\u{1b}"),
        ("inv(6, 9)", "6 has no inverse modulo 9, since both are multiples of 3"),
        ("inv(1, 1)", "at least 2"), ("inv(5)", "the modulus"), ("inv(3, 1,000)", "expected `)`"),
        ("8 >> 1 + 1", "`>>` beside"), ("8 >> -1", "negative"),
    ];
    for (text, part) in cases {
        assert_says(parse_target(text).unwrap_err(), part);
    }
}

#[test]
fn limits_are_exact() {
    assert_eq!(parse_target("2^65536 - 1").unwrap().bits(), 65_536);
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert!(parse_target(&nested(200)).is_ok());
    for text in [nested(201), "(".repeat(100_000), "1^".repeat(100_000)] {
        assert_says(parse_target(&text).unwrap_err(), "limit of 200");
    }
    let message = parse_target(&"9".repeat(1_000_000)).unwrap_err().to_string();
    assert!(message.contains("too large") && message.len() < 300);
}

#[test]
fn ranges_are_lazy_and_keep_their_order() {
    let mut targets = Targets::new();
    for text in ["7", "8", "2..=3", "2^64 - 1 .. 2^64", "1..2^1000"] {
        targets.push(text).unwrap();
    }
    let expected = [7u128, 8, 2, 3, (1 << 64) - 1, 1 << 64, 1, 2].map(BigUint::from);
    assert_eq!(targets.iter().take(8).collect::<Vec<_>>(), expected);
    assert_eq!((targets.count(), targets.largest().unwrap().bits()), (u64::MAX, 1001));
    assert_says(targets.push("5..4").unwrap_err(), "empty");
    assert_says(targets.push("0..4").unwrap_err(), "zero");
}

#[test]
fn commas_in_a_sequence() {
    let read = |text| {
        let mut targets = Targets::new();
        targets.push_for_sequence(text).map(|()| targets.count())
    };
    assert_eq!(["23,41,67", "127, 191, 255", "23,", "1,048,577"].map(read), [3, 3, 1, 1].map(Ok));
    assert_eq!(["inv(5,101)", "inv(5, 7),23"].map(read), [1, 2].map(Ok));
    assert_says(read("127,191,255").unwrap_err(), "`127191255` for one target, or `127 191 255`");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn agrees_with_machine_arithmetic(a in 1u128..1 << 30, b in 1u128..1 << 30, c in 0u32..4) {
        let text = format!("{a:#x} + {b:#o} * {a}^{c} - {a:#b}");
        prop_assert_eq!(parse_target(&text), Ok((b * a.pow(c)).into()));
    }

    #[test]
    fn any_text_is_a_target_in_range_or_an_error(text in "[0-9xeE_.,()<*^/+ −-]{0,14}") {
        prop_assert!(parse_target(&text).ok().is_none_or(|n| (1..=65_536).contains(&n.bits())));
    }
}
