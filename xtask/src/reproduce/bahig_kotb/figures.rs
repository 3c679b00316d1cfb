//! Figures 2 to 5.

use std::collections::BTreeMap;

use anyhow::Result;
use minchain_core::round::Round;
use minchain_search::papers::{BahigKotb, Thurber};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::experiment::{Parallel, Results};
use super::{Printed, THREADS, at, bits, tables};
use crate::datasets::CHAIN_WIDTHS;
use crate::report::{Page, Plot, Table, row};
use crate::reproduce::checks::same;

/// Figure 2, with the number of prefixes on each level.
pub(super) fn breadth_tree(page: &mut Page) -> Result<()> {
    const TARGET: u64 = 83_303;
    let length = minchain_bounds::lower_bound(&TARGET.into()) as usize;
    let mut table = Table::new(&["Level", "Prefixes", "Paper's prefixes"]);
    let mut leaves = Vec::new();
    for (level, theirs) in (1..).zip([1, 2, 6, 25]) {
        let queue = BahigKotb::new(Thurber::new()).with_alpha(level).queue(TARGET, length)?;
        table.push(row![level, same("number of prefixes", queue.units(), theirs)?, theirs]);
        leaves = (0..queue.units()).map(|unit| queue.prefix(unit)).collect();
    }
    page.picture("figure-2", "The breadth tree", tree(&leaves)?);
    page.table("figure-2", &table)
}

/// Draws the tree whose paths from the root are `leaves`.
fn tree(leaves: &[Vec<u64>]) -> Result<String> {
    // Each node stands midway between its first leaf and its last.
    let mut spans: BTreeMap<&[u64], (i32, i32)> = BTreeMap::new();
    for (place, leaf) in (0..).zip(leaves) {
        (1..=leaf.len()).for_each(|end| spans.entry(&leaf[..end]).or_insert((place, 0)).1 = place);
    }
    let at =
        |node: &[u64]| (30 + 18 * (spans[node].0 + spans[node].1), 65 * node.len() as i32 - 35);
    let font = TextStyle::from(("sans-serif", 16)).pos(Pos::new(HPos::Center, VPos::Center));
    let mut svg = String::new();
    {
        let size = (24 + 36 * leaves.len() as u32, 320);
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        for node in spans.keys().filter(|node| node.len() > 1) {
            root.draw(&PathElement::new([at(&node[..node.len() - 1]), at(node)], BLACK))?;
        }
        for node in spans.keys() {
            root.draw(&Circle::new(at(node), 14, RGBColor(205, 228, 245).filled()))?;
            root.draw(&Text::new(node[node.len() - 1].to_string(), at(node), &font))?;
        }
        root.present()?;
    }
    Ok(svg)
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
