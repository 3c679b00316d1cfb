//! Scores a dictionary: its own steps, those of the sums that use it, and any excess over a limit.

use minchain_core::Ops;

use crate::Options;
use crate::build::plan::Plan;
use crate::dictionary::pattern::Key;
use crate::recode::{Recoder, Task};
use crate::score::{STEP, Weights};

/// The score of each level of depth beyond the limit.
const DEPTH_PENALTY: u64 = 4 * STEP;
/// The work of building one gate of a circuit, and of transposing it.
const GATE_WORK: u64 = 2;
const TRANSPOSED_GATE_WORK: u64 = 5;
/// A move that makes more entries than this leaves nothing of a sum's luck.
const MOST_NEW_ENTRIES: usize = 2;
/// A limit on the score that every plan meets.
const NO_LIMIT: u64 = u64::MAX / 2;

/// What every walker of a search aims at.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) weights: Weights,
    /// Whether steps may subtract.
    pub(super) signed: bool,
    pub(super) max_depth: Option<usize>,
    pub(super) max_temporaries: Option<usize>,
    /// The weight at which the search ends: the lower bound, or what the caller is content with.
    pub(super) enough: u64,
}

impl Goal {
    /// The goal of a request for which no chain weighs less than `lower_weight`.
    pub(super) fn new(options: &Options, lower_weight: u64) -> Self {
        Self {
            weights: Weights::exact(options.costs),
            signed: options.ops == Ops::AddSub,
            max_depth: options.max_depth,
            max_temporaries: options.max_temporaries,
            enough: lower_weight.max(options.enough_weight),
        }
    }

    /// How many digits besides 1 can be alive beside the total of Horner's rule.
    pub(super) fn most_digits(self) -> Option<usize> {
        self.max_temporaries.map(|most| most.saturating_sub(1))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub(super) score: u64,
    /// The plan's weight, if it meets the limits.
    pub(super) weight: Option<u64>,
}

/// What a judge reuses from one leg to the next.
#[derive(Default)]
pub(super) struct Memory {
    recoder: Recoder,
    /// The recoder's pace on the head and on the tail: of the plan at hand, and of the last one
    /// that it recoded and that was accepted.
    paces: [Vec<usize>; 2],
    rivals: [Vec<usize>; 2],
    /// The entries that the latest move took out.
    gone: Vec<Key>,
}

pub(super) struct Judge<'a> {
    goal: Goal,
    /// The goal's weights, in the units of a score.
    weights: Weights,
    beam: usize,
    memory: &'a mut Memory,
}

impl<'a> Judge<'a> {
    /// What it finds does not depend on what `memory` holds.
    pub(super) fn new(goal: Goal, beam: usize, memory: &'a mut Memory) -> Self {
        memory.recoder.reset();
        memory.paces.iter_mut().chain(&mut memory.rivals).for_each(Vec::clear);
        Self { goal, weights: goal.weights.scaled(), beam, memory }
    }

    /// The work so far.
    pub(super) fn work(&self) -> u64 {
        self.memory.recoder.work
    }

    pub(super) fn charge(&mut self, work: u64) {
        self.memory.recoder.work += work;
    }

    /// Gives `plan` the best of its own sums, if it has any, and of those that the usual beam and
    /// a `wide` one find. `trial` has the same dictionary, and may end with other sums.
    pub(super) fn begin(
        &mut self,
        plan: &mut Plan,
        trial: &mut Plan,
        wide: usize,
    ) -> Option<Verdict> {
        let mut best = if plan.head.is_empty() { None } else { self.weigh(plan, NO_LIMIT) };
        // The usual beam comes last, and sets the pace for the moves to come.
        for beam in [(wide > 2 * self.beam).then_some(wide), Some(self.beam)].into_iter().flatten()
        {
            let verdict =
                self.recode(trial, beam, NO_LIMIT).and_then(|()| self.weigh(trial, NO_LIMIT));
            if verdict.is_some_and(|new| best.is_none_or(|best| new.score < best.score)) {
                std::mem::swap(plan, trial);
                best = verdict;
            }
        }
        std::mem::swap(&mut self.memory.paces, &mut self.memory.rivals);
        best
    }

