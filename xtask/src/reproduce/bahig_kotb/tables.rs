//! Tables 1 to 3, and those that we add.

use anyhow::Result;

use super::engine::Engine;
use super::experiment::{Results, Split};
use super::trees::{STACK_BITS, Trees};
use super::trial::TwoThreads;
use super::{ALPHAS, Printed, THREADS, at, bits};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::{Quantity, Series};
use crate::report::{Table, figure, row};

/// Each width with each α.
pub(super) fn rows(results: &Results) -> impl Iterator<Item = (u32, &Split)> {
    CHAIN_WIDTHS.into_iter().flat_map(|bits| results.splits.iter().map(move |split| (bits, split)))
}

/// The sequential time divided by `seconds`, at one width.
pub(super) fn speed_up(results: &Results, bits: u32, seconds: &Series) -> Quantity {
    at(bits, &results.sequential.seconds).ratio(&at(bits, seconds))
}

pub(super) fn sizes(results: &Results, paper: &Printed) -> Result<Table> {
    let mut header = row!["Bits", "α", "Finished", "Estimated", "Stack", "Paper's stack", "Queue"];
    header.extend(THREADS.map(|threads| format!("Memory, p = {threads}")));
    let mut table = Table::new(&header);
    for (bits, Split { alpha, stack, queue, .. }) in rows(results) {
        let (stacks, queue) = (at(bits, stack), at(bits, queue).mean());
        let (stack, theirs) = (stacks.mean(), paper.stack(bits, *alpha)?);
        let mut cells =
            row![bits, alpha, stacks.finished(), stacks.unfinished(), stack, theirs, queue];
        cells.extend(THREADS.map(|threads| {
            let amount = queue.amount * (alpha + 1) as f64 + stack.amount * threads as f64;
            Quantity { amount, ..stack }.to_string()
        }));
        table.push(cells);
    }
    Ok(table)
}

/// Table 1 for an engine that has no stack of waiting elements.
pub(super) fn queue_sizes(results: &Results) -> Table {
    let mut table = Table::new(&["Bits", "α", "Finished", "Queue", "Memory"]);
    for (bits, Split { alpha, queue, .. }) in rows(results) {
        let (queue, mean) = (at(bits, queue), at(bits, queue).mean());
        let memory = Quantity { amount: mean.amount * (alpha + 1) as f64, ..mean };
        table.push(row![bits, alpha, queue.finished(), mean, memory]);
    }
    table
}

pub(super) fn sequential(results: &Results, paper: &Printed) -> Result<Table> {
    let mut table = Table::new(&["Bits", "Finished", "Estimated", "Seconds", "Paper's seconds"]);
    for bits in CHAIN_WIDTHS {
        let ours = at(bits, &results.sequential.seconds);
        table.push(row![
            bits,
            ours.finished(),
            ours.unfinished(),
            ours.mean(),
            paper.seconds(bits)?
        ]);
    }
    Ok(table)
}

pub(super) fn speed_ups(results: &Results, paper: &Printed) -> Result<Table> {
    let mut header = row!["Bits", "α", "p", "Threads", "Finished", "Estimated", "Seconds"];
    header.extend(row!["Both finished", "Speed-up", "Paper's speed-up"]);
    if results.engine == Engine::Paper {
        header.push("Speed-up if leftmost wins (simulated)".into());
    }
    let mut table = Table::new(&header);
    for (bits, Split { alpha, parallel, .. }) in rows(results) {
        for cell in parallel {
            let ours = at(bits, &cell.seconds);
            let how = if cell.simulated { "simulated" } else { "real" };
            let mut cells =
                row![bits, alpha, cell.threads, how, ours.finished(), ours.unfinished()];
            cells.extend(row![ours.mean(), ours.both_finished(&results.sequential.seconds)]);
            let theirs = format!("{:.2}", paper.speed_up(bits, *alpha, cell.threads)?);
            cells.extend(row![speed_up(results, bits, &ours), theirs]);
            let leftmost = cell.other_rules.iter().map(|[leftmost, _]| leftmost);
            cells.extend(leftmost.map(|seconds| speed_up(results, bits, seconds).to_string()));
            table.push(cells);
        }
    }
    Ok(table)
}

