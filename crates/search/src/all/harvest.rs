//! Walks every reduced graph of one length, and collects the steps that their chains can take.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::collector::{Collector, End, may_be_star};
use super::splits::Splits;
use super::wanted::Wanted;
use crate::graph::Solver;
use crate::graph::units::cut::{Cut, Cutter};
use crate::graph::units::estimate;
use crate::graph::walk::{Rule, Rules, State, Walk};

/// The rules that drop graphs of equal length. Every other rule keeps each shortest graph.
const EQUAL_LENGTH: [Rule; 2] = [Rule::EarlyAdd, Rule::FactorOrder];
/// The rules that keep every graph, even one that is not shortest.
const ANY_LENGTH: [Rule; 2] = [Rule::Reach, Rule::CommonDivisor];

impl Wanted {
    /// The steps of the wanted chains, among a few others. Adds the walk's states to `nodes`.
    pub(super) fn harvest(
        self,
        solver: &Solver,
        nodes: &AtomicU64,
        limits: &Limits,
    ) -> Result<Splits, Stop> {
        let is_off = |rule: &Rule| {
            if self.is_shortest { EQUAL_LENGTH.contains(rule) } else { !ANY_LENGTH.contains(rule) }
        };
        let rules = Rule::ALL.iter().copied().filter(is_off).fold(Rules::default(), Rules::without);
        let cutter = Cutter::new(rules, self.length, self.target, self.target, |keys| {
            !self.star || may_be_star(keys)
        });
        let harvest =
            Harvest { solver, wanted: self, rules, cut: cutter.even(self.units(), limits)?, nodes };
        let report = round::run(&harvest, limits);
        report.check_complete()?;
        let mut steps = FxHashSet::default();
        for (_, outcome) in report.finished() {
            steps.extend(outcome.words().collect::<Vec<_>>().as_chunks::<2>().0);
        }
        Ok(Splits::new(steps))
    }
}

#[derive(Serialize)]
struct Harvest<'a> {
    /// Only its tables are used.
    #[serde(skip)]
    solver: &'a Solver,
    #[serde(skip)]
    nodes: &'a AtomicU64,
    wanted: Wanted,
    rules: Rules,
    /// Follows from the fields above.
    #[serde(skip)]
    cut: Cut,
}

impl Round for Harvest<'_> {
    fn name(&self) -> String {
        round::identify("steps-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        vec![format!(
            "steps-v1.{}.{}-{}",
            self.rules.former_id(),
            self.units(),
            self.wanted.former_name()
        )]
    }

    fn question(&self) -> String {
        format!("the chains of {} steps for {}", self.wanted.length, self.wanted.target)
    }

    fn units(&self) -> usize {
        self.cut.units.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let Wanted { target, length, .. } = self.wanted;
        let path: Vec<&State> = self.cut.path(unit).collect();
        let mut collector = Collector::new(
            self.wanted,
            self.solver
                .filter(target, length, limits)
                .expecting(estimate::of_round(target, length)),
        );
        collector.set_path(path.iter().copied());
        let mut walk = Walk::new(collector, self.rules, target, target);
        let end = self.cut.descend(unit, &mut walk);
        let polled = walk.visitor.filter.poll(&walk.counters);
        self.nodes.fetch_add(walk.counters.nodes, Ordering::Relaxed);
        match &end {
            ControlFlow::Continue(()) => polled?,
            ControlFlow::Break(End::Stopped(stop)) => return Err(*stop),
            // The path alone, so that the chain depends on nothing else that the walk saw.
            ControlFlow::Break(End::Found(below)) => {
                walk.visitor.set_path(below.iter().chain(path));
                walk.visitor.record_path(target, 0);
            }
        }
        let mut steps: Vec<[u64; 2]> =
            walk.visitor.sums.iter().flat_map(|terms| steps_within(terms)).collect();
        steps.sort_unstable();
        steps.dedup();
        Ok(Outcome::from_words(end.is_break(), steps.as_flattened()))
    }
}

/// The operands, larger first, of every step by which `terms` can be added up.
fn steps_within(terms: &[u64]) -> Vec<[u64; 2]> {
    let mut pairs = vec![[0, 0]];
    for &term in terms {
        pairs = pairs.iter().flat_map(|&[a, b]| [[a, b], [a + term, b], [a, b + term]]).collect();
        pairs.sort_unstable();
        pairs.dedup();
    }
    pairs.retain(|&[a, b]| a >= b && b > 0);
    pairs
}
