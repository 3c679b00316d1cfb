//! The targets that the paper names: ten for its two parallel loops, and four timed examples.

use anyhow::Result;
use minchain_search::papers::Stopping;

use super::engine::Engine;
use crate::measure::{Bench, Quantity, Series, Sweep};
use crate::report::{Page, Table, hardware, row};
use crate::reproduce::checks::Claims;
use crate::reproduce::order::Order;
use crate::reproduce::{Args, Part, Verdicts};

const TEN: [u64; 10] =
    [83_303, 74_694, 104_553, 123_206, 84_083, 121_937, 89_343, 103_498, 73_513, 94_049];
/// Each with the paper's sequential and parallel seconds.
const EXAMPLES: [(u64, &str, &str); 4] = [
    (131_560, "", "2.067"),
    (238_368, "", "0.297"),
    (148_544, "0.015", "0.015"),
    (164_560, "0.015", "0.031"),
];

/// The paper's four threads, as far as there are cores for them.
fn threads() -> usize {
    hardware::cores().min(4)
}

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let bench = args.bench(Part::KotbExamples)?;
    loops(args, &bench, page, verdicts)?;
    timed(args, &bench, page, verdicts)
}

/// The seconds of two searches, each an α and a way of stopping, which take turns on `targets`.
fn measure(
    args: &Args,
    bench: &Bench,
    targets: &[u64],
    searches: [(usize, Stopping); 2],
) -> Result<[Series; 2]> {
    let sweep = args.sweep("named targets".into());
    let cap = args.choose([Some(0.5), sweep.cap, sweep.cap]);
    let sweep = Sweep { threads: threads(), cap, ..sweep };
    let items = Vec::from_iter(targets.iter().flat_map(|&n| searches.map(|search| (n, search))));
    let runs = bench.sweep(&sweep, &items, |&(n, (alpha, stopping)), limits| {
        Engine(Order::Generated).threaded(n, alpha, stopping, limits)
    })?;
    let each_twice = Vec::from_iter(items.iter().map(|&(n, _)| n));
    Claims::new().add_runs(&sweep.name, &each_twice, &runs)?;
    let pairs = || targets.iter().zip(runs.chunks(2));
    Ok([0, 1].map(|side| pairs().map(|(&n, pair)| (n, pair[side].time())).collect()))
}

fn loops(args: &Args, bench: &Bench, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let targets = args.pick(&TEN, 2);
    let searches = [Stopping::FirstToFinish, Stopping::SharedCounter].map(|stopping| (8, stopping));
    let [cancelled, counted] = measure(args, bench, &targets, searches)?;
    let mut table = Table::new(&["m", "Cancellation", "While loop"]);
    targets.iter().for_each(|&n| table.push(row![n, cancelled.cell(n), counted.cell(n)]));
    table.push(row!["Mean", cancelled.mean(), counted.mean()]);
    page.heading("Section 3.2: cancellation against a while loop");
    page.text(&format!(
        "Seconds on {} real threads; the paper had 4. We use no OpenMP. For its cancellation, a \
         thread takes the next prefix without a lock, and looks at the flag between subtrees. In \
         the while loop it takes the prefix from a counter under a lock. The paper does not give \
         its α. We take 8, whose long queue makes the lock matter most.",
        threads()
    ));
    let ratio = counted.ratio(&cancelled);
    verdicts.add(
        "A while loop with a shared counter is slower than cancellation (section 3.2)",
        "22 s against 9.45 s, on 4 threads",
        format!("{ratio} times as long, on {} threads", threads()),
        ratio.amount >= 1.25,
        "The while loop must take at least a quarter longer. It takes the lock only once for each \
         subtree.",
    );
    page.table("loops", &table)
}

fn timed(args: &Args, bench: &Bench, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    let searches = [(1, Stopping::Leftmost), (5, Stopping::FirstToFinish)];
    let [alone, parallel] = measure(args, bench, &EXAMPLES.map(|(n, ..)| n), searches)?;
    let header =
        ["m", "One bits", "Sequential", "Paper's sequential", "Parallel", "Paper's parallel"];
    let mut table = Table::new(&header);
    for (n, their_alone, their_parallel) in EXAMPLES {
        table.push(row![
            n,
            n.count_ones(),
            alone.cell(n),
            their_alone,
            parallel.cell(n),
            their_parallel
        ]);
    }
    page.heading("Section 4: the timed examples");
    page.text(&format!("Seconds, with α = 5 and {} real threads; the paper had 4.", threads()));
    let time = |series: &Series, n: u64| series.only(|own| own == n).mean();
    let [fewer, more] = [0, 1].map(|index| time(&parallel, EXAMPLES[index].0));
    verdicts.add(
        "131560 takes longer than 238368, though it has fewer one bits (section 4)",
        "2.067 s against 0.297 s",
        format!("{fewer} s against {more} s"),
        fewer.amount > more.amount,
        "The parallel search must take longer for the first.",
    );
    let gain =
        |index: usize| time(&alone, EXAMPLES[index].0).over(time(&parallel, EXAMPLES[index].0));
    let gains: [Quantity; 2] = [2, 3].map(gain);
    verdicts.add(
        "Threads gain nothing on 148544 and 164560 (section 4)",
        "speed-ups of 1 and 0.48",
        format!("{} and {}", gains[0], gains[1]),
        gains.iter().all(|gain| gain.amount <= 1.0),
        "Neither speed-up may be above 1. These runs are very short, so their times scatter.",
    );
    page.table("examples", &table)
}
