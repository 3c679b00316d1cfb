//! `modulo` against searches that know nothing of where to stop.

use std::collections::HashMap;

use minchain::{BigUint, Chain, Costs, Error, Limits, Ops, Request, Setting, Solution};

use crate::costs;

/// The fewest squarings with which each exponent is reached, by its other steps and its depth.
type Reached = HashMap<(u64, u64, usize), u64>;

/// Walks every chain of up to `length` steps that repeats no value.
fn walk(chain: &mut Vec<(u64, usize)>, squarings: u64, goal: (Ops, usize), reached: &mut Reached) {
    let (steps, (last, depth)) = (chain.len() - 1, chain[chain.len() - 1]);
    let least = reached.entry((last, steps as u64 - squarings, depth)).or_insert(squarings);
    *least = squarings.min(*least);
    if steps == goal.1 {
        return;
    }
    for (high, low) in (0..=steps).flat_map(|high| (0..=high).map(move |low| (high, low))) {
        let ((a, a_depth), (b, b_depth)) = (chain[high], chain[low]);
        let subtracts = goal.0 == Ops::AddSub;
        for value in (subtracts && a != b).then(|| a.abs_diff(b)).into_iter().chain([a + b]) {
            if value > last || subtracts && chain.iter().all(|&(known, _)| known != value) {
                chain.push((value, 1 + a_depth.max(b_depth)));
                walk(chain, squarings + u64::from(a == b), goal, reached);
                chain.pop();
            }
        }
    }
}

fn reached(ops: Ops, length: usize) -> Reached {
    let mut reached = Reached::new();
    walk(&mut vec![(1, 0)], 0, (ops, length), &mut reached);
    reached
}

/// The least weight of the walked chains for each residue.
fn least_weights(reached: &Reached, modulus: u64, costs: Costs, depth: usize) -> HashMap<u64, u64> {
    let mut least = HashMap::new();
    for (&(exponent, others, _), squarings) in reached.iter().filter(|(key, _)| key.2 <= depth) {
        let weight = squarings * costs.square_weight() + others * costs.mul_weight();
        least.entry(exponent % modulus).and_modify(|w| *w = weight.min(*w)).or_insert(weight);
    }
    least
}

/// The walk has seen every chain that could beat the solution, unless a longer one might.
fn check(solution: &Solution, walked: u64, length: usize, context: &str) {
    let (costs, weight) = (solution.costs(), solution.costs().weight(solution.chain()));
    assert!(solution.is_optimal() && weight <= walked, "{context}");
    assert!(weight == walked || solution.chain().length() > length, "{context} at {costs:?}");
}

#[test]
fn every_residue_matches_a_walk_over_all_chains() {
    const LENGTH: usize = 10;
    let (reached, limits) = (reached(Ops::Add, LENGTH), Limits::default());
    for costs in ["1", "0.8", "0.5", "0.25", "1.5"].map(|square| costs("1", square)) {
        for modulus in [1, 2, 16, 30, 47, 66, 96] {
            let request = Request::new().costs(costs).modulo(modulus);
            let by_depth: Vec<_> =
                (0..=LENGTH).map(|depth| least_weights(&reached, modulus, costs, depth)).collect();
            for target in 1..=modulus {
                let (residue, context) = (target % modulus, &format!("{target} mod {modulus}"));
                let best = request.find(target, &limits).unwrap();
                check(&best, by_depth[LENGTH][&residue], LENGTH, context);
                let rows = request.frontier([target], &limits).unwrap();
                let first = by_depth.iter().position(|weights| weights.contains_key(&residue));
                assert_eq!(Some(rows[0].max_depth), first, "{context}");
                assert_eq!(rows[rows.len() - 1].solution.cost(), best.cost(), "{context}");
                for row in rows.iter().filter(|row| row.max_depth <= LENGTH) {
                    check(&row.solution, by_depth[row.max_depth][&residue], LENGTH, context);
                    let alone = request.clone().max_depth(row.max_depth).find(target, &limits);
                    check(&alone.unwrap(), by_depth[row.max_depth][&residue], LENGTH, context);
                }
            }
        }
    }
}

