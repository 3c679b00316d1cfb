//! The graph engine, against a plain search and against published lengths.

mod all_support;

use std::time::Duration;

use all_support::{on_threads, published};
use minchain_core::{CancelToken, Chain, Limits, Ops, Solution, Stop};
use minchain_search::SearchError;
use minchain_search::graph::{Rule, Solver};
use proptest::prelude::*;
use sha2::{Digest, Sha256};

fn solve(solver: &Solver, n: u64) -> Solution {
    let solution = solver.solve(n, None, &Limits::default()).unwrap();
    assert!(solution.is_optimal());
    assert_eq!(solution.chain().target(), &n.into());
    solution
}

fn length(solver: &Solver, n: u64) -> u64 {
    solve(solver, n).chain().length() as u64
}

/// l(n) for n up to `last`, from every ascending chain of up to `steps` steps.
fn plain_lengths(last: u64, steps: usize) -> Vec<Option<u64>> {
    fn extend(chain: &mut Vec<u64>, steps: usize, lengths: &mut [Option<u64>]) {
        let (top, length) = (*chain.last().unwrap(), chain.len() as u64 - 1);
        lengths[top as usize] = Some(lengths[top as usize].map_or(length, |l| l.min(length)));
        if chain.len() > steps {
            return;
        }
        let mut sums: Vec<u64> =
            chain.iter().flat_map(|a| chain.iter().map(move |b| a + b)).collect();
        sums.retain(|&sum| top < sum && sum < lengths.len() as u64);
        sums.sort_unstable();
        sums.dedup();
        for sum in sums {
            chain.push(sum);
            extend(chain, steps, lengths);
            chain.pop();
        }
    }
    let mut lengths = vec![None; last as usize + 1];
    extend(&mut vec![1], steps, &mut lengths);
    lengths
}

#[test]
fn equals_a_plain_search_with_each_rule_on_and_off() {
    let plain = plain_lengths(1024, 10);
    let bare = Rule::ALL.iter().copied().fold(Solver::new(), Solver::without);
    let without_one = Rule::ALL.iter().map(|&rule| Solver::new().without(rule));
    for solver in without_one.chain([Solver::new(), bare]) {
        for n in 1..=300 {
            // What no chain of 10 steps reaches needs 11, below c(12) = 379.
            assert_eq!(length(&solver, n), plain[n as usize].unwrap_or(11), "{n}, {solver:?}");
        }
    }
}

/// The filter's rules come into play only once a solver has worked enough to build its tables.
#[test]
fn each_rule_cuts_and_changes_no_length() {
    let targets = || (0..150).map(|i| 45_001 + 137 * i).chain([65_131, 110_591, 196_591, 685_951]);
    let solver = Solver::new();
    let solutions: Vec<Solution> = targets().map(|n| solve(&solver, n)).collect();
    for &rule in Rule::ALL {
        let cuts = |solution: &Solution| solution.stats().get(rule.name()).unwrap();
        assert!(solutions.iter().any(|solution| cuts(solution) > 0), "{rule:?} never cut");
        let without = Solver::new().without(rule);
        // Without a bound on its reach, the walk is too slow for these targets.
        let count = if rule == Rule::Reach { 0 } else { 150 };
        for (n, expected) in targets().zip(&solutions).take(count) {
            let solution = solve(&without, n);
            assert_eq!(solution.chain().length(), expected.chain().length(), "{n}, {rule:?}");
            assert_eq!(cuts(&solution), 0);
        }
    }
}

/// Without tables, the work depends on the walk's rules alone. Only refutations are counted, since a
/// walk that finds a chain ends sooner or later by luck.
#[test]
fn each_rule_of_the_walk_saves_states() {
    let plain = || Solver::new().without(Rule::Completion).without(Rule::TwoWeights);
    let targets = (1000..1400).chain([765, 2295, 4095, 6885]);
    let shortest: Vec<_> = targets.map(|n| (n, solve(&Solver::new(), n).chain().clone())).collect();
    let total = |solver: &Solver, counter: &str| -> u64 {
        let refutations = shortest
            .iter()
            .map(|(n, chain)| solver.solve(*n, Some(chain.clone()), &Limits::default()));
        refutations.map(|solution| solution.unwrap().stats().get(counter).unwrap()).sum()
    };
    let nodes = total(&plain(), "nodes");
    for rule in
        [Rule::SingleRepeat, Rule::RepeatOnce, Rule::PairOnce, Rule::EarlyAdd, Rule::FactorOrder]
    {
        assert!(total(&plain().without(rule), "nodes") > nodes, "{rule:?} saves nothing");
        assert!(total(&plain(), rule.name()) > 0, "{rule:?} never cut");
    }
}

#[test]
fn matches_the_published_digest_of_the_first_lengths() {
    let solver = Solver::new();
    let lengths: Vec<u64> = (1..=4096).map(|n| length(&solver, n)).collect();
    let table = minchain_search::table::lengths(1..=1 << 16, &Limits::default()).unwrap();
    let mut digest = Sha256::new();
    for (n, from_table) in table.iter() {
        let length = lengths.get(n as usize - 1).copied().or(from_table.map(u64::from)).unwrap();
        digest.update(format!("{n} {length}\n"));
    }
    let published = include_str!("published/lengths_sha256.csv");
    assert!(published.lines().nth(1).unwrap().ends_with(&format!(",{:x}", digest.finalize())));
}

