//! Cuts a walk into millions of units of known size, without listing them.
//!
//! The root has a line, and a state hands its stretch of the line on to its children in proportion
//! to their [estimated](estimate) work. The units are the slices of a [`Ruler`]. A stretch that is
//! longer than a slice is *shared*: each unit that it meets goes down into its children. Any other
//! state is walked whole, by the unit in which its stretch starts.
//!
//! A child's stretch starts and ends within its parent's, so its units are among those that share
//! the parent. Hence each state is walked by exactly one unit, however bad the estimates are.

use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::estimate::{self, BIT, exp2};
use super::ruler::Ruler;
use crate::graph::walk::{State, Visitor, Walk};

/// The weight of a state's heaviest child, as a logarithm.
const HEAVIEST: i64 = 40 * BIT;
/// To test a state of this many keys can take as long as hundreds of units, and on a cluster each
/// unit that shares the state would repeat the test. So past a few units, only its children get one.
const COSTLY_KEYS: usize = 4;
const MOST_UNITS_TO_TEST: usize = 4;

/// The units of one walk.
pub(crate) struct Slices {
    root: State,
    pub(crate) ruler: Ruler,
    /// A state with at most this many steps left is never shared.
    whole_from: u32,
    /// The ways down that earlier units took, one for each thread.
    trails: Mutex<Vec<Part>>,
}

/// A state and its stretch of the line.
struct Part {
    state: State,
    stretch: Range<u64>,
    /// The units that have work here.
    units: Range<usize>,
    /// Kept while units are within the stretch, since the next unit mostly comes the same way.
    below: Below,
}

enum Below {
    Unknown,
    /// The visitor dropped the state.
    Dead,
    Parts(Vec<Part>),
}

impl Slices {
    /// For a walk from `root` to the one number that is its ceiling.
    pub(crate) fn new(root: State, ruler: Ruler, whole_from: u32) -> Self {
        Self { root, ruler, whole_from, trails: Mutex::default() }
    }

    /// Walks one unit. `children` lists those of a state, and must do so alike for every unit.
    /// The visitor may not see every shared state, so it must drop states only to save time.
    pub(crate) fn walk<V: Visitor>(
        &self,
        unit: usize,
        walk: &mut Walk<V>,
        children: &mut impl FnMut(&State) -> Vec<State>,
    ) -> ControlFlow<V::Break> {
        let trail = self.trails().pop();
        let mut root = trail.unwrap_or_else(|| self.part(self.root.clone(), self.ruler.line()));
        if root.units.contains(&unit) {
            self.walk_part(&mut root, unit, walk, children)?;
        }
        self.trails().push(root);
        ControlFlow::Continue(())
    }

    fn trails(&self) -> MutexGuard<'_, Vec<Part>> {
        self.trails.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn part(&self, state: State, stretch: Range<u64>) -> Part {
        let Range { start, end } = stretch;
        let is_shared = end - start > self.ruler.slice_length_at(start)
            && state.frame.steps_left > self.whole_from;
        let last = self.ruler.slice_at(if is_shared { end - 1 } else { start });
        Part { state, stretch, units: self.ruler.slice_at(start)..last + 1, below: Below::Unknown }
    }

    /// Walks what `unit`, which is one of the units of `part`, has to do there.
    fn walk_part<V: Visitor>(
        &self,
        part: &mut Part,
        unit: usize,
        walk: &mut Walk<V>,
        children: &mut impl FnMut(&State) -> Vec<State>,
    ) -> ControlFlow<V::Break> {
        let Part { state, stretch, units, below } = part;
        let is_first = unit == units.start;
        walk.counters.nodes += u64::from(is_first);
        if units.len() == 1 {
            return walk.enter_and_descend(state);
        }
        if matches!(below, Below::Unknown) {
            let is_untested = state.keys.len() >= COSTLY_KEYS && units.len() > MOST_UNITS_TO_TEST;
            let is_alive = is_untested || walk.enter(state)?;
            *below = if is_alive {
                Below::Parts(self.divide(stretch, children(state)))
            } else {
                Below::Dead
            };
        }
        let Below::Parts(parts) = below else { return ControlFlow::Continue(()) };
        if is_first {
            // The graphs that end with the very next key are no children.
            walk.descend_except(state, &|_, _| true)?;
        }
        let walked = parts.iter_mut().try_for_each(|child| {
            if child.units.contains(&unit) {
                return self.walk_part(child, unit, walk, children);
            }
            child.below = Below::Unknown;
            ControlFlow::Continue(())
        });
        walked.map_break(|mut cause| {
            V::unwind(&mut cause, &state.keys, &state.frame);
            cause
        })
    }

