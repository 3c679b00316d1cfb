//! Scores a dictionary: its own steps, those of the sums that use it, and any excess of depth.

use crate::build::plan::Plan;
use crate::recode::Digits;
use crate::recode::{Recoder, Task};
use crate::score::{STEP, Weights};

/// The score of each level of depth beyond the limit.
const DEPTH_PENALTY: u64 = 4 * STEP;
/// The work of building one gate of a circuit and transposing it.
const GATE_WORK: u64 = 12;

/// What every walker of a search aims at.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) weights: Weights,
    pub(crate) max_depth: Option<usize>,
    /// No chain weighs less.
    pub(crate) lower_weight: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) score: u64,
    /// The plan's weight, if it meets the depth limit.
    pub(crate) weight: Option<u64>,
}

pub(crate) struct Judge {
    goal: Goal,
    /// The goal's weights, in the units of a score.
    weights: Weights,
    beam: usize,
    digits: Digits,
    recoder: Recoder,
    /// The recoder's pace for the plan at hand, and for the last one that was accepted.
    pace: Vec<usize>,
    rival: Vec<usize>,
}

impl Judge {
    pub(crate) fn new(goal: Goal, beam: usize) -> Self {
        let (digits, recoder, pace, rival) = Default::default();
        Self { goal, weights: goal.weights.scaled(), beam, digits, recoder, pace, rival }
    }

    /// The work so far.
    pub(crate) fn work(&self) -> u64 {
        self.recoder.work
    }

    pub(crate) fn charge(&mut self, work: u64) {
        self.recoder.work += work;
    }

    /// Finds the sums for the dictionary of `plan`, unless they score above `limit`.
    pub(crate) fn accept(&mut self, plan: &mut Plan, limit: u64) -> Option<Verdict> {
        let (muls, squarings) = self.recode(plan, limit)?;
        let excess = self.goal.max_depth.map_or(0, |max_depth| {
            let circuit = plan.circuit(Some(max_depth));
            self.recoder.work += GATE_WORK * circuit.len() as u64;
            circuit.depth().saturating_sub(max_depth) as u64
        });
        let score = self.weights.of(muls, squarings) + excess * DEPTH_PENALTY;
        (score <= limit).then(|| {
            std::mem::swap(&mut self.pace, &mut self.rival);
            Verdict { score, weight: (excess == 0).then(|| self.goal.weights.of(muls, squarings)) }
        })
    }

    /// Fills in the sums of `plan`, and returns its multiplications and its squarings.
    fn recode(&mut self, plan: &mut Plan, limit: u64) -> Option<(usize, usize)> {
        let (Plan { layout, dictionary, head, tail }, weights) = (plan, self.weights);
        // These counts are one too high until the end, since the head's top term is no addition.
        let left = |muls, squarings| (limit + STEP).checked_sub(weights.of(muls, squarings));
        let mut muls = layout.fixed_steps.0 + dictionary.entries().len() - 1;
        let mut squarings = layout.fixed_steps.1 + dictionary.doublings();
        left(muls + 1, squarings + layout.head.len().saturating_sub(dictionary.reach()))?;

        self.digits.fill(dictionary);
        let (digits, beam, rival) = (&self.digits, self.beam, &self.rival[..]);
        let task = Task { number: &layout.head, dictionary, digits, weights, beam, rival };
        let recoding = self.recoder.recode(task, left(muls, squarings)?)?;
        self.recoder.list(dictionary, recoding, head);
        self.pace.clear();
        self.pace.extend(self.recoder.pace.iter().take(recoding.terms));
        (muls, squarings) = (muls + recoding.terms, squarings + recoding.doublings);

        let free_shifts = Weights { square: 0, ..weights };
        let task = Task { number: &layout.tail, weights: free_shifts, rival: &[], ..task };
        let recoding = self.recoder.recode(task, left(muls, squarings)?)?;
        self.recoder.list(dictionary, recoding, tail);
        Some((muls + recoding.terms - 1, squarings))
    }
}
