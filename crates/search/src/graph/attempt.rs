//! One round of the search: is there a chain of exactly this length?

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Chain, Limits, Ops, Stop};
use serde::Serialize;

use super::Solver;
use super::filter::{Filter, divides};
use super::units::cut::Cutter;
use super::units::estimate::{self, BIT, exp2};
use super::units::ruler::Ruler;
use super::units::slices::Slices;
use super::walk::{Counters, Frame, Key, Rule, State, Visitor, Walk};
use crate::SearchError;

/// Changes whenever the units of a round, or their order, do.
const CUT: &str = "graph-2";
/// The first units should take about 2^6 microseconds, so that a round of a few seconds fills 1,000 cores.
const UNIT_WORK: i64 = 6 * BIT;
/// Units grow once there are 2^18 in each doubling of the work: some 260 for each of 1,000 cores.
const PRECISION: u32 = 18;
/// A cut at a level has units of a quarter the size, and at least this many: it is meant for
/// searches of milliseconds too.
const FEWEST_AT_A_LEVEL: u64 = 64;

/// The search for a chain of `length` steps, given that there is no shorter one.
#[derive(Serialize)]
pub(crate) struct Attempt<'a> {
    #[serde(serialize_with = "Solver::settings")]
    solver: &'a Solver,
    target: u64,
    length: u32,
    /// Follows from the fields above.
    #[serde(skip)]
    slices: Slices,
    #[serde(skip)]
    pub(crate) counters: Mutex<Counters>,
}

impl<'a> Attempt<'a> {
    /// Cut as finely as its work deserves.
    pub(crate) fn new(solver: &'a Solver, target: u64, length: u32) -> Self {
        let work = estimate::of_round(target, length) - UNIT_WORK;
        let size = match solver.split_level {
            Some(_) => exp2(work + 2 * BIT).max(FEWEST_AT_A_LEVEL),
            None => exp2(work),
        };
        Self::sliced(solver, target, length, size)
    }

    /// As one unit.
    pub(crate) fn whole(solver: &'a Solver, target: u64, length: u32) -> Self {
        Self::sliced(solver, target, length, 1)
    }

    fn sliced(solver: &'a Solver, target: u64, length: u32, size: u64) -> Self {
        let whole_from = solver.split_level.map_or(0, |level| length.saturating_sub(level));
        let slices =
            Slices::new(State::root(length, target), Ruler::new(size, PRECISION), whole_from);
        Self { solver, target, length, slices, counters: Mutex::default() }
    }

    /// The chain in an outcome that is decisive, once it is verified.
    pub(crate) fn chain_in(&self, outcome: &Outcome) -> Result<Chain, SearchError> {
        let chain = Chain::from_values(outcome.words(), Ops::Add)?;
        let fits = *chain.target() == self.target.into() && chain.length() <= self.length as usize;
        if fits { Ok(chain) } else { Err(SearchError::InvalidOutcome) }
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
        let name = format!("graph-v2.{}.0-{target}-in-{length}", solver.rules.id());
        // The release listed the subtrees at a level, so those were other units.
        solver.split_level.is_none().then_some(name).into_iter().collect()
    }

    fn units(&self) -> usize {
        self.slices.ruler.slices()
    }

    fn size_of_first(&self, units: usize) -> u64 {
        self.slices.ruler.start_of(units)
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let (target, filter) = (self.target, self.solver.filter(self.target, self.length, limits));
        let mut walk = Walk::new(Seeker { target, filter }, self.solver.rules, target, target);
        let mut cutter = cutter(self.solver, target, self.length);
        let end = self.slices.walk(unit, &mut walk, &mut |state| cutter.children(state));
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
