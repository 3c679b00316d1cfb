//! Figures 2 to 5.

use anyhow::Result;
use minchain_core::round::Round;

use super::engine::Engine;
use super::experiment::{Parallel, Results};
use super::{Printed, THREADS, at, bits, tables};
use crate::datasets::CHAIN_WIDTHS;
use crate::report::{Page, Plot, Table, joined, row, tree_svg};
use crate::reproduce::checks::same;
use crate::reproduce::order::Order;

/// The queue on levels 1 to 4, as section 3.2 lists it: each prefix has its last element first.
const QUEUES: [&str; 4] = [
    "(2,1)",
    "(4,2,1) (3,2,1)",
    "(8,4,2,1) (6,4,2,1) (5,4,2,1) (6,3,2,1) (5,3,2,1) (4,3,2,1)",
    "(16,8,4,2,1) (12,8,4,2,1) (10,8,4,2,1) (9,8,4,2,1) (12,6,4,2,1) (10,6,4,2,1) (8,6,4,2,1) \
     (7,6,4,2,1) (10,5,4,2,1) (9,5,4,2,1) (7,5,4,2,1) (6,5,4,2,1) (8,5,4,2,1) (12,6,3,2,1) \
     (9,6,3,2,1) (8,6,3,2,1) (7,6,3,2,1) (10,5,3,2,1) (8,5,3,2,1) (7,5,3,2,1) (6,5,3,2,1) \
     (8,4,3,2,1) (7,4,3,2,1) (6,4,3,2,1) (5,4,3,2,1)",
];

/// Figure 2, with the prefixes of each level.
pub(super) fn breadth_tree(page: &mut Page) -> Result<()> {
    const TARGET: u64 = 83_303;
    let length = minchain_bounds::lower_bound(&TARGET.into()) as usize;
    let mut table = Table::new(&["Level", "Prefixes", "Queue"]);
    let mut leaves: Vec<Vec<u64>> = Vec::new();
    for (level, theirs) in (1..).zip(QUEUES) {
        let queue = Engine(Order::Generated).search(level).queue(TARGET, length)?;
        leaves = (0..queue.units()).map(|unit| queue.prefix(unit)).collect();
        let ours = leaves.iter().map(|prefix| format!("({})", joined(prefix.iter().rev(), ",")));
        table.push(row![level, leaves.len(), same("queue", &*joined(ours, " "), theirs)?]);
    }
    page.picture("figure-2", "The breadth tree", tree_svg(&leaves)?);
    page.text("The run fails unless each queue is the one that section 3.2 lists, in its order.");
    page.table("figure-2", &table)
}

/// `name`, marked if any of `cells` is simulated.
fn marked(name: String, cells: &[Parallel]) -> String {
    if cells.iter().any(|cell| cell.simulated) { format!("{name}, simulated") } else { name }
}

pub(super) fn by_threads(results: &Results) -> Result<String> {
    let panels = CHAIN_WIDTHS.map(|bits| {
        let sequential = at(bits, &results.sequential.seconds);
        let title = format!("{bits} bits, {} targets", sequential.count());
        let mut plot = Plot::new(&title, "threads p", "mean seconds");
        for split in &results.splits {
            let point = |cell: &Parallel| (cell.threads as f64, at(bits, &cell.seconds).mean());
            let name = marked(format!("α = {}", split.alpha), &split.parallel);
            plot.line(&name, split.parallel.iter().map(point));
        }
        plot.line("sequential", THREADS.map(|threads| (threads as f64, sequential.mean())));
        plot
    });
    Plot::svg(&panels)
}

/// A panel for each α by width, first of the times and then of the speed-ups.
pub(super) fn by_width(results: &Results, paper: &Printed) -> Result<String> {
    let (mut times, mut speed_ups) = (Vec::new(), Vec::new());
    for split in &results.splits {
        let alpha = split.alpha;
        let mut time = Plot::new(&format!("Time, α = {alpha}"), "bits", "mean seconds").log_y();
        let mut gain = Plot::new(&format!("Speed-up, α = {alpha}"), "bits", "speed-up");
        for cell @ Parallel { threads, seconds, .. } in &split.parallel {
            let ours = marked(format!("p = {threads}"), std::slice::from_ref(cell));
            let (mut their_times, mut their_gains) = (Vec::new(), Vec::new());
            for bits in CHAIN_WIDTHS {
                let ratio = paper.speed_up(bits, alpha, *threads)?;
                their_times.push((bits.into(), paper.seconds(bits)? / ratio));
                their_gains.push((bits.into(), ratio));
            }
            let theirs = format!("p = {threads}, paper");
            time.line(&ours, CHAIN_WIDTHS.map(|bits| (bits.into(), at(bits, seconds).mean())));
            time.papers_line(&theirs, their_times);
            let speed_up = |bits: u32| (bits.into(), tables::speed_up(results, bits, seconds));
            gain.line(&ours, CHAIN_WIDTHS.map(speed_up));
            gain.papers_line(&theirs, their_gains);
        }
        times.push(time);
        speed_ups.push(gain);
    }
    times.extend(speed_ups);
    Plot::svg(&times)
}

pub(super) fn queues(results: &Results) -> Result<String> {
    let panels = results.splits.iter().map(|split| {
        let title = format!("α = {}", split.alpha);
        let mut plot = Plot::new(&title, "targets, by rising number of one bits", "queue");
        let narrow = results.targets.iter().filter(|&&n| bits(n) == CHAIN_WIDTHS[0]);
        let points =
            (1..).zip(narrow).filter_map(|(x, &n)| Some((f64::from(x), split.queue.get(n)?)));
        plot.dots("one target's largest queue", points);
        plot
    });
    Plot::svg(&panels.collect::<Vec<_>>())
}
