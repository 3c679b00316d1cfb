//! Programs, run on exponents.

use std::collections::{HashMap, HashSet};

use minchain_core::program::{Operation, Program, Split, Variable};
use minchain_core::{BigUint, Chain, Costs, Given, Op, Ops, Step};

/// Seeded chains of every kind that has code, with targets, dead steps and repeated values.
fn samples() -> impl Iterator<Item = (Chain, Vec<BigUint>)> {
    let mut state = 1u64;
    let mut below = move |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    (0..3000).map(move |round| {
        let ops = [Ops::Add, Ops::AddSub, Ops::Lucas][round % 3];
        let given: Vec<_> =
            (0..round / 3 % 3).map(|_| Given::new(2 + below(9), below(3))).collect();
        let mut values: Vec<BigUint> = vec![1u8.into()];
        values.extend(given.iter().map(|given| given.value.clone()));
        let mut steps = Vec::new();
        for _ in 0..below(60) {
            let recent = values.len() - 1 - below(values.len().min(3));
            let other = if below(3) == 0 { recent } else { below(values.len()) };
            let (a, b) =
                if values[recent] < values[other] { (other, recent) } else { (recent, other) };
            let difference = &values[a] - &values[b];
            let subtracts = ops == Ops::AddSub && difference != BigUint::ZERO && below(3) == 0;
            if ops != Ops::Lucas || a == b || values.contains(&difference) {
                steps.push(Step::new(if subtracts { Op::Sub } else { Op::Add }, a, b));
                values.push(if subtracts { difference } else { &values[a] + &values[b] });
            }
        }
        let chain = Chain::from_steps_given(given, steps).unwrap().into_kind(ops).unwrap();
        let late = |_| values[values.len() - 1 - below(values.len().min(12))].clone();
        (chain, (0..1 + round / 9 % 4).map(late).collect())
    })
}

/// The outputs of `program`, whose first temporaries start as `received`.
fn run(program: &Program, chain: &Chain, received: &[BigUint]) -> Vec<BigUint> {
    let inputs = program.inputs().iter().copied().zip(chain.values().iter().cloned());
    let received = (0..program.received()).map(Variable::Temporary).zip(received.iter().cloned());
    let mut held: HashMap<Variable, BigUint> = inputs.chain(received).collect();
    for instruction in program.instructions() {
        let (left, right) = (&held[&instruction.left], &held[&instruction.right]);
        if let Some(difference) = instruction.difference {
            assert_eq!(held[&difference], left.max(right) - left.min(right));
        }
        let result = match instruction.operation() {
            Operation::Square => left << instruction.squarings,
            Operation::Mul => left + right,
            Operation::Div => left - right,
            Operation::Product => left * right,
        };
        assert_eq!(result, chain.values()[instruction.element]);
        assert!(!program.inputs().contains(&instruction.dest));
        held.insert(instruction.dest, result);
    }
    assert_eq!(held.len(), program.inputs().len() + program.temporaries());
    program.outputs().iter().map(|output| held[output].clone()).collect()
}

/// Checks that only a division writes over a later operand, and only where every temporary is in
/// use. Gives the fewest temporaries that this order could have if any operand might be overwritten.
fn check_sharing(program: &Program) -> usize {
    let is_temporary = |variable: &Variable| !program.inputs().contains(variable);
    let mut alive: HashSet<_> = program.outputs().iter().copied().filter(is_temporary).collect();
    let mut most = alive.len();
    for instruction in program.instructions().iter().rev() {
        if instruction.operands().skip(1).any(|operand| operand == instruction.dest) {
            assert_eq!(instruction.operation(), Operation::Div);
            assert_eq!(alive.len(), program.temporaries());
        }
        alive.remove(&instruction.dest);
        alive.extend(instruction.operands().filter(is_temporary));
        most = most.max(alive.len());
    }
    most
}

#[test]
fn a_result_shares_only_its_first_operand_at_no_cost() {
    for (chain, targets) in samples() {
        let program = Program::new(&chain, &targets).unwrap();
        assert_eq!(run(&program, &chain, &[]), targets);
        let fewest = check_sharing(&program);
        let has_difference = chain.steps().iter().any(|step| step.difference.is_some());
        assert!(program.temporaries() <= fewest + usize::from(has_difference), "{chain}");
    }
}

#[test]
fn a_split_runs_only_the_steps_that_each_target_needs() {
    let costs = Costs::new(1000.into(), 1.into()).unwrap();
    let mut shortened = 0;
    for (chain, targets) in samples() {
        let limit = Program::new(&chain, &targets).unwrap().temporaries();
        let [free, limited] =
            [None, Some(limit)].map(|it| Split::new(&chain, &targets, it).unwrap());
        let mut parts = limited.helper().into_iter().chain(limited.functions());
        assert!(parts.all(|part| part.temporaries() <= limit), "{chain}");
        shortened += usize::from(free != limited);
        for split in [free, limited] {
            let shared = split.helper().map_or(Vec::new(), |helper| run(helper, &chain, &[]));
            split.helper().map(check_sharing);
            for (function, target) in split.functions().iter().zip(&targets) {
                let target = std::slice::from_ref(target);
                assert_eq!(run(function, &chain, &shared), target);
                check_sharing(function);
                let helper = split.helper().filter(|_| function.received() > 0);
                let weight = function.weight(costs) + helper.map_or(0, |it| it.weight(costs));
                assert_eq!(weight, Program::new(&chain, target).unwrap().weight(costs));
            }
        }
    }
    assert!(shortened > 0, "no sample needed a shorter helper");
}

#[test]
fn a_division_spares_its_divisor_only_where_a_temporary_is_free() {
    let overwrites = |values: &[u32]| {
        let chain = Chain::from_values(values.iter().copied(), Ops::AddSub).unwrap();
        let program = Program::new(&chain, &[chain.target().clone()]).unwrap();
        let mut instructions = program.instructions().iter();
        (instructions.any(|it| it.op == Op::Sub && it.dest == it.right), program.temporaries())
    };
    // 13 = 16 − 3, and 16 is needed again.
    assert_eq!(overwrites(&[1, 2, 3, 4, 8, 16, 13, 29]), (true, 2));
    assert_eq!(overwrites(&[1, 2, 3, 4, 8, 16, 13]), (false, 2));
}
