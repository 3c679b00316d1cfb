//! Reads a sum's terms back from the recoder's states, and counts the doublings that it needs.

use std::cmp::Reverse;

use super::{Recoder, Recoding, State, Term};
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::LONG;

/// With fewer shared doublings than this at stake, the beam holds the other orders of a run anyway.
const LEAST_REORDERED_DOUBLINGS: usize = 4;

impl Recoder {
    /// The moves that led to `state`, from the last back, each with the position it started from.
    fn moves(
        &self,
        dictionary: &Dictionary,
        mut state: State,
    ) -> impl Iterator<Item = (Term, usize)> {
        std::iter::from_fn(move || {
            let parent = *self.states.get(state.parent as usize)?;
            let (entry, negative) = (usize::from(state.digit / 2), state.digit % 2 == 1);
            let key = dictionary.entries()[entry].key;
            let zeros = if key < LONG { key.trailing_zeros() as usize } else { 0 };
            let from = usize::from(parent.position);
            state = parent;
            Some((Term { entry, position: from - zeros, negative }, from))
        })
    }

    /// The new doublings that Horner's rule needs for the sum that `end` completes.
    ///
    /// The top term shares its entry's own doublings, but only down to the next term.
    pub(super) fn doublings(&mut self, dictionary: &Dictionary, end: State) -> usize {
        let mut moves = self.moves(dictionary, end);
        let Some((top, _)) = moves.next() else { return 0 };
        let unshared = top.position.saturating_sub(dictionary.entries()[top.entry].doublings);
        let mut second = 0;
        for (term, from) in moves {
            if from <= second {
                break;
            }
            second = second.max(term.position);
        }
        if second <= unshared || top.position - unshared < LEAST_REORDERED_DOUBLINGS {
            return second.max(unshared);
        }
        let mut terms = std::mem::take(&mut self.spare_terms);
        self.list(dictionary, Recoding { end, ..Recoding::default() }, &mut terms);
        // An even digit can put the last move below another, and then no term was moved.
        if terms[0].position == top.position {
            second = second.min(terms[1].position);
        }
        self.work += terms.len() as u64;
        self.spare_terms = terms;
        second.max(unshared)
    }

    /// Lists the terms of the latest recoding, by descending position.
    pub(crate) fn list(&self, dictionary: &Dictionary, recoding: Recoding, terms: &mut Vec<Term>) {
        terms.clear();
        terms.extend(self.moves(dictionary, recoding.end).map(|(term, _)| term));
        terms.sort_by_key(|term| Reverse(term.position));
        if let [_, below_top @ ..] = &mut terms[..] {
            put_longest_first(dictionary, below_top);
        }
    }
}

/// If `terms` starts with repeats that make one run, moves the longest to the run's top. The sum
/// stays the same, and its first term starts lower.
///
/// The search takes the longest repeat first, at the bottom, since it keeps only the states ahead.
fn put_longest_first(dictionary: &Dictionary, terms: &mut [Term]) {
    let pattern = dictionary.pattern;
    let span = |term: &Term| {
        let blocks = pattern.count(dictionary.entries()[term.entry].key);
        blocks.filter(|_| !term.negative).map(|blocks| blocks * pattern.period)
    };
    let Some(mut end) = terms.first().and_then(|first| Some(first.position + span(first)?)) else {
        return;
    };
    let adjoins = |pair: &&[Term]| {
        span(&pair[1]).is_some_and(|span| pair[1].position + span == pair[0].position)
    };
    let count = 1 + terms.windows(2).take_while(adjoins).count();
    let run = &mut terms[..count];
    run.sort_by_key(|term| Reverse(span(term)));
    for term in run {
        end -= span(term).unwrap_or(0);
        term.position = end;
    }
}
