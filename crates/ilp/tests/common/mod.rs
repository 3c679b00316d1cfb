//! Checks that every solver must pass.

use std::time::Duration;

use minchain_core::{BigUint, CancelToken, Costs, Limits, Stop};
use minchain_ilp::{Formulation, Model, Options, Solver};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) fn targets(list: &str) -> Vec<BigUint> {
    list.split(' ').map(|target| target.parse().unwrap()).collect()
}

/// Some of Abbas and Gustafsson's sets: the cost of a multiplier, the depth, and the least cost.
pub(crate) fn check_published(solver: Solver) {
    for (set, mul, max_depth, cost) in [
        ("6 15 17 29 42 44 48", 1, None, 11),
        ("6 15 17 29 42 44 48", 2, None, 18),
        ("3 7 11", 1, None, 5),
        ("31 38 39 43 51 55 56", 1, Some(6), 17),
    ] {
        if max_depth.is_some() && solver == Solver::Microlp {
            continue;
        }
        let costs = Costs::new(mul.into(), 1.into()).unwrap();
        let model = Model::new(&targets(set), &Options::new().costs(costs).max_depth(max_depth));
        let solution = model.unwrap().solve(solver, &Limits::default()).unwrap();
        assert_eq!(
            (solution.cost(), solution.is_optimal()),
            (cost.into(), true),
            "{solver}: {set}"
        );
    }
}

/// Both formulations, with and without the cut, against the direct search.
pub(crate) fn check_agreement(solver: Solver, cases: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(solver as u64);
    for case in 0..cases {
        let count = rng.random_range(1..=4u32);
        let set: Vec<BigUint> = (0..count).map(|_| rng.random_range(1..=20u32).into()).collect();
        let (mul, square) = [(1, 1), (2, 1), (2, 3), (5, 4), (1, 4)][case % 5];
        let costs = Costs::new(mul.into(), square.into()).unwrap();
        let spare = [None, Some(0), Some(1)][case % 3];
        let max_depth = spare.map(|spare| minchain_sequence::least_depth(&set) + spare);
        let direct = minchain_sequence::Options::new().costs(costs).max_depth(max_depth);
        let expected = minchain_sequence::solve(&set, &direct, &Limits::default()).unwrap();
        assert!(expected.is_optimal());
        for formulation in Formulation::ALL.iter().copied() {
            let options = Options::new().formulation(formulation).cut(case % 2 == 0);
            let options = options.costs(costs).max_depth(max_depth);
            let solution =
                Model::new(&set, &options).unwrap().solve(solver, &Limits::default()).unwrap();
            assert_eq!(solution.cost(), expected.cost(), "{solver}: {set:?}, {options:?}");
            assert_eq!(solution.targets(), expected.targets());
            assert!(solution.is_optimal());
        }
    }
}

/// On a model that no solver proves in minutes, both kinds of limit give an unproved chain.
pub(crate) fn check_limits(solver: Solver) {
    let model = Model::new(&targets("143 199 235 251"), &Options::new()).unwrap();
    let timed = Limits::default().with_time_limit(Duration::from_millis(300));
    assert_eq!(model.solve(solver, &timed).unwrap().stop(), Stop::TimeLimit);

    let token = CancelToken::default();
    let limits = Limits::default().with_cancel(token.clone());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(300));
            token.cancel();
        });
        assert_eq!(model.solve(solver, &limits).unwrap().stop(), Stop::Interrupted);
    });
}
