//! One question as a round: its walk, cut into subtrees from left to right.

use std::collections::BinaryHeap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};

use super::chain::unfold;
use super::meter::End;
use super::prune::{Pruner, uses};
use super::question::Question;
use super::rules::Counters;
use super::state::State;
use super::walk::Walk;
use crate::graph;

/// Changes whenever the units of a round, or their order, do.
const CUT: &str = "priced-1";
/// A round has about √target units, but no more than 2 to this power.
const MOST_UNIT_BITS: u32 = 15;

/// A unit that finds a chain reports the operands of its steps.
pub(super) struct Subtrees<'a> {
    graph: &'a graph::Solver,
    pruner: &'a Pruner,
    units: Vec<State>,
    counters: Mutex<Counters>,
}

impl<'a> Subtrees<'a> {
    /// Replaces the heaviest subtree by its children until there are enough. It uses integers only and
    /// no table, so every machine cuts alike.
    pub(super) fn new(
        graph: &'a graph::Solver,
        pruner: &'a Pruner,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let count = 1 << (pruner.question.target.ilog2() / 2).min(MOST_UNIT_BITS);
        let mut walk = Walk::new(pruner, limits);
        // Each state that is still a unit, with the places among their siblings that lead to it.
        let mut states = vec![Some((Vec::new(), State::root()))];
        let mut waiting = BinaryHeap::from([(0, 0)]);
        // Where few states are alive, the list may never fill. The units must do that work.
        for _ in 0..4 * count {
            let heaviest = waiting.pop().filter(|_| waiting.len() < count);
            let Some((path, state)) = heaviest.and_then(|(_, index)| states[index].take()) else {
                break;
            };
            for (place, child) in (0u32..).zip(walk.children(&state)?) {
                if !child.keys().is_empty() {
                    waiting.push((heft(pruner, &child), states.len()));
                }
                states.push(Some(([&path[..], &[place]].concat(), child)));
            }
        }
        let mut units: Vec<_> = states.into_iter().flatten().collect();
        units.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let units = units.into_iter().map(|(_, state)| state).collect();
        Ok(Self { graph, pruner, units, counters: Mutex::new(walk.counters()) })
    }

    pub(super) fn into_counters(self) -> Counters {
        self.counters.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Grows with the logarithm of the work below `state`. A bad guess only makes units uneven.
fn heft(pruner: &Pruner, state: &State) -> i64 {
    const BIT: i64 = 256;
    let log2 = |value: u64| {
        let whole = value.max(1).ilog2();
        i64::from(whole) * BIT + (value << (63 - whole) << 1 >> 56) as i64
    };
    let (Pruner { question, reach, .. }, spent) = (pruner, state.spent);
    let splits = reach.splits(spent).unwrap_or(0);
    let levels = log2(question.target) - log2(spent.worth);
    let mut slack = i64::from(splits) * BIT - levels;
    if question.prices.square < question.prices.mul {
        slack = slack.min(i64::from(reach.spare_dear(spent, 16)) * BIT * 2 / 3);
    }
    let choices = i64::from(uses(state.keys())) * BIT;
    7 * slack + 4 * choices + 4 * log2((levels / BIT + 1) as u64)
}

impl Round for Subtrees<'_> {
    fn name(&self) -> String {
        round::identify(CUT, &self.pruner.question)
    }

    fn question(&self) -> String {
        let Question { target, prices, max_depth, budget, .. } = self.pruner.question;
        let size = match prices.premium() {
            0 => format!("{} steps", budget / prices.base()),
            _ => format!("cost {}", budget as f64 / prices.mul as f64),
        };
        let depth = max_depth.map(|depth| format!(" and depth {depth}")).unwrap_or_default();
        format!("a chain of at most {size}{depth} for {target}")
    }

    fn units(&self) -> usize {
        self.units.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let mut walk = Walk::new(self.pruner, limits).with_tables(self.graph);
        let end = walk.descend(&self.units[unit]);
        self.counters.lock().unwrap_or_else(PoisonError::into_inner).absorb(&walk.counters());
        match end {
            ControlFlow::Continue(()) => walk.book().map(|()| Outcome::default()),
            ControlFlow::Break(End::Found(graph)) => {
                let pairs = unfold(&graph, self.pruner.question.form());
                Ok(Outcome::from_words(true, pairs.as_flattened()))
            }
            ControlFlow::Break(End::Stopped(stop)) => Err(stop),
            ControlFlow::Break(End::OutOfWork) => Err(Stop::Effort),
        }
    }
}
