use minchain_core::{BigUint, Given, Limits, MAX_GIVEN, Ops, Stop};
use minchain_powers::{PowersError, Problem, Work, given};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::plain::{Case, costs, power, random};

/// More cases are a matter of `CASES=20000 cargo test`.
pub(crate) fn cases(standard: usize) -> usize {
    std::env::var("CASES").map_or(standard, |count| count.parse().unwrap())
}

fn random_case(rng: &mut ChaCha8Rng) -> Case {
    let count = [1, 1, 1, 2, 3][rng.random_range(0..5)];
    let top = [56, 30, 18][count - 1];
    let mut case = Case {
        targets: (0..count).map(|_| rng.random_range(1..top)).collect(),
        given: (0..rng.random_range(1..4))
            .map(|_| (rng.random_range(1..top), rng.random_range(0..7)))
            .collect(),
        modulus: rng.random_ratio(1, 3).then(|| rng.random_range(1..top * 2 / 3)),
        ops: Ops::Add,
        costs: costs(["1", "1", "0.8", "0.5", "1.5", "3"][rng.random_range(0..6)]),
        max_depth: None,
    };
    case.max_depth = rng.random_ratio(2, 3).then(|| case.least_depth() + rng.random_range(0..2));
    case
}

#[test]
fn proofs_and_least_depths_agree_with_a_plain_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..cases(400) {
        let case = random_case(&mut rng);
        let problem = case.problem().with_work(Work::Proof);
        let least = given::least_depth(&problem).unwrap();
        assert_eq!([least.bound, least.attained], [case.least_depth(); 2], "{case:?}");
        assert!(given::can_prove(&problem));
        let answer = given::search(&problem, &[], &Limits::default()).unwrap();
        let weight = case.costs.weight(case.checked(&answer));
        assert_eq!((answer.lower_weight, answer.stop), (weight, Stop::Proved), "{case:?}");
        assert!(given::lower_weight(&problem).unwrap() <= weight, "{case:?}");
        assert!(weight == 0 || !case.has_chain(weight - 1), "{case:?}");
    }
}

#[test]
fn subtraction_is_no_dearer_and_its_bound_is_true() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..cases(400) / 4 {
        let adding = random_case(&mut rng);
        let case = Case { ops: Ops::AddSub, ..adding.clone() };
        let search = |case: &Case| given::search(&case.problem(), &[], &Limits::default()).unwrap();
        let answer = search(&case);
        assert!(
            case.costs.weight(case.checked(&answer)) <= search(&adding).lower_weight,
            "{case:?}"
        );
        assert!(answer.lower_weight == 0 || !case.has_chain(answer.lower_weight - 1), "{case:?}");
        if let Some(less) = given::least_depth(&case.problem()).unwrap().bound.checked_sub(1) {
            assert!(!Case { max_depth: Some(less), ..case.clone() }.has_chain(3), "{case:?}");
        }
    }
}

#[test]
fn a_useless_power_leaves_the_published_lengths() {
    // The least numbers that need 11 to 16 steps: OEIS A003064.
    for (length, target) in (11..).zip([191u32, 379, 607, 1087, 1903, 3583]) {
        let problem = Problem::new([target]).with_given(&[Given::new(5000u32, 0)]);
        let answer = given::search(&problem, &[], &Limits::default()).unwrap();
        assert_eq!((answer.lower_weight, answer.stop), (length, Stop::Proved));
    }
}

#[test]
fn a_given_target_takes_no_steps_unless_it_is_too_deep() {
    let problem = Problem::new([8u8]).with_given(&[Given::new(8u8, 9), Given::new(8u8, 5)]);
    let shape = |max_depth: Option<usize>| {
        let answer =
            given::search(&problem.clone().with_max_depth(max_depth), &[], &Limits::default());
        answer.unwrap().chain.map(|chain| (chain.length(), chain.depth()))
    };
    assert_eq!(
        [None, Some(5), Some(4), Some(2)].map(shape),
        [Some((0, 5)), Some((0, 5)), Some((3, 3)), None]
    );
}

#[test]
fn large_targets_gain_from_their_powers() {
    let given = [Given::new(power(250) - 1u8, 0), Given::new(11u8, 0)];
    let problem = Problem::new([power(255) - 21u8]).with_given(&given);
    let answer = given::search(&problem, &[], &Limits::default()).unwrap();
    assert_eq!((answer.lower_weight, answer.stop), (6, Stop::Proved));

    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let target = random(256, &mut rng);
    let plain = [minchain_bounds::window_chain(&target).unwrap()];
    let length = |given: BigUint| {
        let problem = Problem::new([target.clone()]).with_given(&[Given::new(given, 0)]);
        given::search(&problem, &plain, &Limits::default()).unwrap().chain.unwrap().length()
    };
    assert!(length(random(300, &mut rng)) <= plain[0].length());
    assert!(length(7u8.into()) < plain[0].length());
    assert!(length(random(128, &mut rng)) < 200);
    assert!(length(&target >> 20) < 32);
}

#[test]
fn a_counted_search_is_the_same_on_any_threads() {
    let given = [Given::new(3u8, 2), Given::new(1001u32, 4)];
    let problem = Problem::new([987_654_321u32]).with_given(&given).with_work(Work::Level(2));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let answer = pool.install(|| given::search(&problem, &[], &Limits::default())).unwrap();
        (answer.chain, answer.lower_weight, answer.stop)
    });
    assert_eq!(one, three);
}

#[test]
fn bad_problems_are_refused() {
    let refusal = |problem: Problem| given::search(&problem, &[], &Limits::default()).unwrap_err();
    let many = vec![Given::new(2u8, 0); MAX_GIVEN + 1];
    assert_eq!(
        refusal(Problem::new([5u8]).with_given(&many)),
        PowersError::TooManyGiven(MAX_GIVEN + 1)
    );
    assert_eq!(refusal(Problem::new([0u8])), PowersError::Zero);
    assert_eq!(refusal(Problem::new([5u8; 0])), PowersError::NoTargets);
    assert_eq!(refusal(Problem::new([5u8]).with_costs(costs("0"))), PowersError::FreeSquarings);
    assert_eq!(
        refusal(Problem::new([5u8]).with_ops(Ops::AddMul)),
        PowersError::UnsupportedOps(Ops::AddMul)
    );
}
