//! Code for Lucas chains, on a Montgomery curve.

use std::collections::BTreeSet;
use std::fs;

use minchain_core::{BigUint, Chain, Ops};
use minchain_formats::Format;
use num_integer::Integer;

use crate::support::{code, run, unproved};

/// The Lucas chain that Euclid's algorithm gives for `n` and a number near n/φ.
fn lucas_chain(n: &BigUint) -> Chain {
    let near = ((n * n * 5u8).sqrt() - n) / 2u8;
    let mut parts = (0u8..).map(|offset| &near + offset);
    let mut a = parts.find(|part| part.gcd(n) == 1u8.into()).unwrap();
    let mut b = n - &a;
    let mut values = BTreeSet::from([n.clone(), a.clone(), b.clone()]);
    while a != b {
        (a, b) = if a > b { (&a - &b, b) } else { (&b - &a, a) };
        values.insert(a.clone());
    }
    Chain::from_values(values, Ops::Lucas).unwrap()
}

#[test]
#[ignore = "needs python3"]
fn curve25519_against_a_ladder() {
    // Alice's keys in RFC 7748, section 6.1. The private one is clamped, and turned big-endian.
    let private = b"6a2cb91da5fb77b12a99c0eb872f4cdf4566b25172c1163c7da518730a6d0770";
    let public = "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a\n";
    let small = (2..200u32).chain([587, 1201, 2_680_042_177]).map(BigUint::from);
    let (mut functions, mut calls) = (String::new(), String::new());
    for n in small.chain(BigUint::parse_bytes(private, 16)) {
        let solution = unproved(lucas_chain(&n), Ops::Lucas, &[]);
        functions +=
            &code(Format::Python, &solution, &format!("times{n}"), "mul=add, square=double");
        calls += &format!("({n}, times{n}), ");
    }
    let main = include_str!("../../drivers/curve25519.py.in");
    let main = main.replace("FUNCTIONS", &functions).replace("CALLS", &calls);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.py"), main).unwrap();
    assert_eq!(run("python3 main.py", folder.path()), public);
}
