//! One more setting never gives a worse chain. The targets are seeded, from 8 to 128 bits.
//!
//! Wide targets take seconds each, and a depth limit ten times that, so most are in an ignored test.

use std::collections::BTreeSet;
use std::time::Duration;

use minchain::{BigUint, Chain, Limits, Ops, Request, Solution};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::costs;

const OPS: [Ops; 2] = [Ops::Add, Ops::AddSub];

/// A random target of each width.
fn targets(seed: u64, widths: &[u32]) -> Vec<u128> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    widths.iter().map(|bits| (rng.random::<u128>() | 1 << 127) >> (128 - bits)).collect()
}

fn least_depth(target: u128) -> usize {
    128 - (target - 1).leading_zeros() as usize
}

fn find(request: &Request, target: u128) -> Solution {
    request.find(target, &Limits::default()).unwrap()
}

fn check_costs(request: &Request, target: u128, squares: &[&str]) {
    let plain = find(request, target);
    for costs in squares.iter().map(|square| costs("1", square)) {
        let priced = find(&request.clone().costs(costs), target);
        assert!(priced.cost() <= costs.of(plain.chain()), "{target}, {}", request.identity());
    }
}

/// `answer` gives the solution within a depth limit.
fn check_depths(least: usize, count: usize, answer: impl Fn(usize) -> Solution) {
    let solutions: Vec<_> = (least..least + count).map(answer).collect();
    for (limit, solution) in (least..).zip(&solutions) {
        let context = format!("{:?} at depth {limit}", solution.targets());
        assert!(solution.chain().depth() <= limit, "{context}");
        for other in solutions.iter().filter(|other| other.chain().depth() <= limit) {
            assert!(solution.cost() <= other.cost(), "{context}");
        }
    }
}

fn check_limits(request: &Request, target: u128, count: usize) {
    check_depths(least_depth(target), count, |limit| {
        find(&request.clone().max_depth(limit), target)
    });
}

fn check_union(request: &Request, set: &[u128]) {
    let own = set.iter().flat_map(|&target| find(request, target).chain().values().to_vec());
    let values: BTreeSet<BigUint> = own.collect();
    let sequence = request.sequence(set.iter().copied(), &Limits::default()).unwrap();
    // Read as values, a chain squares wherever it can. Under a depth limit it may not.
    let union = Chain::from_values(values, Ops::Add).unwrap();
    assert!(sequence.cost() <= sequence.costs().of(&union), "{set:?}, {}", request.identity());
}

fn check_timed_frontier(request: &Request, set: &[u128], milliseconds: u64) {
    let request = request.clone().time_limit(Duration::from_millis(milliseconds));
    let rows = request.frontier(set.iter().copied(), &Limits::default()).unwrap();
    let (least, last) = (least_depth(*set.iter().max().unwrap()), &rows[rows.len() - 1]);
    // The list ends only where its best chain does.
    assert_eq!(last.solution.chain().depth(), last.max_depth);
    assert!(rows.len() > (last.max_depth - least).min(16), "{set:?}");
    for (limit, row) in (least..).zip(&rows).take(17) {
        let solution = &row.solution;
        assert_eq!((row.max_depth, solution.max_depth()), (limit, Some(limit)));
        assert!(solution.chain().depth() <= limit);
        assert_eq!(solution.is_optimal(), solution.lower_bound() == solution.cost());
    }
    assert!(rows.is_sorted_by(|a, b| a.solution.cost() >= b.solution.cost()), "{set:?}");
}

#[test]
fn costs_never_give_a_dearer_chain_than_the_plain_one() {
    for request in OPS.map(|ops| Request::new().ops(ops)) {
        for target in targets(1, &[8, 11, 14, 18]) {
            check_costs(
                &request,
                target,
                if target < 1 << 11 { &["0.8", "1.5"] } else { &["0.8"] },
            );
        }
        let target = targets(3, &[14])[0];
        check_costs(&request.max_depth(least_depth(target) + 1), target, &["0.5"]);
    }
    check_costs(&Request::new().ops(Ops::AddSub), targets(2, &[128])[0], &["0.8"]);
    assert!(find(&Request::new().costs(costs("5", "4")), 13_613_886).cost() <= 119.into());
}

#[test]
fn a_depth_limit_gets_the_best_chain_that_any_limit_finds_within_it() {
    for request in OPS.map(|ops| Request::new().ops(ops)) {
        for target in targets(4, &[8, 11, 16]) {
            check_limits(&request, target, 5);
        }
        check_limits(&request.costs(costs("1", "0.8")), targets(5, &[15])[0], 4);
    }
    check_limits(&Request::new().ops(Ops::AddSub), targets(6, &[22])[0], 4);
    assert!(find(&Request::new().max_depth(20), 786_431).chain().length() <= 27);

    let set = targets(7, &[5, 6, 7]);
    check_depths(7, 4, |limit| {
        Request::new().max_depth(limit).sequence(set.clone(), &Limits::default()).unwrap()
    });
}

#[test]
fn a_sequence_is_no_dearer_than_the_union_of_own_chains() {
    for widths in [&[8, 8, 8][..], &[6, 14]] {
        check_union(&Request::new(), &targets(8, widths));
    }
    check_union(&Request::new().costs(costs("1", "0.8")), &targets(9, &[6, 12]));
    // The search for sequences knows nothing of runs.
    let run = (1 << 16) - 1;
    check_union(&Request::new(), &[3, 7, run, run << 1, run << 2, run << 3]);
}

#[test]
fn a_frontier_under_a_time_limit_has_each_of_its_first_depths() {
    for milliseconds in [0, 150] {
        for target in targets(10, &[8, 21, 64, 128]) {
            check_timed_frontier(&Request::new(), &[target], milliseconds);
        }
        check_timed_frontier(&Request::new().exact(true), &[1_572_863], milliseconds);
        check_timed_frontier(&Request::new(), &targets(11, &[20, 40, 100]), milliseconds);
    }
}

#[test]
fn ties_go_to_the_lesser_depth() {
    let solution = Request::new().sequence([23u8, 41, 67], &Limits::default()).unwrap();
    assert_eq!((solution.is_optimal(), solution.chain().depth()), (true, 7));
}

#[test]
fn the_chain_does_not_depend_on_the_threads() {
    let request = Request::new().costs(costs("1", "0.8"));
    let answers = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let chains = [request.clone().max_depth(19), request.clone().modulo(1u32 << 18)]
            .map(|request| pool.install(|| find(&request, 196_591)));
        chains.map(|solution| (solution.chain().clone(), solution.lower_weight()))
    };
    assert_eq!(answers(1), answers(3));
}

#[test]
#[ignore = "it takes a minute"]
fn the_properties_hold_for_wide_targets() {
    for target in targets(12, &[25, 128]) {
        for request in OPS.map(|ops| Request::new().ops(ops).effort(3)) {
            check_costs(&request, target, &["0.8"]);
            check_limits(&request, target, 2);
        }
        check_union(&Request::new().effort(3), &[target, target >> 7, 3001]);
    }
}