#[test]
fn subtraction_matches_a_walk_over_all_chains() {
    const LENGTH: usize = 7;
    let reached = reached(Ops::AddSub, LENGTH);
    for modulus in [12, 30, 41] {
        let least = least_weights(&reached, modulus, Costs::default(), LENGTH);
        let request = Request::new().ops(Ops::AddSub).modulo(modulus);
        for target in 1..=modulus {
            let best = request.find(target, &Limits::default()).unwrap();
            check(&best, least[&(target % modulus)], LENGTH, &format!("{target} mod {modulus}"));
        }
    }
}

#[test]
fn lengths_match_a_table_of_all_exponents() {
    // No chain for a residue below 2^10 needs 15 steps, and 14 reach 2^14 at most.
    let table = Request::new().table(1..=1 << 14, &Limits::default()).unwrap();
    for modulus in [256, 1008] {
        let request = Request::new().modulo(modulus);
        for target in (1..=modulus).step_by(5) {
            let lengths = (target..=1 << 14).step_by(modulus as usize).map(|n| table.get(n));
            let best = request.find(target + 3 * modulus, &Limits::default()).unwrap();
            assert!(best.is_optimal());
            assert_eq!(lengths.min().flatten(), Some(best.chain().length() as u8), "{target}");
        }
    }
}

#[test]
fn the_target_stays_and_the_exponent_is_named() {
    let (request, limits) = (Request::new().modulo(66u8), Limits::default());
    let huge = BigUint::from(66u8) << 200u8;
    for (target, exponent) in [(62u8.into(), 128u8), (huge.clone(), 66), (huge + 1u8, 1)] {
        let solution = request.clone().exact(true).find(target.clone(), &limits).unwrap();
        assert_eq!(solution.targets(), [target]);
        assert_eq!(solution.exponents(), [exponent.into()]);
        assert_eq!(solution.modulus(), Some(&66u8.into()));
    }
    let shallowest = request.clone().least_depth().find(62u8 + 66, &limits).unwrap();
    assert_eq!((shallowest.chain().depth(), shallowest.exponents()), (6, &[62u8.into()][..]));
    let too_shallow = request.max_depth(5).find(128u8, &limits);
    assert!(matches!(too_shallow, Err(Error::DepthTooSmall { least: 6, .. })));
}

#[test]
fn a_large_modulus_finds_a_power_of_two_and_claims_no_more() {
    let modulus = BigUint::from(3u8).pow(30);
    let target = (BigUint::from(1u8) << 50u8) % &modulus;
    let (request, limits) = (Request::new().modulo(modulus), Limits::default());
    let solution = request.find(target.clone(), &limits).unwrap();
    assert_eq!(solution.chain().length(), 50);
    let other = request.find(target + 12345u16, &limits).unwrap();
    assert!(!other.is_optimal() && other.chain().length() > 50);
}

#[test]
fn a_chain_from_elsewhere_is_bounded_over_all_exponents() {
    let (request, limits) = (Request::new().modulo(66u8), Limits::default());
    let assess = |values: &[u8], target: u8| {
        let chain = Chain::from_values(values.iter().copied(), Ops::Add).unwrap();
        request.assess(chain, vec![target.into()], &limits)
    };
    let direct = [1, 2, 3, 6, 12, 15, 30, 31, 62];
    assert_eq!(assess(&direct, 62).unwrap().lower_weight(), 7);
    assert!(assess(&[1, 2, 4, 8, 16, 32, 64, 128], 62).unwrap().is_optimal());
    assert!(assess(&[1, 2], 62).is_err());
}

#[test]
fn a_modulus_that_does_not_apply_is_refused() {
    let limits = Limits::default();
    assert!(matches!(Request::new().modulo(0u8).find(5u8, &limits), Err(Error::ZeroModulus)));
    let request = Request::new().modulo(66u8);
    for refused in [
        request.frontier([5u8, 7], &limits).map(drop),
        request.sequence([5u8], &limits).map(drop),
        request.count(5u8, &limits).map(drop),
        request.clone().star(true).find(5u8, &limits).map(drop),
    ] {
        assert!(matches!(refused, Err(Error::Unsupported { setting: Setting::Modulo, .. })));
    }
}
