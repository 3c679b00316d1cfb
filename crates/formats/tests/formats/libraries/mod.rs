//! Inverts with generated code in real field libraries.

#[rustfmt::skip]
#[allow(unreachable_pub, reason = "the file is generated")]
mod k256_inverse;

use std::fs;

use k256::FieldElement;
use minchain_core::{Ops, Solution};
use minchain_formats::{Format, parse_target, read_chains};

use crate::support::{assert_current, code, run, unproved};

fn stored(script: &[u8], preset: &str) -> Solution {
    let stored = read_chains("inverse.acc", script, None).unwrap().remove(0);
    assert_eq!(stored.chain().target(), &parse_target(preset).unwrap());
    unproved(stored.into_chain(), Ops::Add, &[])
}

/// The generated file is a module of this test, so it is compiled and linted with it.
#[test]
fn k256() {
    let script = include_bytes!("../../samples/secp256k1-field-inverse.acc");
    let names = "element=k256::FieldElement, mul=mul, square=square";
    let code = code(Format::Rust, &stored(script, "secp256k1_field_inv"), "power", names);
    assert_current("tests/formats/libraries/k256_inverse.rs", &code);
    for x in [1, 2, 123_456_789, u64::MAX].map(FieldElement::from) {
        assert_eq!((x * k256_inverse::power(&x)).normalize(), FieldElement::ONE);
    }
}

#[test]
#[ignore = "needs go, and Debian's golang-filippo-edwards25519-dev"]
fn edwards25519() {
    let script = include_bytes!("../../samples/curve25519-field-inverse.acc");
    let names =
        "package=main, element=filippo.io/edwards25519/field.Element, mul=Multiply, square=Square";
    let code = code(Format::Go, &stored(script, "curve25519_field_inv"), "power", names);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("power.go"), code).unwrap();
    fs::write(folder.path().join("main.go"), include_str!("../../drivers/edwards25519.go.in"))
        .unwrap();
    let command =
        "export GO111MODULE=off GOPATH=/usr/share/gocode; gofmt -l . && go vet . && go run .";
    // x times its inverse is 1, the output may be the input, and nothing is allocated.
    assert_eq!(run(command, folder.path()), "1 1 0\n");
}
