//! The functions that the drivers run, and the values that they must give.

use minchain_core::{BigUint, Chain, Costs, Given, Ops, Solution, Stop};
use minchain_formats::{Format, parse_target};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{any_chain, code, listed, unproved, windowed};

/// A prime whose products fit in 64 bits, and the base of the powers.
pub(super) const P: u64 = 4_294_967_291;
pub(super) const X: u64 = 123_456_789;

/// Names for the code, and how its driver passes an element.
pub(super) type Style = (&'static str, &'static str);

/// One generated file.
pub(super) struct Case {
    pub(super) name: String,
    pub(super) code: String,
    pub(super) calls: Vec<Call>,
}

/// One call of a generated function.
pub(super) struct Call {
    pub(super) name: String,
    /// The length of the list that it gives, if it gives one.
    pub(super) outputs: Option<usize>,
    pub(super) given: Vec<u64>,
    /// The names of the driver's operations to pass to it.
    pub(super) operations: Vec<String>,
    pub(super) passing: &'static str,
    pub(super) overwrites_divisor: bool,
    pub(super) expected: Vec<u64>,
}

fn with_given(given: &[u64], made: &[u64], ops: Ops, targets: &[u64]) -> Solution {
    let values = [&[1], given, made].concat();
    let given = given.iter().map(|&value| Given::new(value, 1)).collect();
    unproved(Chain::from_values_given(given, values, ops).unwrap(), ops, targets)
}

pub(crate) fn solutions() -> Vec<Solution> {
    let mut solutions = vec![
        listed(&[1], Ops::Add, &[]),
        listed(&[1, 2], Ops::Add, &[]),
        listed(&[1, 2, 4, 8], Ops::Add, &[]),
        listed(&[1, 2, 4, 8, 7], Ops::AddSub, &[]),
        listed(&[1, 2, 3], Ops::AddSub, &[]),
        listed(&[1, 2, 3, 4, 8, 16, 13, 29], Ops::AddSub, &[]),
        listed(&[1, 2, 4, 8, 16, 15, 30, 31], Ops::AddSub, &[31, 1, 4, 15, 4, 1]),
        listed(&[1, 2, 3, 6, 12, 13, 15, 27], Ops::Add, &[27, 13]),
        listed(&Vec::from_iter(1..=20), Ops::Add, &Vec::from_iter(1..=20)),
        windowed(&parse_target("goldilocks_field_inv").unwrap()),
        with_given(&[11, 7], &[], Ops::Add, &[11]),
        with_given(&[255, 9, 15], &[510, 1020, 2040, 2055], Ops::Add, &[]),
        with_given(&[5, 9, 11, 13, 17, 19], &[10, 21, 22, 41], Ops::Add, &[41, 9, 22, 1]),
        listed(&[1, 2], Ops::Lucas, &[]),
        listed(&[1, 2, 3, 5, 8, 13, 21, 34, 47, 94, 188], Ops::Lucas, &[]),
        listed(&[1, 2, 3, 4, 6, 7, 10, 13, 17, 23], Ops::Lucas, &[23, 17, 6]),
        with_given(&[8, 13], &[2, 3, 5, 21, 34], Ops::Lucas, &[]),
    ];
    let mut runner = TestRunner::deterministic();
    for _ in 0..6 {
        let chain = any_chain().new_tree(&mut runner).unwrap().current();
        let targets = chain.values().iter().rev().step_by(17).cloned().collect();
        solutions.push(
            Solution::new(targets, Ops::Add, chain, Costs::default(), 0, Stop::Effort).unwrap(),
        );
    }
    solutions
}

/// X^n, or for a Lucas chain V(n), where V(0) = 2, V(1) = X and V(k + 1) = X·V(k) − V(k − 1).
fn value(ops: Ops, n: &BigUint) -> u64 {
    if !ops.takes_difference() {
        return BigUint::from(X).modpow(n, &P.into()).try_into().unwrap();
    }
    let next = |(before, last), _| (last, (X * last + P - before) % P);
    (0..u64::try_from(n).unwrap()).fold((2, X), next).0
}

/// Each solution in each style that suits its kind: whole, and split too if it has several targets.
pub(super) fn cases(format: Format, styles: &[Style], lucas_styles: &[Style]) -> Vec<Case> {
    let mut cases = Vec::new();
    for solution in solutions() {
        let (ops, count) = (solution.ops(), solution.targets().len());
        let (styles, suffix) =
            if ops.takes_difference() { (lucas_styles, "_v") } else { (styles, "") };
        let divides = solution.chain().steps().iter().any(|step| step.op.divides_powers());
        let values: Vec<u64> = solution.targets().iter().map(|n| value(ops, n)).collect();
        let splits = [false, true].into_iter().take(if (2..8).contains(&count) { 2 } else { 1 });
        for (is_split, &(named, passing)) in
            splits.flat_map(|it| styles.iter().map(move |style| (it, style)))
        {
            // The length decides where rustfmt breaks the signature.
            let name = format!("Power{}{}", cases.len(), "x".repeat(cases.len() % 23));
            let functions: Vec<String> = (0..count).map(|k| format!("{name}Part{k}")).collect();
            let split =
                if is_split { format!(", split={}", functions.join(",")) } else { String::new() };
            let code = code(format, &solution, &name, &format!("{named}{split}"));
            let has = |role: &str| named.split(", ").any(|pair| pair.starts_with(role));
            let operations = [
                (!has("mul="), "mul"),
                (!has("square="), "square"),
                (!has("div=") && divides, "quotient"),
            ];
            let call = |name: &String, expected: &[u64]| Call {
                name: name.clone(),
                outputs: Some(expected.len()).filter(|&count| count > 1),
                given: solution.chain().given().iter().map(|it| value(ops, &it.value)).collect(),
                operations: operations
                    .iter()
                    .filter(|it| it.0)
                    .map(|it| it.1.to_owned() + suffix)
                    .collect(),
                passing,
                overwrites_divisor: code.contains("its divisor"),
                expected: expected.to_vec(),
            };
            let calls = match is_split {
                true => functions.iter().zip(values.chunks(1)).map(|(f, it)| call(f, it)).collect(),
                false => vec![call(&name, &values)],
            };
            cases.push(Case { name, code, calls });
        }
    }
    cases
}
