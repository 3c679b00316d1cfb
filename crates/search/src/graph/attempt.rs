//! One round of the search: is there a chain of exactly this length?

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::Solver;
use super::filter::{Filter, divides};
use super::units::cut::{Cut, Cutter};
use super::units::estimate::{self, BIT, exp2};
use super::units::ruler::Ruler;
use super::units::slices::Slices;
use super::walk::{Counters, Frame, Key, Rule, State, Visitor, Walk};

/// Changes whenever the units of a round, or their order, do.
const CUT: &str = "graph-2";
/// The first units should take about 2^6 microseconds, so that a round of a few seconds fills 1,000 cores.
const UNIT_WORK: i64 = 6 * BIT;
/// Units grow once there are 2^18 in each doubling of the work: some 260 for each of 1,000 cores.
const PRECISION: u32 = 18;

/// How a round is cut.
enum Units {
    Sliced(Slices),
    /// The subtrees at one level.
    Listed(Cut),
}

/// The search for a chain of `length` steps, given that there is no shorter one.
#[derive(Serialize)]
pub(crate) struct Attempt<'a> {
    #[serde(serialize_with = "Solver::settings")]
    solver: &'a Solver,
    target: u64,
    length: u32,
    /// Follows from the fields above.
    #[serde(skip)]
    units: Units,
    #[serde(skip)]
    pub(crate) counters: Mutex<Counters>,
}

impl<'a> Attempt<'a> {
    /// Cut as finely as its work deserves.
    pub(crate) fn new(solver: &'a Solver, target: u64, length: u32) -> Self {
        Self::sliced(solver, target, length, exp2(estimate::of_round(target, length) - UNIT_WORK))
    }

    /// As one unit.
    pub(crate) fn whole(solver: &'a Solver, target: u64, length: u32) -> Self {
        Self::sliced(solver, target, length, 1)
    }

    fn sliced(solver: &'a Solver, target: u64, length: u32, size: u64) -> Self {
        let slices = Slices::new(State::root(length, target), Ruler::new(size, PRECISION));
        Self { solver, target, length, units: Units::Sliced(slices), counters: Mutex::default() }
    }

    /// Cut into the subtrees at `level` steps.
    pub(super) fn at_level(
        solver: &'a Solver,
        target: u64,
        length: u32,
        level: u32,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        // Tables of its own, since the shared ones depend on earlier searches and on timing.
        let scout = Solver { rules: solver.rules, ..Solver::default() };
        let (mut filter, mut counters) =
            (scout.filter(target, length, limits), Counters::default());
        let cut = cutter(solver, target, length).level(length.saturating_sub(level), |state| {
            counters.nodes += 1;
            filter.is_alive(&state.keys, &state.frame, &mut counters)
        })?;
        Ok(Self {
            solver,
            target,
            length,
            units: Units::Listed(cut),
            counters: Mutex::new(counters),
        })
    }

    fn walk(&self, unit: usize, walk: &mut Walk<Seeker<'_>>) -> ControlFlow<End> {
        match &self.units {
            Units::Sliced(slices) => {
                let mut cutter = cutter(self.solver, self.target, self.length);
                slices.walk(unit, walk, &mut |state| cutter.children(state))
            }
            Units::Listed(cut) => cut.walk(unit, walk).map_break(|mut end| {
                for State { keys, frame } in cut.path(unit).skip(1) {
                    Seeker::unwind(&mut end, keys, frame);
                }
                end
            }),
        }
    }

    /// The chain through `path`, which comes deepest first.
    fn chain(&self, path: Vec<State>) -> Option<Vec<u64>> {
        let mut chain = vec![1];
        let (mut value, mut steps_left) = (self.target, 0);
        for state in path {
            chain.extend(state.elements_up_to(value, state.frame.steps_left - steps_left)?);
            (value, steps_left) = (state.keys[0].value, state.frame.steps_left);
        }
        chain.sort_unstable();
        Some(chain)
    }
}

fn cutter(solver: &Solver, target: u64, length: u32) -> Cutter<impl Fn(&[Key]) -> bool> {
    let is_alive =
        move |keys: &[Key]| !solver.rules.has(Rule::CommonDivisor) || divides(keys, target);
    Cutter::new(solver.rules, length, target, target, is_alive)
}

impl Round for Attempt<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn former_names(&self) -> Vec<String> {
        let Self { target, length, solver, .. } = self;
        let (rules, level) = (solver.rules.id(), solver.split_level.unwrap_or(0));
        vec![format!("graph-v2.{rules}.{level}-{target}-in-{length}")]
    }

    fn units(&self) -> usize {
        match &self.units {
            Units::Sliced(slices) => slices.ruler.slices(),
            Units::Listed(cut) => cut.units.len(),
        }
    }

    fn size_of_first(&self, units: usize) -> u64 {
        match &self.units {
            Units::Sliced(slices) => slices.ruler.start_of(units),
            Units::Listed(_) => units as u64,
        }
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let (target, filter) = (self.target, self.solver.filter(self.target, self.length, limits));
        let mut walk = Walk::new(Seeker { target, filter }, self.solver.rules, target, target);
        let end = self.walk(unit, &mut walk);
        self.counters.lock().unwrap_or_else(PoisonError::into_inner).absorb(&walk.counters);
        match end {
            ControlFlow::Continue(()) => {
                walk.visitor.filter.poll(&walk.counters)?;
                Ok(Outcome::default())
            }
            ControlFlow::Break(End::Stopped(stop)) => Err(stop),
            // Without its elements the outcome is no chain, which the verifier then reports.
            ControlFlow::Break(End::Found(path)) => {
                Ok(Outcome::from_words(true, &self.chain(path).unwrap_or_default()))
            }
        }
    }
}

enum End {
    /// The states on the way to the target, deepest first.
    Found(Vec<State>),
    Stopped(Stop),
}

/// Looks for the target within one unit.
struct Seeker<'a> {
    target: u64,
    filter: Filter<'a>,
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
        match self.filter.is_alive(keys, frame, counters) {
            Ok(is_alive) => ControlFlow::Continue(is_alive),
            Err(stop) => ControlFlow::Break(End::Stopped(stop)),
        }
    }

    fn finish(&mut self, value: u64, _: u32) -> ControlFlow<End, bool> {
        if value == self.target {
            return ControlFlow::Break(End::Found(Vec::new()));
        }
        ControlFlow::Continue(true)
    }

    fn unwind(cause: &mut End, keys: &[Key], frame: &Frame) {
        if let End::Found(path) = cause {
            path.push(State { keys: keys.to_vec(), frame: *frame });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stored outcomes name their units by number. If this fails, raise `CUT`.
    #[test]
    fn the_cut_is_that_of_its_version() {
        // Without tables, the states of a unit depend on the cut alone.
        let solver = Solver::new().without(Rule::Completion).without(Rule::TwoWeights);
        let attempt = Attempt::new(&solver, 56_016_477_285, 41);
        let nodes_so_far = [0, 1000, 40_000, 81_919].map(|unit| {
            attempt.run(unit, &Limits::default()).unwrap();
            attempt.counters.lock().unwrap().nodes
        });
        assert_eq!(attempt.former_names(), ["graph-v2.640.0-56016477285-in-41"]);
        assert_eq!(
            (attempt.units(), nodes_so_far),
            (81_920, [3, 12_148_122, 12_166_703, 12_166_705])
        );
        assert_eq!(Attempt::new(&solver, 56_016_477_285, 42).units(), 1_826_816);
    }
}
