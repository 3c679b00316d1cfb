//! Bahig and Kotb's experiment, on their algorithm and on the tuned engine.

mod engine;
mod estimate;
mod experiment;
mod figures;
mod tables;
mod trees;
mod trial;
mod verdicts;

use anyhow::Result;

use super::checks::same;
use super::{Args, Part, Verdicts, write_validation};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::Series;
use crate::published::{self, Row};
use crate::report::Page;
use engine::Engine;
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

pub(super) fn paper(args: &Args) -> Result<(Trees, Results)> {
    let trees = Trees::measure(args)?;
    let results = Experiment::run(args, args.bench(Part::KotbPaper)?, Some(&trees))?;
    Ok((trees, results))
}

pub(super) fn tuned(args: &Args) -> Result<Results> {
    Experiment::run(args, args.bench(Part::KotbTuned)?, None)
}

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let ((trees, paper), tuned) = (paper(args)?, tuned(args)?);
    for (n, &length) in &tuned.sequential.lengths {
        same(&format!("length for {n}"), length, trees.chains[n].length() as u64)?;
    }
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
    page.heading("The paper's algorithm");
    page.text(
        "The sequential baseline is `thurber`. Threads stop as in the paper: the first to finish \
         wins, and running subtrees go on. Table 3's last column has minchain's default instead, \
         where the leftmost wins and the rest is cancelled at once.",
    );
    write_engine(page, &paper, &trees, &printed)?;
    let validations = paper.splits.iter().map(|split| &split.validation);
    write_validation(
        page,
        "A replay's pops are those of the subtrees up to the leftmost chain, and its seconds those \
         of 12 threads under the paper's rule.",
        &[&paper.sequential.validation].into_iter().chain(validations).collect::<Vec<_>>(),
    )?;
    write_causes(page, &paper, &trees, &printed)?;
    page.heading("The tuned engine");
    page.text(
        "The `graph` engine, with no work split below α steps, and with its own one-thread run as \
         the baseline. The leftmost subtree wins, and the rest is cancelled at once. Every run \
         starts from a new solver, so its time includes what a solver sets up once. Every target \
         is run.",
    );
    write_engine(page, &tuned, &trees, &printed)?;
    page.heading("The two engines compared");
    page.text("On one thread. No run contradicts another on a target's length.");
    page.table("engines", &tables::engines(&paper, &tuned))?;
    verdicts::speed_ups(verdicts, &paper, &printed)?;
    verdicts::sizes(verdicts, &paper, &trees, &printed)?;
    verdicts::tuned(verdicts, &tuned, &printed)
}

fn write_engine(page: &mut Page, results: &Results, trees: &Trees, paper: &Printed) -> Result<()> {
    let file = |name: &str| format!("{}-{name}", results.engine.name());
    page.text("### Table 1: the sizes of the stack and the queue");
    let (about, sizes) = match results.engine {
        Engine::Paper => (
            "Every queue is listed in full. A sample can only bound the largest stack from below, \
             so a mean with estimated targets is a lower bound.",
            tables::sizes(results, paper)?,
        ),
        Engine::Tuned => (
            "This engine makes children one at a time, so none wait on a stack. Its queue is the \
             number of units, which it does not store.",
            tables::queue_sizes(results),
        ),
    };
    page.text(&format!(
        "Means of each target's largest. Memory is the paper's formula, \
         queue × (α + 1) + stack × p elements, at these sizes. {about}"
    ));
    page.table(&file("table-1"), &sizes)?;
    page.text("### Table 2: the mean sequential time");
    page.table(&file("table-2"), &tables::sequential(results, paper)?)?;
    page.text("### Table 3: the speed-up");
    page.table(&file("table-3"), &tables::speed_ups(results, paper)?)?;
    page.text("### The replay against two real threads");
    page.text("Mean times on some of the cheap targets. A machine with one core has none.");
    page.table(&file("replay"), &tables::replay(results))?;
    page.text("### Figure 3: time by threads");
    page.text(
        "In each plot the lines are set a little apart sideways, so that none hides another.",
    );
    page.picture(&file("figure-3"), "Time by threads", figures::by_threads(results)?);
    page.text("### Figure 4: time and speed-up by width");
    page.text("The paper's times are its Table 2 divided by its Table 3.");
    page.picture(&file("figure-4"), "Time by width", figures::by_width(results, paper)?);
    page.text("### Figure 5: the queue at 14 bits");
    page.picture(&file("figure-5"), "Queue sizes", figures::queues(results)?);
    page.data(&file("targets"), "Each target's figures", &tables::targets(results, trees))
}

fn write_causes(page: &mut Page, results: &Results, trees: &Trees, paper: &Printed) -> Result<()> {
    page.heading("Why the speed-up differs");
    page.text(
        "The first subtree of a round starts with doublings alone, which leaves it the most room \
         above the bounds. It holds most of the work that the sequential search does, and under \
         the paper's rule one thread must finish it. *Ceiling* is the speed-up if only those \
         subtrees and the queue took time: no number of threads and no schedule can pass it. With \
         the leftmost rule four threads are already near it, and the paper's rule also waits for \
         subtrees to the right.\n\n\
         *All cancelled* replays the same subtrees as if the first chain, wherever it is, stopped \
         all threads at once. Then the speed-up does grow with p, since each further thread is \
         another chance of an early chain. Where the paper's figures lie between the two, its \
         threads probably gained from such chains, though it says that running subtrees go on. Or \
         its search, which builds on later work of its first author, shares the work otherwise \
         among the subtrees. Its program is not published, so we cannot tell which.",
    );
    page.table("ceilings", &tables::ceilings(results))?;
    page.heading("Why the stack differs");
    page.text(
        "The stack is as large as the siblings that wait along one path. We pop the largest child \
         first, as Thurber does, so the first path is all doublings, and there the bounds cut off \
         no sibling. If the smallest comes first, only larger siblings wait, and the bounds allow \
         few paths that have many. The paper does not say in which order it pushes the children. \
         Here are both orders on 14-bit targets, in the same queues. The other order gives a stack \
         of about the paper's size, though not its fall from α = 5 to 8.",
    );
    page.table("orders", &tables::orders(trees, paper)?)
}
