//! The results that others have published.

#![allow(deprecated, reason = "the frontier is released, so it is still tested")]

use minchain_core::{BigUint, Costs, Limits};
use minchain_sequence::{Options, SequenceError, frontier, solve};

fn rows(file: &str) -> Vec<csv::StringRecord> {
    let path = format!("{}/../../datasets/published/{file}", env!("CARGO_MANIFEST_DIR"));
    csv::Reader::from_path(path).unwrap().records().map(Result::unwrap).collect()
}

fn targets(list: &str) -> Vec<BigUint> {
    list.split(' ').map(|target| target.parse().unwrap()).collect()
}

#[test]
fn optimal_costs_are_proved() {
    for row in rows("sequences_optimal.csv") {
        let costs = Costs::new(row[1].parse().unwrap(), row[2].parse().unwrap()).unwrap();
        let options = Options::new().costs(costs).max_depth(row[3].parse().ok());
        match solve(&targets(&row[0]), &options, &Limits::default()) {
            Ok(solution) => {
                assert_eq!(solution.cost().to_string(), row[4], "{row:?}");
                assert!(solution.is_optimal(), "{row:?}");
                assert!(solution.chain().depth() <= row[3].parse().unwrap_or(usize::MAX));
            }
            Err(error) => {
                assert_eq!(&row[4], "infeasible");
                assert_eq!(error, SequenceError::DepthTooSmall { max_depth: 5, least: 6 });
            }
        }
    }
}

#[test]
fn no_result_is_longer_than_a_published_one() {
    for row in rows("sequences_published.csv") {
        let solution = solve(&targets(&row[0]), &Options::new(), &Limits::default()).unwrap();
        assert!(solution.chain().length() <= row[1].parse().unwrap(), "{row:?}");
    }
}

#[test]
fn a_frontier_crosses_its_plateau() {
    let set = targets("9 10 29 31 33 35 44 46 51");
    let points = frontier(&set, &Options::new(), &Limits::default()).unwrap();
    let lengths: Vec<_> =
        points.iter().map(|p| (p.max_depth, p.solution.chain().length())).collect();
    assert_eq!(lengths, [(6, 17), (7, 15), (8, 14), (9, 14), (10, 13)]);
    assert!(points.iter().all(|point| point.solution.is_optimal()));
}

#[test]
fn the_hardest_single_targets_have_their_published_lengths() {
    for row in rows("least_and_count_by_length.csv").iter().take(16) {
        let solution = solve(&targets(&row[1]), &Options::new(), &Limits::default()).unwrap();
        assert_eq!(solution.lower_bound().to_string(), row[0], "{row:?}");
        assert!(solution.is_optimal());
    }
}
