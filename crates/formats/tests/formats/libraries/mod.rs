//! Runs generated code in real libraries and fields.
//!
//! The generated Rust files are modules of this test, so they are compiled and linted with it. Each
//! is held to what its own script gives today.

#[rustfmt::skip]
mod aes_inverse;
mod binary_fields;
#[rustfmt::skip]
mod gf128_inverse;
#[rustfmt::skip]
#[allow(unreachable_pub, reason = "the file is generated")]
mod k256_inverse;
#[rustfmt::skip]
mod k256_split;
mod montgomery;
mod prime_fields;

use std::fs;
use std::path::Path;

use minchain_core::{Costs, Solution, Stop};
use minchain_formats::{Format, generated, parse_target, read_chains};

use crate::support::{assert_current, code};
use binary_fields::{Gf128, squared, times};

/// The chain in `text`, which must be for `targets`.
fn stored(text: &str, targets: &[&str]) -> Solution {
    let stored = read_chains("sample", text.as_bytes(), None).unwrap().remove(0);
    let targets: Vec<_> = targets.iter().map(|target| parse_target(target).unwrap()).collect();
    assert_eq!(stored.targets(), targets);
    let (ops, chain) = (stored.ops(), stored.into_chain());
    Solution::new(targets, ops, chain, Costs::default(), 0, Stop::Effort).unwrap()
}

/// Checks that the generated `module` is for `targets`, and is what this release writes. Gives its
/// chain.
#[track_caller]
fn current(module: &str, targets: &[&str], name: &str, names: &str) -> Solution {
    let path = format!("tests/formats/libraries/{module}.rs");
    let old = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(&path)).unwrap();
    let solution = stored(&old, targets);
    let new = code(Format::Rust, &solution, name, names);
    if generated::first_difference(&old, &new).is_some() {
        assert_current(&path, &new);
    }
    solution
}
