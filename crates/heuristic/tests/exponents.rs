//! The heuristic against other tools. The quick effort stands in for the standard, to save time.

#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "heuristic/common.rs"]
mod common;

use std::collections::HashMap;

use minchain_core::BigUint;
use rayon::prelude::*;

use crate::common::{minimal, power, quick, solve};

fn quick_length(target: &BigUint) -> usize {
    solve(target, quick()).chain().length()
}

type Row = HashMap<String, String>;

fn exponents() -> Vec<(BigUint, Row)> {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../datasets/published/crypto_exponents.csv");
    let rows = csv::Reader::from_path(path).unwrap().into_deserialize().map(Result::unwrap);
    let value = |row: &Row| BigUint::parse_bytes(&row["exponent"].as_bytes()[2..], 16).unwrap();
    rows.map(|row| (value(&row), row)).collect()
}

fn figure(row: &Row, column: &str) -> usize {
    row[column].parse().unwrap()
}

fn total(column: &str) -> usize {
    exponents().iter().map(|(_, row)| figure(row, column)).sum()
}

#[test]
fn cryptographic_exponents_beat_the_published_total() {
    let lengths = exponents().into_par_iter().map(|(target, row)| {
        let length = quick_length(&target);
        assert!(length <= figure(&row, "go_addchain"), "{}: {length}", row["name"]);
        length
    });
    assert!(lengths.sum::<usize>() < total("best_published"));
}

#[test]
fn the_least_effort_in_ten_temporaries_beats_the_other_tools() {
    let lengths = exponents().into_par_iter().map(|(target, row)| {
        let [free, few] = [None, Some(10)]
            .map(|most| solve(&target, minimal().with_max_temporaries(most)).chain().clone());
        assert!(free.length() < figure(&row, "rust_addchain"), "{}", row["name"]);
        assert!(few.temporaries() <= 10, "{}", row["name"]);
        few.length()
    });
    assert!(lengths.sum::<usize>() < total("go_addchain"));
}

/// The lengths are those of Michael McLoughlin's `addchain`. To match them, a repeat that is longer
/// than the leading run must share the doublings that shift that run.
#[test]
fn a_long_run_below_a_short_one_matches_the_go_tool() {
    // Runs of ones and of zeros in turn, from the top.
    for (runs, go_length) in [(&[35, 1, 146, 1, 7, 2][..], 203), (&[46, 1, 229, 226, 1, 519], 1034)]
    {
        let append = |target: BigUint, pair: &[u32]| (((target + 1u8) << pair[0]) - 1u8) << pair[1];
        let target = runs.chunks(2).fold(BigUint::ZERO, append);
        assert!(quick_length(&target) <= go_length, "{runs:?}");
    }
}

/// The published chain for the field of P-192 uses 2^65 − 3, which is no run of ones, twice.
#[test]
fn a_long_value_on_the_way_to_the_top_is_a_digit() {
    let target = power(192) - power(64) - 3u8;
    assert!((0..6).any(|seed| solve(&target, quick().with_seed(seed)).chain().length() == 202));
}
