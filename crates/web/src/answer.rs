//! Results, as the page shows them.

use minchain::{BigUint, Chain, LengthTable, Ops, Solution, Summary};
use serde_json::{Value, json};

/// A chain's values are spelled out up to this many bits. Beyond, the page shows its script.
const SPELLED_BITS: u64 = 64;
/// So many rows of a table are shown. The files have them all.
const SHOWN_ROWS: usize = 200;

fn texts(numbers: &[BigUint]) -> Vec<String> {
    numbers.iter().map(BigUint::to_string).collect()
}

/// The steps in the form `15 = 12 + 3`.
fn steps(chain: &Chain) -> Vec<String> {
    let values = chain.values();
    let steps = chain.indexed_steps().map(|(index, step)| {
        let (left, sign, right) = (&values[step.left], step.op.symbol(), &values[step.right]);
        let difference = step.difference.map(|at| format!(", with the difference {}", values[at]));
        format!("{} = {left} {sign} {right}{}", values[index], difference.unwrap_or_default())
    });
    steps.collect()
}

pub(crate) fn solution(solution: &Solution) -> Value {
    let (chain, costs) = (solution.chain(), solution.costs());
    let is_spelled = chain.values().iter().all(|value| value.bits() <= SPELLED_BITS);
    json!({
        "targets": texts(solution.targets()),
        "exponents": texts(solution.exponents()),
        "length": chain.length(),
        "squarings": chain.squarings(),
        "depth": costs.depth(chain),
        "max_depth": solution.max_depth(),
        "cost": solution.cost().to_string(),
        "is_priced": costs != minchain::Costs::default(),
        "lower_bound": solution.lower_bound().to_string(),
        "stop": solution.stop(),
        "rivals": solution.rivals().to_string(),
        "has_code": solution.ops().acts_on_powers(),
        "values": is_spelled.then(|| texts(chain.values())),
        "steps": is_spelled.then(|| steps(chain)),
    })
}

pub(crate) fn table(table: &LengthTable, ops: Ops) -> Value {
    let lengths = Summary::new([table], ops).lengths;
    let lengths = lengths.iter().map(|class| [class.length.into(), class.least, class.count]);
    json!({
        "stop": table.stop(),
        "size": table.lengths().len(),
        "rows": table.iter().take(SHOWN_ROWS).collect::<Vec<_>>(),
        "lengths": lengths.collect::<Vec<_>>(),
    })
}