    /// Finds sums for the dictionary of `plan`, unless they score above `limit`. Those of
    /// `previous` serve while their digits last, even where the beam would not find them again.
    pub(super) fn accept(
        &mut self,
        plan: &mut Plan,
        previous: &Plan,
        limit: u64,
    ) -> Option<Verdict> {
        let change = plan.dictionary.change_from(&previous.dictionary, &mut self.memory.gone);
        let gone = &self.memory.gone;
        let lost = previous.terms().filter(|term| gone.contains(&term.key)).count();
        // To shed a penalty, a plan may have to give up most of its dictionary.
        let is_penalized = limit > previous.weight(self.weights) + 3 * STEP;
        if plan.layout.is_lucky
            && !is_penalized
            && (lost > self.bearable_loss(previous) || change.added > MOST_NEW_ENTRIES)
        {
            return None;
        }
        let inherit = |plan: &mut Plan| {
            plan.head.clone_from(&previous.head);
            plan.tail.clone_from(&previous.tail);
        };
        let inherited = (lost == 0).then(|| inherit(plan)).and_then(|()| self.weigh(plan, limit));
        // Without a new digit, no other sum has become possible.
        if lost == 0 && !is_penalized && !change.offers_more {
            return inherited;
        }
        let limit = inherited.map_or(limit, |inherited| inherited.score.saturating_sub(1));
        if let Some(verdict) =
            self.recode(plan, self.beam, limit).and_then(|()| self.weigh(plan, limit))
        {
            std::mem::swap(&mut self.memory.paces, &mut self.memory.rivals);
            return Some(verdict);
        }
        inherited.inspect(|_| inherit(plan))
    }

    /// How many terms of `plan` may lose their digits in a move that is worth recoding. The luck
    /// that more of them stand for is as good as never made up for at one stroke.
    fn bearable_loss(&self, plan: &Plan) -> usize {
        let digits =
            plan.dictionary.entries().len().min(self.goal.max_temporaries.unwrap_or(usize::MAX));
        let uses = (plan.head.len() + plan.tail.len()).div_ceil(digits);
        1 + 2 * uses
    }

    /// The verdict on `plan`, which has its sums, unless it scores above `limit`.
    fn weigh(&mut self, plan: &Plan, limit: u64) -> Option<Verdict> {
        let steps = Some(plan.weight(self.weights)).filter(|&steps| steps <= limit)?;
        let penalty = self.penalty(plan);
        let weight = (penalty == 0).then(|| plan.weight(self.goal.weights));
        (steps + penalty <= limit).then_some(Verdict { score: steps + penalty, weight })
    }

    /// The score of the depth and the temporaries that `plan` has beyond the limits.
    fn penalty(&mut self, plan: &Plan) -> u64 {
        let Goal { max_depth, max_temporaries, .. } = self.goal;
        if max_depth.is_none() && max_temporaries.is_none() {
            return 0;
        }
        let horner = plan.horner();
        let (gates, horner_depth) = (horner.len() as u64, horner.depth());
        let temporaries = max_temporaries.map_or(0, |_| horner.temporaries());
        let depth = horner.within(max_depth).depth();
        self.charge(gates * (GATE_WORK + max_depth.map_or(0, |_| TRANSPOSED_GATE_WORK)));
        // The transpose has a total for each digit, 1 included, and a power in place of the sum.
        let temporaries = temporaries + usize::from(depth < horner_depth);
        let crowding = max_temporaries.map_or(0, |most| {
            // It must outweigh what one more digit saves, which is about terms / 3 digits.
            let steps = 1 + (plan.head.len() + plan.tail.len()).div_ceil(most.max(1)).div_ceil(2);
            (temporaries.saturating_sub(most) * steps) as u64 * STEP
        });
        crowding + max_depth.map_or(0, |most| depth.saturating_sub(most) as u64 * DEPTH_PENALTY)
    }

    /// Fills in the sums of `plan`, unless its steps would score above `limit`.
    fn recode(&mut self, plan: &mut Plan, beam: usize, limit: u64) -> Option<()> {
        // The recoder counts the head's top term, which is no addition.
        let left = (limit + STEP).checked_sub(plan.fixed_weight(self.weights))?;
        let Plan { layout, dictionary, head, tail } = plan;
        let task = Task {
            number: &layout.head,
            leads: true,
            peels_top: layout.peels_top,
            irregular: layout.irregular,
            dictionary,
            weights: self.weights,
            beam,
            rival: &self.memory.rivals[0],
        };
        let left = left - self.memory.recoder.recode(&task, left, head)?;
        std::mem::swap(&mut self.memory.paces[0], &mut self.memory.recoder.pace);
        if layout.tail.len() > 0 {
            let task =
                Task { number: &layout.tail, leads: false, rival: &self.memory.rivals[1], ..task };
            self.memory.recoder.recode(&task, left, tail)?;
            std::mem::swap(&mut self.memory.paces[1], &mut self.memory.recoder.pace);
        }
        Some(())
    }
}
