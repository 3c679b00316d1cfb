use minchain_core::{BigUint, Chain, Limits};
use minchain_heuristic::{Effort, Options};
use minchain_powers::{Problem, trunk};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::plain::{power, random};

/// The trunks, the steps of their chains together, and the steps for all `targets`.
fn grown(targets: &[BigUint]) -> (Vec<BigUint>, usize, usize) {
    let (problem, limits) = (Problem::new(targets.to_vec()), Limits::default());
    let trunks: Vec<_> = trunk::trunks(&problem).unwrap().into_iter().map(|it| it.value).collect();
    let options = Options::default().with_effort(Effort::Minimal);
    let chain =
        |value| minchain_heuristic::search(value, &options, &limits).unwrap().chain().clone();
    let chains: Vec<_> = trunks.iter().map(chain).collect();
    let finished = trunk::finish(&problem, &chains, &limits).unwrap();
    assert!(finished.iter().all(|chain| chain.positions(targets).iter().all(Option::is_some)));
    (trunks, chains.iter().map(Chain::length).sum(), finished[0].length())
}

#[test]
fn a_field_s_exponents_follow_from_one_trunk() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for bits in [30, 62, 254, 519] {
        let e = random(bits, &mut rng);
        let times = |factor: u8, plus: u8| &e * factor + plus;
        let tonelli = |s: u32| times(2, 1) * power(s) - 1u8;
        for (targets, tail) in [
            // p = 3 mod 4: the inverse and the root, then with the inverse root or Legendre's symbol.
            (vec![times(4, 1), times(1, 1)], 4),
            (vec![times(4, 1), times(1, 1), times(1, 0)], 4),
            (vec![times(4, 1), times(1, 1), times(2, 1)], 4),
            // p = 5 mod 8.
            (vec![times(8, 3), times(1, 1)], 5),
            (vec![times(8, 3), times(1, 0), times(4, 2)], 5),
            // p − 1 = 2^s·(2e + 1): s − 1 squarings and a chain for s, and three steps more.
            (vec![tonelli(32), times(1, 0)], 31 + 5 + 3),
            (vec![tonelli(96), times(1, 1)], 95 + 7 + 4),
            // p = 2 mod 3: the inverse and the cube root.
            (vec![times(3, 0), times(2, 1)], 3),
            (vec![times(9, 5), times(7, 1)], 7),
        ] {
            let (trunks, own, all) = grown(&targets);
            assert_eq!(trunks, std::slice::from_ref(&e), "{targets:?}");
            assert!(all <= own + tail, "{targets:?}: {all} after {own}");
        }
    }
}

#[test]
fn targets_branch_off_where_their_bits_part() {
    let mut rng = ChaCha8Rng::seed_from_u64(8);
    let head = random(192, &mut rng) << 64;
    let (trunks, own, all) = grown(&[&head + random(64, &mut rng), &head + random(63, &mut rng)]);
    assert!(trunks.len() == 1 && all <= own + 85, "{all} after {own}");
}

#[test]
fn unrelated_targets_share_their_squarings() {
    let mut rng = ChaCha8Rng::seed_from_u64(9);
    let (trunks, own, all) = grown(&[random(256, &mut rng), random(256, &mut rng)]);
    assert!(trunks.len() == 2 && all <= own - 220, "{all} after {own}");
}
