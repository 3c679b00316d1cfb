//! The depth-first walk below one state, and its cut into units.

use std::sync::atomic::{AtomicU64, Ordering};

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::goal::Goal;
use super::state::{Move, State};

/// The work between two looks at the limits.
const POLL: u64 = 1 << 14;
/// A walk of up to this much work is not worth cutting into units.
const SMALL_WALK: u64 = 200_000;
/// The cut goes deeper until it has this many units.
const UNITS: usize = 512;

/// How a search for a chain within a budget ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Each element of such a chain, with one of its operands.
    Found(Vec<(u64, u64)>),
    Refuted,
    OutOfWork,
}

/// Looks for a chain of at most `budget` weight, and returns the work that it took. The verdict is
/// that of one thread that takes the units in order, however many threads there are.
pub(super) fn search(
    root: &State,
    budget: u64,
    max_work: u64,
    limits: &Limits,
) -> Result<(Verdict, u64), Stop> {
    let (verdict, work) = walk(root.clone(), budget, max_work.min(SMALL_WALK), limits)?;
    if verdict != Verdict::OutOfWork || max_work <= SMALL_WALK {
        return Ok((verdict, work));
    }
    let paths = cut(root, budget, limits)?;
    let finished_work = paths.iter().map(|_| AtomicU64::new(0)).collect();
    let report =
        round::run(&Subtrees { goal: root.goal, budget, max_work, paths, finished_work }, limits);
    let mut work = 0u64;
    for (_, outcome) in report.finished() {
        work = work.saturating_add(outcome.words().next().unwrap_or(0));
    }
    let found: Vec<u64> =
        report.decisive().map_or(Vec::new(), |found| found.words().skip(1).collect());
    if work > max_work || found.is_empty() {
        report.check_complete()?;
    }
    Ok(match report.decisive() {
        _ if work > max_work => (Verdict::OutOfWork, max_work),
        Some(_) => {
            (Verdict::Found(found.as_chunks().0.iter().map(|&[a, b]| (a, b)).collect()), work)
        }
        None => (Verdict::Refuted, work),
    })
}

/// Walks the tree below `state`. It keeps its own stack, since a chain may have very many steps.
pub(super) fn walk(
    mut state: State,
    budget: u64,
    max_work: u64,
    limits: &Limits,
) -> Result<(Verdict, u64), Stop> {
    let (mut work, mut next_poll) = (0, POLL);
    let mut moves = Vec::new();
    // For each open node, where its untried moves start.
    let mut starts = Vec::new();
    loop {
        let start = moves.len();
        if !state.missing().is_empty() {
            work += state.moves(budget, &mut moves);
            moves[start..].reverse();
        } else if state.level().weight <= budget {
            return Ok((Verdict::Found(state.steps()), work));
        }
        starts.push(start);
        if work > max_work {
            return Ok((Verdict::OutOfWork, work));
        }
        if work >= next_poll {
            limits.check()?;
            next_poll = work + POLL;
        }
        while starts.pop_if(|start| *start == moves.len()).is_some() {
            state.undo();
        }
        let Some(next) = moves.pop() else { return Ok((Verdict::Refuted, work)) };
        state.apply(next);
    }
}

/// The paths to the subtrees of one level, from left to right.
fn cut(root: &State, budget: u64, limits: &Limits) -> Result<Vec<Vec<Move>>, Stop> {
    const MAX_LEVELS: usize = 256;
    let mut state = root.clone();
    let mut paths = vec![Vec::new()];
    for _ in 0..MAX_LEVELS {
        if paths.len() >= UNITS {
            break;
        }
        let mut longer = Vec::new();
        for path in paths {
            limits.check()?;
            path.iter().for_each(|&chosen| state.apply(chosen));
            if state.missing().is_empty() {
                longer.push(path.clone());
            } else {
                let mut moves = Vec::new();
                state.moves(budget, &mut moves);
                longer.extend(moves.into_iter().map(|next| [&path[..], &[next]].concat()));
            }
            path.iter().for_each(|_| state.undo());
        }
        paths = longer;
    }
    Ok(paths)
}

/// A unit reports its work, and then the steps of its chain if it found one.
#[derive(Serialize)]
struct Subtrees<'a> {
    goal: &'a Goal,
    budget: u64,
    max_work: u64,
    /// Follows from the goal and the budget.
    #[serde(skip)]
    paths: Vec<Vec<Move>>,
    #[serde(skip)]
    finished_work: Vec<AtomicU64>,
}

impl Round for Subtrees<'_> {
    fn name(&self) -> String {
        round::identify("sequence-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        let depth = self.goal.max_depth.unwrap_or(0);
        vec![format!("sequence-v1-depth-{depth}-weight-{}-work-{}", self.budget, self.max_work)]
    }

    fn units(&self) -> usize {
        self.paths.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        // One thread would have done at least this much before the unit. So a unit gives up only
        // if that thread would have.
        let before = self.finished_work[..unit].iter().map(|work| work.load(Ordering::Relaxed));
        let allowed = self.max_work.saturating_sub(before.sum());
        let mut state = State::new(self.goal);
        self.paths[unit].iter().for_each(|&chosen| state.apply(chosen));
        let (verdict, work) = walk(state, self.budget, allowed, limits)?;
        self.finished_work[unit].store(work, Ordering::Relaxed);
        Ok(match verdict {
            Verdict::Refuted => Outcome::from_words(false, &[work]),
            Verdict::OutOfWork => Outcome::from_words(true, &[u64::MAX]),
            Verdict::Found(steps) => {
                let steps = steps.into_iter().flat_map(<[u64; 2]>::from);
                Outcome::from_words(true, &[work].into_iter().chain(steps).collect::<Vec<_>>())
            }
        })
    }
}
