//! One suite for every engine that takes a checkpoint: however a run is stopped and resumed, it
//! prints what an unbroken run prints. A new engine adds a line here.

use std::path::Path;

use serde_json::Value;
use tempfile::tempdir;

use crate::checkpoints::{files, with_checkpoint};
use crate::run;

/// The first run is stopped at once, and each later one gets this much more time than the one before.
const FIRST_SECONDS: f64 = 0.0005;
const GROWTH: f64 = 2.5;

fn records(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A stopped run may know less than an unbroken one, but nothing that is false.
fn check_bounds(line: &str, stopped: &str, unbroken: &[Value]) {
    let number = |record: &Value, field: &str| record[field].as_f64();
    for record in records(stopped) {
        let is_same = |other: &&Value| {
            ["target", "targets", "max_depth"].iter().all(|&field| other[field] == record[field])
        };
        let Some(truth) = unbroken.iter().find(is_same) else { continue };
        let cost = number(truth, "cost").or(number(truth, "length"));
        assert!(number(&record, "lower_bound") <= cost, "{line}: {record}");
    }
}

/// Stops `line` ever later, until it finishes, and then runs it twice more.
fn resumes(line: &str) {
    let line = format!("{line} --format json");
    let unbroken = run(&line);
    let truth = unbroken.json(0);
    assert!(truth.iter().all(|record| record["optimal"] != false), "{line} is not proved");
    let finish = |folder: &Path, threads: u8| {
        let resumed = with_checkpoint(&format!("{line} --threads {threads}"), folder);
        assert_eq!((resumed.code, &*resumed.stderr), (Some(0), ""), "{line}");
        assert_eq!(resumed.stdout, unbroken.stdout, "{line}");
    };

    let folder = tempdir().unwrap();
    for turn in 0..7 {
        let (seconds, threads) = (FIRST_SECONDS * GROWTH.powi(turn), 1 + turn % 3);
        let limited = format!("{line} --time-limit {seconds:.5} --threads {threads}");
        let stopped = with_checkpoint(&limited, folder.path());
        assert!(matches!(stopped.code, Some(0 | 3)), "{limited}: {}", stopped.stderr);
        check_bounds(&line, &stopped.stdout, &truth);
        if stopped.code == Some(0) {
            break;
        }
    }
    finish(folder.path(), 2);

    let folder = tempdir().unwrap();
    finish(folder.path(), 3);
    let finished = files(folder.path());
    assert!(finished.len() > 2, "{line} saved no work");
    finish(folder.path(), 1);
    assert!(files(folder.path()) == finished, "{line} did finished work again");
}

macro_rules! suite {
    ($($name:ident: $line:literal,)*) => {
        $(#[test] fn $name() { resumes($line); })*
    };
}

suite! {
    lengths: "find 65131 196591 65131 196589 --exact",
    star_chains: "find 12509 13207 --star --exact",
    bahig_kotb: "find 1087 1903 --engine bahig-kotb --exact",
    dear_squarings: "find 3005 3020 3008 --square-cost 2 --exact",
    cheap_squarings: "find 1901 1903 1915 --square-cost 0.8 --exact",
    direct_search: "find 3020 3008 3016 --square-cost 2 --engine search --exact",
    depths: "find 1277 1279 1403 --max-depth 11 --exact",
    costs_and_depths: "find 1277 1279 --max-depth 12 --mul-cost 2 --exact",
    frontiers: "find 1277 1279 --frontier --exact",
    wide_costs: "find 213613 213615 --square-cost 0.8 --exact",
    wide_depths: "find 42063 42067 --max-depth 16 --exact",
    moduli: "find 3005 3020 --modulo 4098 --square-cost 0.8 --exact",
    frontiers_of_moduli: "find 3005 --modulo 4098 --frontier --exact",
    sequences: "sequence 91 173 311 --square-cost 0.5 --exact",
    frontiers_of_sequences: "sequence 91 173 311 --frontier --exact",
    counts: "count 12509 12510 1903",
    counts_of_star_chains: "count 12509 1903 --star",
    tables: "table 1..3000 2000..5000 300000..300040",
    add_sub: "find 12509 13207 --ops add-sub --exact",
    add_sub_tables: "table 1..500 400..700 9001 --ops add-sub",
    add_mul: "find 12509 13207 --ops add-mul --exact",
    add_mul_counts: "count 1903 1907 --ops add-mul",
    add_mul_tables: "table 1..500 400..700 90001 --ops add-mul",
    lucas: "find 432199 16777213 --ops lucas --square-cost 0.8 --exact",
    lucas_tables: "table 1..8000 9000001 --ops lucas",
    lucas_primes: "table 1..40000 --ops lucas --primes",
    lucas_sequences: "sequence 43 101 127 211 --ops lucas --max-depth 9 --exact",
}
