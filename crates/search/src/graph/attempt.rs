//! One round of the search: is there a chain of exactly this length?

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Chain, Limits, Ops, Stop};
use serde::Serialize;

use super::filter::{Filter, Shared, WORK_PER_MICROSECOND, divides};
use super::seeker::{End, Seeker};
use super::units::cut::Cutter;
use super::units::estimate::{self, BIT, exp2, log2};
use super::units::ruler::Ruler;
use super::units::slices::Slices;
use super::walk::{Counters, Rule, Rules, State, Walk};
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

/// How a solver's rounds walk and are cut: all of a solver that their outcomes depend on.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Settings {
    pub(super) rules: Rules,
    pub(super) split_level: Option<u32>,
    /// In a narrow pass, the most live keys. Such a round may find a chain, and refutes nothing.
    pub(super) most_keys: Option<usize>,
}

impl Settings {
    /// For a narrow pass.
    pub(crate) fn narrowed(self, most_keys: usize) -> Self {
        Self { most_keys: Some(most_keys), ..self }
    }
}

/// The search for a chain of `length` steps, given that there is no shorter one.
#[derive(Serialize)]
pub(crate) struct Attempt<'a> {
    settings: Settings,
    target: u64,
    length: u32,
    /// The kernel and the tables change only the speed.
    #[serde(skip)]
    shared: &'a Shared,
    /// A unit that would take more work has no outcome.
    #[serde(skip)]
    most_work: u64,
    /// Follows from the settings, the target and the length.
    #[serde(skip)]
    slices: Slices,
    #[serde(skip)]
    counters: Mutex<Counters>,
}

impl<'a> Attempt<'a> {
    /// Cut as finely as its work deserves.
    pub(crate) fn new(shared: &'a Shared, settings: Settings, target: u64, length: u32) -> Self {
        let work = estimate::of_round(target, length) - UNIT_WORK;
        let size = match settings.split_level {
            Some(_) => exp2(work + 2 * BIT).max(FEWEST_AT_A_LEVEL),
            None => exp2(work),
        };
        Self::sliced(shared, settings, target, length, size)
    }

    /// As one unit.
    pub(crate) fn whole(shared: &'a Shared, settings: Settings, target: u64, length: u32) -> Self {
        Self::sliced(shared, settings, target, length, 1)
    }

    fn sliced(shared: &'a Shared, settings: Settings, target: u64, length: u32, size: u64) -> Self {
        let whole_from = settings.split_level.map_or(0, |level| length.saturating_sub(level));
        let slices =
            Slices::new(State::root(length, target), Ruler::new(size, PRECISION), whole_from);
        Self {
            settings,
            target,
            length,
            shared,
            most_work: u64::MAX,
            slices,
            counters: Mutex::default(),
        }
    }

    /// Lets each unit end with [`Stop::Effort`] after `most_work`.
    pub(super) fn within(self, most_work: u64) -> Self {
        Self { most_work, ..self }
    }

    /// What the units that ran here have done.
    pub(crate) fn counters(&self) -> Counters {
        *self.counters.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the round. Gives its chain, or none if it has none, or else why it stopped.
    pub(crate) fn decide(
        &self,
        limits: &Limits,
    ) -> Result<Result<Option<Chain>, Stop>, SearchError> {
        let report = round::run(self, limits);
        Ok(match report.decisive() {
            Some(found) => Ok(Some(self.chain_in(found)?)),
            None => report.check_complete().map(|()| None),
        })
    }

    /// The chain in an outcome that is decisive, once it is verified.
    pub(crate) fn chain_in(&self, outcome: &Outcome) -> Result<Chain, SearchError> {
        let chain = Chain::from_values(outcome.words(), Ops::Add)?;
        let fits = *chain.target() == self.target.into() && chain.length() <= self.length as usize;
        if fits { Ok(chain) } else { Err(SearchError::InvalidOutcome) }
    }
}

impl Round for Attempt<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn former_names(&self) -> Vec<String> {
        let Self { target, length, settings: Settings { rules, split_level, most_keys }, .. } =
            self;
        let name = format!("graph-v2.{}.0-{target}-in-{length}", rules.former_id());
        // The release had no narrow passes, and its subtrees at a level were other units.
        (split_level.is_none() && most_keys.is_none()).then_some(name).into_iter().collect()
    }

    fn question(&self) -> String {
        let keys = self.settings.most_keys.map(|keys| format!(", with at most {keys} live keys"));
        format!("a chain of {} steps for {}{}", self.length, self.target, keys.unwrap_or_default())
    }

    fn units(&self) -> usize {
        self.slices.ruler.slices()
    }

    fn size_of_first(&self, units: usize) -> u64 {
        self.slices.ruler.start_of(units)
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let Self { target, length, most_work, settings: Settings { rules, most_keys, .. }, .. } =
            *self;
        let most_keys = most_keys.unwrap_or(usize::MAX);
        let time =
            estimate::of_likely_round(target, length).min(log2(most_work / WORK_PER_MICROSECOND));
        let filter = Filter::new(self.shared, rules, target, length, limits).expecting(time);
        let mut walk = Walk::new(Seeker { target, filter, most_work }, rules, target, target)
            .narrowed(most_keys);
        let mut cutter = Cutter::new(rules, length, target, target, |keys| {
            keys.len() <= most_keys && (!rules.has(Rule::CommonDivisor) || divides(keys, target))
        });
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
                Ok(Outcome::from_words(true, &path.values().unwrap_or_default()))
            }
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
        let rules = [Rule::Completion, Rule::TwoWeights, Rule::Lookahead]
            .into_iter()
            .fold(Rules::default(), Rules::without);
        let (shared, settings) = (Shared::default(), Settings { rules, ..Settings::default() });
        let attempt = Attempt::new(&shared, settings, 56_016_477_285, 41);
        let nodes_so_far = [0, 1000, 40_000, 81_919].map(|unit| {
            attempt.run(unit, &Limits::default()).unwrap();
            attempt.counters().nodes
        });
        assert_eq!(attempt.former_names(), ["graph-v2.640.0-56016477285-in-41"]);
        assert_eq!(
            (attempt.units(), nodes_so_far),
            (81_920, [3, 12_148_122, 12_166_703, 12_166_705])
        );
        assert_eq!(Attempt::new(&shared, settings, 56_016_477_285, 42).units(), 1_826_816);
    }
}
