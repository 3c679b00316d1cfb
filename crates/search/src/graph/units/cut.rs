//! Cuts a walk into units.
//!
//! The heavy states near the root form a tree. Each is one unit, which walks all of its children
//! but those that are units themselves. The even cut uses integers only and no weight table, so it is
//! the same on every machine.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::ControlFlow;

use super::estimate::{BIT, log2};
use crate::graph::walk::{Counters, Frame, Key, Rules, State, Visitor, Walk};

/// Which children of a unit's state are units themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Split {
    /// Those whose [`heft`] is greater.
    Heft(i64),
    /// All, if the state has more steps left than this.
    StepsLeft(u32),
}

impl Split {
    /// Separates nothing.
    const NONE: Self = Self::Heft(i64::MAX);

    fn separates(self, parent: &Frame, keys: &[Key], frame: &Frame) -> bool {
        match self {
            Self::Heft(least) => heft(keys, frame) > least,
            Self::StepsLeft(steps) => parent.steps_left > steps,
        }
    }
}

/// Grows with the logarithm of the work below a state: with its spare defect, and its steps.
pub(crate) fn heft(keys: &[Key], frame: &Frame) -> i64 {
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
    split: Split,
}

impl Cut {
    /// Walks what lies below the state of `unit`, but for other units.
    pub(crate) fn descend<V: Visitor>(
        &self,
        unit: usize,
        walk: &mut Walk<V>,
    ) -> ControlFlow<V::Break> {
        let state = &self.units[unit].state;
        walk.descend_except(state, &|keys, frame| self.split.separates(&state.frame, keys, frame))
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
        let walk = Walk::new(Children { found: Vec::new(), is_alive }, rules, floor, limit);
        Self { walk, root: State::root(length, limit) }
    }

    pub(crate) fn children(&mut self, state: &State) -> Vec<State> {
        let ControlFlow::Continue(()) = self.walk.descend(state);
        std::mem::take(&mut self.walk.visitor.found)
    }

    /// The cut into about `count` units of like size.
    pub(crate) fn even(mut self, count: usize) -> Cut {
        let mut least = i64::MAX;
        // By heft, and then by the place of birth, which tells states of one heft apart.
        let mut waiting = BTreeMap::from([((i64::MAX, 0, 0), self.root.clone())]);
        for left in (1..count).rev() {
            let Some(((weight, ..), state)) = waiting.pop_last() else { break };
            least = least.min(weight);
            for (index, child) in self.children(&state).into_iter().enumerate() {
                waiting.insert((heft(&child.keys, &child.frame), left, index), child);
            }
            while waiting.len() > left {
                waiting.pop_first();
            }
        }
        let split = Split::Heft(least);
        let Ok(cut) = self.cut(split, |_| Ok::<_, Infallible>(Some(split != Split::NONE)));
        cut
    }

    /// The cut at the first states with at most `steps_left` steps left. It leaves out the states
    /// above those that fail `may_succeed`, with all below them.
    pub(crate) fn level<E>(
        self,
        steps_left: u32,
        mut may_succeed: impl FnMut(&State) -> Result<bool, E>,
    ) -> Result<Cut, E> {
        self.cut(Split::StepsLeft(steps_left), |state| {
            let is_above = state.frame.steps_left > steps_left;
            Ok((!is_above || may_succeed(state)?).then_some(is_above))
        })
    }

    /// `may_split` says whether a state's children can be units, or nothing if it is none itself.
    fn cut<E>(
        mut self,
        split: Split,
        mut may_split: impl FnMut(&State) -> Result<Option<bool>, E>,
    ) -> Result<Cut, E> {
        let mut units = Vec::new();
        let mut waiting = vec![Unit { state: self.root.clone(), parent: None }];
        while let Some(unit) = waiting.pop() {
            let Some(splits) = may_split(&unit.state)? else { continue };
            if splits {
                let children = self.children(&unit.state).into_iter().rev();
                let separate = children
                    .filter(|child| split.separates(&unit.state.frame, &child.keys, &child.frame));
                waiting.extend(separate.map(|state| Unit { state, parent: Some(units.len()) }));
            }
            units.push(unit);
        }
        Ok(Cut { units, split })
    }
}
