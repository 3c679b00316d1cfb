//! What each pruning rule of the graph engine is worth.

use std::time::{Duration, Instant};

use anyhow::Result;
use minchain_core::{Limits, Solution};
use minchain_search::graph::{Rule, Solver};

use crate::measure::Value;
use crate::report::{Table, grouped, row};

/// c(26), c(27) and c(28).
const TARGETS: [u64; 3] = [1_176_431, 2_211_837, 4_169_527];
const CAP: Duration = Duration::from_secs(3);
/// A quick run is repeated, and its best time counts.
const REPEATS: usize = 5;

pub(super) fn measure() -> Result<String> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (solutions, _) = pool.install(|| time(Solver::new))?;
    let nodes = total(&solutions, "nodes");
    let mut table = Table::new(&["Rule", "Cuts", "Nodes without it, ×", "Time without it, ×"]);
    for &rule in Rule::ALL {
        let (without, ratio) = pool.install(|| time_without(rule))?;
        let exact = without.iter().all(Solution::is_optimal);
        let more_nodes = Value { amount: total(&without, "nodes") as f64 / nodes as f64, exact };
        let cuts = grouped(total(&solutions, rule.name()));
        let more_time = Value { amount: ratio, exact };
        table.push(row![format!("`{}`", rule.name()), cuts, more_nodes, more_time]);
    }
    Ok(format!(
        "With every rule, c(26), c(27) and c(28) take {} nodes in all on one thread. A time is \
         the best of {REPEATS} runs, which alternate with and without the rule. ≥ marks runs that \
         were cut off, at {CAP:?} a target.\n\n{}",
        grouped(nodes),
        table.markdown()
    ))
}

fn total(solutions: &[Solution], counter: &str) -> u64 {
    solutions.iter().filter_map(|solution| solution.stats().get(counter)).sum()
}

/// The solutions without `rule`, and how many times as long they take. The two solvers take turns,
/// since a shared machine's speed drifts by more than most rules are worth.
fn time_without(rule: Rule) -> Result<(Vec<Solution>, f64)> {
    let (mut solutions, mut with, mut without) = (Vec::new(), f64::INFINITY, f64::INFINITY);
    for _ in 0..REPEATS {
        with = with.min(time(Solver::new)?.1);
        let seconds;
        (solutions, seconds) = time(|| Solver::new().without(rule))?;
        without = without.min(seconds);
        if without > CAP.as_secs_f64() {
            break;
        }
    }
    Ok((solutions, without / with))
}

fn time(solver: impl Fn() -> Solver) -> Result<(Vec<Solution>, f64)> {
    let start = Instant::now();
    let solve = |&n: &u64| solver().solve(n, None, &Limits::default().with_time_limit(CAP));
    let solutions = TARGETS.iter().map(solve).collect::<Result<_, _>>()?;
    Ok((solutions, start.elapsed().as_secs_f64()))
}
