//! The paper's claims, against our results.

use anyhow::Result;

use super::experiment::{Results, Split};
use super::tables::{rows, speed_up};
use super::{Printed, THREADS, at};
use crate::datasets::CHAIN_WIDTHS;
use crate::measure::Quantity;
use crate::report::figure;
use crate::reproduce::Verdicts;
use crate::reproduce::front::span;

const WIDEST: u32 = CHAIN_WIDTHS[CHAIN_WIDTHS.len() - 1];
/// A speed-up grows with something if it does by this factor, in the mean over the other settings.
const GROWTH: f64 = 1.1;

/// A row of Table 3.
struct Cell {
    bits: u32,
    alpha: usize,
    threads: usize,
    ours: Quantity,
    theirs: Quantity,
}

/// One of the things that tell the rows apart.
type Setting = fn(&Cell) -> usize;

fn cells(results: &Results, paper: &Printed) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    for (bits, &Split { alpha, ref parallel, .. }) in rows(results) {
        for each in parallel {
            let (threads, ours) = (each.threads, speed_up(results, bits, &each.seconds));
            let theirs = Quantity::exact(paper.speed_up(bits, alpha, threads)?);
            cells.push(Cell { bits, alpha, threads, ours, theirs });
        }
    }
    Ok(cells)
}

pub(super) fn judge(results: &Results, paper: &Printed) -> Result<Verdicts> {
    let mut verdicts = Verdicts::new();
    speed_ups(&mut verdicts, results, paper)?;
    sizes(&mut verdicts, results, paper)?;
    Ok(verdicts)
}

fn speed_ups(verdicts: &mut Verdicts, results: &Results, paper: &Printed) -> Result<()> {
    let cells = cells(results, paper)?;
    let how = if results.is_simulated() { ", simulated" } else { "" };
    let ceilings =
        span(rows(results).map(|(bits, split)| speed_up(results, bits, &split.indivisible)));
    let above = cells.iter().filter(|cell| cell.ours.amount > 1.0).count();
    verdicts.add(
        "Threads beat the sequential search (Table 3)",
        span(cells.iter().map(|cell| cell.theirs)),
        format!("{}{how}", span(cells.iter().map(|cell| cell.ours))),
        above == cells.len(),
        &format!(
            "The speed-up must be above 1 in all {} rows, and it is in {above}. One thread must \
             finish the first subtree of every round, so under the paper's own rule no number of \
             threads gives more than {ceilings}: see [why](bahig-kotb.md#why-the-speed-up-differs).",
            cells.len()
        ),
    );
    let best = cells.iter().map(|cell| cell.ours).max_by(|a, b| a.amount.total_cmp(&b.amount));
    let best = best.expect("the table has rows");
    let is_near = (best.amount / 2.46 - 1.0).abs() <= 0.25;
    verdicts.add(
        "The greatest speed-up",
        2.46,
        format!("{best}{how}"),
        is_near,
        "Ours must be within 25% of the paper's.",
    );

    let settings: [(&str, Setting); 3] = [
        ("from 4 to 12 threads", |cell| cell.threads),
        ("from α = 5 to 8", |cell| cell.alpha),
        ("from 14 to 22 bits", |cell| cell.bits as usize),
    ];
    for (name, setting) in settings {
        let [first, last] = [&cells[0], &cells[cells.len() - 1]].map(setting);
        let with = |value| cells.iter().filter(move |cell| setting(cell) == value);
        let factors = |side: fn(&Cell) -> Quantity| -> Vec<Quantity> {
            with(last).zip(with(first)).map(|(high, low)| side(high).over(side(low))).collect()
        };
        let (ours, theirs) = (factors(|cell| cell.ours), factors(|cell| cell.theirs));
        let mean = ours.iter().map(|factor| factor.amount).sum::<f64>() / ours.len() as f64;
        verdicts.add(
            &format!("The speed-up grows {name}"),
            format!("{} times", span(theirs)),
            format!("{} times, {} in the mean{how}", span(ours), figure(mean)),
            mean >= GROWTH,
            &format!("The speed-up must grow at least {GROWTH} times, in the mean over the other settings."),
        );
    }
    Ok(())
}

fn sizes(verdicts: &mut Verdicts, results: &Results, paper: &Printed) -> Result<()> {
    let times = CHAIN_WIDTHS.map(|bits| at(bits, &results.sequential.seconds).mean());
    verdicts.add(
        "The sequential time grows steeply with the width (Table 2)",
        format!("{} s to {} s", paper.seconds(CHAIN_WIDTHS[0])?, paper.seconds(WIDEST)?),
        format!("{} s to {} s", times[0], times[times.len() - 1]),
        times.windows(2).all(|pair| pair[1].amount > 2.0 * pair[0].amount),
        "Each width must take at least twice as long as the one before. The times themselves belong to a \
         program and a machine.",
    );
    let stack = |bits, split: &Split| at(bits, &split.stack).mean();
    let ours: Vec<_> = rows(results).map(|(bits, split)| stack(bits, split)).collect();
    let theirs =
        rows(results).map(|(bits, split)| Ok(Quantity::exact(paper.stack(bits, split.alpha)?)));
    let theirs = theirs.collect::<Result<Vec<_>>>()?;
    verdicts.add(
        "The size of the stack (Table 1)",
        span(theirs.iter().copied()),
        span(ours.iter().copied()),
        ours.iter()
            .zip(&theirs)
            .all(|(ours, theirs)| (ours.amount / theirs.amount - 1.0).abs() <= 0.25),
        "Each of our ten means must be within 25% of the paper's. Where ours is a lower bound, \
         that bound is compared.",
    );
    let splits = &results.splits;
    let grows = |split: &&Split| CHAIN_WIDTHS.map(|bits| stack(bits, split).amount).is_sorted();
    let growing = splits.iter().filter(grows).count();
    verdicts.add(
        "The stack grows with the width (Table 1)",
        "at both values of α",
        ["at neither", "at one", "at both"][growing],
        growing == splits.len(),
        "No width may have a smaller mean stack than the one before.",
    );
    let falls = |&&bits: &&u32| stack(bits, &splits[1]).amount < stack(bits, &splits[0]).amount;
    let falling = CHAIN_WIDTHS.iter().filter(falls).count();
    verdicts.add(
        "The stack falls from α = 5 to 8 (Table 1)",
        "at all 5 widths",
        format!("at {falling} of 5"),
        falling == CHAIN_WIDTHS.len(),
        "At every width, the mean stack must be smaller at α = 8.",
    );
    let deepest = &splits[splits.len() - 1];
    let most = THREADS[THREADS.len() - 1];
    let listing = at(WIDEST, &deepest.serial).mean();
    let share = listing.over(at(WIDEST, &deepest.parallel[THREADS.len() - 1].seconds).mean());
    verdicts.add(
        "The breadth-first stage takes little time at α = 8",
        "0.03 s",
        format!("{listing} s at {WIDEST} bits"),
        share.amount < 0.01,
        &format!("It must take under 1% of the time on {most} threads."),
    );
    Ok(())
}
