//! Tables I to III and Figure 2: the paper's own sets, with weights and with a limit on the depth.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use minchain_core::{Chain, Limits};
use minchain_ilp::{Formulation, Options};

use super::problem::{Problem, Program};
use crate::measure::{Bench, Sweep, Value};
use crate::published;
use crate::report::{Page, Plot, Table, joined, row};
use crate::reproduce::checks::{Claim, Claims, same};
use crate::reproduce::{Args, Part, Verdicts};

/// The seconds that the first solver has, if a second one can take over.
const FIRST_TRY: f64 = 3.0;
/// The seconds that the last solver has, unless the run is a full one.
const LAST_TRY: f64 = 60.0;
/// Table II.
const CASES: [(&str, &[u64]); 4] = [
    ("(a)", &[31, 38, 39, 43, 51, 55, 56]),
    ("(b)", &[9, 10, 29, 31, 33, 35, 44, 46, 51]),
    ("(c)", &[10, 22, 27, 37, 39, 40, 46, 48, 53, 61]),
    ("(d)", &[7, 24, 26, 38, 44, 59]),
];
const DEPTHS: [usize; 5] = [6, 7, 8, 9, 10];
/// Table III: set (a)'s elements, level by level, for the first four depths.
const LEVELS: [&str; 4] = [
    "1; 2; 3, 4; 7, 8; 15, 16; 19, 24, 31, 32; 38, 39, 43, 51, 55, 56",
    "1; 2; 3; 6; 7, 12; 13, 19, 24; 31, 38, 43; 39, 51, 55, 56",
    "1; 2; 4; 6; 7, 12; 19, 24; 31, 38, 43; 39, 55; 51, 56",
    "1; 2; 4; 6; 12; 13; 25; 31, 38; 39, 51, 56; 43, 55",
];

/// An optimal chain, and how the paper's model fared.
struct Solved {
    chain: Chain,
    cost: u64,
    /// Whether a solver finished the model. If none did, the chain is the direct search's.
    by_model: bool,
    /// The seconds, and the solver that took them.
    ilp: Vec<String>,
}

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let bench = args.bench(Part::IlpTables)?;
    weighted(args, &bench, page, verdicts)?;
    depths(args, &bench, page, verdicts)
}

/// Solves `problems` both ways, and checks the costs against the known ones.
fn solve(args: &Args, bench: &Bench, name: &str, problems: &[Problem]) -> Result<Vec<Solved>> {
    let known = published::read("published/sequences_optimal")?;
    let programs: Vec<_> = [Program::first()].into_iter().chain(Program::second()).collect();
    let (mut claims, mut tried, mut open) = (Claims::new(), BTreeMap::new(), problems.to_vec());
    for (index, program) in programs.iter().enumerate() {
        let sweep = args.sweep(format!("{program}, {name}"));
        let last = sweep.cap.map(|cap| cap.min(LAST_TRY));
        let brief = (index + 1 < programs.len()).then_some(FIRST_TRY).or(last);
        let sweep = Sweep { cap: args.choose([Some(0.3), brief, brief]), ..sweep };
        let items: Vec<_> = open.iter().map(|problem| (problem, program)).collect();
        let runs = bench.sweep(&sweep, &items, |(problem, program), limits| {
            let model = Options::new().formulation(Formulation::Paper);
            let solution = problem.by_ilp(model, program, limits)?;
            let (proved, claim) = Claim::of(&solution);
            Ok((proved, (claim, solution.chain().clone())))
        })?;
        for (problem, run) in open.iter().zip(runs) {
            claims.add(&sweep.name, problem, run.facts.0)?;
            tried.insert(problem.clone(), (run, program));
        }
        open.retain(|problem| !tried[problem].0.finished);
    }
    let solve = |problem: &Problem| {
        let solution = problem.by_search(&Limits::default())?;
        let (proved, claim) = Claim::of(&solution);
        ensure!(proved, "the direct search did not prove {problem:?}");
        claims.add("direct search", problem, claim)?;
        let row = known.iter().find(|row| problem.is(row));
        let cost = row
            .with_context(|| format!("no cost is known for {problem:?}"))?
            .get("optimal_cost")?;
        same(&format!("cost for {problem:?}"), claim.upper, cost)?;
        let (run, program) = &tried[problem];
        let chain = if run.finished { &run.facts.1 } else { solution.chain() }.clone();
        Ok(Solved { chain, cost, by_model: run.finished, ilp: row![run.time(), program] })
    };
    problems.iter().map(solve).collect()
}

/// Says who proved the costs of `solved`.
fn provers(solved: &[Solved]) -> String {
    match solved.iter().filter(|each| each.by_model).count() {
        all if all == solved.len() => {
            "The paper's model and the direct search both prove each.".into()
        }
        some => format!("The direct search proves each, and the paper's model {some} of them."),
    }
}

