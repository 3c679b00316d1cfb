//! What every answer promises, whatever the request.

use std::time::Duration;

use minchain_core::{BigUint, CancelToken, Chain, Limits, Ops, Progress, Stop};
use minchain_heuristic::{Effort, HeuristicError, Options, least_depth, search, transposed};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::common::*;

#[test]
fn bad_requests_are_refused() {
    let refusal =
        |target: BigUint, options| search(&target, &options, &Limits::default()).unwrap_err();
    assert_eq!(refusal(BigUint::ZERO, quick()), HeuristicError::ZeroTarget);
    assert_eq!(refusal(power(16_384), quick()), HeuristicError::TargetTooLarge { bits: 16_385 });
    assert_eq!(
        refusal(power(3), quick().with_ops(Ops::AddMul)),
        HeuristicError::UnsupportedOps(Ops::AddMul)
    );
    assert_eq!(
        refusal(17u8.into(), quick().with_max_depth(4)),
        HeuristicError::DepthTooSmall { max_depth: 4, least: 5 }
    );
}

#[test]
fn small_targets_meet_every_request() {
    for target in (1..700u32).map(BigUint::from) {
        for ops in [Ops::Add, Ops::AddSub] {
            for square in ["1", "0.001", "0.8", "1.5", "7"] {
                let options = Options::default().with_ops(ops).with_costs(costs(square));
                solve(&target, options.with_effort(Effort::Quick));
            }
            let depth = least_depth(&target);
            let options = Options::default().with_ops(ops).with_max_depth(depth);
            assert_eq!(solve(&target, options).chain().depth(), depth);
        }
    }
}

#[test]
fn patchwork_targets_meet_every_request() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..120 {
        let target = patchwork(&mut random);
        let slack = [None, Some(0), None, Some(2), Some(20)][case % 5];
        let depth = slack.map(|slack| least_depth(&target) + slack);
        let options = quick()
            .with_ops([Ops::Add, Ops::AddSub, Ops::Add][case % 3])
            .with_costs(costs(["1", "0.8", "1", "3"][case % 4]))
            .with_max_depth(depth);
        let chain = checked(&target, options, &until_first_chain()).chain().clone();
        assert!(depth.is_none_or(|depth| chain.depth() <= depth), "{target:#x}");
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    for target in [0xb5_6e37u32, 0xff_fff1, 0x80_0f0f, 0x2d5b_6e37].map(BigUint::from) {
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&target, Options::default().with_seed(7)))
        });
        assert_eq!(one, five);
    }
}

#[test]
fn a_search_that_is_cut_short_leaves_a_chain() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(2), 16_384);
    let expired = Limits::default().with_time_limit(Duration::ZERO);
    let solution = checked(&target, Options::default(), &expired);
    assert_eq!(solution.stop(), Stop::TimeLimit);
    assert!(solution.chain().length() < minchain_bounds::window_chain(&target).unwrap().length());

    let token = CancelToken::default();
    token.cancel();
    let options = Options::default().with_max_depth(16_384);
    let solution = checked(&(power(16_384) - 1u8), options, &Limits::default().with_cancel(token));
    assert_eq!((solution.stop(), solution.chain().depth()), (Stop::Interrupted, 16_384));
}

#[test]
fn more_time_goes_on_from_the_standard_work() {
    let target = BigUint::from(110_591u32);
    let (token, coolings) = (CancelToken::default(), std::sync::atomic::AtomicU8::new(0));
    let limits =
        Limits::default().with_time_limit(Duration::from_secs(3600)).with_cancel(token.clone());
    let limits = limits.with_progress(move |progress| {
        if matches!(progress, Progress::Units { done, total } if done == total)
            && coolings.fetch_add(1, std::sync::atomic::Ordering::Relaxed) == 2
        {
            token.cancel();
        }
    });
    let options = Options::default().with_effort(Effort::UntilTimeLimit);
    let (longer, standard) =
        (checked(&target, options, &limits), solve(&target, Options::default()));
    assert_eq!((longer.stop(), standard.stop()), (Stop::Interrupted, Stop::Effort));
    assert!(longer.cost() <= standard.cost());
    assert_eq!(solve(&target, options), standard, "without a time limit, it is the standard");
}

#[test]
fn meeting_the_bound_ends_the_search() {
    let endless = Limits::default().with_time_limit(Duration::from_secs(3600));
    let options = Options::default().with_effort(Effort::UntilTimeLimit);
    for target in [power(16_383), power(4000) + 1u8, power(300) * 15u8, power(256) - 1u8] {
        let ops = if target.count_ones() > 4 { Ops::AddSub } else { Ops::Add };
        assert!(checked(&target, options.with_ops(ops), &endless).is_optimal());
    }
}

#[test]
fn costs_steer_the_chain() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let targets = [(); 6].map(|()| random_bits(&mut random, 128));
    for square in ["0.1", "5"] {
        let total = |options| -> u64 {
            targets.iter().map(|target| costs(square).weight(solve(target, options).chain())).sum()
        };
        assert!(total(minimal().with_costs(costs(square))) < total(minimal()), "{square}");
    }
}

#[test]
fn a_little_spare_depth_costs_little() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(4), 256);
    let shallow = solve(&target, quick().with_max_depth(259));
    assert!(shallow.chain().length() < minchain_bounds::window_chain(&target).unwrap().length());
}

#[test]
fn structure_costs_only_a_few_steps() {
    let block = random_bits(&mut ChaCha8Rng::seed_from_u64(5), 80);
    let extra_steps =
        |target: &BigUint| solve(target, quick()).chain().length() as u64 - target.bits();
    let alone = extra_steps(&block);
    let copies = (0..16).map(|copy| &block << (83 * copy)).sum();
    assert!(extra_steps(&copies) <= alone + 6);
    assert!(extra_steps(&(((&block + 1u8) << 512) - 1u8)) <= alone + 12);
    assert!(extra_steps(&((power(900) - 1u8) / 7u8 * 5u8)) <= 13);
}

#[test]
fn transposing_keeps_the_target_and_saves_depth() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(6), 200);
    for ops in [Ops::Add, Ops::AddSub] {
        let chain = solve(&target, minimal().with_ops(ops)).chain().clone();
        let turned = transposed(&chain).unwrap();
        assert_eq!((turned.target(), turned.check_ops(ops)), (&target, Ok(())));
        assert!(turned.length() <= chain.length() && turned.depth() < chain.depth());
    }
    let product = Chain::from_values([1u8, 2, 3, 9], Ops::AddMul).unwrap();
    assert_eq!(transposed(&product), Err(HeuristicError::UnsupportedOps(Ops::AddMul)));
}

#[test]
fn enough_weight_ends_the_search_and_proves_nothing() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(5), 96);
    let whole = solve(&target, quick());
    let enough = whole.chain().length() + 2;
    let early = solve(&target, quick().with_enough_weight(enough as u64));
    assert!(early.chain().length() <= enough);
    assert!(early.stats().get("dictionaries") < whole.stats().get("dictionaries"));
    assert_eq!(early.lower_bound(), whole.lower_bound());
    assert!(!early.is_optimal());
}
