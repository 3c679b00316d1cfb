//! Tables 1 to 3, and those that we add.

use anyhow::Result;

use super::experiment::{Results, Split};
use super::trees::Trees;
use super::trial::TwoThreads;
use super::{ALPHAS, Printed, THREADS, at, bits};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::queue::Rule;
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
    header.push("Speed-up if leftmost wins (simulated)".into());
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
            cells.push(speed_up(results, bits, &cell.other_rules[0]).to_string());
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
        let cancelled = split.parallel.iter().map(|cell| &cell.other_rules);
        cells.extend(cancelled.map(|[_, seconds]| speed_up(results, bits, seconds).to_string()));
        table.push(cells);
    }
    table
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
        let simulated = mean(&|two| two.trace.time(2, Rule::FirstToFinish).amount);
        let (serial, sequential) =
            (mean(&|two| two.trace.serial), mean(&|two| two.sequential.seconds));
        let figures = [real, simulated, simulated / real, serial, sequential / real].map(figure);
        table.push([row![width, alpha, runs().count()], figures.into()].concat());
    }
    table
}

pub(super) fn targets(results: &Results, trees: &Trees) -> Table {
    let mut header = row!["bits", "n", "length", "sequential"];
    for alpha in ALPHAS {
        header.extend(THREADS.map(|threads| format!("alpha {alpha} p {threads}")));
    }
    header.extend(row!["pops", "measured"]);
    let mut table = Table::new(&header);
    for &n in &results.targets {
        let sequential = &results.sequential;
        let mut cells = row![bits(n), n, trees.length(n), sequential.seconds.cell(n)];
        let parallel = results.splits.iter().flat_map(|split| &split.parallel);
        cells.extend(parallel.map(|cell| cell.seconds.cell(n)));
        cells.extend(row![sequential.pops[&n].round(), sequential.seconds.is_measured(n)]);
        table.push(cells);
    }
    table
}
