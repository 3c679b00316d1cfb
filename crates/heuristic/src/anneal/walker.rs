//! One simulated annealing of a dictionary.

use std::cell::RefCell;
use std::cmp::Reverse;

use super::judge::{Goal, Judge, Memory, Verdict};
use super::moves;
use super::random::Random;
use crate::build::plan::Plan;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::Key;
use crate::score::STEP;

/// The work between two looks at the limits.
const POLL_WORK: u64 = 50_000;
/// The work of a move, apart from what grows with the dictionary.
const MOVE_WORK: u64 = 180;

thread_local! {
    /// Most legs are too short to pay for a judge's memory, so a thread's walkers share one.
    static MEMORY: RefCell<Memory> = RefCell::default();
}

/// One stretch of a walk.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub(super) work: u64,
    /// A move that worsens the score by this much is taken half of the time.
    pub(super) temperature: u64,
    /// About how many states the recoder keeps on a level.
    pub(super) beam: usize,
    /// The same for the one recoding with which the leg begins.
    pub(super) first_beam: usize,
}

#[derive(Clone)]
pub(super) struct Walker {
    pub(super) plan: Plan,
    /// The lowest score of the latest leg.
    pub(super) merit: u64,
    /// The lightest plan of the latest leg that meets the limits, and its weight.
    pub(super) best: Option<(u64, Plan)>,
    /// The dictionaries scored since this count was last collected.
    pub(super) scored: u64,
}

impl Walker {
    pub(super) fn new(plan: Plan) -> Self {
        Self { plan, merit: u64::MAX, best: None, scored: 0 }
    }

    /// A walker with a `plan` that was made for another goal, if this one allows its steps.
    pub(super) fn adopting(plan: &Plan, goal: Goal) -> Option<Self> {
        let mut plan = plan.with_sign(goal.signed)?;
        let entries = &plan.dictionary.entries()[1..];
        let mut keys: Vec<Key> = entries.iter().map(|entry| entry.key).collect();
        keys.sort_by_cached_key(|&key| Reverse(plan.uses(key)));
        keys.truncate(goal.most_digits().unwrap_or(usize::MAX));
        plan.dictionary.set_digits(&keys);
        Some(Self::new(plan))
    }

    /// Walks until the leg's work is done, the bound is met or `must_stop` says so.
    pub(super) fn walk(
        &mut self,
        goal: Goal,
        leg: Leg,
        random: &mut Random,
        must_stop: impl Fn() -> bool,
    ) {
        MEMORY.with_borrow_mut(|memory| {
            self.walk_with(Judge::new(goal, leg.beam, memory), goal, leg, random, must_stop);
        });
    }

    fn walk_with(
        &mut self,
        mut judge: Judge,
        goal: Goal,
        leg: Leg,
        random: &mut Random,
        must_stop: impl Fn() -> bool,
    ) {
        (self.merit, self.best) = (u64::MAX, None);
        let mut candidate = self.plan.clone();
        if let Some(most) = goal.most_digits().filter(|_| self.plan.head.is_empty()) {
            moves::choose_digits(&mut self.plan.dictionary, &candidate, most, random);
            candidate.copy_from(&self.plan);
        }
        let Some(first) = judge.begin(&mut self.plan, &mut candidate, leg.first_beam) else {
            return;
        };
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
            if self.change(&mut candidate.dictionary, goal, random).is_none() {
                continue;
            }
            self.scored += 1;
            let limit = score + random.exponential(leg.temperature);
            if let Some(verdict) = judge.accept(&mut candidate, &self.plan, limit) {
                candidate.dictionary.forget_removed();
                std::mem::swap(&mut self.plan, &mut candidate);
                score = self.note(verdict);
            }
        }
    }

    /// Changes `dictionary`, a copy of the plan's. After `None` it may be no chain.
    fn change(&self, dictionary: &mut Dictionary, goal: Goal, random: &mut Random) -> Option<()> {
        let Some(most) = goal.most_digits() else {
            return moves::change(dictionary, &self.plan, random);
        };
        // Where not every entry can be a digit, another choice of digits is a move by itself.
        if dictionary.entries().len() <= most + 1 || !random.one_in(6) {
            moves::change(dictionary, &self.plan, random)?;
        }
        // The dictionary's own steps, a bridge or a transposition may need the last temporaries.
        let spared = random.geometric().saturating_sub(2);
        moves::choose_digits(dictionary, &self.plan, most.saturating_sub(spared), random);
        Some(())
    }

    pub(super) fn best_plan(&self) -> Option<&Plan> {
        self.best.as_ref().map(|(_, plan)| plan)
    }

    /// Whether the best plan is light enough.
    pub(super) fn meets(&self, goal: Goal) -> bool {
        self.best.as_ref().is_some_and(|(weight, _)| *weight <= goal.enough)
    }

    /// Orders the walkers after `round`. Breaking a limit is forgiven at first, and less with time.
    pub(super) fn rank(&self, round: usize) -> u64 {
        let handicap = if self.best.is_some() { 0 } else { round.pow(3) as u64 * STEP / 8 };
        self.merit.saturating_add(handicap)
    }

    /// Records the verdict on the present plan, and returns its score.
    fn note(&mut self, verdict: Verdict) -> u64 {
        self.merit = self.merit.min(verdict.score);
        match (verdict.weight, &mut self.best) {
            (Some(weight), Some((least, best))) if weight < *least => {
                *least = weight;
                best.copy_from(&self.plan);
            }
            (Some(weight), None) => self.best = Some((weight, self.plan.clone())),
            _ => {}
        }
        verdict.score
    }
}
