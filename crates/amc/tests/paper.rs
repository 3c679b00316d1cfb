//! Bahig and Mahran's examples, theorems and search.

mod common;

use std::ops::ControlFlow;

use common::{every_chain, plain_counts, seeded, seeded_wide};
use minchain_amc::*;
use minchain_core::{BigUint, Chain, Limits, Op, Ops};

fn shortest(target: u64) -> usize {
    let solution = Engine::new().find(target, &Limits::default()).unwrap();
    assert!(solution.is_optimal());
    solution.chain().length()
}

fn kinds(values: &[u64]) -> Vec<StepKind> {
    step_kinds(&Chain::from_values(values.iter().copied(), Ops::AddMul).unwrap())
}

#[test]
fn every_set_of_improvements_agrees_with_a_plain_search() {
    for star_only in [false, true] {
        let counts = plain_counts(6, star_only);
        for switches in 0..32 {
            let on = |bit: u32| switches >> bit & 1 == 1;
            let gsamc = Gsamc::plain().i1(on(0)).i2(on(1)).i3(on(2)).star_first(on(3));
            let gsamc = gsamc.star_only(star_only).sorted(on(4));
            for (&target, &(length, chains)) in &counts {
                let count = gsamc.count(target, &Limits::default()).unwrap();
                assert_eq!((count.length, count.chains), (length, chains), "{target}, {gsamc:?}");
                let solution = gsamc.find(target, &Limits::default()).unwrap();
                assert_eq!((solution.chain().length(), solution.is_optimal()), (length, true));
            }
        }
    }
}

#[test]
fn improvements_save_pops_and_stack() {
    let stats = |gsamc: Gsamc| gsamc.find(2_477, &Limits::default()).unwrap().stats().clone();
    let (plain, improved) = (stats(Gsamc::plain()), stats(Gsamc::new()));
    for counter in ["pops", "stack"] {
        assert!(improved.get(counter).unwrap() < plain.get(counter).unwrap());
    }
}

#[test]
fn each_improvement_saves_pops_only_where_its_rule_cuts() {
    let pops = |gsamc: Gsamc, target| {
        gsamc.count(target, &Limits::default()).unwrap().stats.get("pops").unwrap()
    };
    let plain = Gsamc::plain();
    // 1, 2 goes on to 3 or 4. Below them are 4, 5, 6, 9 and 5, 6, 8, 16.
    assert_eq!(pops(plain, 16), 10);
    // Only 1, 2, 4, 16 meets the bounding sequence.
    assert_eq!(pops(plain.i1(true), 16), 2);
    // Theorem 9 does not hold for a square.
    assert_eq!(pops(plain.i2(true), 16), 10);
    assert_eq!(pops(plain.i3(true), 16), 3);
    assert!(pops(plain.i1(true).i2(true), 63) < pops(plain.i1(true), 63));
}

#[test]
fn children_are_pushed_as_they_are_generated() {
    let children = |gsamc: Gsamc| {
        let mut children = Vec::new();
        gsamc.tree(100, 6).children(&[1, 2, 4, 5], &mut children);
        children
    };
    assert_eq!(children(Gsamc::plain()), [6, 8, 16, 7, 10, 9, 20, 25]);
    assert_eq!(children(Gsamc::plain().sorted(true)), [6, 7, 8, 9, 10, 16, 20, 25]);
}

#[test]
fn the_factor_method_joins_shortest_chains() {
    let chain = |target: u64| factor(&target.into()).unwrap().chain().clone();
    assert_eq!(chain(1530).to_string(), "1, 2, 3, 4, 9, 16, 17, 81, 90, 1530");
    assert_eq!(chain(990).to_string(), "1, 2, 3, 9, 11, 81, 90, 990");
    // Proposition 6, for each y whose prime factors are at most the prime x.
    for (x, y) in [23, 59, 211].into_iter().flat_map(|x| (2..29).map(move |y| (x, y))) {
        assert!(chain(x * y).length() <= shortest(x) + shortest(y), "{x} · {y}");
    }
}

#[test]
fn lengths_in_the_text() {
    let lengths = [(990, 7), (1530, 8), (167, 7), (63, 6), (128, 5), (256, 4), (375, 6), (750, 6)];
    for (target, length) in lengths.into_iter().chain([(921, 8), (1195, 9), (10_467, 10)]) {
        assert_eq!(shortest(target), length, "{target}");
    }
}

#[test]
fn table_9_lists_all_shortest_chains() {
    for (target, only) in [
        (281, "1, 2, 4, 5, 16, 25, 256, 281"),
        (913, "1, 2, 3, 9, 11, 81, 83, 913"),
        (941, "1, 2, 4, 5, 25, 29, 100, 841, 941"),
        (998, "1, 2, 3, 9, 12, 81, 83, 996, 998"),
    ] {
        let count = Gsamc::new().all(target, &Limits::default(), |chain| {
            assert_eq!(chain.to_string(), only);
            ControlFlow::Continue(())
        });
        assert_eq!(count.unwrap().chains, 1);
    }
}

