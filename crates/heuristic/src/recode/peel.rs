//! Takes terms off the top of a number, before the search from the low end.
//!
//! That search favours the states that have got furthest. Near the top, many of them have borrowed
//! from the very bits that the dictionary's largest entry would match, and can no longer use it.
//! With that entry taken off first, such states are negative or long, and leave the beam at once.

use super::{Task, Term};
use crate::bits::{Bits, width_of};
use crate::dictionary::Entry;
use crate::dictionary::pattern::{LEAD_BITS, LONG, OFFSET_BITS};

/// A term is taken on trust if it clears this many bits more than the dictionary's size has.
const TRUSTED_GAIN: usize = 9;

#[derive(Default)]
pub(super) struct Peeled {
    pub(super) terms: Vec<Term>,
    /// The magnitude of what they leave.
    pub(super) rest: Bits,
    /// Whether they overshoot, so that the rest must be subtracted.
    pub(super) negative: bool,
    /// The new doublings that the top term needs; if it is not peeled, about the fewest.
    pub(super) doublings: usize,
    /// Room to try a long entry in.
    trial: Bits,
}

impl Peeled {
    /// Peels the task's number, and returns the work done.
    #[inline(always)]
    pub(super) fn peel(&mut self, task: &Task) -> Option<u64> {
        self.terms.clear();
        self.rest.copy_from(task.number);
        (self.negative, self.doublings) = (false, 0);
        let size = task.dictionary.entries().len();
        if task.leads && !task.peels_top {
            self.doublings = task.number.len().saturating_sub(task.dictionary.reach() + 1);
        } else if task.leads {
            let (top, _) = self.best(task, true)?;
            self.doublings = top.unshared_doublings(task.dictionary);
            self.take(task, top)?;
        }
        while task.irregular
            && let Some(most_left) =
                self.rest.len().checked_sub(TRUSTED_GAIN + width_of(size as u64))
            && let Some((term, _)) = self.best(task, false).filter(|&(_, left)| left <= most_left)
        {
            self.take(task, term)?;
        }
        let passes = self.terms.len() + usize::from(task.irregular);
        Some((passes * (size / 2 + task.number.len() / 256)) as u64)
    }

    /// The term that is best taken next, and about how many bits it leaves. The top term may be any
    /// entry, and pays for its doublings.
    #[inline(always)]
    fn best(&mut self, task: &Task, is_top: bool) -> Option<(Term, usize)> {
        let Task { dictionary, weights, .. } = *task;
        let (pattern, length, lead) =
            (dictionary.pattern, self.rest.len(), self.rest.lead(LEAD_BITS));
        let bits_per_term = width_of(dictionary.entries().len() as u64) as u64 + 3;
        let doubling = if is_top { weights.square * bits_per_term } else { 0 };
        let (mut best, mut least_cost) = (None, u64::MAX);
        for entry in dictionary.entries().iter().rev().filter(|entry| is_top || entry.is_digit) {
            let (width, entry_lead) = (pattern.width(entry.key), pattern.lead(entry.key));
            if (length.saturating_sub(width + entry.doublings + 1) as u64) * doubling >= least_cost
            {
                continue;
            }
            // The entry's top bit goes below the number's, beside it, or above it.
            for raised in 0..2 + usize::from(dictionary.signed) {
                let Some(position) = (length + raised).checked_sub(width + 1) else { continue };
                let difference = lead as i64 - (entry_lead << raised >> 1) as i64;
                let left = if entry.key >= LONG && difference.unsigned_abs() >> OFFSET_BITS <= 1 {
                    self.left_exactly(task, entry, position)
                } else {
                    let left =
                        (length + width_of(difference.unsigned_abs())).saturating_sub(LEAD_BITS);
                    (difference >= 0 || dictionary.signed).then_some(left)
                };
                let Some(left) = left else { continue };
                let cost = position.saturating_sub(entry.doublings) as u64 * doubling
                    + left as u64 * weights.mul;
                if cost < least_cost {
                    let term = Term { key: entry.key, position, negative: self.negative };
                    (best, least_cost) = (Some((term, left)), cost);
                }
            }
        }
        best
    }

    /// The bits that `entry << position` leaves, unless it overshoots where that is not allowed.
    fn left_exactly(&mut self, task: &Task, entry: &Entry, position: usize) -> Option<usize> {
        self.trial.copy_from(&self.rest);
        let overshoots = self.trial.subtract(task.dictionary.pattern.words(entry.key), position);
        (task.dictionary.signed || !overshoots).then_some(self.trial.len())
    }

    fn take(&mut self, task: &Task, term: Term) -> Option<()> {
        self.terms.push(term);
        self.negative ^= self.rest.subtract(task.dictionary.pattern.words(term.key), term.position);
        (task.dictionary.signed || !self.negative).then_some(())
    }
}