    /// Hands `stretch` on to `children`. No weight is 0, so each starts before its end.
    fn divide(&self, stretch: &Range<u64>, children: Vec<State>) -> Vec<Part> {
        let target = self.root.frame.ceiling;
        let logs: Vec<i64> = children.iter().map(|each| estimate::of_state(each, target)).collect();
        let scale = HEAVIEST - logs.iter().max().unwrap_or(&0);
        let weights = logs.iter().map(|log| u128::from(exp2(log + scale)));
        let total: u128 = weights.clone().sum();
        let length = u128::from(stretch.end - stretch.start);
        let (mut start, mut so_far) = (stretch.start, 0);
        let parts = children.into_iter().zip(weights).map(|(state, weight)| {
            so_far += weight;
            let end = stretch.start + (length * so_far / total) as u64;
            self.part(state, std::mem::replace(&mut start, end)..end)
        });
        parts.collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::convert::Infallible;

    use super::*;
    use crate::graph::units::cut::Cutter;
    use crate::graph::walk::{Counters, Frame, Key, Rule, Rules};

    /// Notes the states that are always tested, and drops some of them as a filter would.
    #[derive(Default)]
    struct Witness {
        states: HashSet<String>,
        ends: Vec<(u64, u32)>,
    }

    impl Visitor for Witness {
        type Break = Infallible;

        fn enter(
            &mut self,
            keys: &[Key],
            frame: &Frame,
            _: &mut Counters,
        ) -> ControlFlow<Infallible, bool> {
            if keys.len() >= COSTLY_KEYS {
                return ControlFlow::Continue(true);
            }
            self.states.insert(format!("{keys:?} {frame:?}"));
            ControlFlow::Continue(keys[0].value % 11 != 10)
        }

        fn finish(&mut self, value: u64, steps_left: u32) -> ControlFlow<Infallible, bool> {
            self.ends.push((value, steps_left));
            ControlFlow::Continue(true)
        }
    }

    /// What `single_repeat` forbids wastes a whole step, so below a defect of 1 it has nothing to cut.
    #[test]
    fn a_rule_counts_no_cut_where_its_choices_are_out_of_reach() {
        let has_cuts = [10, 11].map(|length| {
            let mut walk = Walk::new(Witness::default(), Rules::default(), 600, 1024);
            let _ = walk.descend(&State::root(length, 1024));
            assert!(walk.counters.nodes > 5);
            walk.counters.to_stats().get(Rule::SingleRepeat.name()) > Some(0)
        });
        assert_eq!(has_cuts, [false, true]);
    }

    #[test]
    fn lookahead_keeps_every_end_of_every_unit() {
        for (floor, limit, length) in [(379, 379, 12), (600, 2000, 13), (9000, 40_000, 17)] {
            let ends = |rules| {
                let slices = Slices::new(State::root(length, limit), Ruler::new(300, 9), 0);
                let mut cutter = Cutter::new(rules, length, floor, limit, |_| true);
                let of_unit = |unit| {
                    let mut walk = Walk::new(Witness::default(), rules, floor, limit);
                    let _ = slices.walk(unit, &mut walk, &mut |state| cutter.children(state));
                    walk.visitor.ends.retain(|&(end, _)| end >= floor);
                    walk.visitor.ends
                };
                (0..slices.ruler.slices()).map(of_unit).collect::<Vec<_>>()
            };
            let with_it = ends(Rules::default());
            assert!(with_it.iter().any(|ends| !ends.is_empty()));
            assert!(with_it == ends(Rules::default().without(Rule::Lookahead)), "{floor}");
        }
    }

    #[test]
    fn the_units_together_are_the_plain_walk_in_any_order() {
        let bare = Rule::ALL.iter().copied().fold(Rules::default(), Rules::without);
        // The cut leaves lookahead out, so with it the units would see more states than the plain walk.
        let usual = Rules::default().without(Rule::Lookahead);
        for (rules, target, length) in [(usual, 379, 12), (bare, 29, 7), (bare, 2, 1)] {
            let root = State::root(length, target);
            let new_walk = || Walk::new(Witness::default(), rules, target, target);
            let mut plain = new_walk();
            let _ = plain.enter_and_descend(&root);
            assert!(plain.visitor.ends.contains(&(target, 0)));
            let mut cutter = Cutter::new(rules, length, target, target, |_| true);
            for (size, precision, stride, whole_from) in
                [(1, 9, 1, 0), (7, 9, 3, 0), (300, 2, 1, 0), (300, 9, 1, 7), (9000, 9, 37, 0)]
            {
                let slices = Slices::new(root.clone(), Ruler::new(size, precision), whole_from);
                let (mut walk, units) = (new_walk(), slices.ruler.slices());
                for unit in (0..stride).flat_map(|first| (first..units).step_by(stride)) {
                    let _ = slices.walk(unit, &mut walk, &mut |state| cutter.children(state));
                }
                let case = format!("{target} in {units} units");
                assert!(walk.visitor.states == plain.visitor.states, "{case}");
                assert_eq!(walk.counters.nodes, plain.counters.nodes + 1, "{case}");
                walk.visitor.ends.sort_unstable();
                plain.visitor.ends.sort_unstable();
                assert!(walk.visitor.ends == plain.visitor.ends, "{case}");
            }
        }
    }
}
