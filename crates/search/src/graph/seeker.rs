//! The visitor that looks for one target, and the chain that its walk leads to.

use std::ops::ControlFlow;

use minchain_core::Stop;

use super::filter::{Filter, work};
use super::walk::{Counters, Frame, Key, State, Visitor};

/// Why a walk ends early.
pub(super) enum End {
    Found(Path),
    Stopped(Stop),
}

/// The way to the target.
pub(super) struct Path {
    target: u64,
    /// The steps that were not needed. There are none if no shorter chain exists.
    unused_steps: u32,
    /// Deepest first.
    states: Vec<State>,
}

impl Path {
    /// The elements of the chain.
    pub(super) fn values(self) -> Option<Vec<u64>> {
        let mut chain = vec![1];
        let (mut value, mut steps_left) = (self.target, self.unused_steps);
        for state in self.states {
            chain.extend(state.elements_up_to(value, state.frame.steps_left - steps_left)?);
            (value, steps_left) = (state.keys[0].value, state.frame.steps_left);
        }
        chain.sort_unstable();
        chain.dedup();
        Some(chain)
    }
}

/// Looks for the target within one unit.
pub(super) struct Seeker<'a> {
    pub(super) target: u64,
    pub(super) filter: Filter<'a>,
    /// It gives up after so much [`work`].
    pub(super) most_work: u64,
}

impl Visitor for Seeker<'_> {
    type Break = End;

    #[inline(always)]
    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> ControlFlow<End, bool> {
        if work(counters) > self.most_work {
            return ControlFlow::Break(End::Stopped(Stop::Effort));
        }
        match self.filter.is_alive(keys, frame, counters) {
            Ok(is_alive) => ControlFlow::Continue(is_alive),
            Err(stop) => ControlFlow::Break(End::Stopped(stop)),
        }
    }

    fn finish(&mut self, target: u64, unused_steps: u32) -> ControlFlow<End, bool> {
        if target == self.target {
            return ControlFlow::Break(End::Found(Path {
                target,
                unused_steps,
                states: Vec::new(),
            }));
        }
        ControlFlow::Continue(true)
    }

    fn unwind(cause: &mut End, keys: &[Key], frame: &Frame) {
        if let End::Found(path) = cause {
            path.states.push(State { keys: keys.to_vec(), frame: *frame });
        }
    }
}
