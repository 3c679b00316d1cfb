//! Allowing more never gives a worse chain: one seeded property over the table of options.

use minchain::{BigUint, Chain, Cost, Limits, Ops, OptionInfo, Request};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A request that allows less, and one that allows more by `option`; or none if that is not what the
/// option does. A new option must be put on one side or the other.
fn pair(
    option: &str,
    base: &Request,
    targets: &[u64],
    rng: &mut ChaCha8Rng,
) -> Option<[Request; 2]> {
    let (base, largest) = (base.clone(), *targets.iter().max().unwrap());
    let (least, most) = (64 - (largest - 1).leading_zeros() as usize, targets.len() + 1);
    Some(match option {
        "ops" => [base.clone().ops(Ops::Add), base.ops(Ops::AddSub)],
        "modulo" => [base.clone(), base.modulo(rng.random_range(largest / 3..largest) + 1)],
        "max_depth" => {
            let depth = least + rng.random_range(0..3);
            [base.clone().max_depth(depth), base.max_depth(depth + rng.random_range(1..4))]
        }
        "max_temporaries" => {
            let more = most + rng.random_range(1..3);
            [base.clone().max_temporaries(most), base.max_temporaries(more)]
        }
        "start" => [base.clone(), base.start(binary(targets))],
        "effort" => [base.clone().effort(1), base.effort(2)],
        "given" => return None,
        "engine" | "star" | "mul_cost" | "square_cost" | "seed" | "alpha" | "vertical"
        | "slant" | "solver" | "model" | "continued_fraction" | "primes" | "exact"
        | "time_limit" => return None,
        other => panic!("does `{other}` allow more?"),
    })
}

fn binary(targets: &[u64]) -> Chain {
    let heads = targets.iter().flat_map(|target| (0..64).map(move |shift| target >> shift));
    let mut values: Vec<u64> =
        heads.flat_map(|head| [head, head & !1]).filter(|&it| it > 0).collect();
    values.sort_unstable();
    values.dedup();
    Chain::from_values(values, Ops::Add).unwrap()
}

fn cost(request: &Request, targets: &[u64]) -> Cost {
    request.sequence(targets.to_vec(), &Limits::default()).unwrap().cost()
}

/// For each list of `widths`, tries every option beside a random choice of the others.
fn check(seed: u64, widths: &[&[u32]]) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    for widths in widths {
        let targets: &Vec<_> =
            &widths.iter().map(|bits| (rng.random::<u64>() | 1 << 63) >> (64 - bits)).collect();
        for option in OptionInfo::ALL.iter().map(|option| option.keyword) {
            let mut base = Request::new().effort(1);
            if rng.random_bool(0.3) {
                base = base.costs(crate::costs("1", "0.8"));
            }
            for other in ["ops", "max_depth", "max_temporaries"] {
                if other != option && rng.random_bool(0.3) {
                    [_, base] = pair(other, &base, targets, rng).unwrap();
                }
            }
            let Some([less, more]) = pair(option, &base, targets, rng) else { continue };
            assert!(
                cost(&more, targets) <= cost(&less, targets),
                "{targets:?} {}",
                more.identity()
            );
        }
        let request = Request::new().effort(1).ops([Ops::Add, Ops::AddSub][rng.random_range(0..2)]);
        let own = targets.iter().map(|&target| request.find(target, &Limits::default()).unwrap());
        let union: std::collections::BTreeSet<BigUint> =
            own.flat_map(|own| own.chain().values().to_vec()).collect();
        assert!(cost(&request, targets) <= (union.len() as u64 - 1).into(), "{targets:?}");
    }
}

#[test]
fn allowing_more_never_gives_a_worse_chain() {
    check(1, &[&[8], &[11], &[19], &[64], &[5, 7]]);
}

#[test]
#[ignore = "it takes a minute"]
fn allowing_more_never_gives_a_worse_chain_for_more_targets() {
    check(2, &[&[15], &[26], &[34], &[44], &[52], &[6, 9, 12], &[20, 45]]);
}
