//! The same targets on the `graph` engine, of which the paper claims nothing.

use anyhow::Result;
use minchain_core::Limits;
use minchain_search::graph::Solver;

use super::experiment::Results;
use super::trees::Trees;
use super::{ALPHAS, THREADS, at, targets};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::queue::Rule;
use crate::measure::trace::Trace;
use crate::measure::{Run, Series, Value};
use crate::report::{Page, Table, row};
use crate::reproduce::checks::{Claim, Claims};
use crate::reproduce::{Args, Part};

const ALPHA: usize = ALPHAS[ALPHAS.len() - 1];

/// The run on one thread, and the replay of its subtrees.
type Findings = (Run<Claim>, Trace);

pub(in crate::reproduce) fn measure(args: &Args) -> Result<Vec<Run<Findings>>> {
    let sweep = args.sweep("graph engine".into());
    args.bench(Part::KotbTuned)?.sweep(&sweep, &targets(args)?, |&n, limits| {
        // A solver is always new, so that it remembers no earlier run.
        let alone = || Ok(Claim::of(&Solver::new().solve(n, None, limits)?));
        let split =
            |limits: &Limits| Ok(Solver::new().with_split_level(ALPHA).solve(n, None, limits)?);
        // Its runs are so short that the first would pay for cold caches.
        alone()?;
        let run = Run::of(alone)?;
        let (_, trace) = Trace::record(&THREADS.map(|p| (p, Rule::Leftmost)), limits, split)?;
        Ok((limits.check().is_ok(), (run, trace)))
    })
}

pub(super) fn write(args: &Args, page: &mut Page, paper: &Results, trees: &Trees) -> Result<()> {
    let runs = measure(args)?;
    let all = || paper.targets.iter().copied().zip(runs.iter().map(|run| &run.facts));
    let mut claims = Claims::new();
    for (n, (run, _)) in all() {
        claims.add("the list of chains", &n, Claim::exactly(trees.length(n)))?;
        claims.add("the graph engine", &n, run.facts)?;
    }
    let mut header = row!["Bits", "Sequential search, seconds", "graph, seconds", "Times as fast"];
    header.extend(THREADS.map(|threads| format!("Speed-up of graph, p = {threads}")));
    let mut table = Table::new(&header);
    for bits in CHAIN_WIDTHS {
        let series = |time: &dyn Fn(&Findings) -> Value| {
            at(bits, &all().map(|(n, findings)| (n, time(findings))).collect::<Series>())
        };
        let (slow, fast) = (at(bits, &paper.sequential.seconds), series(&|(run, _)| run.time()));
        let mut cells = row![bits, slow.mean(), fast.mean(), slow.ratio(&fast)];
        let replay = |threads| series(&|(_, trace)| trace.time(threads, Rule::Leftmost));
        cells.extend(THREADS.map(|threads| fast.ratio(&replay(threads)).to_string()));
        table.push(cells);
    }
    page.heading("Beyond the paper: the `graph` engine");
    page.text(&format!(
        "Mean times on one thread, beside those of Table 2. Every target is run, each on a new \
         solver. The speed-ups are simulated, with no work split below {ALPHA} steps."
    ));
    page.table("engines", &table)
}
