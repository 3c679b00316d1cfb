//! `modulo` against searches that know nothing of where to stop.

use minchain::{BigUint, Chain, Engine, Error, Limits, Ops, Request, Setting, Solution};

use crate::costs;

/// For each exponent and depth, a bit for each pair of counts: 10 × squarings + other steps.
type Reached = Vec<[u128; 10]>;

/// Walks every chain of up to `length` steps that repeats no value, and ascends if it only adds.
fn walk(chain: &mut Vec<(usize, usize)>, counts: u32, goal: (Ops, usize), reached: &mut Reached) {
    let (steps, (last, depth)) = (chain.len() - 1, chain[chain.len() - 1]);
    reached[last][depth] |= 1 << counts;
    if steps == goal.1 {
        return;
    }
    for high in 0..chain.len() {
        for low in 0..high + 1 {
            let ((a, a_depth), (b, b_depth)) = (chain[high], chain[low]);
            let subtracts = goal.0 == Ops::AddSub;
            for value in [a + b, if subtracts { a.abs_diff(b) } else { 0 }] {
                let is_new = || value > 0 && chain.iter().all(|&(known, _)| known != value);
                if if subtracts { is_new() } else { value > last } {
                    chain.push((value, 1 + a_depth.max(b_depth)));
                    walk(chain, counts + if a == b { 10 } else { 1 }, goal, reached);
                    chain.pop();
                }
            }
        }
    }
}

/// All the chains of up to so many steps.
struct Walked {
    length: usize,
    reached: Reached,
}

impl Walked {
    fn new(ops: Ops, length: usize) -> Self {
        let mut reached = vec![[0; 10]; (1 << length) + 1];
        walk(&mut vec![(1, 0)], 0, (ops, length), &mut reached);
        Self { length, reached }
    }

    /// Checks that `solution` is as cheap as any walked chain, and no cheaper unless it is longer.
    fn check(&self, solution: &Solution, depth: usize) {
        let [target, modulus] = [&solution.targets()[0], solution.modulus().unwrap()]
            .map(|number| usize::try_from(number).unwrap());
        let congruent = self.reached.iter().skip(target % modulus).step_by(modulus);
        let counts = congruent.flat_map(|row| row.iter().take(depth + 1)).fold(0, |a, b| a | b);
        let (costs, chain) = (solution.costs(), solution.chain());
        let weights = (0..100).filter(|bit| counts >> bit & 1 == 1);
        let weights =
            weights.map(|bit| bit / 10 * costs.square_weight() + bit % 10 * costs.mul_weight());
        let least = weights.min().unwrap_or(u64::MAX);
        let context = format!("{target} modulo {modulus} within depth {depth} at {costs:?}");
        assert!(solution.is_optimal() && chain.depth() <= depth, "{context}");
        assert!(costs.weight(chain) <= least, "{context}");
        assert!(costs.weight(chain) == least || chain.length() > self.length, "{context}");
    }
}

#[test]
fn every_residue_matches_a_walk_over_all_chains() {
    let (walked, limits) = (Walked::new(Ops::Add, 9), Limits::default());
    for costs in ["1", "0.8", "0.5", "0.25", "1.5"].map(|square| costs("1", square)) {
        for modulus in [1u8, 2, 16, 31, 66] {
            let request = Request::new().costs(costs).modulo(modulus);
            for target in 1..=modulus {
                let best = request.find(target, &limits).unwrap();
                walked.check(&best, 100);
                let rows = request.frontier([target], &limits).unwrap();
                assert_eq!(rows[0].max_depth, target.next_power_of_two().ilog2() as usize);
                assert_eq!(rows[rows.len() - 1].solution.cost(), best.cost());
                for row in rows {
                    walked.check(&row.solution, row.max_depth);
                    let alone = request.clone().max_depth(row.max_depth).find(target, &limits);
                    assert_eq!(alone.unwrap().cost(), row.solution.cost());
                }
            }
        }
    }
}

/// The walk is too short for the long runs that cheap squarings allow.
#[test]
fn cheap_squarings_match_a_search_of_each_exponent() {
    let (priced, limits) = (Request::new().costs(costs("1", "0.5")), Limits::default());
    // No answer weighs more than 10 squarings, so no other exponent is above 2^10.
    let each: Vec<_> = (1..=1u32 << 10).map(|n| priced.find(n, &limits).unwrap().cost()).collect();
    for modulus in [14, 22, 29] {
        for target in 1..=modulus {
            let best = priced.clone().modulo(modulus).find(target, &limits).unwrap();
            assert!(best.is_optimal() && best.lower_weight() <= 10);
            assert_eq!(each.iter().skip(target - 1).step_by(modulus).min(), Some(&best.cost()));
        }
    }
}

#[test]
fn subtraction_matches_a_walk_over_all_chains() {
    let walked = Walked::new(Ops::AddSub, 6);
    for modulus in [12u8, 30, 41] {
        let request = Request::new().ops(Ops::AddSub).modulo(modulus);
        for target in 1..=modulus {
            walked.check(&request.find(target, &Limits::default()).unwrap(), 100);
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
fn without_a_proof_a_power_of_two_is_found_and_the_bound_holds() {
    // The heuristic seeks no proof at any size, and is quick at this one.
    let modulus = 3u32.pow(13);
    let (request, limits) =
        (Request::new().engine(Engine::Heuristic).modulo(modulus), Limits::default());
    assert_eq!(request.find((1 << 22) % modulus, &limits).unwrap().chain().length(), 22);
    for target in [1_234_567u32, 777_777] {
        let found = request.find(target, &limits).unwrap();
        let best = Request::new().modulo(modulus).find(target, &limits).unwrap();
        assert!(best.is_optimal() && (found.lower_bound()..=found.cost()).contains(&best.cost()));
    }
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
        request.count(5u8, &limits).map(drop),
        request.clone().star(true).find(5u8, &limits).map(drop),
    ] {
        assert!(matches!(refused, Err(Error::Unsupported { setting: Setting::Modulo, .. })));
    }
}
