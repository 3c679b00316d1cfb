//! Levels of effort, and the searches that go on from a study.

use minchain_core::{BigUint, Chain, Costs, Given, Limits, Ops};
use minchain_heuristic::{
    HeuristicError, Options, Study, least_depth, search, search_from, transposed,
};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::common::*;

fn level(level: u8) -> Options {
    Options::default().with_level(level)
}

/// Each way in which a request can differ from the plain one.
fn requests(target: &BigUint, plain: Options) -> [Options; 4] {
    [
        plain.with_costs(costs("0.8")),
        plain.with_max_depth(least_depth(target) + 1),
        plain.with_max_temporaries(3),
        plain.with_ops(Ops::AddSub),
    ]
}

#[test]
fn a_higher_level_is_never_worse() {
    let (mut random, limits, mut gains) = (ChaCha8Rng::seed_from_u64(1), Limits::default(), 0);
    for bits in [30, 36, 64, 150, 256] {
        let target = random_bits(&mut random, bits);
        let [lower, higher] = [1, 2].map(|number| {
            let study = Study::new(&target, &level(number), &limits).unwrap();
            let refined = requests(&target, level(number)).map(|it| study.refine(&it, 10, &limits));
            let costs = refined.into_iter().map(|solution| solution.unwrap().cost());
            costs.chain([study.solution().cost()]).collect::<Vec<_>>()
        });
        for (lower, higher) in lower.iter().zip(&higher) {
            assert!(higher <= lower, "{target:#x}");
            gains += usize::from(higher < lower);
        }
    }
    assert!(gains > 0);
    assert_eq!((level(0), level(200), level(5)), (level(1), level(9), Options::default()));
}

#[test]
fn a_refinement_meets_its_limits_and_depends_on_no_other() {
    let (mut random, limits) = (ChaCha8Rng::seed_from_u64(2), Limits::default());
    for case in 0..8 {
        let (target, plain) = (patchwork(&mut random), level(1).with_seed(case));
        let study = Study::new(&target, &plain, &limits).unwrap();
        assert_eq!(study.solution(), &solve(&target, plain));
        let refine = |options: Options| study.refine(&options, 5, &limits).unwrap();
        let [priced, shallow, frugal, signed] = requests(&target, plain).map(refine);
        assert!(priced.cost() <= costs("0.8").of(study.solution().chain()));
        assert!(shallow.chain().depth() <= least_depth(&target) + 1);
        assert!(frugal.chain().temporaries() <= 3);
        assert!(signed.cost() <= study.solution().cost());
        assert_eq!(refine(requests(&target, plain)[0]), priced);
    }
}

#[test]
fn a_study_that_subtracts_serves_a_request_that_may_not() {
    let (target, limits) = (power(200) - power(77) - 5u8, Limits::default());
    let study = Study::new(&target, &level(1).with_ops(Ops::AddSub), &limits).unwrap();
    assert!(study.solution().chain().check_ops(Ops::Add).is_err());
    assert_eq!(study.refine(&level(1), 0, &limits).unwrap().chain().check_ops(Ops::Add), Ok(()));
}

/// Every kernel, word size and thread count must give these very steps.
#[test]
fn a_chain_is_the_same_on_every_machine() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(3), 200);
    let digests = [Ops::Add, Ops::AddSub].map(|ops| {
        let solution = solve(&target, level(1).with_ops(ops));
        let sum: BigUint = solution.chain().values().iter().sum();
        sum % 1_000_000_007u32
    });
    assert_eq!(digests, [483_418_692u32, 956_295_312].map(BigUint::from));
}

#[test]
fn free_squarings_given_powers_and_lucas_steps_are_refused() {
    let (five, limits) = (BigUint::from(5u8), Limits::default());
    let free = quick().with_costs(Costs::new(1.into(), 0.into()).unwrap());
    assert_eq!(search(&five, &free, &limits), Err(HeuristicError::FreeSquarings));

    let chain = |ops| Chain::from_values([1u8, 2, 3, 5], ops).unwrap();
    let given = chain(Ops::Add).with_given(&[Given::new(9u8, 0)]).unwrap();
    assert_eq!(search_from(&five, &given, &quick(), &limits), Err(HeuristicError::GivenPowers));
    assert_eq!(transposed(&given), Err(HeuristicError::GivenPowers));

    let refusal = search_from(&five, &chain(Ops::Lucas), &quick(), &limits);
    assert!(matches!(refusal, Err(HeuristicError::StartHasForbiddenStep(_))));
    assert_eq!(transposed(&chain(Ops::Lucas)), Err(HeuristicError::UnsupportedOps(Ops::Lucas)));
}
