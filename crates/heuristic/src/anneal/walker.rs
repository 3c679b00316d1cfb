//! One simulated annealing of a dictionary.

use super::judge::{Goal, Judge, Verdict};
use super::moves;
use super::random::Random;
use crate::build::plan::Plan;
use crate::score::STEP;

/// The work between two looks at the limits.
const POLL_WORK: u64 = 50_000;
/// The work of a move, apart from what grows with the dictionary.
const MOVE_WORK: u64 = 60;

/// One stretch of a walk.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    pub(crate) work: u64,
    /// A move that worsens the score by this much is taken half of the time.
    pub(crate) temperature: u64,
    pub(crate) beam: usize,
}

#[derive(Clone)]
pub(crate) struct Walker {
    pub(crate) plan: Plan,
    /// The lowest score of the latest leg.
    pub(crate) merit: u64,
    /// The lightest plan of the latest leg that meets the depth limit, and its weight.
    pub(crate) best: Option<(u64, Plan)>,
    /// The dictionaries scored since this count was last collected.
    pub(crate) scored: u64,
}

impl Walker {
    pub(crate) fn new(plan: Plan) -> Self {
        Self { plan, merit: u64::MAX, best: None, scored: 0 }
    }

    /// Walks until the leg's work is done, the bound is met or `must_stop` says so.
    pub(crate) fn walk(
        &mut self,
        goal: Goal,
        leg: Leg,
        random: &mut Random,
        must_stop: impl Fn() -> bool,
    ) {
        (self.merit, self.best) = (u64::MAX, None);
        let mut judge = Judge::new(goal, leg.beam);
        let mut candidate = self.plan.clone();
        let Some(first) = judge.accept(&mut self.plan, u64::MAX / 2) else { return };
        let (mut score, mut next_poll) = (self.note(first), 0);
        while judge.work() < leg.work && !self.meets(goal) {
            if judge.work() >= next_poll {
                if must_stop() {
                    return;
                }
                next_poll = judge.work() + POLL_WORK;
            }
            candidate.dictionary.copy_from(&self.plan.dictionary);
            judge.charge(MOVE_WORK + 4 * candidate.dictionary.entries().len() as u64);
            if moves::change(&mut candidate.dictionary, &self.plan, random).is_none() {
                continue;
            }
            self.scored += 1;
            let limit = score + random.exponential(leg.temperature);
            if let Some(verdict) = judge.accept(&mut candidate, limit) {
                std::mem::swap(&mut self.plan, &mut candidate);
                score = self.note(verdict);
            }
        }
    }

    /// Whether the best plan meets the lower bound.
    pub(crate) fn meets(&self, goal: Goal) -> bool {
        self.best.as_ref().is_some_and(|(weight, _)| *weight <= goal.lower_weight)
    }

    /// Orders the walkers after `round`. Being too deep is forgiven at first, and less with time.
    pub(crate) fn rank(&self, round: usize) -> u64 {
        let handicap = if self.best.is_some() { 0 } else { round.pow(3) as u64 * STEP / 8 };
        self.merit.saturating_add(handicap)
    }

    /// Records the verdict on the present plan, and returns its score.
    fn note(&mut self, verdict: Verdict) -> u64 {
        self.merit = self.merit.min(verdict.score);
        if let Some(weight) = verdict.weight
            && self.best.as_ref().is_none_or(|(least, _)| weight < *least)
        {
            self.best = Some((weight, self.plan.clone()));
        }
        verdict.score
    }
}
