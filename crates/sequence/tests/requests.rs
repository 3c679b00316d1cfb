//! The promises of the public interface, on seeded and on awkward requests.

#![allow(deprecated, reason = "the frontier is released, so it is still tested")]

use std::time::Duration;

use minchain_core::{BigUint, CancelToken, Chain, Costs, Limits, Ops, Stop};
use minchain_sequence::{Effort, Options, SequenceError, flatten, frontier, least_depth, solve};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn numbers(list: &[u64]) -> Vec<BigUint> {
    list.iter().map(|&number| number.into()).collect()
}

fn random_set(count: usize, bits: usize, rng: &mut ChaCha8Rng) -> Vec<BigUint> {
    let mut number = || BigUint::new((0..bits.div_ceil(32)).map(|_| rng.random()).collect());
    (0..count)
        .map(|_| number() >> (bits.next_multiple_of(32) - bits) | BigUint::from(1u8))
        .collect()
}

#[test]
fn targets_may_repeat_and_include_one() {
    let solution =
        solve(&numbers(&[11, 1, 3, 11, 7]), &Options::new(), &Limits::default()).unwrap();
    assert_eq!(solution.targets(), numbers(&[1, 3, 7, 11]));
    assert_eq!(solution.chain().length(), 5);
    let points =
        frontier(&numbers(&[1]), &Options::new().max_depth(0), &Limits::default()).unwrap();
    assert_eq!(
        (points.len(), points[0].max_depth, points[0].solution.stop()),
        (1, 0, Stop::Proved)
    );
}

#[test]
fn bad_requests_are_refused() {
    let refusal =
        |targets: &[BigUint], options| solve(targets, &options, &Limits::default()).unwrap_err();
    let power = |exponent: u32| [BigUint::from(1u8) << exponent];
    assert_eq!(refusal(&[], Options::new()), SequenceError::NoTargets);
    assert_eq!(refusal(&numbers(&[5, 0]), Options::new()), SequenceError::ZeroTarget);
    assert_eq!(
        refusal(&power(16_384), Options::new()),
        SequenceError::TargetTooLarge { bits: 16_385 }
    );
    let exact = Options::new().effort(Effort::Exact);
    assert_eq!(refusal(&power(64), exact.clone()), SequenceError::TooLargeForExact { bits: 65 });
    let timed = Limits::default().with_time_limit(Duration::from_secs(600));
    assert_eq!(
        frontier(&power(64), &exact, &timed),
        Err(SequenceError::TooLargeForExact { bits: 65 })
    );
    let known = Options::new().known(Chain::from_values([1u8, 2, 4], Ops::Add).unwrap());
    assert!(matches!(refusal(&numbers(&[3]), known), SequenceError::BadKnownChain(_)));
}

#[test]
fn every_feasible_depth_is_met_at_any_size() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let ones = |bits: u32| vec![(BigUint::from(1u8) << bits) - 1u8];
    let sizes = [(3, 20), (50, 64), (1, 64), (1, 65), (2_000, 24), (4, 300), (1, 2_048)];
    let sets = sizes.map(|(count, bits)| random_set(count, bits, &mut rng));
    for targets in sets.into_iter().chain([ones(64), ones(200)]) {
        for (spare, (mul, square)) in [(0, (1, 1)), (1, (5, 4)), (9, (1, 3))] {
            let max_depth = least_depth(&targets) + spare;
            let costs = Costs::new(mul.into(), square.into()).unwrap();
            let options = Options::new().effort(Effort::Quick).costs(costs).max_depth(max_depth);
            assert!(
                solve(&targets, &options, &Limits::default()).unwrap().chain().depth() <= max_depth
            );
        }
    }
}

#[test]
fn large_sets_get_far_shorter_chains_than_the_binary_method_gives() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for (count, bits, most) in [(50, 64, 900), (2, 16_384, 21_000)] {
        let options = Options::new().effort(Effort::Quick);
        let solution =
            solve(&random_set(count, bits, &mut rng), &options, &Limits::default()).unwrap();
        assert!(solution.chain().length() <= most, "{}", solution.chain().length());
        assert_eq!(solution.stop(), Stop::Effort);
    }
}

