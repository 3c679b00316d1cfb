//! The graph engine's completion filter, as a test for states of any price and depth.

use minchain_core::{Limits, Stop};

use crate::graph::Solver;
use crate::graph::filter::{Filter, work};
use crate::graph::walk::{Counters, Key, State};

pub(super) struct Screen<'a> {
    filter: Filter<'a>,
    counters: Counters,
    state: State,
}

impl<'a> Screen<'a> {
    pub(super) fn new(graph: &'a Solver, target: u64, length: u32, limits: &'a Limits) -> Self {
        let (filter, state) = (graph.filter(target, length, limits), State::root(length, target));
        Self { filter, counters: Counters::default(), state }
    }

    /// False only if no `steps_left` steps or fewer make the target from `keys`, which are values
    /// with the uses that they are owed.
    pub(super) fn may_finish(
        &mut self,
        keys: impl Iterator<Item = (u64, u8)>,
        steps_left: u32,
    ) -> Result<bool, Stop> {
        self.counters.nodes += 1;
        self.state.keys.clear();
        self.state.keys.extend(keys.map(|(value, owed)| Key { owed, ..Key::new(value, false) }));
        self.state.frame.steps_left = steps_left;
        self.filter.is_alive(&self.state.keys, &self.state.frame, &mut self.counters)
    }

    pub(super) fn book(&mut self) -> Result<(), Stop> {
        self.filter.poll(&self.counters)
    }

    /// In rows of the weight table.
    pub(super) fn work(&self) -> u64 {
        work(&self.counters)
    }
}
