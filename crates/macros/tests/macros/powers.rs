//! What the expansion computes, and how it treats the code around it.

use std::cell::Cell;

use k256::{FieldElement, Scalar};
use minchain_macros::power;

/// Stands for x^n. It is neither `Copy` nor `Clone`.
#[derive(Debug, PartialEq)]
struct Exponent(u128);

fn add(a: &Exponent, b: &Exponent) -> Exponent {
    Exponent(a.0 + b.0)
}

fn double(a: &Exponent) -> Exponent {
    add(a, a)
}

#[test]
fn small_exponents() {
    macro_rules! check {
        ($($n:literal)*) => { $(assert_eq!(power!(Exponent(1), $n, add, double), Exponent($n));)* };
    }
    check!(2 3 4 15 191 1_024 0xffff_ffff 340282366920938463463374607431768211297);
    assert_eq!(power!(String::from("x"), 1, |_, _| unreachable!(), |_| unreachable!()), "x");
    assert_eq!(power!(3u64, "2^2 + 1", |a, b| a * b, |a| a * a,), 243);
}

#[test]
fn inverts_in_k256() {
    let x = Scalar::from(123_456_789u64);
    let steps = Cell::new(0);
    let counted = |result| {
        steps.set(steps.get() + 1);
        result
    };
    let inverse = power!(x, "secp256k1_scalar_inv", |a, b| counted(a * b), |a| counted(a.square()));
    assert_eq!(x * inverse, Scalar::ONE);
    // The Go tool's chain has 293 steps.
    assert!(steps.get() <= 293, "{steps:?}");
}

#[test]
fn a_stored_chain_from_the_crate_or_the_source_file() {
    let x = FieldElement::from(987_654_321);
    let (mul, square) = (FieldElement::mul, FieldElement::square);
    for inverse in [
        power!(
            x,
            "secp256k1_field_inv",
            mul,
            square,
            chain = "tests/macros/samples/secp256k1-field-inverse.acc"
        ),
        power!(x, "2^256 - 2^32 - 979", mul, square, chain = "samples/secp256k1-field-inverse.acc",),
    ] {
        assert_eq!((x * inverse).normalize(), FieldElement::ONE);
    }
}

#[test]
fn x_is_evaluated_once_and_only_borrowed() {
    let mut calls = 0;
    let mut next = || {
        calls += 1;
        Exponent(calls)
    };
    assert_eq!(power!(next(), 23, add, double), Exponent(23));
    assert_eq!(calls, 1);

    let x = Exponent(1);
    let by_reference =
        |x: &Exponent| power!(x, 7, |a, b| Exponent(a.0 + b.0), |a| Exponent(2 * a.0));
    assert_eq!(power!(x, 7, add, double), by_reference(&x));
    assert_eq!(power!(power!(&x, 3, add, double), 5, add, double).0, 15);
}

#[test]
#[allow(non_upper_case_globals, reason = "they are named as the expansion's variables are")]
fn the_callers_names_are_their_own() {
    mod chain {
        pub(super) const ONE: u32 = 1;
    }
    struct Element(u32);
    type T = u32;
    const x: T = 1;
    const t0: T = 0;
    fn power() -> T {
        0
    }
    let (mul, square) = (0, 2);
    let result = power!(Element(x * chain::ONE), 15, |a, b| Element(a.0 + b.0 + mul + t0), |a| {
        Element(square * a.0 + power())
    });
    assert_eq!(result.0, 15);
}
