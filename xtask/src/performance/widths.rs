//! The time of a proof by the target's width, and the gain from threads.

use std::fs;

use anyhow::{Result, ensure};
use rand::{Rng, SeedableRng};

use super::program::{Finished, Program};
use super::root;
use crate::measure::Value;
use crate::report::{Plot, Table, figure, hardware, row};

const TARGETS_A_WIDTH: usize = 9;
/// The seconds after which a run of the papers' engine is cut off.
const PAPERS_CAP: u64 = 3;
/// c(30), c(31) and c(32): ruling a length out takes each of them most of a second, or more.
const HARD_TARGETS: [u64; 3] = [14_143_037, 25_450_463, 46_444_543];
/// A ratio of two single runs is mostly noise, so each side is the median of this many.
const REPEATS: usize = 7;

/// Seeded random targets of `bits` bits.
pub(super) fn targets(bits: u32) -> Vec<u64> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(bits.into());
    (0..TARGETS_A_WIDTH).map(|_| random.random_range(1 << (bits - 1)..1 << bits)).collect()
}

/// The runs on the targets of one width, quickest first.
fn runs(minchain: &Program, bits: u32, flags: &str, cap: u64) -> Result<Vec<Finished>> {
    let runs = targets(bits).into_iter().map(|n| {
        minchain.find(n, flags, cap).inspect(|run| eprintln!("{n} {flags}: {} s", run.seconds))
    });
    Ok(quickest_first(runs.collect::<Result<_>>()?))
}

fn quickest_first(mut runs: Vec<Finished>) -> Vec<Finished> {
    runs.sort_by(|a, b| a.seconds.amount.total_cmp(&b.seconds.amount));
    runs
}

fn median_and_worst(runs: &[Finished]) -> [Value; 2] {
    [runs.len() / 2, runs.len() - 1].map(|place| runs[place].seconds)
}

pub(super) fn measure(minchain: &Program, cap: u64) -> Result<String> {
    let header =
        ["Bits", "Median, s", "Worst, s", "Peak MB", "Bahig–Kotb median, s", "Its worst, s"];
    let mut table = Table::new(&header);
    let (mut ours, mut papers): (Vec<_>, Vec<(u32, [Value; 2])>) = (Vec::new(), Vec::new());
    for bits in (16..=40).step_by(2) {
        let our_runs = runs(minchain, bits, "", cap)?;
        let peak = our_runs.iter().map(|run| run.peak_megabytes).fold(0.0, f64::max);
        let [median, worst] = median_and_worst(&our_runs);
        ours.push((bits, [median, worst]));
        let mut theirs = [String::new(), String::new()];
        if papers.last().is_none_or(|(_, [median, _])| median.exact) {
            let times = median_and_worst(&runs(minchain, bits, "--engine bahig-kotb", PAPERS_CAP)?);
            theirs = times.map(|time| time.to_string());
            papers.push((bits, times));
        }
        // A shorter run can end before its memory is first looked at.
        let peak = if worst.amount > 0.02 { format!("{peak:.0}") } else { String::new() };
        table.push(row![bits, median, worst, peak, theirs[0], theirs[1]]);
    }
    let mut plot = Plot::new("Time to prove l(n)", "Bits of n", "Seconds").log_y();
    for (engine, times) in [("minchain", &ours), ("Bahig–Kotb", &papers)] {
        for (column, kind) in ["median", "worst"].into_iter().enumerate() {
            let points = times.iter().map(|(bits, times)| (f64::from(*bits), times[column]));
            plot.line(&format!("{engine}, {kind}"), points);
        }
    }
    fs::write(root().join("docs/time-by-width.svg"), Plot::svg(&[plot])?)?;
    Ok(format!(
        "{TARGETS_A_WIDTH} seeded random targets a width, on {} threads. ≥ marks a run that was cut \
         off, ours at {cap} s, and so does a triangle.\n\n{}\n![Time by width](time-by-width.svg)\n",
        hardware::cores(),
        table.markdown()
    ))
}

pub(super) fn measure_threads(minchain: &Program) -> Result<String> {
    let threads = hardware::cores();
    let many = format!("{threads} threads, s");
    let mut table = Table::new(&["Target", "1 thread, s", &many, "Gain", "Peak MB"]);
    for n in HARD_TARGETS {
        let mut runs = [Vec::new(), Vec::new()];
        for _ in 0..REPEATS {
            for (runs, threads) in runs.iter_mut().zip([1, threads]) {
                runs.push(minchain.find(n, &format!("--threads {threads}"), u64::MAX)?);
            }
        }
        let [one, all] = runs.map(|runs| quickest_first(runs).swap_remove(REPEATS / 2));
        ensure!(one.field("chain")? == all.field("chain")?, "threads changed the chain for {n}");
        let gain = figure(one.seconds.amount / all.seconds.amount);
        table.push(row![n, one.seconds, all.seconds, gain, format!("{:.0}", all.peak_megabytes)]);
    }
    Ok(table.markdown())
}
