//! The table engine, against published values and against single searches.

mod all_support;

use std::ops::RangeInclusive;
use std::time::Duration;

use all_support::{on_threads, published};
use minchain_core::{LengthTable, Limits, Stop};
use minchain_search::SearchError;
use minchain_search::graph::Solver;
use minchain_search::table::lengths;
use sha2::{Digest, Sha256};

fn table(range: RangeInclusive<u64>) -> LengthTable {
    let table = lengths(range.clone(), &Limits::default()).unwrap();
    assert_eq!(table.stop(), Stop::Proved);
    assert!(table.iter().map(|(n, _)| n).eq(range));
    table
}

#[test]
fn matches_the_published_digest_and_counts() {
    let table = on_threads(3, || table(1..=1 << 16));
    let mut digest = Sha256::new();
    table.iter().for_each(|(n, length)| digest.update(format!("{n} {}\n", length.unwrap())));
    let digests = include_str!("published/lengths_sha256.csv");
    assert!(digests.lines().nth(1).unwrap().ends_with(&format!(",{:x}", digest.finalize())));

    let with_length = |r: u64| table.iter().filter(move |&(_, length)| length == Some(r as u8));
    for row in &published("least_and_count_by_length.csv")[..=21] {
        assert_eq!(with_length(row[0]).next().unwrap().0, row[1]);
        assert!(row[0] > 16 || with_length(row[0]).count() as u64 == row[2]);
    }
    for row in published("small_step_distribution.csv").iter().filter(|row| row[0] < 16) {
        let of_width = with_length(row[0] + row[1]).filter(|(n, _)| n.ilog2() as u64 == row[0]);
        assert_eq!(of_width.count() as u64, row[2], "{row:?}");
    }
}

/// Such a range knows no factors, so its walk takes the graphs with cut vertices too.
#[test]
fn a_range_that_starts_high_equals_a_part_of_the_whole() {
    let whole = table(1..=1 << 16);
    let tiny = (1..40).flat_map(|first| (first..40).map(move |last| first..=last));
    for range in tiny.chain([33_000..=65_536, 12_000..=13_000, 500..=9000, 65_131..=65_131]) {
        assert!(table(range.clone()).iter().all(|(n, l)| l == whole.get(n)), "{range:?}");
    }
}

#[test]
fn narrow_ranges_of_large_numbers_equal_single_searches() {
    let solver = Solver::new();
    for first in [1 << 22, 1 << 40, (1 << 63) + (1 << 62)] {
        for (n, length) in table(first..=first + 6).iter() {
            let solution = solver.solve(n, None, &Limits::default()).unwrap();
            assert_eq!(length, Some(solution.chain().length() as u8), "{n}");
        }
    }
}

#[test]
fn a_window_equals_single_searches() {
    let solver = Solver::new();
    // A pool of its own keeps the tests with time limits from waiting for it.
    on_threads(2, || {
        for (n, length) in table(50_000_000..=50_000_063).iter().step_by(2) {
            let solution = solver.solve(n, None, &Limits::default()).unwrap();
            assert_eq!(length, Some(solution.chain().length() as u8), "{n}");
        }
    });
}

#[test]
fn a_stopped_table_holds_only_proved_lengths() {
    let limits = || Limits::default().with_time_limit(Duration::from_millis(100));
    let (stopped, whole) = (lengths(1..=1 << 25, &limits()).unwrap(), table(1..=1 << 16));
    assert_eq!((stopped.stop(), stopped.get(25_450_463)), (Stop::TimeLimit, None));
    assert!(whole.iter().all(|(n, length)| stopped.get(n).is_none() || stopped.get(n) == length));
    let top = lengths(u64::MAX - 1000..=u64::MAX, &limits()).unwrap();
    assert_eq!((top.stop(), top.get(u64::MAX)), (Stop::TimeLimit, None));
    // Neither engine writes two gigabytes of unknown lengths after its limit.
    for engine in [lengths, minchain_search::subtraction::lengths] {
        let huge = engine(1..=1 << 31, &limits()).unwrap();
        assert_eq!((huge.stop(), huge.get(2), huge.get(1 << 31)), (Stop::TimeLimit, Some(1), None));
        assert!(huge.lengths().len() < 1 << 28);
    }
}

#[test]
fn refuses_zero_and_huge_ranges() {
    assert_eq!(lengths(0..=5, &Limits::default()), Err(SearchError::Zero));
    let huge = lengths(1..=u64::MAX, &Limits::default());
    assert!(matches!(huge, Err(SearchError::TableTooLarge { .. })));
}
