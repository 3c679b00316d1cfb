//! The promises of the search under costs and depth. Its rules are tested beside them.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use minchain_core::round::{Report, Round, Scheduler};
use minchain_core::{Chain, Costs, Limits, Ops, Solution, Stop};
use minchain_search::SearchError;
use minchain_search::graph::Solver;
use minchain_search::priced::{Options, solve};

fn priced(mul: u64, square: u64) -> Options {
    Options::new().costs(Costs::new(mul.into(), square.into()).unwrap())
}

fn solved(target: u64, options: &Options) -> Solution {
    solve(&Solver::new(), target, options, &Limits::default()).unwrap()
}

#[test]
fn bad_requests_are_refused() {
    let refusal = |target, options| solve(&Solver::new(), target, &options, &Limits::default());
    assert_eq!(refusal(0, Options::new()), Err(SearchError::Zero));
    let too_small = SearchError::DepthTooSmall { max_depth: 4, least: 5 };
    assert_eq!(refusal(17, Options::new().max_depth(4)), Err(too_small));
    let known = Options::new().known(Chain::from_values([1u8, 2, 4], Ops::Add).unwrap());
    assert_eq!(refusal(3, known), Err(SearchError::WrongKnownChain { target: 3 }));
}

/// At depth k, 2^k − 1 wastes only 1, so each step but the doublings adds the next power of two.
#[test]
fn the_densest_targets_take_the_binary_method_at_their_least_depth() {
    for bits in [2, 11, 12, 20, 64] {
        let options = priced(5, 4).max_depth(bits).min_length(1);
        let solution = solved(u64::MAX >> (64 - bits), &options);
        assert_eq!((solution.chain().length(), solution.stop()), (2 * bits - 2, Stop::Proved));
    }
}

#[test]
fn the_edges_of_a_word_and_of_the_prices_are_met() {
    let finest = 999_999_999_999;
    for (mul, square) in [(1, 1), (5, 4), (finest, 1), (finest, finest - 1), (1, finest)] {
        for target in [1, 2, 1 << 63, (1 << 63) + 9, u64::MAX] {
            for max_depth in [None, Some(64), Some(100), Some(usize::MAX)] {
                let options = priced(mul, square).max_depth(max_depth).max_work(5_000);
                let solution = solved(target, &options);
                assert!(solution.chain().depth() <= max_depth.unwrap_or(usize::MAX));
                assert!(solution.is_optimal() || target == u64::MAX || square > mul);
            }
        }
    }
}

#[test]
fn a_cheapest_chain_need_not_be_a_shortest_one() {
    let lengths = [(50, 1), (1, 3)].map(|(mul, square)| {
        let longer = |&target: &u64| {
            let shortest = solved(target, &Options::new()).chain().length();
            solved(target, &priced(mul, square)).chain().length() > shortest
        };
        (2..3000).any(|target| longer(&target))
    });
    assert_eq!(lengths, [true, true]);
}

#[test]
fn ties_go_to_the_lesser_depth() {
    for target in (1001..1400).step_by(14) {
        let best = solved(target, &priced(5, 4));
        let tighter = priced(5, 4).max_depth(best.chain().depth() - 1);
        let shallower = solve(&Solver::new(), target, &tighter, &Limits::default());
        assert!(shallower.is_err() || shallower.unwrap().cost() > best.cost(), "{target}");
    }
}

#[test]
fn a_cutoff_ends_the_search_at_its_bound() {
    let weight = solved(12_509, &priced(5, 4)).lower_weight();
    let refuted = solved(12_509, &priced(5, 4).below(weight));
    assert_eq!(refuted.lower_weight(), weight);
    assert_eq!(solved(12_509, &priced(5, 4).below(1)).stats().get("nodes"), Some(0));
    assert!(solved(12_509, &priced(5, 4).below(weight + 1)).is_optimal());
}

#[test]
fn a_stopped_search_still_answers() {
    let (target, options) = (0xdead_beef_dead_beef, priced(5, 4).max_depth(65));
    for options in [options.clone(), options.min_length(70)] {
        let limits = Limits::default().with_time_limit(Duration::from_millis(50));
        let solution = solve(&Solver::new(), target, &options, &limits).unwrap();
        assert_eq!((solution.stop(), solution.chain().depth() <= 65), (Stop::TimeLimit, true));
    }
}

#[test]
fn the_work_stays_within_its_limit_at_any_price() {
    const WORK: u64 = 30_000;
    for (mul, square) in [(1, 1), (5, 4), (1_000_000, 1), (1, 2), (1, 1_000_000)] {
        for (target, depth) in [(0xdead_beef, 32), (0xdead_beef_dead_beef, 65)] {
            for depth in [None, Some(depth)] {
                let options = priced(mul, square).max_depth(depth).max_work(WORK);
                let solution = solve(&Solver::new(), target, &options, &Limits::default()).unwrap();
                let work = solution.stats().get("work").unwrap();
                assert!((WORK..3 * WORK).contains(&work), "{work} for {target}, {options:?}");
                assert_eq!(solution.stop(), Stop::Effort);
            }
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads_or_the_tables() {
    let graph = Solver::new();
    let requests = [
        (786_431, priced(5, 4)),
        (42_063, Options::new().max_depth(16)),
        (1_501, priced(2, 3)),
        (13_613_886, priced(5, 4).max_work(100_000)),
    ];
    for (target, options) in requests {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&graph, target, &options, &Limits::default()).unwrap())
        });
        assert_eq!((one.chain(), one.lower_weight()), (three.chain(), three.lower_weight()));
    }
}

/// Runs units from the right, and notes each round's size and its leftmost unit with a chain.
#[derive(Default)]
struct Backwards(Mutex<Vec<(usize, Option<usize>)>>);

impl Scheduler for Backwards {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let mut report = Report::new(round.units());
        for unit in (0..round.units()).rev() {
            report.insert(unit, round.run(unit, &limits.for_side_search()).unwrap());
        }
        let leftmost =
            report.finished().find(|(_, outcome)| outcome.decisive).map(|(unit, _)| unit);
        self.0.lock().unwrap().push((round.units(), leftmost));
        report
    }
}

/// Stored outcomes name their units by number. If this fails, raise `CUT`.
#[test]
fn the_cut_is_that_of_its_version() {
    let scheduler = Arc::new(Backwards::default());
    let limits = Limits::default().with_scheduler(scheduler.clone());
    for (target, options) in [(37_770, priced(1, 1).max_depth(16)), (56_053, priced(5, 4))] {
        let options = options.min_length(18);
        let solution = solve(&Solver::new(), target, &options, &limits).unwrap();
        assert_eq!(solution.chain(), solved(target, &options).chain());
    }
    assert_eq!(*scheduler.0.lock().unwrap(), [(153, Some(30)), (129, Some(27)), (131, None)]);
}
