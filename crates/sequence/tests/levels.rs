//! Levels of effort, and the requests that no level takes.

use minchain_core::{BigUint, Chain, Costs, Given, Limits, Ops};
use minchain_sequence::{Options, SequenceError, flatten, solve};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn a_higher_level_is_never_worse() {
    let (mut rng, mut gains) = (ChaCha8Rng::seed_from_u64(1), 0);
    for square in ["1", "0.8", "1", "2"] {
        let targets = [(); 8].map(|()| BigUint::from(rng.random::<u32>()));
        let options = Options::new().costs(Costs::new(1.into(), square.parse().unwrap()).unwrap());
        let costs = [1, 2, 3].map(|level| {
            solve(&targets, &options.clone().level(level), &Limits::default()).unwrap().cost()
        });
        assert!(costs.is_sorted_by(|lower, higher| lower >= higher), "{targets:?}");
        gains += usize::from(costs[2] < costs[0]);
    }
    assert!(gains > 0);
}

#[test]
fn free_squarings_given_powers_and_lucas_steps_are_refused() {
    let (five, limits) = ([BigUint::from(5u8)], Limits::default());
    let free = Options::new().costs(Costs::new(1.into(), 0.into()).unwrap());
    assert_eq!(solve(&five, &free, &limits), Err(SequenceError::FreeSquarings));

    let chain = |ops| Chain::from_values([1u8, 2, 3, 5], ops).unwrap();
    let given = chain(Ops::Add).with_given(&[Given::new(9u8, 0)]).unwrap();
    assert_eq!(flatten(&given, &five, Costs::default(), &limits), Err(SequenceError::GivenPowers));
    let from = |known| solve(&five, &Options::new().known(known), &limits);
    assert_eq!(from(given), Err(SequenceError::GivenPowers));
    assert!(matches!(from(chain(Ops::Lucas)), Err(SequenceError::BadKnownChain(_))));
}
