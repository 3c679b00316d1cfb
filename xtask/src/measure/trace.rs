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
    /// The seconds in the first subtree of each round, which no thread count shortens either.
    pub(crate) first: f64,
    /// The seconds in all subtrees that any setup starts.
    pub(crate) started: f64,
    /// The seconds in the rounds, for each thread count and rule.
    replays: Vec<((usize, Rule), Value)>,
}

impl Trace {
    /// A search with no round yet, for each of `setups`.
    pub(crate) fn new(setups: &[(usize, Rule)]) -> Self {
        let replays = setups.iter().map(|&setup| (setup, Value::exact(0.0))).collect();
        Self { replays, ..Self::default() }
    }

    /// Adds a round of `units` subtrees. `subtree` is asked in order for those that a setup would
    /// start, and gives the seconds and whether there is a chain; or nothing, if it was cut off.
    pub(crate) fn replay(
        &mut self,
        units: usize,
        mut subtree: impl FnMut(usize) -> (f64, Option<bool>),
    ) {
        let mut queues: Vec<Queue> =
            self.replays.iter().map(|&((threads, rule), _)| Queue::new(threads, rule)).collect();
        for unit in 0..units {
            if !queues.iter().any(Queue::is_open) {
                break;
            }
            let (seconds, holds_chain) = subtree(unit);
            self.first += if unit == 0 { seconds } else { 0.0 };
            self.started += seconds;
            for (queue, (_, rounds)) in queues.iter_mut().zip(&mut self.replays) {
                rounds.exact &= holds_chain.is_some() || !queue.is_open();
                queue.push(seconds, holds_chain == Some(true));
            }
            if holds_chain.is_none() {
                break;
            }
        }
        for (queue, (_, rounds)) in queues.iter().zip(&mut self.replays) {
            rounds.amount += queue.seconds();
        }
        self.queue = self.queue.max(units);
    }

    /// Runs `search` under a scheduler that times every subtree that one of `setups` would start.
    pub(crate) fn record<T>(
        setups: &[(usize, Rule)],
        limits: &Limits,
        search: impl FnOnce(&Limits) -> Result<T>,
    ) -> Result<(T, Self)> {
        let recorder = Arc::new(Recorder(Mutex::new(Self::new(setups))));
        let start = Instant::now();
        let found = search(&limits.clone().with_scheduler(recorder.clone()))?;
        let mut trace = recorder.0.lock().expect("the search did not panic").clone();
        trace.serial += start.elapsed().as_secs_f64();
        Ok((found, trace))
    }

    /// The whole search's time under one of its setups.
    pub(crate) fn time(&self, threads: usize, rule: Rule) -> Value {
        let replay = self.replays.iter().find(|(setup, _)| *setup == (threads, rule));
        let (_, rounds) = replay.expect("the setup was replayed");
        Value { amount: self.serial + rounds.amount, ..*rounds }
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
        let mut report = Report::new(round.units());
        let unit_limits = limits.for_side_search();
        trace.replay(round.units(), |unit| {
            let unit_start = Instant::now();
            let outcome = limits.check().and_then(|()| round.run(unit, &unit_limits)).ok();
            let seconds = unit_start.elapsed().as_secs_f64();
            let holds_chain = outcome.as_ref().map(|outcome| outcome.decisive);
            outcome.into_iter().for_each(|outcome| report.insert(unit, outcome));
            (seconds, holds_chain)
        });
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
        assert_eq!(setups.map(|(p, rule)| trace.time(p, rule).exact), [true, false, true]);
        assert_eq!((trace.queue, trace.is_complete()), (9, false));
    }
}
