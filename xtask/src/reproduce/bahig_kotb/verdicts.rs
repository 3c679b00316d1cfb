//! The paper's claims, against our results.

use anyhow::Result;

use super::experiment::{Results, Split};
use super::tables::{mean_stacks, rows, speed_up};
use super::trees::{STACK_BITS, Trees};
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

pub(super) fn speed_ups(verdicts: &mut Verdicts, results: &Results, paper: &Printed) -> Result<()> {
    verdicts.confirmed("The breadth tree for 83303 (Figure 2)", "1, 2, 6 and 25 prefixes");
    let cells = cells(results, paper)?;
    let how = if results.is_simulated() { ", simulated" } else { "" };
    let above = cells.iter().filter(|cell| cell.ours.amount > 1.0).count();
    verdicts.add(
        "Threads beat the sequential search (Table 3)",
        span(cells.iter().map(|cell| cell.theirs)),
        format!("{}{how}", span(cells.iter().map(|cell| cell.ours))),
        above == cells.len(),
        &format!(
            "Every row must be above 1, and {above} of {} are. Threads lose time where the first \
             chain comes early, since the subtrees to its right run on to their ends.",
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
        "Within a quarter counts.",
    );

    let ceilings =
        span(rows(results).map(|(bits, split)| speed_up(results, bits, &split.indivisible)));
    let by_threads = format!(
        " One thread must finish the first subtree of every round, so under the paper's own rule no \
         number of threads gives more than {ceilings}, and four come close to that: see \
         [why](bahig-kotb.md#why-the-speed-up-differs)."
    );
    let settings: [(&str, Setting, &str); 3] = [
        ("from 4 to 12 threads", |cell| cell.threads, &by_threads),
        ("from α = 5 to 8", |cell| cell.alpha, ""),
        ("from 14 to 22 bits", |cell| cell.bits as usize, ""),
    ];
    for (name, setting, cause) in settings {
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
            format!("{} times{how}", span(ours)),
            mean >= GROWTH,
            &format!("The mean factor must reach {GROWTH}, and is {}.{cause}", figure(mean)),
        );
    }
    if results.is_simulated() {
        verdicts.untested(
            "The times on 4 to 12 real cores, and that OpenMP's cancellation beats a shared counter",
            "Figure 3; 9.45 s against 22 s",
            "This machine has too few cores, and we do not use OpenMP.",
        );
    }
    Ok(())
}

pub(super) fn sizes(
    verdicts: &mut Verdicts,
    results: &Results,
    trees: &Trees,
    paper: &Printed,
) -> Result<()> {
    let times = CHAIN_WIDTHS.map(|bits| at(bits, &results.sequential.seconds).mean());
    verdicts.add(
        "The sequential time grows steeply with the width (Table 2)",
        format!("{} s to {} s", paper.seconds(CHAIN_WIDTHS[0])?, paper.seconds(WIDEST)?),
        format!("{} s to {} s", times[0], times[times.len() - 1]),
        times.windows(2).all(|pair| pair[1].amount > 2.0 * pair[0].amount),
        "Each width must take twice as long as the one before. The times themselves belong to a \
         program and a machine.",
    );
    let stack = |bits, split: &Split| at(bits, &split.stack).mean();
    let ours: Vec<_> = rows(results).map(|(bits, split)| stack(bits, split)).collect();
    let theirs =
        rows(results).map(|(bits, split)| Ok(Quantity::exact(paper.stack(bits, split.alpha)?)));
    let theirs = theirs.collect::<Result<Vec<_>>>()?;
    let [low, high] = [0, 1].map(|index| figure(mean_stacks(trees, index)[1]));
    verdicts.add(
        "The size of the stack (Table 1)",
        span(theirs.iter().copied()),
        span(ours.iter().copied()),
        ours.iter()
            .zip(&theirs)
            .all(|(ours, theirs)| (ours.amount / theirs.amount - 1.0).abs() <= 0.25),
        &format!(
            "Within a quarter counts. The stack depends on the order of the children, which the \
             paper leaves open. With the smallest child first, {STACK_BITS} bits give {low} and \
             {high} at the two α, against the paper's {} and {}: see \
             [why](bahig-kotb.md#why-the-stack-differs).",
            theirs[0].amount, theirs[1].amount
        ),
    );
    let splits = &results.splits;
    let grows = |split| CHAIN_WIDTHS.map(|bits| stack(bits, split).amount).is_sorted();
    let falls = |&bits: &u32| stack(bits, &splits[1]).amount < stack(bits, &splits[0]).amount;
    let holds = splits.iter().all(grows) && CHAIN_WIDTHS.iter().all(falls);
    let ours = if holds { "in every row" } else { "not in every row" };
    let claim = "The stack grows with the width and falls with α (Table 1)";
    verdicts.add(
        claim,
        "in every row",
        ours,
        holds,
        "Where our means are lower bounds, those are compared.",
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

pub(super) fn tuned(verdicts: &mut Verdicts, results: &Results, paper: &Printed) -> Result<()> {
    let widest: Vec<_> =
        cells(results, paper)?.into_iter().filter(|cell| cell.bits == WIDEST).collect();
    let how = if results.is_simulated() { ", simulated" } else { "" };
    verdicts.add(
        &format!("Beyond the paper: the same split speeds up the `graph` engine at {WIDEST} bits"),
        span(widest.iter().map(|cell| cell.theirs)),
        format!("{}{how}", span(widest.iter().map(|cell| cell.ours))),
        widest.iter().all(|cell| cell.ours.amount > 1.0),
        &format!(
            "Every row must be above 1. That engine takes {} s on one thread.",
            at(WIDEST, &results.sequential.seconds).mean()
        ),
    );
    Ok(())
}
