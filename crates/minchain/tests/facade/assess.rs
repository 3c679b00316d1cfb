//! The bound on a chain from elsewhere holds for every chain of its kind.

use minchain::{BigUint, Chain, Costs, Limits, Op, Ops, Request, Step};
use minchain_core::Given;

fn costs(square: &str) -> Costs {
    Costs::new(1.into(), square.parse().unwrap()).unwrap()
}

/// Visits every chain of `ops` that adds up to `left` new values to `steps`.
fn walk(
    given: &[Given],
    ops: Ops,
    steps: &mut Vec<Step>,
    left: usize,
    visit: &mut impl FnMut(&Chain),
) {
    let chain = Chain::from_steps_given(given.to_vec(), steps.clone());
    let Ok(chain) = chain.and_then(|chain| chain.into_kind(ops)) else { return };
    let (last, earlier) = chain.values().split_last().unwrap();
    if earlier.contains(last) {
        return;
    }
    visit(&chain);
    let count = if left == 0 { 0 } else { chain.values().len() };
    for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
        for &op in Op::ALL.iter().filter(|&&op| ops.allows(op) && (a >= b || op == Op::Sub)) {
            steps.push(Step::new(op, a, b));
            walk(given, ops, steps, left - 1, visit);
            steps.pop();
        }
    }
}

/// Under a modulus `assess` would cap a false bound at the chain's cost. So the bound that one chain
/// gets is held against the cheapest of all chains for the same targets.
#[test]
fn no_chain_costs_less_than_a_bound() {
    let limits = Limits::default();
    let gifts = [
        (vec![], 4),
        (vec![Given::new(11u8, 0)], 3),
        (vec![Given::new(6u8, 2), Given::new(29u8, 0)], 2),
    ];
    for &ops in Ops::ALL {
        for (given, length) in &gifts {
            let mut chains = Vec::new();
            walk(given, ops, &mut Vec::new(), *length, &mut |chain| chains.push(chain.clone()));
            for (square, modulus) in
                ["0", "0.5", "1", "3"].into_iter().flat_map(|it| [0u8, 7, 10].map(|m| (it, m)))
            {
                let (costs, request) =
                    (costs(square), Request::new().ops(ops).costs(costs(square)));
                let request = if modulus == 0 { request } else { request.modulo(modulus) };
                let residue = |it: &BigUint| {
                    if modulus == 0 { it.clone() } else { (it - 1u8) % modulus + 1u8 }
                };
                // For each set of targets, the least weight and the dearest chain.
                let mut ends = std::collections::BTreeMap::<_, (u64, &Chain)>::new();
                for chain in chains.iter().filter(|chain| chain.length() > 0) {
                    let last_two: Vec<_> =
                        chain.values().iter().rev().take(2).map(residue).collect();
                    for targets in [last_two[..1].to_vec(), last_two] {
                        let (least, dearest) = ends.entry(targets).or_insert((u64::MAX, chain));
                        *least = costs.weight(chain).min(*least);
                        *dearest = std::cmp::max_by_key(*dearest, chain, |it| costs.weight(it));
                    }
                }
                for (targets, (least, chain)) in ends {
                    let case = format!("{ops}, {square}, modulo {modulus}, {targets:?}: {chain}");
                    let solution = request.assess(chain.clone(), targets, &limits).expect(&case);
                    assert!(solution.lower_weight() <= least, "{case}");
                }
            }
        }
    }
}

#[test]
fn the_bounds_can_prove_a_chain() {
    let limits = Limits::default();
    let proves = |request: Request, chain: &Chain, target: u32| {
        request.assess(chain.clone(), vec![target.into()], &limits).unwrap().is_optimal()
    };
    let fifteen = Chain::from_values([1u8, 2, 3, 6, 12, 15], Ops::Add).unwrap();
    assert!(proves(Request::new().costs(costs("0")), &fifteen, 15));
    assert!(proves(Request::new().costs(costs("0")).modulo(255u8), &fifteen, 15));
    assert!(!proves(Request::new().given(14u8, 0), &fifteen, 15));
    let given = vec![Given::new(15u8, 0)];
    let chain = Chain::from_values_given(given, [1u8, 15, 30, 60, 61], Ops::Add).unwrap();
    assert!(proves(Request::new(), &chain, 61));
}

#[test]
fn a_better_chain_keeps_to_the_limits() {
    let limits = Limits::default();
    let better = |request: Request, values: &[u8]| {
        let chain = Chain::from_values(values.iter().copied(), Ops::Add).unwrap();
        let assessed =
            request.assess(chain.clone(), vec![chain.target().clone()], &limits).unwrap();
        request.better_than(&assessed, &limits).unwrap().map(|it| it.chain().length())
    };
    let shallow = [1, 2, 3, 4, 8, 12, 15];
    assert_eq!(better(Request::new(), &shallow), Some(5));
    assert_eq!(better(Request::new().max_depth(4), &shallow), None);
    assert_eq!(better(Request::new().modulo(11u8), &shallow), Some(2));
}
