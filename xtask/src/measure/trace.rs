//! Times each subtree of a search alone, and replays the times for several thread counts at once.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::Result;
use minchain_core::round::{Report, Round, Scheduler};
use minchain_core::{Limits, Stop};
use serde::{Deserialize, Serialize};

use super::Value;
use super::queue::{Queue, Rule};

/// What a search would take on simulated threads.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trace {
    /// The most subtrees in one round.
    pub(crate) queue: usize,
    /// The seconds outside the subtrees, which no thread count shortens.
    pub(crate) serial: f64,
    /// The seconds in the rounds, for each thread count and rule.
    replays: Vec<((usize, Rule), Value)>,
}

impl Trace {
    /// Runs `search` under a scheduler that times every subtree that one of `setups` would start.
    pub(crate) fn record<T>(
        setups: &[(usize, Rule)],
        limits: &Limits,
        search: impl FnOnce(&Limits) -> Result<T>,
    ) -> Result<(T, Self)> {
        let replays = setups.iter().map(|&setup| (setup, Value::exact(0.0))).collect();
        let recorder = Arc::new(Recorder(Mutex::new(Self { replays, ..Self::default() })));
        let start = Instant::now();
        let found = search(&limits.clone().with_scheduler(recorder.clone()))?;
        let mut trace = recorder.0.lock().expect("the search did not panic").clone();
        trace.serial += start.elapsed().as_secs_f64();
        Ok((found, trace))
    }

    /// The whole search's time, if this setup was recorded.
    pub(crate) fn time(&self, threads: usize, rule: Rule) -> Option<Value> {
        let (_, rounds) = self.replays.iter().find(|(setup, _)| *setup == (threads, rule))?;
        Some(Value { amount: self.serial + rounds.amount, ..*rounds })
    }

    /// Makes every time a lower bound, for a search that was stopped before its proof.
    pub(crate) fn cut_off(&mut self) {
        self.replays.iter_mut().for_each(|(_, rounds)| rounds.exact = false);
    }

    /// Whether every subtree that a setup would start was timed to its end.
    pub(crate) fn is_complete(&self) -> bool {
        self.replays.iter().all(|(_, rounds)| rounds.exact)
    }
}

struct Recorder(Mutex<Trace>);

impl Scheduler for Recorder {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let start = Instant::now();
        let mut trace = self.0.lock().expect("the search did not panic");
        let mut queues: Vec<Queue> =
            trace.replays.iter().map(|&((threads, rule), _)| Queue::new(threads, rule)).collect();
        let mut report = Report::new(round.units());
        let unit_limits = limits.for_side_search();
        for unit in 0..round.units() {
            if !queues.iter().any(Queue::is_open) {
                break;
            }
            let unit_start = Instant::now();
            let outcome = limits.check().and_then(|()| round.run(unit, &unit_limits)).ok();
            let seconds = unit_start.elapsed().as_secs_f64();
            for (queue, (_, rounds)) in queues.iter_mut().zip(&mut trace.replays) {
                rounds.exact &= outcome.is_some() || !queue.is_open();
                queue.push(seconds, outcome.as_ref().is_some_and(|outcome| outcome.decisive));
            }
            let Some(outcome) = outcome else { break };
            report.insert(unit, outcome);
        }
        for (queue, (_, rounds)) in queues.iter().zip(&mut trace.replays) {
            rounds.amount += queue.seconds();
        }
        trace.queue = trace.queue.max(round.units());
        // `record` adds the time of the whole search.
        trace.serial -= start.elapsed().as_secs_f64();
        report.ended(Err(Stop::TimeLimit))
    }
}

#[cfg(test)]
mod tests {
    use minchain_core::round::{self, Outcome};

    use super::*;

    /// Its first unit holds a chain, and its third is cut off.
    struct Units;

    impl Round for Units {
        fn name(&self) -> String {
            "test".into()
        }

        fn units(&self) -> usize {
            9
        }

        fn run(&self, unit: usize, _: &Limits) -> Result<Outcome, Stop> {
            // Every unit takes some time, however coarse the clock.
            std::thread::sleep(std::time::Duration::from_micros(1));
            if unit == 2 { Err(Stop::TimeLimit) } else { Ok(Outcome::new(unit == 0, Vec::new())) }
        }
    }

    #[test]
    fn a_cut_to_the_right_of_the_winner_spoils_only_the_setups_that_reach_it() {
        let setups = [(1, Rule::FirstToFinish), (4, Rule::FirstToFinish), (4, Rule::Leftmost)];
        let search = |limits: &Limits| Ok(round::run(&Units, limits));
        let (report, trace) = Trace::record(&setups, &Limits::default(), search).unwrap();
        assert!(report.check_complete().is_ok() && report.decisive().is_some());
        assert_eq!(setups.map(|(p, rule)| trace.time(p, rule).unwrap().exact), [true, false, true]);
        assert_eq!((trace.queue, trace.is_complete()), (9, false));
    }
}
