//! The search for one target at one length, cut into units by its first steps.

use minchain_core::round::{self, Outcome, Report, Round};
use minchain_core::{Limits, Stats, Stop};
use serde::Serialize;

use super::ending::{Ending, Target};
use super::prefix::Shape;
use crate::bounds::Floors;

/// A unit walks this many steps, so that it outweighs its own set-up.
const STEPS_IN_A_UNIT: usize = 7;
/// Longer searches get longer units: there are about 230,000 prefixes of this many steps.
const MOST_STEPS_IN_A_PREFIX: usize = 7;
/// The walk looks at the limits at nodes with at least this many steps to go.
const POLLED_HEIGHT: usize = 6;

/// What a search reports. An outcome's first word is the unit's count of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(super) enum Goal {
    /// The values of the first chain, if there is one.
    First,
    /// The values of every chain, one chain after the other.
    All,
    /// The number of chains.
    Count,
}

/// Looks for one chain of `length` steps. It is the report's decisive outcome, if there is one.
pub(super) fn first(
    target: u64,
    length: usize,
    star_only: bool,
    limits: &Limits,
    stats: &mut Stats,
) -> Report {
    // Most targets have a shortest chain that is a star chain up to its ending, and such prefixes
    // are few. So they go first, although the full search will visit them again.
    if !star_only && length > STEPS_IN_A_UNIT {
        let likely = Search::with_star_steps(target, length, length - 3, Goal::First);
        let report = likely.run_all(limits, stats);
        if report.decisive().is_some() || report.check_complete().is_err() {
            return report;
        }
    }
    Search::new(target, length, star_only, Goal::First).run_all(limits, stats)
}

/// The chains of one length for one target, given that it has no shorter one.
#[derive(Serialize)]
pub(super) struct Search {
    shape: Shape,
    goal: Goal,
    /// This and the prefixes follow from the shape.
    #[serde(skip)]
    target: Target,
    #[serde(skip)]
    prefixes: Vec<Vec<u64>>,
}

impl Search {
    pub(super) fn new(target: u64, length: usize, star_only: bool, goal: Goal) -> Self {
        Self::with_star_steps(target, length, if star_only { length } else { 0 }, goal)
    }

    fn with_star_steps(target: u64, length: usize, star_steps: usize, goal: Goal) -> Self {
        let shape =
            Shape { length, ceiling: target, star_steps, floors: Floors::new(target, length) };
        let steps = length.saturating_sub(STEPS_IN_A_UNIT).min(MOST_STEPS_IN_A_PREFIX);
        Self { prefixes: shape.prefixes(steps), shape, goal, target: Target::new(target) }
    }

    /// Runs every unit, and adds up their nodes.
    pub(super) fn run_all(&self, limits: &Limits, stats: &mut Stats) -> Report {
        let report = round::run(self, limits);
        stats.add("nodes", report.finished().filter_map(|(_, each)| each.words().next()).sum());
        report
    }
}

impl Round for Search {
    fn name(&self) -> String {
        round::identify("add-mul-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        let Shape { length, ceiling: target, star_steps, .. } = self.shape;
        let goal = match self.goal {
            Goal::First => "find",
            Goal::All => "all",
            Goal::Count => "count",
        };
        vec![format!("add-mul-1 {goal} {target} length={length} star={star_steps}")]
    }

    fn question(&self) -> String {
        let Shape { length, ceiling: target, star_steps, .. } = self.shape;
        let start = match star_steps {
            0 => String::new(),
            steps => format!(" that start with {steps} star steps"),
        };
        format!("the add-mul chains of {length} steps for {target}{start}")
    }

    fn units(&self) -> usize {
        self.prefixes.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let Shape { length, ceiling: target, .. } = self.shape;
        let mut words = vec![0; if self.goal == Goal::Count { 2 } else { 1 }];
        let mut found = |before_target: &[u64]| {
            match self.goal {
                Goal::Count => words[1] += 1,
                Goal::First | Goal::All => words.extend(before_target.iter().chain([&target])),
            }
            if self.goal == Goal::First { Err(Stop::Proved) } else { Ok(()) }
        };
        let (nodes, ended) = if target <= 4 {
            (0, found(&[1, 2][..length]))
        } else {
            let ending = Ending::new(&self.target, &self.prefixes[unit]);
            let mut walk =
                Walk { shape: &self.shape, ending, children: Vec::new(), nodes: 0, limits };
            let ended = walk.extend(&mut found);
            (walk.nodes, ended)
        };
        words[0] = nodes;
        match ended {
            Ok(()) | Err(Stop::Proved) => Ok(Outcome::from_words(ended.is_err(), &words)),
            Err(stop) => Err(stop),
        }
    }
}

struct Walk<'a> {
    shape: &'a Shape,
    ending: Ending<'a>,
    /// The children that wait, of every node on the path.
    children: Vec<u64>,
    nodes: u64,
    limits: &'a Limits,
}

impl Walk<'_> {
    /// Passes each chain that extends the prefix to `found`, without its last element.
    fn extend(&mut self, found: &mut dyn FnMut(&[u64]) -> Result<(), Stop>) -> Result<(), Stop> {
        let height = self.shape.length + 1 - self.ending.prefix.values.len();
        if height == 1 {
            return found(&self.ending.prefix.values);
        } else if height >= POLLED_HEIGHT {
            self.limits.check()?;
        }
        let start = self.children.len();
        self.shape.children(&self.ending.prefix, &mut self.children);
        self.nodes += (self.children.len() - start) as u64;
        let (ending, children) = (&self.ending, &mut self.children);
        match height - 1 {
            1 => keep(children, start, |y| ending.finishes_in_one(y)),
            2 => keep(children, start, |x| ending.may_finish_in_two(x)),
            3 => keep(children, start, ending.three_step_test()),
            _ => {}
        }
        self.children[start..].sort_unstable();
        for index in (start..self.children.len()).rev() {
            self.ending.push(self.children[index]);
            self.extend(found)?;
            self.ending.pop();
        }
        self.children.truncate(start);
        Ok(())
    }
}

/// Drops the children from `start` on that fail `test`.
fn keep(children: &mut Vec<u64>, start: usize, test: impl Fn(u64) -> bool) {
    children.extract_if(start.., |child| !test(*child)).for_each(drop);
}