fn weighted(args: &Args, bench: &Bench, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let rows = published::read("published/paper_abbas_gustafsson")?;
    let (mut problems, mut printed) = (Vec::new(), Vec::<(u64, u64)>::new());
    for row in &rows {
        for (mul_cost, prefix) in [(1, ""), (2, "weighted_")] {
            problems.push(Problem { mul_cost, ..Problem::new(row.list("targets")?) });
            let count = |kind| row.get(&format!("{prefix}{kind}"));
            printed.push((count("multipliers")?, count("squarers")?));
        }
    }
    let mut header = row!["Power terms", "Cost of M", "M", "S", "Cost"];
    header.extend(row!["Paper's M", "Paper's S", "Paper's cost", "ILP seconds", "Solver"]);
    let mut table = Table::new(&header);
    let solved = solve(args, bench, "Table I", &problems)?;
    let (mut equal, provers) = (0, provers(&solved));
    for ((Problem { targets, mul_cost, .. }, ours), (m, s)) in
        problems.iter().zip(solved).zip(printed)
    {
        let Solved { chain, cost, ilp, .. } = ours;
        equal += usize::from(cost == mul_cost * m + s);
        let mut cells =
            row![joined(targets, ", "), mul_cost, chain.multiplications(), chain.squarings()];
        cells.extend(row![cost, m, s, mul_cost * m + s]);
        table.push([cells, ilp].concat());
    }
    verdicts.add(
        "The least costs, and with weights more squarers for as many operators (Table I)",
        format!("{} costs", problems.len()),
        format!("{equal} equal"),
        equal == problems.len(),
        &format!("Each of our least costs must equal the paper's. {provers}"),
    );
    page.heading("Table I: multipliers (M) and squarers (S)");
    page.text(&format!(
        "A squarer costs 1. Several splits can tie, so compare the costs. Here and below, the \
         paper's model is solved with its cut, and the run fails if the direct search finds another \
         cost. What the first solver does not finish in {FIRST_TRY} seconds goes to HiGHS, if that \
         is installed; the time is then that of HiGHS alone. Where no solver finishes in \
         {LAST_TRY} seconds, the time is marked \"≥\" and the sequence is the direct search's."
    ));
    page.table("table-1", &table)
}

fn depths(args: &Args, bench: &Bench, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let limited =
        |targets: &[u64], depth| Problem { max_depth: Some(depth), ..Problem::new(targets.into()) };
    let problems: Vec<Problem> =
        CASES.iter().flat_map(|(_, targets)| DEPTHS.map(|depth| limited(targets, depth))).collect();
    let solved = solve(args, bench, "Table II", &problems)?;
    let mut table =
        Table::new(&["Case", "Power terms", "Depth", "Operators", "ILP seconds", "Solver"]);
    let mut panels = Vec::new();
    for ((case, targets), solved) in CASES.iter().zip(solved.chunks(DEPTHS.len())) {
        let points = DEPTHS.into_iter().zip(solved);
        for (depth, Solved { cost, ilp, .. }) in points.clone() {
            table.push([row![case, joined(*targets, ", "), depth, cost], ilp.clone()].concat());
        }
        let mut plot = Plot::new(&format!("Set {case}"), "greatest depth", "operators");
        let points = points.map(|(depth, ours)| (depth as f64, Value::exact(ours.cost as f64)));
        plot.line(&joined(*targets, ", "), points);
        panels.push(plot);
    }
    page.heading("Table II and Figure 2: depth against operators");
    page.text("The paper gives these counts only as a plot, but for those that Table III implies.");
    page.picture("figure-2", "Operators by depth", Plot::svg(&panels)?);
    page.table("table-2", &table)?;

    let mut table =
        Table::new(&["Depth", "Operators", "Paper's operators", "Levels", "Paper's levels"]);
    for ((depth, ours), theirs) in DEPTHS.iter().zip(&solved).zip(LEVELS) {
        table.push(row![depth, ours.cost, operators(theirs), levels(&ours.chain), theirs]);
    }
    let costs = |case: &[Solved]| case.iter().map(|each| each.cost).collect::<Vec<_>>();
    let (ours, theirs) = (costs(&solved[..LEVELS.len()]), LEVELS.map(operators));
    let claim = "Set (a)'s operators at depths 6 to 9 (Table III)";
    verdicts.add(
        claim,
        joined(theirs, ", "),
        joined(&ours, ", "),
        ours == theirs,
        &format!("Each of our counts must equal the paper's. {}", provers(&solved[..LEVELS.len()])),
    );
    let ends = solved.chunks(DEPTHS.len()).map(|case| (case[0].cost, case[DEPTHS.len() - 1].cost));
    verdicts.add(
        "More depth saves operators (Figure 2)",
        "a plot of four sets",
        joined(ends.clone().map(|(first, last)| format!("{first} to {last}")), ", "),
        ends.clone().all(|(first, last)| last < first),
        &format!("Each set must need fewer operators at depth 10 than at depth 6. The counts are the least possible. {}", provers(&solved)),
    );
    page.heading("Table III: set (a), level by level");
    page.text("Semicolons end the levels. Each is one optimal sequence among several.");
    page.table("table-3", &table)
}

/// How many steps one of [`LEVELS`] has.
fn operators(levels: &str) -> u64 {
    levels.split(' ').count() as u64 - 1
}

fn levels(chain: &Chain) -> String {
    let depths = chain.depths();
    let level = |depth| {
        let values = chain.values().iter().zip(&depths).filter(|&(_, &own)| own == depth);
        joined(values.map(|(value, _)| value), ", ")
    };
    joined((0..=chain.depth()).map(level), "; ")
}
