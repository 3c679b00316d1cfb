//! The scan for when a key other than the owner has a step of its own.
//!
//! Without that step, the chain still holds every other weight, and the two that the step adds. So
//! those lie in the row of one step fewer, which is many times smaller. That key's weight comes last,
//! from a division.

use super::row::reach;
use super::term;
use crate::graph::filter::lanes::{Divisor, Lanes, Weight};
use crate::graph::filter::question::Question;
use crate::graph::filter::tables::level::Row;
use crate::graph::filter::tables::weights::{Rows, WeightTable};
use crate::graph::walk::{Counters, Rule};

pub(super) struct OwnStepScan<'a, W, L> {
    lanes: L,
    question: &'a Question,
    owner: usize,
    /// The rows of the whole chain, and those of one step fewer.
    rows: &'a Rows<W>,
    shorter: &'a Rows<W>,
    /// The keys that are tried with each weight: the larger, if there are two, and the smaller.
    first: Option<Divisor>,
    second: Divisor,
    /// The key with a step of its own.
    last: Divisor,
}

impl<'a, W: Weight, L: Lanes<W>> OwnStepScan<'a, W, L> {
    /// The scan, if one of `others` has a step of its own. Past three of them it would not pay.
    #[inline(always)]
    pub(super) fn new(
        lanes: L,
        table: &'a WeightTable<W>,
        question: &'a Question,
        owner: usize,
        others: &[Divisor],
    ) -> Option<Self> {
        let last = (question.with_own_step & !(1 << owner)).trailing_zeros() as usize;
        let (first, second, last) = match (others, last - usize::from(last > owner)) {
            (&[last, second], 0) | (&[second, last], 1) => (None, second, last),
            (&[last, first, second], 0)
            | (&[first, last, second], 1)
            | (&[first, second, last], 2) => (Some(first), second, last),
            _ => return None,
        };
        let steps = u32::from(question.steps);
        let (rows, shorter) = (
            table.rows(steps, question.least)?,
            table.rows(steps.checked_sub(1)?, question.least)?,
        );
        Some(Self { lanes, question, owner, rows, shorter, first, second, last })
    }

    /// Whether any row makes the target.
    pub(super) fn any_row(&self, counters: &mut Counters) -> bool {
        let Self { question, owner, shorter, .. } = *self;
        let shelf =
            if question.spare_steps(owner) > 1 { &shorter.with_spare_step } else { &shorter.all };
        let (target, owner) = (question.target, question.keys[owner]);
        // The newest key has its step without the rule too.
        counters.cut_many_by(Rule::OwnStep, u64::from(question.with_own_step > 1));
        self.lanes.enable(
            #[inline(always)]
            || {
                for &number in &shelf.rows[shelf.ends.places(question.least, target / owner)] {
                    let row = shorter.level.row(number);
                    let rest = target - row.end() * owner;
                    let Some(first) = self.first else {
                        counters.rows += 1;
                        if self.last_two_make(row, rest) {
                            return true;
                        }
                        continue;
                    };
                    let places = reach(row, rest, first, self.second.value + self.last.value);
                    counters.rows += places.len() as u64;
                    for &weight in &row.padded()[places] {
                        let term = term(weight, first.value);
                        if term < rest && self.last_two_make(row, rest - term) {
                            return true;
                        }
                    }
                }
                false
            },
        )
    }

    #[inline(always)]
    fn last_two_make(&self, shorter: Row<'_, W>, rest: u64) -> bool {
        let (weights, end, key) = (shorter.padded(), shorter.end(), self.second);
        let screen = self.last.screen(rest, key.value, end);
        self.lanes.any(
            reach(shorter, rest, key, self.last.value),
            #[inline(always)]
            |at| self.lanes.passing(&weights[at..], screen),
            #[inline(always)]
            |place| {
                let weight = self.last.quotient(rest.wrapping_sub(term(weights[place], key.value)));
                weight.count_ones() <= 2 * shorter.most_ones()
                    && self.rows.find(end).is_some_and(|row| row.contains(weight))
            },
        )
    }
}
