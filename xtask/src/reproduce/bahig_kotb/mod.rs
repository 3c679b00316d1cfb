//! Bahig and Kotb's experiment, and the same targets on the `graph` engine.

mod engine;
mod estimate;
pub(super) mod examples;
mod experiment;
mod figures;
mod tables;
mod trees;
mod trial;
pub(super) mod tuned;
mod verdicts;

use anyhow::Result;

use super::order::Order;
use super::{Args, Part, Verdicts, write_validation};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::Series;
use crate::published::{self, Row};
use crate::report::Page;
use experiment::{Experiment, Results};
pub(super) use trees::Trees;

pub(super) const TITLE: &str =
    "Bahig and Kotb 2019: An efficient multicore algorithm for minimal length addition chains";

const ALPHAS: [usize; 2] = [5, 8];
const THREADS: [usize; 3] = [4, 8, 12];

/// The targets, by width and then by their number of one bits.
fn targets(args: &Args) -> Result<Vec<u64>> {
    let width = |bits| Ok(args.pick(&published::targets("bahig_kotb", bits)?, 4));
    Ok(CHAIN_WIDTHS.map(width).into_iter().collect::<Result<Vec<_>>>()?.concat())
}

fn bits(n: u64) -> u32 {
    n.ilog2() + 1
}

/// `series` on the targets of one width.
fn at(width: u32, series: &Series) -> Series {
    series.only(|n| bits(n) == width)
}

/// The paper's Tables 1 to 3.
struct Printed(Vec<Row>);

impl Printed {
    fn get(&self, name: &str, bits: u32) -> Result<f64> {
        published::find(&self.0, "row", name)?.get(&bits.to_string())
    }

    fn stack(&self, bits: u32, alpha: usize) -> Result<f64> {
        self.get(&format!("stack {alpha}"), bits)
    }

    fn seconds(&self, bits: u32) -> Result<f64> {
        self.get("sequential seconds", bits)
    }

    fn speed_up(&self, bits: u32, alpha: usize, threads: usize) -> Result<f64> {
        self.get(&format!("speed-up {alpha} {threads}"), bits)
    }
}

/// The results in each of [`Order::BOTH`].
pub(super) fn paper(args: &Args) -> Result<(Trees, [Results; 2])> {
    let (trees, bench) = (Trees::measure(args)?, args.bench(Part::KotbPaper)?);
    let run = |order| Experiment::run(args, &bench, &trees, order);
    let results = [run(Order::Generated)?, run(Order::Sorted)?];
    Ok((trees, results))
}

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let (trees, [paper, sorted]) = paper(args)?;
    let printed = Printed(published::read("published/paper_bahig_kotb")?);
    page.text(
        "Each width has 100 targets. The paper ran others, drawn in the same way, on two Xeon \
         E5-2630 with 12 cores in all. A *simulated* time is for more threads than this machine has \
         cores: each subtree that p threads would start, to the right of the winner too, was timed \
         alone or estimated, and the times were replayed through the queue. That leaves out \
         contention for memory and for the queue.",
    );
    page.heading("Figure 2: the breadth tree for 83303");
    figures::breadth_tree(page)?;
    verdicts.confirmed("The breadth tree for 83303 (Figure 2)", "34 prefixes, listed in order");
    write_tables(page, &paper, &trees, &printed)?;
    let validations = paper.splits.iter().map(|split| &split.validation);
    write_validation(
        page,
        "A replay's pops are those of the subtrees up to the leftmost chain, and its seconds those \
         of 12 threads under the paper's rule.",
        &[&paper.sequential.validation].into_iter().chain(validations).collect::<Vec<_>>(),
    )?;
    write_causes(page, &paper)?;
    let judge = |results| verdicts::judge(results, &printed);
    verdicts.add_both_orders(page, [judge(&paper)?, judge(&sorted)?])?;
    if paper.is_simulated() {
        let claim = "The times on 4 to 12 real cores (Figure 3)";
        verdicts.untested(claim, "a plot", "This machine has too few cores.");
    }
    examples::write(args, page, verdicts)?;
    tuned::write(args, page, &paper, &trees)
}

fn write_tables(page: &mut Page, results: &Results, trees: &Trees, paper: &Printed) -> Result<()> {
    page.heading("The paper's algorithm");
    page.text(
        "Children are pushed in the order of Figure 2, in the sequential search too. Threads stop as \
         in the paper: the first to finish wins, and running subtrees go on. Table 3's last column \
         has minchain's default instead, where the leftmost wins and the rest is cancelled at once.",
    );
    page.text("### Table 1: the sizes of the stack and the queue");
    page.text(
        "Means of each target's largest. Memory is the paper's formula, queue × (α + 1) + stack × p \
         elements, at these sizes. Every queue is listed in full. A sample can only bound the \
         largest stack from below, so a mean with estimated targets is a lower bound.",
    );
    page.table("paper-table-1", &tables::sizes(results, paper)?)?;
    page.text("### Table 2: the mean sequential time");
    page.table("paper-table-2", &tables::sequential(results, paper)?)?;
    page.text("### Table 3: the speed-up");
    page.table("paper-table-3", &tables::speed_ups(results, paper)?)?;
    page.text("### The replay against two real threads");
    page.text("Mean times on some of the cheap targets. A machine with one core has none.");
    page.table("paper-replay", &tables::replay(results))?;
    page.text("### Figure 3: time by threads");
    page.text(
        "In each plot the lines are set a little apart sideways, so that none hides another.",
    );
    page.picture("paper-figure-3", "Time by threads", figures::by_threads(results)?);
    page.text("### Figure 4: time and speed-up by width");
    page.text("The paper's times are its Table 2 divided by its Table 3.");
    page.picture("paper-figure-4", "Time by width", figures::by_width(results, paper)?);
    page.text("### Figure 5: the queue at 14 bits");
    page.picture("paper-figure-5", "Queue sizes", figures::queues(results)?);
    page.data("paper-targets", "Each target's figures", &tables::targets(results, trees))
}

fn write_causes(page: &mut Page, results: &Results) -> Result<()> {
    page.heading("Why the speed-up differs");
    page.text(
        "The queue starts with the prefix of doublings alone, which has the most room above the \
         bounds and so a large subtree. Under the paper's rule one thread must finish it. \
         The sequential search pops first what it generated last, so it starts from the other end \
         of the tree, and may well find a chain before it comes to that subtree. *Ceiling* is the \
         speed-up if only the first subtree of each round and the queue took time: no number of \
         threads can pass it.\n\n\
         *All cancelled* replays the same subtrees as if the first chain, wherever it is, stopped \
         all threads at once, so that each further thread is another chance of an early chain. The \
         paper's threads may have gained from such chains, though it says that running subtrees go \
         on. Or its search, which builds on later work of its first author, shares the work \
         otherwise among the subtrees. Its program is not published, so we cannot tell which.",
    );
    page.table("ceilings", &tables::ceilings(results))
}
