//! Estimates the gain from a cluster, by dealing the measured times of units to its tasks.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::Result;
use minchain::Request;
use minchain_core::round::{Report, Round, Scheduler};
use minchain_core::{Limits, Stop};

use crate::measure::Value;
use crate::measure::queue::{Queue, Rule};
use crate::report::{Table, figure, grouped, row};

/// A proof that is long enough to make the largest tables.
const WARM_UP: u64 = 53_552_560_352;
/// Each cluster, as its tasks and the CPUs of each.
const CLUSTERS: [(usize, usize); 3] = [(25, 4), (125, 8), (1000, 1)];
/// Units are timed this far apart, as a core of the largest cluster meets them.
const STRIDE: usize = 1000;
/// After this many units it is the next core's turn, so that a slow spell falls on all alike.
const TURN: usize = 8;
/// A unit that takes this many times the mean is timed again, in case the machine stalled.
const SUSPECT: f64 = 8.0;

/// The seconds in the rounds of one proof.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Times {
    one_core: f64,
    /// In all the tasks together. It passes `one_core`, as each core finds its own way down.
    in_tasks: f64,
    /// Until the last task of each round ends, for each of `CLUSTERS`.
    clusters: [f64; 3],
    units: usize,
    /// In measuring all this.
    spent: f64,
}

/// Measures each of `targets`, whose proofs are cut off after `cap` on one core.
pub(super) fn measure(targets: &[u64], cap: Duration) -> Result<String> {
    let request = Request::new().exact(true);
    // The request keeps its tables. Made later, they would count as the work of one huge unit.
    request.find(WARM_UP, &Limits::default())?;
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
    let [a, b, c] = CLUSTERS.map(|(tasks, cpus)| format!("{} × {cpus}", grouped(tasks as u64)));
    let mut table = Table::new(&["Target", "Units", "1 core, s", &a, &b, &c]);
    for &(n, exact, times, _) in &proofs {
        let [a, b, c] = std::array::from_fn(|cluster| times.describe(cluster));
        let seconds = Value { amount: times.one_core, exact };
        table.push(row![n, grouped(times.units as u64), seconds, a, b, c]);
    }
    let outside = proofs.iter().map(|proof| proof.3).fold(0.0, f64::max);
    Ok(format!(
        "{}\n≥ marks a proof that was cut off; its row covers the units up to there. Before the \
         rounds, the heuristic takes up to {} s, which more cores do not shorten.\n",
        table.markdown(),
        figure(outside)
    ))
}

/// Runs each round in order, and then again as the cores of a cluster would.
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
        times.add_round(&time_units(needed, |unit| {
            let start = Instant::now();
            drop(round.run(unit, &limits));
            start.elapsed().as_secs_f64()
        }));
        times.spent += start.elapsed().as_secs_f64();
        report.ended(Err(Stop::TimeLimit))
    }
}

/// The seconds of each unit, when it does not follow its neighbour and so finds its own way down.
fn time_units(units: usize, mut time: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut order: Vec<usize> = (0..units).collect();
    order.sort_by_key(|unit| (unit / (STRIDE * TURN), unit % STRIDE));
    let mut seconds = vec![0.0; units];
    order.iter().for_each(|&unit| seconds[unit] = time(unit));
    let suspect = SUSPECT * seconds.iter().sum::<f64>() / units as f64;
    for unit in order {
        if seconds[unit] > suspect {
            seconds[unit] = seconds[unit].min(time(unit));
        }
    }
    seconds
}

impl Times {
    /// As under Slurm, the tasks take turns at the units, and a task's CPUs share its queue.
    fn add_round(&mut self, seconds: &[f64]) {
        self.units += seconds.len();
        self.in_tasks += seconds.iter().sum::<f64>();
        for (total, (tasks, cpus)) in self.clusters.iter_mut().zip(CLUSTERS) {
            let task_ends = (0..tasks).map(|task| {
                let mut queue = Queue::new(cpus, Rule::Leftmost);
                seconds.iter().skip(task).step_by(tasks).for_each(|&unit| queue.push(unit, false));
                queue.seconds()
            });
            *total += task_ends.fold(0.0, f64::max);
        }
    }

    /// The speed-up on one of `CLUSTERS`, and how busy its cores are.
    fn describe(&self, cluster: usize) -> String {
        let ((tasks, cpus), seconds) = (CLUSTERS[cluster], self.clusters[cluster]);
        let busy = self.in_tasks / seconds / (tasks * cpus) as f64;
        format!("{:.0}×, {:.0}%", self.one_core / seconds, 100.0 * busy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_lasts_as_long_as_its_longest_task_but_for_stalls() {
        let mut has_stalled = false;
        let seconds = time_units(10_000, |unit| match unit {
            7 => 11.0,
            9 if !std::mem::replace(&mut has_stalled, true) => 50.0,
            _ => 1.0,
        });
        let mut times = Times { one_core: 5000.0, ..Times::default() };
        times.add_round(&seconds);
        assert_eq!((times.in_tasks, times.clusters), (10_010.0, [103.0, 12.0, 20.0]));
        assert_eq!(times.describe(2), "250×, 50%");
    }
}
