use minchain_core::{BigUint, Chain, Given, Limits, Ops, Stop};
use minchain_powers::{Answer, Problem, Work, free};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::given::cases;
use crate::plain::{Case, costs, power, random};

fn search(problem: Problem) -> Answer {
    free::search(&problem.with_costs(costs("0")), &[], &Limits::default()).unwrap()
}

fn random_case(rng: &mut ChaCha8Rng) -> Case {
    let count = [1, 1, 2, 3][rng.random_range(0..4)];
    let moduli = [None, None, Some(63), Some(127), Some(rng.random_range(1..130))];
    let modulus = moduli[rng.random_range(0..5)];
    let top = if modulus.is_none() && count > 1 { 48 } else { 160 };
    let mut case = Case {
        targets: (0..count).map(|_| rng.random_range(1..top)).collect(),
        given: (0..rng.random_range(0..3))
            .map(|_| (rng.random_range(1..top), rng.random_range(0..4)))
            .collect(),
        modulus,
        ops: Ops::Add,
        costs: costs("0"),
        max_depth: None,
    };
    case.max_depth = rng.random_ratio(1, 2).then(|| case.least_depth() + rng.random_range(0..2));
    case
}

#[test]
fn proofs_and_least_depths_agree_with_a_plain_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..cases(200) {
        let case = random_case(&mut rng);
        let problem = case.problem().with_work(Work::Level(3));
        let least = free::least_depth(&problem).unwrap();
        assert_eq!([least.bound, least.attained], [case.least_depth(); 2], "{case:?}");
        assert!(free::can_prove(&problem));
        let answer = search(problem.clone());
        let weight = case.costs.weight(case.checked(&answer));
        assert_eq!((answer.lower_weight, answer.stop), (weight, Stop::Proved), "{case:?}");
        assert!(free::lower_weight(&problem).unwrap() <= weight, "{case:?}");
        assert!(weight == 0 || !case.has_chain(weight - 1), "{case:?}");
    }
}

#[test]
fn subtraction_is_no_dearer_and_its_bound_is_true() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for _ in 0..cases(200) / 4 {
        let adding = random_case(&mut rng);
        let case = Case { ops: Ops::AddSub, ..adding.clone() };
        let answer = search(case.problem().with_work(Work::Level(1)));
        let rival = search(adding.problem().with_work(Work::Level(1))).chain.unwrap();
        assert!(case.checked(&answer).multiplications() <= rival.multiplications(), "{case:?}");
        assert!(answer.lower_weight == 0 || !case.has_chain(answer.lower_weight - 1), "{case:?}");
    }
}

/// Notes the fewest multiplications, and then squarings, of the ascending chains for each residue.
fn walk(values: &mut Vec<usize>, counts: (usize, usize), best: &mut [(usize, usize)]) {
    let last = values[values.len() - 1];
    best[last % best.len()] = best[last % best.len()].min(counts);
    for (high, low) in (0..values.len()).flat_map(|high| (0..=high).map(move |low| (high, low))) {
        let counts = if high == low { (counts.0, counts.1 + 1) } else { (counts.0 + 1, counts.1) };
        if values[high] + values[low] > last && counts.0 <= 3 && counts.1 <= 6 {
            values.push(values[high] + values[low]);
            walk(values, counts, best);
            values.pop();
        }
    }
}

#[test]
fn squarings_are_the_fewest_for_small_fields() {
    for modulus in [31usize, 63] {
        let mut best = vec![(usize::MAX, 0); modulus];
        walk(&mut vec![1], (0, 0), &mut best);
        for target in 1..=modulus {
            let problem = Problem::new([target]).with_modulus(BigUint::from(modulus));
            let chain = search(problem).chain.unwrap();
            assert_eq!(
                (chain.multiplications(), chain.squarings()),
                best[target % modulus],
                "{target}"
            );
        }
    }
}

#[test]
fn inversions_take_a_chain_for_their_length() {
    for (bits, multiplications, bound) in [(128, 10, 7), (163, 9, 8), (12_322, 16, 14)] {
        let answer = search(Problem::new([power(bits) - 2u8]).with_modulus(power(bits) - 1u8));
        let chain = answer.chain.unwrap();
        assert_eq!(
            (chain.multiplications(), chain.squarings()),
            (multiplications, bits as usize - 1)
        );
        assert_eq!((answer.lower_weight, answer.stop), (bound, Stop::Effort));
    }
}

#[test]
fn patterns_are_found_in_large_exponents() {
    let multiplications = |problem: Problem| {
        search(problem.with_work(Work::None)).chain.as_ref().map(Chain::multiplications)
    };
    let inverse = || Problem::new([power(571) - 2u8]);
    assert_eq!(multiplications(Problem::new([(power(512) - 1u8) / 3u8])), Some(8));
    assert_eq!(multiplications(inverse().with_ops(Ops::AddSub)), Some(1));
    assert_eq!(multiplications(inverse().with_given(&[Given::new(power(190) - 1u8, 0)])), Some(2));
    // The run wraps around.
    let wrapped = Problem::new([power(129) - 1u8 - power(77)]).with_modulus(power(129) - 1u8);
    assert_eq!(multiplications(wrapped), Some(7));
}

#[test]
fn large_exponents_keep_to_any_depth_that_is_possible() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    for ops in [Ops::Add, Ops::AddSub] {
        let targets = [random(700, &mut rng), power(300) - 5u8];
        let problem = Problem::new(targets.clone()).with_ops(ops).with_work(Work::None);
        let least = free::least_depth(&problem.clone().with_costs(costs("0"))).unwrap();
        assert_eq!(least.bound, least.attained);
        for limit in [0, 1, 30].map(|slack| least.bound + slack) {
            let answer = search(problem.clone().with_max_depth(limit));
            let chain = answer.chain.unwrap();
            assert_eq!(answer.exponents, targets);
            assert!(chain.mul_depth() <= limit && chain.multiplications() < 260);
        }
    }
}
