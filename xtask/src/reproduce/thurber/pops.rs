//! Tables 1, 2 and 4: the pops of the search for all shortest chains.

use anyhow::{Context, Result};
use minchain_core::{Limits, Stop};
use minchain_search::all;
use serde::{Deserialize, Serialize};

use super::searches::search;
use super::sequences;
use crate::measure::{Bench, Run};
use crate::published::{self, Row};
use crate::report::{Page, Table, grouped, row};
use crate::reproduce::checks::same;
use crate::reproduce::{Args, Part, Verdicts};

const COLUMNS: [&str; 6] =
    ["Chains", "Pops", "Paper's pops", "Difference", "Seconds", "Paper's seconds"];

#[derive(Serialize, Deserialize)]
struct Counted {
    length: usize,
    chains: u64,
    pops: u64,
}

/// One cell of the paper's tables, with our run.
struct Cell {
    paper: Row,
    n: u64,
    run: Run<Counted>,
}

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let bench = args.bench(Part::ThurberPops)?;
    let (bounds, sizes) = (measure(args, &bench, "2")?, measure(args, &bench, "4")?);
    tables_1_and_2(&bounds, page)?;
    sequences::write(page)?;
    table_4(&sizes, page)?;
    let proved: Vec<_> =
        bounds.iter().filter(|cell| !cell.paper.text("test").contains("BEST")).collect();
    judge("The pops under each bounding sequence (Tables 1 and 2)", &proved, verdicts)?;
    judge(
        "The pops grow with the small steps far more than with n (Table 4)",
        &Vec::from_iter(&sizes),
        verdicts,
    )?;
    verdicts
        .confirmed("No bounding sequence loses a shortest chain (Tables 1 and 2)", "equal counts");
    verdicts.untested(
        "The times (Tables 1, 2 and 4)",
        "up to 1441 s",
        "The paper does not name its computer.",
    );
    Ok(())
}

fn judge(claim: &str, cells: &[&Cell], verdicts: &mut Verdicts) -> Result<()> {
    let gaps = cells.iter().map(|cell| Ok(cell.run.facts.pops.abs_diff(cell.paper.get("pops")?)));
    let gaps = gaps.collect::<Result<Vec<u64>>>()?;
    let (equal, worst) =
        (gaps.iter().filter(|&&gap| gap == 0).count(), gaps.iter().max().unwrap_or(&0));
    let mut ours = format!("{equal} equal to the digit");
    if equal < gaps.len() {
        ours += &format!(", the others within {worst} pops");
    }
    let why = "Each of our counts must be within 10 pops of the paper's.";
    verdicts.add(claim, format!("{} cells", gaps.len()), ours, *worst <= 10, why);
    Ok(())
}

fn tables_1_and_2(cells: &[Cell], page: &mut Page) -> Result<()> {
    let table = |tests: &dyn Fn(&str) -> bool| -> Result<Table> {
        let mut table = Table::new(&[&["Test", "n"], &COLUMNS[..]].concat());
        for cell in cells.iter().filter(|cell| tests(cell.paper.text("test"))) {
            table.push([row![cell.paper.text("test"), cell.n], cell.columns()?].concat());
        }
        Ok(table)
    };
    page.heading("Table 1: vertical and slant bounds");
    page.text(
        "Pops of the search for all shortest chains, over all rounds. V is the vertical bound and S \
         the slant bound, which is A for 1015, a multiple of 5. For V(C) and 568 the paper's Table 1 \
         has 1,587,969, a misprint for the figure of its Table 2 that is shown here.",
    );
    page.table("table-1", &table(&|test| !test.contains("(D)") && !test.contains("BEST"))?)?;
    page.heading("Table 2: with sequence D and VBEST");
    page.text(
        "A few cells for 23, 127 and 191 differ from the paper by some pops. VBEST is computed as the paper defines it and \
         used in every round, which does not give the paper's pops: see [its readings](#the-readings-of-vbest).",
    );
    page.table("table-2", &table(&|_| true)?)
}

fn table_4(cells: &[Cell], page: &mut Page) -> Result<()> {
    let mut table = Table::new(&[&["n", "Binary", "λ(n)", "Small steps"], &COLUMNS[..]].concat());
    for cell in cells {
        let (n, finished) = (cell.n, Some(&cell.run).filter(|run| run.finished));
        let small = finished.map(|run| (run.facts.length - n.ilog2() as usize).to_string());
        let start = row![n, format!("{n:b}"), n.ilog2(), small.as_deref().unwrap_or("–")];
        table.push([start, cell.columns()?].concat());
    }
    page.heading("Table 4: small steps against size");
    page.text("The test is V/S(C).");
    page.table("table-4", &table)
}

fn measure(args: &Args, bench: &Bench, table: &str) -> Result<Vec<Cell>> {
    let mut rows = published::read("published/paper_thurber_pops")?;
    rows.retain(|row| row.text("table") == table);
    let item = |row: &Row| Ok((row.get("n")?, search(row.text("test"), row.get("n")?)?));
    let items = rows.iter().map(item).collect::<Result<Vec<(u64, _)>>>()?;
    let runs =
        bench.sweep(&args.sweep(format!("Table {table}")), &items, |(n, search), limits| {
            let count = search.count(*n, limits)?;
            let pops = count.stats.get("pops").context("the search counts no pops")?;
            let counted = Counted { length: count.length, chains: count.chains.try_into()?, pops };
            Ok((count.stop != Stop::TimeLimit, counted))
        })?;
    // One solver for all counts, which share its tables.
    let (counter, counts) =
        (all::Solver::new(), published::read("published/paper_thurber_counts")?);
    let cells = rows.into_iter().zip(items).zip(runs).map(|((paper, (n, _)), run)| {
        let cell = Cell { paper, n, run };
        let what = || format!("{} for {n}", cell.paper.text("test"));
        cell.check(&counter, &counts).with_context(what)?;
        Ok(cell)
    });
    cells.collect()
}

impl Cell {
    fn check(&self, counter: &all::Solver, counts: &[Row]) -> Result<()> {
        let Run { finished: true, facts, .. } = &self.run else { return Ok(()) };
        let fast = counter.count(self.n, &Limits::default())?;
        same("length", facts.length, fast.length)?;
        same("count", u128::from(facts.chains), fast.chains)?;
        if let Ok(known) = published::find(counts, "n", &self.n.to_string()) {
            same("count", facts.chains, known.get("count")?)?;
        }
        if !self.paper.text("recount").is_empty() {
            same("number of pops", facts.pops, self.paper.get("recount")?)?;
        }
        Ok(())
    }

    /// The cells under [`COLUMNS`].
    fn columns(&self) -> Result<Vec<String>> {
        let (pops, seconds): (u64, _) = (self.paper.get("pops")?, self.paper.text("seconds"));
        let run = &self.run;
        let ours = |count| format!("{}{}", if run.finished { "" } else { "≥ " }, grouped(count));
        let difference = match run.finished {
            true => (i128::from(run.facts.pops) - i128::from(pops)).to_string(),
            false => "–".into(),
        };
        let Counted { chains, pops: our_pops, .. } = run.facts;
        Ok(row![ours(chains), ours(our_pops), grouped(pops), difference, run.time(), seconds])
    }
}
