//! Cuts a walk into units.
//!
//! The heavy states near the root form a tree. Each is one unit, which walks all of its children
//! but those that are units themselves. The even cut uses integers only and no weight table, so it is
//! the same on every machine.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::ControlFlow;

use minchain_core::{Limits, Stop};

use super::estimate::{BIT, log2};
use crate::graph::walk::{Counters, Frame, Key, Rule, Rules, State, Visitor, Walk};

/// Grows with the logarithm of the work below a state: with its spare defect, and its steps.
fn heft(keys: &[Key], frame: &Frame) -> i64 {
    let total = keys.iter().map(|key| key.value).sum();
    let steps = i64::from(frame.steps_left);
    log2(total) + steps * BIT - keys.len() as i64 * BIT * 3 / 4 + log2(steps as u64)
}

/// A unit, and where it hangs in the tree.
pub(crate) struct Unit {
    pub(crate) state: State,
    pub(crate) parent: Option<usize>,
}

/// The units of one walk, parents before their children.
pub(crate) struct Cut {
    pub(crate) units: Vec<Unit>,
    /// The children whose [`heft`] is greater than this are units themselves.
    least: i64,
}

impl Cut {
    /// Walks what lies below the state of `unit`, but for other units.
    pub(crate) fn descend<V: Visitor>(
        &self,
        unit: usize,
        walk: &mut Walk<V>,
    ) -> ControlFlow<V::Break> {
        let state = &self.units[unit].state;
        walk.descend_except(state, &|keys, frame| heft(keys, frame) > self.least)
    }

    /// The same, if the visitor lets that state itself pass.
    pub(crate) fn walk<V: Visitor>(
        &self,
        unit: usize,
        walk: &mut Walk<V>,
    ) -> ControlFlow<V::Break> {
        if walk.enter(&self.units[unit].state)? {
            self.descend(unit, walk)?;
        }
        ControlFlow::Continue(())
    }

    /// The state of `unit`, and then those of its ancestors.
    pub(crate) fn path(&self, unit: usize) -> impl Iterator<Item = &State> {
        let ancestors = std::iter::successors(Some(unit), |&unit| self.units[unit].parent);
        ancestors.map(|unit| &self.units[unit].state)
    }
}

/// Lists the children of a state.
pub(crate) struct Children<F> {
    found: Vec<State>,
    is_alive: F,
}

impl<F: Fn(&[Key]) -> bool> Visitor for Children<F> {
    type Break = Infallible;

    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        _: &mut Counters,
    ) -> ControlFlow<Infallible, bool> {
        if (self.is_alive)(keys) {
            self.found.push(State { keys: keys.to_vec(), frame: *frame });
        }
        ControlFlow::Continue(false)
    }

    fn finish(&mut self, _: u64, _: u32) -> ControlFlow<Infallible, bool> {
        ControlFlow::Continue(true)
    }
}

/// Makes cuts of one walk.
pub(crate) struct Cutter<F> {
    walk: Walk<Children<F>>,
    root: State,
}

impl<F: Fn(&[Key]) -> bool> Cutter<F> {
    /// For the graphs of `length` steps that end in `floor..=limit`, through states that are alive.
    pub(crate) fn new(rules: Rules, length: u32, floor: u64, limit: u64, is_alive: F) -> Self {
        // Stored checkpoints rest on a cut that gave the states which lookahead drops a share too.
        let rules = rules.without(Rule::Lookahead);
        let walk = Walk::new(Children { found: Vec::new(), is_alive }, rules, floor, limit);
        Self { walk, root: State::root(length, limit) }
    }

    pub(crate) fn children(&mut self, state: &State) -> Vec<State> {
        let ControlFlow::Continue(()) = self.walk.descend(state);
        std::mem::take(&mut self.walk.visitor.found)
    }

    /// The cut into about `count` units of like size.
    pub(crate) fn even(mut self, count: usize, limits: &Limits) -> Result<Cut, Stop> {
        let mut least = i64::MAX;
        // By heft, and then by the place of birth, which tells states of one heft apart.
        let mut waiting = BTreeMap::from([((i64::MAX, 0, 0), self.root.clone())]);
        for left in (1..count).rev() {
            let Some(((weight, ..), state)) = waiting.pop_last() else { break };
            limits.check()?;
            least = least.min(weight);
            for (index, child) in self.children(&state).into_iter().enumerate() {
                waiting.insert((heft(&child.keys, &child.frame), left, index), child);
            }
            while waiting.len() > left {
                waiting.pop_first();
            }
        }
        let mut units = Vec::new();
        let mut waiting = vec![Unit { state: self.root.clone(), parent: None }];
        while let Some(unit) = waiting.pop() {
            if least < i64::MAX {
                limits.check()?;
                let children = self.children(&unit.state).into_iter().rev();
                let separate = children.filter(|child| heft(&child.keys, &child.frame) > least);
                waiting.extend(separate.map(|state| Unit { state, parent: Some(units.len()) }));
            }
            units.push(unit);
        }
        Ok(Cut { units, least })
    }
}
