//! Going on from a chain that the caller brings.

use std::time::Duration;

use minchain_core::{BigUint, Chain, Limits, Op, Ops, Step};
use minchain_heuristic::{HeuristicError, Options, least_depth, search_from, transposed};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::common::*;

fn improved(start: &Chain, options: Options) -> Chain {
    let solution = search_from(start.target(), start, &options, &Limits::default()).unwrap();
    assert_eq!(solution.chain().target(), start.target());
    solution.chain().clone()
}

/// `chain` with a late doubling made in two steps, which no cleaning undoes.
fn spoiled(chain: &Chain) -> Chain {
    let steps = chain.steps();
    let follows_a_sum = |&at: &usize| {
        steps[at] == Step::new(Op::Add, at, at)
            && steps[at - 1].op == Op::Add
            && !steps[at - 1].is_squaring()
    };
    let at = (1..steps.len()).rfind(follows_a_sum).unwrap();
    let mut values = chain.values().to_vec();
    values.insert(at + 1, &values[at] + &values[steps[at - 1].right]);
    let moved = |index: usize| index + usize::from(index > at);
    let mut spoiled: Vec<Step> =
        steps.iter().map(|step| Step::new(step.op, moved(step.left), moved(step.right))).collect();
    spoiled[at] = Step::new(Op::Add, at + 1, steps[at - 1].left);
    spoiled.insert(at, Step::new(Op::Add, at, steps[at - 1].right));
    Chain::new(values, spoiled).unwrap()
}

#[test]
fn the_search_goes_on_from_the_dictionary_of_a_good_chain() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(10), 400);
    for ops in [Ops::Add, Ops::AddSub] {
        let good = solve(&target, quick().with_ops(ops)).chain().clone();
        let (start, options) = (spoiled(&good), minimal().with_ops(ops));
        assert!(solve(&target, options).chain().length() > start.length(), "too easy alone");
        assert!(improved(&start, options).length() < start.length(), "{ops}");
    }
}

#[test]
fn a_shallow_start_lends_its_dictionary_too() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(10), 400);
    let start = spoiled(&transposed(solve(&target, quick()).chain()).unwrap());
    assert!(improved(&start, minimal()).length() < start.length());
}

#[test]
fn the_result_is_never_worse_than_a_start_that_fits() {
    let mut random = ChaCha8Rng::seed_from_u64(11);
    let expired = Limits::default().with_time_limit(Duration::ZERO);
    for case in 0..60 {
        let target = patchwork(&mut random);
        let options = minimal()
            .with_ops([Ops::Add, Ops::AddSub][case % 2])
            .with_costs(costs(["1", "0.8", "3"][case % 3]))
            .with_max_depth((case % 4 == 0).then(|| least_depth(&target) + 4))
            .with_max_temporaries((case % 5 == 0).then_some(4));
        let start = checked(&target, options, &until_first_chain());
        let result = search_from(&target, start.chain(), &options.with_seed(1), &expired).unwrap();
        assert!(result.cost() <= start.cost(), "{target:#x}");
    }
}

#[test]
fn a_start_that_breaks_a_limit_is_not_returned() {
    let target = random_bits(&mut ChaCha8Rng::seed_from_u64(12), 256);
    let start = solve(&target, minimal()).chain().clone();
    assert!(start.temporaries() > 4 && start.depth() > 258);
    assert!(improved(&start, minimal().with_max_temporaries(4)).temporaries() <= 4);
    assert!(improved(&start, minimal().with_max_depth(258)).depth() <= 258);
}

#[test]
fn any_chain_will_do_as_a_start() {
    let counting = Chain::from_values(1..=3000u32, Ops::Add).unwrap();
    assert_eq!(improved(&counting, quick()).length(), 14);
    let fibonacci = (0..300usize).map(|at| Step::new(Op::Add, at, at.saturating_sub(1)));
    assert!(improved(&Chain::from_steps(fibonacci.collect()).unwrap(), minimal()).length() < 260);
    let overshooting =
        Chain::from_values([1u32, 2, 4, 8, 16, 32, 64, 3, 61, 29], Ops::AddSub).unwrap();
    assert_eq!(improved(&overshooting, quick().with_ops(Ops::AddSub)).length(), 7);
    assert_eq!(improved(&Chain::from_steps(Vec::new()).unwrap(), quick()).length(), 0);
}

#[test]
fn a_start_for_another_request_is_refused() {
    let start = Chain::from_values([1u8, 2, 4, 8, 7], Ops::AddSub).unwrap();
    let refusal = |target: u8| {
        search_from(&BigUint::from(target), &start, &quick(), &Limits::default()).unwrap_err()
    };
    assert_eq!(refusal(8), HeuristicError::WrongStart);
    assert!(matches!(refusal(7), HeuristicError::StartHasForbiddenStep(_)));
}
