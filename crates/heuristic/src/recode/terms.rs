//! A sum's terms, their order, and the doublings that they need.

use std::cmp::Reverse;

use crate::dictionary::Dictionary;
use crate::dictionary::pattern::Key;

/// `± entry << position`, where `key` names the entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) key: Key,
    pub(crate) position: usize,
    pub(crate) negative: bool,
}

impl Term {
    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self { negative: self.negative != negate, ..self }
    }

    /// The doublings that shift this term, without those that `dictionary` makes of its entry.
    pub(super) fn unshared_doublings(self, dictionary: &Dictionary) -> usize {
        let shared = dictionary.index(self.key).map(|index| dictionary.entries()[index].doublings);
        self.position.saturating_sub(shared.unwrap_or(0))
    }
}

/// The new doublings that Horner's rule needs for `terms`, which descend by position.
///
/// The top term shares its entry's own doublings, but only down to the next term.
pub(crate) fn doublings(dictionary: &Dictionary, terms: &[Term]) -> usize {
    let unshared = terms.first().map_or(0, |top| top.unshared_doublings(dictionary));
    unshared.max(terms.get(1).map_or(0, |second| second.position))
}

/// Puts `terms` in the order of Horner's rule.
pub(super) fn arrange(dictionary: &Dictionary, terms: &mut [Term]) {
    terms.sort_by_key(|term| Reverse(term.position));
    if let [_, below_top @ ..] = terms {
        put_longest_first(dictionary, below_top);
    }
}

/// If `terms` starts with repeats that make one run, moves the longest to the run's top. The sum
/// stays the same, and its first term starts lower.
///
/// The search takes the longest repeat first, at the bottom, since it keeps only the states ahead.
fn put_longest_first(dictionary: &Dictionary, terms: &mut [Term]) {
    let pattern = dictionary.pattern;
    let span = |term: &Term| {
        let blocks = pattern.count(term.key);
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
