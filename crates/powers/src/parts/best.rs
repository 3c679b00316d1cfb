//! Keeps the best of the drafts that a search comes up with.

use super::draft::Draft;
use super::stock::Stock;
use crate::Problem;

/// Weight first, then squarings where they are free, then depth.
pub(crate) type Rank = (u64, u64, usize);

/// The best draft so far that is within the depth limit. The first among equals stays.
pub(crate) struct Best<'a> {
    problem: &'a Problem,
    found: Option<(Rank, Draft)>,
}

impl<'a> Best<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self { problem, found: None }
    }

    pub(crate) fn offer(&mut self, draft: &Draft) {
        let Some(rank) = self.problem.rank(draft.tally(&draft.outputs)) else { return };
        if self.found.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.found = Some((rank, draft.pruned()));
        }
    }

    /// Offers `draft` with every value made once, and the roots used wherever they can be.
    pub(crate) fn offer_tidied(&mut self, draft: &Draft) {
        let mut stock = Stock::new(self.problem);
        let outputs = stock.absorb(draft);
        self.offer(&stock.finish(&outputs));
    }

    /// The weight of the best draft, or the greatest number if there is none.
    pub(crate) fn weight(&self) -> u64 {
        self.found.as_ref().map_or(u64::MAX, |(rank, _)| rank.0)
    }

    pub(crate) fn draft(&self) -> Option<&Draft> {
        self.found.as_ref().map(|(_, draft)| draft)
    }
}