#[test]
fn matches_published_lengths() {
    let solver = Solver::new();
    assert_eq!([191, 382, 12_509].map(|n| length(&solver, n)), [11, 11, 17]);
    for row in published("lengths_large.csv").iter().filter(|row| row[1] <= 21) {
        assert_eq!(length(&solver, row[0]), row[2], "{}", row[0]);
    }
    for row in &published("lengths_mersenne.csv")[..20] {
        assert_eq!(length(&solver, row[1]), row[2], "{}", row[1]);
    }
}

#[test]
fn gives_one_chain_for_any_threads_and_any_tables() {
    let used = Solver::new();
    for n in [110_591, 196_591, 10_370_421, 14_106_899] {
        let chain = on_threads(1, || solve(&Solver::new(), n)).chain().clone();
        assert_eq!(on_threads(3, || solve(&Solver::new(), n)).chain(), &chain);
        assert_eq!(on_threads(2, || solve(&used, n)).chain(), &chain);
        assert_eq!(length(&Solver::new().with_split_level(6), n), chain.length() as u64);
    }
}

/// Knuth (TAOCP 4.6.3, Theorem C): four one bits take two small steps only if their gaps match.
#[test]
fn is_exact_up_to_2_to_the_64() {
    let solver = Solver::new();
    let with_bits = |bits: [u32; 4]| bits.iter().map(|bit| 1u64 << bit).sum();
    assert_eq!(length(&solver, 1 << 63), 63);
    assert_eq!(length(&solver, with_bits([63, 62, 61, 60])), 65);
    assert_eq!(length(&solver, with_bits([63, 50, 13, 0])), 65);
    assert_eq!(length(&solver, with_bits([63, 49, 13, 0])), 65);
    assert_eq!(length(&solver, with_bits([63, 40, 13, 0])), 66);
    assert_eq!(length(&solver, with_bits([63, 62, 20, 3])), 66);
}

#[test]
fn a_stopped_search_claims_only_what_it_proved() {
    let timed = Limits::default().with_time_limit(Duration::from_millis(200));
    let token = CancelToken::default();
    token.cancel();
    let cancelled = Limits::default().with_cancel(token);
    for (limits, stop) in [(timed, Stop::TimeLimit), (cancelled, Stop::Interrupted)] {
        let solution = Solver::new().solve(u64::MAX - 58, None, &limits).unwrap();
        assert_eq!((solution.stop(), solution.is_optimal()), (stop, false));
    }
}

#[test]
fn takes_a_known_chain_only_if_it_fits() {
    let (solver, limits) = (Solver::new(), Limits::default());
    let known = Chain::from_values([1u64, 2, 4, 5, 10, 15], Ops::Add).unwrap();
    assert_eq!(solver.solve(15, Some(known.clone()), &limits).unwrap().chain(), &known);
    let wrong = solver.solve(16, Some(known), &limits);
    assert!(matches!(wrong, Err(SearchError::WrongKnownChain { target: 16, .. })));
    assert_eq!(solver.solve(0, None, &limits).unwrap_err(), SearchError::Zero);
}

#[test]
fn narrow_passes_shorten_a_chain_within_their_effort() {
    let (n, limits) = (14_106_899, Limits::default());
    let window = minchain_bounds::window_chain(&n.into()).unwrap();
    let shorten =
        |solver: &Solver, effort| solver.shorten(window.clone(), effort, &limits).unwrap();
    let used = Solver::new();
    assert_eq!((length(&used, n), shorten(&used, None).length()), (28, 28));
    assert_eq!(shorten(&used, Some(0)), window);
    let bounded = shorten(&used, Some(1_000_000));
    assert_eq!((bounded.length(), bounded.target()), (28, &n.into()));
    assert_eq!(on_threads(3, || shorten(&Solver::new(), Some(1_000_000))), bounded);
}

#[test]
fn narrow_passes_take_a_chain_that_is_far_too_long() {
    for n in 2..200 {
        let counting = Chain::from_values(1..=n, Ops::Add).unwrap();
        let short = Solver::new().shorten(counting, None, &Limits::default()).unwrap();
        assert_eq!(short.length() as u64, length(&Solver::new(), n), "{n}");
    }
}

#[test]
fn a_search_below_a_length_ends_there() {
    let below = |steps| Solver::new().solve_below(12_509, None, steps, &Limits::default()).unwrap();
    assert_eq!((below(17).lower_weight(), below(17).stop()), (17, Stop::Effort));
    assert_eq!((below(18).chain().length(), below(18).stop()), (17, Stop::Proved));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// A rule that is too sharp would miss a chain that is known to exist, at any width.
    #[test]
    fn finds_a_chain_as_short_as_a_planted_one(
        doublings in 5usize..40,
        additions in prop::collection::vec((0usize..40, 0usize..40), 1..5),
    ) {
        let mut chain = vec![1u64];
        for step in 0..doublings {
            chain.push(2 * chain[chain.len() - 1]);
            for (_, operand) in additions.iter().filter(|(at, _)| at % doublings == step) {
                chain.push(chain[chain.len() - 1] + chain[operand % (chain.len() - 1)]);
            }
        }
        let found = length(&Solver::new(), chain[chain.len() - 1]);
        prop_assert!(found < chain.len() as u64);
    }
}
