//! Estimates the gain from a cluster, by running the share of each of its tasks in turn.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::Result;
use minchain::Request;
use minchain_core::round::{Report, Round, Scheduler};
use minchain_core::{Limits, Stop};

use crate::measure::Value;
use crate::report::{Table, figure, grouped, row};

/// A search that is long enough to make the largest tables, and the time that it gets.
const WARM_UP: (u64, Duration) = (3_502_562_143, Duration::from_secs(15));
/// The sizes of the clusters. Each divides the last.
const CORES: [usize; 2] = [100, TASKS];
const TASKS: usize = 1000;

/// The seconds in the rounds of one proof.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Times {
    one_core: f64,
    /// In all the tasks together. It passes `one_core`, as each task finds its own way down.
    in_tasks: f64,
    /// Until the last task of each round ends, for each of `CORES`.
    clusters: [f64; 2],
    units: usize,
    /// In measuring all this.
    spent: f64,
}

/// Measures each of `targets`, whose proofs are cut off after `cap` on one core.
pub(super) fn measure(targets: &[u64], cap: Duration) -> Result<String> {
    let request = Request::new().exact(true);
    // The request keeps its tables. Made later, they would count as the work of one huge unit.
    request.find(WARM_UP.0, &Limits::default().with_time_limit(WARM_UP.1))?;
    let mut proofs = Vec::new();
    for &n in targets {
        let dealer = Arc::new(Dealer { cap, times: Mutex::default() });
        let start = Instant::now();
        let solution = request.find(n, &Limits::default().with_scheduler(dealer.clone()))?;
        let times = *dealer.times.lock().expect("the search did not panic");
        let outside = start.elapsed().as_secs_f64() - times.spent;
        eprintln!("{n}: {times:?}");
        proofs.push((n, solution.is_optimal(), times, outside));
    }
    proofs.sort_by(|a, b| a.2.one_core.total_cmp(&b.2.one_core));
    let mut table = Table::new(&[
        "Target",
        "Units",
        "1 core, s",
        "Speed-up on 100",
        "Busy",
        "Speed-up on 1,000",
        "Busy",
    ]);
    for &(n, exact, Times { one_core, in_tasks, clusters, units, .. }, _) in &proofs {
        let gain = clusters.map(|seconds| figure(one_core / seconds));
        let busy =
            [0, 1].map(|i| format!("{:.0}%", 1e2 * in_tasks / clusters[i] / CORES[i] as f64));
        let (units, seconds) = (grouped(units as u64), Value { amount: one_core, exact });
        table.push(row![n, units, seconds, gain[0], busy[0], gain[1], busy[1]]);
    }
    let outside = proofs.iter().map(|proof| proof.3).fold(0.0, f64::max);
    Ok(format!(
        "{}\n≥ marks a proof that was cut off; its row covers the units up to there. Before the \
         rounds, the heuristic takes up to {} s, which more cores do not shorten.\n",
        table.markdown(),
        figure(outside)
    ))
}

/// Runs each round in order, and then again as Slurm's tasks would share it.
struct Dealer {
    cap: Duration,
    times: Mutex<Times>,
}

impl Scheduler for Dealer {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let mut times = self.times.lock().expect("the search did not panic");
        let (limits, start) = (limits.for_side_search(), Instant::now());
        let mut report = Report::new(round.units());
        let time_left = self.cap.as_secs_f64() - times.one_core;
        // The units to the right of a chain are cancelled, so no task is waited for beyond it.
        let mut needed = 0;
        while report.needs(needed) && start.elapsed().as_secs_f64() < time_left {
            let Ok(outcome) = round.run(needed, &limits) else { break };
            report.insert(needed, outcome);
            needed += 1;
        }
        times.one_core += start.elapsed().as_secs_f64();
        times.add_round(time_shares(|task| {
            let start = Instant::now();
            (task..needed).step_by(TASKS).for_each(|unit| drop(round.run(unit, &limits)));
            start.elapsed().as_secs_f64()
        }));
        times.units += needed;
        times.spent += start.elapsed().as_secs_f64();
        report.ended(Err(Stop::TimeLimit))
    }
}

/// The seconds of each task. One hiccup of the machine would decide the longest, so that is timed
/// again, and the later time counts, until the longest is one that was timed twice.
fn time_shares(mut time: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut shares: Vec<f64> = (0..TASKS).map(&mut time).collect();
    let mut is_confirmed = [false; TASKS];
    loop {
        let longest = (0..TASKS).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
        if std::mem::replace(&mut is_confirmed[longest], true) {
            return shares;
        }
        shares[longest] = time(longest);
    }
}

impl Times {
    /// Dealt to fewer tasks, the units of several of these `shares` go to each.
    fn add_round(&mut self, shares: Vec<f64>) {
        self.in_tasks += shares.iter().sum::<f64>();
        for (seconds, cores) in self.clusters.iter_mut().zip(CORES) {
            let tasks = (0..cores).map(|task| shares.iter().skip(task).step_by(cores).sum());
            *seconds += tasks.fold(0.0, f64::max);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_lasts_as_long_as_its_longest_task_but_for_hiccups() {
        let mut has_stalled = false;
        let shares = time_shares(|task| match task {
            7 | 207 => 3.0,
            9 if !std::mem::replace(&mut has_stalled, true) => 50.0,
            _ => 1.0,
        });
        let mut times = Times::default();
        times.add_round(shares);
        assert_eq!((times.in_tasks, times.clusters), (1004.0, [14.0, 3.0]));
    }
}