#[test]
fn a_known_chain_and_a_known_bound_are_used() {
    // Out of order, with a repeat and with steps that nothing needs.
    let values = [1u16, 2, 4, 3, 4, 7, 11, 22, 44, 88, 176, 352, 183, 187, 191];
    let lean = [1u16, 2, 3, 4, 7, 11, 22, 44, 88, 92, 184, 191];
    for (values, most) in [(&values[..], 12), (&lean[..], 11)] {
        let known = Chain::from_values(values.iter().copied(), Ops::Add).unwrap();
        let options = Options::new().known(known).min_length(11);
        let solution =
            solve(&numbers(&[191]), &options, &Limits::default().with_time_limit(Duration::ZERO))
                .unwrap();
        assert!(solution.chain().length() <= most);
        assert_eq!(solution.lower_weight(), 11);
    }
}

#[test]
fn a_stopped_search_still_answers() {
    let targets = random_set(3, 60, &mut ChaCha8Rng::seed_from_u64(0));
    let token = CancelToken::default();
    token.cancel();
    let cancelled = Limits::default().with_cancel(token);
    assert_eq!(solve(&targets, &Options::new(), &cancelled).unwrap().stop(), Stop::Interrupted);
    for effort in [Effort::Anytime, Effort::Exact] {
        let limits = Limits::default().with_time_limit(Duration::from_millis(200));
        let points = frontier(&targets, &Options::new().effort(effort), &limits).unwrap();
        assert_eq!(points[0].max_depth, least_depth(&targets));
        assert!(points.is_sorted_by(
            |a, b| a.max_depth < b.max_depth && a.solution.cost() >= b.solution.cost()
        ));
        assert!(points.iter().all(|point| point.solution.stop() == Stop::TimeLimit));
        assert!(points.iter().all(|point| point.solution.chain().depth() <= point.max_depth));
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for (case, effort) in [Effort::Exact, Effort::Standard, Effort::Exact].into_iter().enumerate() {
        let targets: Vec<BigUint> = (0..4).map(|_| rng.random_range(256..500u32).into()).collect();
        let costs = Costs::new((1 + case as u64 % 2).into(), 1.into()).unwrap();
        let depth = (case == 2).then(|| least_depth(&targets) + 3);
        let options = Options::new().costs(costs).max_depth(depth).effort(effort);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&targets, &options, &Limits::default()).unwrap())
        });
        assert_eq!(one, three);
    }
}

#[test]
fn ties_go_to_the_lesser_depth() {
    let solution = solve(&numbers(&[23, 41, 67]), &Options::new(), &Limits::default()).unwrap();
    assert_eq!((solution.chain().length(), solution.chain().depth()), (10, 7));
    assert!(solution.is_optimal());
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for square in [1, 2, 3, 2, 1, 2] {
        let options = Options::new().costs(Costs::new(2.into(), square.into()).unwrap());
        let targets = random_set(3, 6, &mut rng);
        let points = frontier(&targets, &options, &Limits::default()).unwrap();
        let solution = solve(&targets, &options, &Limits::default()).unwrap();
        assert_eq!(solution.chain().depth(), points[points.len() - 1].max_depth, "{targets:?}");
    }
}

#[test]
fn large_chains_are_flattened_at_no_cost() {
    let (mut rng, limits) = (ChaCha8Rng::seed_from_u64(1), Limits::default());
    let costs = Costs::new(5.into(), 4.into()).unwrap();
    let mut gain = 0;
    for (count, bits) in [(1, 1), (8, 30), (3, 64), (2, 100)] {
        let targets = random_set(count, bits, &mut rng);
        let quick = solve(&targets, &Options::new().costs(costs).effort(Effort::Quick), &limits);
        let chain = quick.unwrap().chain().clone();
        let flat = flatten(&chain, &targets, costs, &limits).unwrap();
        assert!(costs.of(&flat) <= costs.of(&chain) && flat.depth() <= chain.depth());
        assert!(targets.iter().all(|target| flat.values().contains(target)));
        gain += chain.depth() - flat.depth();
        let refused = flatten(&chain, &[chain.target() + 1u8], costs, &limits);
        assert!(matches!(refused, Err(SequenceError::BadKnownChain(_))));
    }
    assert!(gain > 0);
}

#[test]
fn a_stopped_frontier_of_large_chains_has_only_its_ends() {
    let targets = random_set(12, 1024, &mut ChaCha8Rng::seed_from_u64(2));
    let limits = Limits::default().with_time_limit(Duration::ZERO);
    let points = frontier(&targets, &Options::new().effort(Effort::Anytime), &limits).unwrap();
    assert_eq!((points.len(), points[0].max_depth), (2, 1024));
}
