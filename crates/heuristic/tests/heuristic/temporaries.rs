//! A limit on temporaries, alone and with the other options.

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Limits, Ops};
use minchain_heuristic::{HeuristicError, least_depth, search};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::common::*;

/// The textbook sliding window of `width` bits.
fn sliding_window(target: &BigUint, width: usize) -> Chain {
    let mut builder = ChainBuilder::new();
    let (two, mut odd) = (builder.shift(Element::ONE, 1), vec![Element::ONE]);
    for _ in 1..1 << (width - 1) {
        odd.push(builder.add(odd[odd.len() - 1], two));
    }
    let (bits, mut total) = (format!("{target:b}"), None);
    let mut rest = &bits[..];
    while !rest.is_empty() {
        let window = &rest[..width.min(rest.len())];
        let window = if window.starts_with('0') { "0" } else { window.trim_end_matches('0') };
        rest = &rest[window.len()..];
        total = total.map(|total| builder.shift(total, window.len() as u64));
        if window != "0" {
            let digit = odd[usize::from_str_radix(window, 2).unwrap() / 2];
            total = Some(total.map_or(digit, |total| builder.add(total, digit)));
        }
    }
    builder.finish(total.as_slice()).unwrap()
}

#[test]
fn no_window_that_fits_is_cheaper_even_without_time() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let expired = Limits::default().with_time_limit(std::time::Duration::ZERO);
    for case in 0..90 {
        let target = match case % 3 {
            0 => patchwork(&mut random),
            _ => random_bits(&mut random, 1 + case as u64 * case as u64 / 16),
        };
        let windows: Vec<Chain> = (1..=6).map(|width| sliding_window(&target, width)).collect();
        let costs = costs(["1", "0.5", "1", "1.5"][case % 4]);
        for most in [1, 2, 3, 4, 7, 8, 16, usize::MAX] {
            let ops = [Ops::Add, Ops::AddSub][case % 2];
            let options = minimal().with_ops(ops).with_costs(costs).with_max_temporaries(most);
            let solution = checked(&target, options, &expired);
            assert!(solution.chain().temporaries() <= most, "{target:#x} in {most}");
            for window in windows.iter().filter(|window| window.temporaries() <= most) {
                assert!(solution.cost() <= costs.of(window), "{target:#x} in {most}");
            }
        }
    }
}

#[test]
fn the_search_makes_use_of_each_temporary() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(8), 256);
    let lengths = [2, 4, 8].map(|most| {
        let chain = solve(&target, minimal().with_max_temporaries(most)).chain().clone();
        assert!(chain.temporaries() <= most);
        let window = sliding_window(&target, most.ilog2() as usize + 1);
        assert!(window.temporaries() <= most && chain.length() + 5 < window.length(), "{most}");
        chain.length()
    });
    assert!(lengths.is_sorted_by(|more, fewer| more > fewer), "{lengths:?}");
}

#[test]
fn depth_and_temporaries_are_met_together() {
    let mut random = ChaCha8Rng::seed_from_u64(9);
    for case in 0..24 {
        let target = patchwork(&mut random);
        let (depth, most) = (least_depth(&target) + [0, 3, 20][case % 3], [2, 3, 5, 9][case % 4]);
        let options = minimal()
            .with_ops(if case < 12 { Ops::Add } else { Ops::AddSub })
            .with_costs(costs(["1", "0.8", "3", "1", "1"][case % 5]))
            .with_max_depth(depth)
            .with_max_temporaries(most);
        let chain = solve(&target, options).chain().clone();
        assert!(chain.depth() <= depth && chain.temporaries() <= most, "{target:#x}");
    }
    let target = random_bits(&mut random, 256);
    let both = solve(&target, minimal().with_max_depth(262).with_max_temporaries(8));
    assert!(both.chain().length() < sliding_window(&target, 3).length());
}

#[test]
fn too_few_temporaries_are_an_error() {
    let length = |target: u32, options| {
        search(&target.into(), &options, &Limits::default()).map(|found| found.chain().length())
    };
    let (none, one) = (minimal().with_max_temporaries(0), minimal().with_max_temporaries(1));
    assert_eq!(length(1, none), Ok(0));
    assert_eq!(length(2, none), Err(HeuristicError::NoChainFits { max_temporaries: 0 }));
    assert_eq!(length(15, one), Ok(6));
    assert_eq!(length(15, one.with_ops(Ops::AddSub)), Ok(5));
    assert_eq!(length(16, one.with_max_depth(4)), Ok(4));
    assert_eq!(
        length(15, one.with_max_depth(4)),
        Err(HeuristicError::NoChainFits { max_temporaries: 1 })
    );
}