#[test]
fn table_1_gives_the_kinds_of_step() {
    let kinds = kinds(&[1, 2, 3, 9, 11, 33, 44]);
    assert!(kinds.iter().all(|kind| kind.star));
    let (add, mul) = ((Op::Add, false, false), (Op::Mul, false, true));
    let expected = [(Op::Add, true, false), add, (Op::Mul, true, true), add, mul, add];
    assert!(kinds.iter().map(|kind| (kind.op, kind.doubling, kind.big)).eq(expected));
}

#[test]
fn bounding_sequences_in_the_text() {
    let examples: [&[u32]; 3] = [&[1, 2, 4, 16], &[1, 2, 3, 8, 63], &[1, 2, 3, 4, 5, 10, 91]];
    for expected in examples {
        let length = expected.len() - 1;
        let bounds = bounding_sequence(&expected[length].into(), length).unwrap();
        assert!(bounds.into_iter().eq(expected.iter().map(|&bound| BigUint::from(bound))));
    }
}

#[test]
fn proposition_1() {
    for (target, (length, _)) in plain_counts(7, false) {
        assert!(lower_bound(&target.into()) <= length);
    }
    let tower = |height: u32| 1u64 << (1 << height);
    for x in 0..=5 {
        assert_eq!(shortest(tower(x)), x as usize + 1);
        assert_eq!(lower_bound(&tower(x).into()), x as usize + 1);
    }
    for s in 1..=4 {
        let sums = (0..=s).map(|t| tower(s) + tower(t));
        for y in sums.chain((1..s).map(|t| tower(s) * tower(t))).chain([tower(s) + 1]) {
            for (x, power) in (0..5).filter_map(|x| Some((x, y.checked_pow(1 << x)?))) {
                assert_eq!(shortest(power), (x + s + 2) as usize, "{y}^2^{x}");
            }
        }
    }
}

#[test]
fn theorem_4_and_corollary_5_hold_for_every_short_chain() {
    let fibonacci = |k: usize| (0..k).fold((0u64, 1), |(a, b), _| (b, a + b)).0;
    every_chain(6, false, &mut |values| {
        let kinds = kinds(values);
        let (length, target) = (kinds.len(), u128::from(values[kinds.len()]));
        let squarings = kinds.iter().filter(|kind| kind.op == Op::Mul && kind.doubling).count();
        let small = kinds.iter().filter(|kind| !kind.big).count();
        let others = length - squarings;
        // Both sides are squared, since the exponent is a half when there is no squaring.
        let bound = BigUint::from(1u8) << (fibonacci(others + 3) << squarings);
        assert!(BigUint::from(target * target) <= bound, "{values:?}");
        assert!(small <= others && 1000 * others <= 3271 * small, "{values:?}");
    });
}

#[test]
fn m_ary_examples_and_radix() {
    let chain =
        |target: u64, radix| m_ary_with_radix(&target.into(), radix).unwrap().chain().clone();
    assert_eq!(chain(14, 3).to_string(), "1, 2, 3, 4, 12, 14");
    assert_eq!(chain(167, 5).to_string(), "1, 2, 3, 4, 5, 6, 30, 33, 165, 167");
    for target in (2..200).chain(seeded(40, 20)) {
        let best = m_ary(&target.into()).unwrap().chain().clone();
        let radixes = 2..=target.min(40) as u32;
        assert_eq!(radixes.map(|radix| chain(target, radix).length()).min(), Some(best.length()));
        assert!(step_kinds(&best).iter().all(|kind| kind.star));
    }
    assert!(matches!(m_ary_with_radix(&9u8.into(), 1), Err(AmcError::BadRadix { .. })));
}

#[test]
fn short_chains_reach_targets_of_every_size() {
    let power = |base: u8, exponent| BigUint::from(base).pow(exponent);
    let narrow = (1..40).chain([u64::MAX]).map(BigUint::from);
    let structured = [power(2, 16_383), power(3, 1000), power(2, 255) - 19u8];
    for target in narrow.chain(structured).chain([32, 64, 256, 2048, 16_384].map(seeded_wide)) {
        let quick = Engine::new().quick(&target, &Limits::default()).unwrap();
        for method in [m_ary, factor] {
            let solution = method(&target).unwrap();
            assert_eq!((solution.chain().target(), quick.chain().target()), (&target, &target));
            assert!(quick.chain().length() <= solution.chain().length());
        }
    }
    assert!(factor(&power(3, 1024)).unwrap().is_optimal());
    assert_eq!(m_ary(&BigUint::ZERO), Err(AmcError::Zero));
    assert_eq!(factor(&power(2, 16_384)), Err(AmcError::TargetTooLarge { bits: 16_385 }));
}