/// What limits the speed-up, and what it would be if a chain ended all threads at once.
pub(super) fn ceilings(results: &Results) -> Table {
    let mut header = row!["Bits", "α", "Ceiling"];
    header.extend(THREADS.map(|threads| format!("All cancelled, p = {threads}")));
    let mut table = Table::new(&header);
    for (bits, split) in rows(results) {
        let mut cells = row![bits, split.alpha, speed_up(results, bits, &split.indivisible)];
        let cancelled = split.parallel.iter().flat_map(|cell| &cell.other_rules);
        cells.extend(cancelled.map(|[_, seconds]| speed_up(results, bits, seconds).to_string()));
        table.push(cells);
    }
    table
}

/// The mean largest stack at the `index`th α, with the largest and with the smallest child first.
pub(super) fn mean_stacks(trees: &Trees, index: usize) -> [f64; 2] {
    let stacks = &trees.stacks[index];
    [0, 1].map(|order| {
        stacks.iter().map(|both| both[order] as f64).sum::<f64>() / stacks.len() as f64
    })
}

pub(super) fn orders(trees: &Trees, paper: &Printed) -> Result<Table> {
    let header = ["α", "Targets", "Largest child first", "Smallest child first", "Paper's stack"];
    let mut table = Table::new(&header);
    for (index, alpha) in ALPHAS.into_iter().enumerate() {
        let [largest, smallest] = mean_stacks(trees, index).map(figure);
        let theirs = paper.stack(STACK_BITS, alpha)?;
        table.push(row![alpha, trees.stacks[index].len(), largest, smallest, theirs]);
    }
    Ok(table)
}

pub(super) fn replay(results: &Results) -> Table {
    let mut header = row!["Bits", "α", "Targets", "Real", "Simulated", "Simulated / real"];
    header.extend(row!["Outside the subtrees", "Real speed-up"]);
    let mut table = Table::new(&header);
    for (width, Split { alpha, two_threads, .. }) in rows(results) {
        let runs = || two_threads.iter().filter(|(n, _)| bits(*n) == width).map(|(_, two)| two);
        let mean = |seconds: &dyn Fn(&TwoThreads) -> f64| {
            runs().map(seconds).sum::<f64>() / runs().count() as f64
        };
        let real = mean(&|two| two.real.seconds);
        let simulated = mean(&|two| two.trace.time(2, results.engine.rule()).amount);
        let (serial, sequential) =
            (mean(&|two| two.trace.serial), mean(&|two| two.sequential.seconds));
        let figures = [real, simulated, simulated / real, serial, sequential / real].map(figure);
        table.push([row![width, alpha, runs().count()], figures.into()].concat());
    }
    table
}

pub(super) fn engines(paper: &Results, tuned: &Results) -> Table {
    let mut header = row!["Bits", "Both finished", "Estimated", "Lengths that agree"];
    header.extend(row!["Seconds of thurber", "Seconds of graph", "Ratio"]);
    let mut table = Table::new(&header);
    for width in CHAIN_WIDTHS {
        let [slow, fast] = [paper, tuned].map(|results| at(width, &results.sequential.seconds));
        let lengths = paper.sequential.lengths.iter().filter(|&(&n, _)| bits(n) == width);
        let agree = lengths.filter(|&(n, length)| tuned.sequential.lengths.get(n) == Some(length));
        let mut cells = row![width, slow.both_finished(&fast), slow.unfinished(), agree.count()];
        cells.extend(row![slow.mean(), fast.mean(), slow.ratio(&fast)]);
        table.push(cells);
    }
    table
}

pub(super) fn targets(results: &Results, trees: &Trees) -> Table {
    let has_pops = results.engine == Engine::Paper;
    let mut header = row!["bits", "n", "length", "sequential"];
    for alpha in ALPHAS {
        header.extend(THREADS.map(|threads| format!("alpha {alpha} p {threads}")));
    }
    if has_pops {
        header.extend(row!["pops", "measured"]);
    }
    let mut table = Table::new(&header);
    for &n in &results.targets {
        let sequential = &results.sequential;
        let mut cells = row![bits(n), n, trees.chains[&n].length(), sequential.seconds.cell(n)];
        let parallel = results.splits.iter().flat_map(|split| &split.parallel);
        cells.extend(parallel.map(|cell| cell.seconds.cell(n)));
        if has_pops {
            cells.extend(row![sequential.pops[&n].round(), sequential.seconds.is_measured(n)]);
        }
        table.push(cells);
    }
    table
}
