//! Inverses and roots in other people's libraries.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use k256::FieldElement;
use minchain_formats::Format;

use super::{current, k256_inverse, k256_split, stored};
use crate::drivers::GCC;
use crate::support::{code, run};

const INVERSE_AND_ROOT: [&str; 2] = ["secp256k1_field_inv", "secp256k1_field_sqrt"];

#[test]
fn k256() {
    let names = "element=k256::FieldElement, mul=mul, square=square";
    current("k256_inverse", &INVERSE_AND_ROOT[..1], "power", names);
    let split = format!("{names}, split=invert,sqrt, modifiers=pub(super)");
    current("k256_split", &INVERSE_AND_ROOT, "shared", &split);
    for x in [1, 2, 123_456_789, u64::MAX].map(FieldElement::from) {
        let inverse = x.invert().unwrap().normalize();
        assert_eq!(k256_inverse::power(&x).normalize(), inverse);
        assert_eq!(k256_split::invert(&x).normalize(), inverse);
        let square = inverse.square();
        assert_eq!(k256_split::sqrt(&square).normalize(), square.sqrt().unwrap().normalize());
    }
}

/// The source of libsecp256k1 within the crate `secp256k1-sys`, which cargo fetches for this.
fn libsecp256k1_source() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version", "1"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == "secp256k1-sys").unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("depend/secp256k1/src")
}

#[test]
#[ignore = "needs gcc, and fetches the crate secp256k1-sys"]
fn libsecp256k1() {
    // The crate renames the library's symbols.
    const PREFIX: &str = "rustsecp256k1_v0_14";
    let names = format!(
        "element={PREFIX}_fe*, mul={PREFIX}_fe_mul, square={PREFIX}_fe_sqr, modifiers=static"
    );
    let both = stored(include_str!("k256_split.rs"), &INVERSE_AND_ROOT);
    let script = include_str!("../../samples/secp256k1-field-inverse.acc");
    let inverse = stored(script, &INVERSE_AND_ROOT[..1]);
    let folder = tempfile::tempdir().unwrap();
    for (file, content) in [
        ("split.h", code(Format::C, &both, "shared", &format!("{names}, split=invert,root"))),
        ("inverse.h", code(Format::C, &inverse, "power", &names)),
        ("main.c", include_str!("../../drivers/secp256k1.c.in").replace("PREFIX", PREFIX)),
    ] {
        fs::write(folder.path().join(file), content).unwrap();
    }
    let source = libsecp256k1_source();
    // The library's own build allows these two warnings.
    let flags = "-std=c89 -O1 -Wno-unused-function -Wno-long-long";
    run(&format!("{GCC} {flags} -isystem {} main.c -o main", source.display()), folder.path());
    // Two inverses and a root agree with the library's own, for each of 2,000 elements.
    assert_eq!(run("./main", folder.path()), "6000\n");
}

#[test]
#[ignore = "needs sh, go, and Debian's golang-filippo-edwards25519-dev"]
fn edwards25519() {
    let script = include_str!("../../samples/curve25519-field-inverse.acc");
    let names =
        "package=main, element=filippo.io/edwards25519/field.Element, mul=Multiply, square=Square";
    let code = code(Format::Go, &stored(script, &["curve25519_field_inv"]), "power", names);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("power.go"), code).unwrap();
    fs::write(folder.path().join("main.go"), include_str!("../../drivers/edwards25519.go.in"))
        .unwrap();
    let command =
        "export GO111MODULE=off GOPATH=/usr/share/gocode; gofmt -l . && go vet . && go run .";
    // x times its inverse is 1, the output may be the input, and nothing is allocated.
    assert_eq!(run(command, folder.path()), "1 1 0\n");
}
