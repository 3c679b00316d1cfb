//! Thurber's algorithm `find_minimum_chains`: rounds of a rising lower bound.

use std::ops::ControlFlow;

use minchain_bounds::Role;
use minchain_core::{Chain, Count, Limits, Ops, Progress, Scope, Solution, Stop};

use super::pruning::{Bound, LEVELS, Tree};
use super::stack::{self, Visitor, Work, first_chain};
use super::values::{first_length, quick_chain, solution, to_chain};
use crate::SearchError;

/// Thurber's stack search, on one thread.
///
/// Its counters are `pops`, summed over all rounds, and `stack`, the most elements that waited on
/// the stack at once. With sequence E or [`Self::with_vertical_values`], a round that finds nothing
/// proves nothing: the lower bound stays at that of [`minchain_bounds::lower_bound`], and a count
/// ends with [`Stop::Effort`].
#[derive(Clone, Debug, Default)]
pub struct Thurber {
    vertical: Bound,
    vertical_values: Option<Vec<u64>>,
    slant: Bound,
    star: bool,
}

impl Thurber {
    /// The search with the tightest proved bounds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the vertical bound.
    #[must_use]
    pub fn with_vertical(self, vertical: Bound) -> Self {
        Self { vertical, vertical_values: None, ..self }
    }

    /// Prunes with the caller's own vertical sequence, such as VBEST. As with A to E, its last entry
    /// bounds the last element in every round.
    #[must_use]
    pub fn with_vertical_values(self, values: Vec<u64>) -> Self {
        Self { vertical_values: Some(values), ..self }
    }

    /// Chooses the slant bound.
    #[must_use]
    pub fn with_slant(self, slant: Bound) -> Self {
        Self { slant, ..self }
    }

    /// Lets only star chains compete.
    #[must_use]
    pub fn with_star(self, star: bool) -> Self {
        Self { star, ..self }
    }

    /// The first shortest chain. A stopped search gives the window method's chain, or the binary
    /// method's if only star chains compete, and the bound that it has proved.
    pub fn find(&self, n: u64, limits: &Limits) -> Result<Solution, SearchError> {
        let mut work = Work::default();
        let solution = self.find_by_rounds(n, limits, |tree| {
            first_chain(|visit| whole_tree(tree, limits, &mut work, visit))
        })?;
        Ok(solution.with_stats(work.stats()))
    }

    /// Passes every shortest chain to `visit`, in descending lexicographic order. If `visit` breaks,
    /// the count ends with [`Stop::Interrupted`].
    pub fn all(
        &self,
        n: u64,
        limits: &Limits,
        mut visit: impl FnMut(Chain) -> ControlFlow<()>,
    ) -> Result<Count, SearchError> {
        let mut fault = None;
        let count = self.visit_all(n, limits, &mut |values| {
            let chain = to_chain(values, self.star).map_err(|error| fault = Some(error));
            chain.ok().and_then(|chain| visit(chain).continue_value()).ok_or(Stop::Interrupted)?;
            limits.check()
        });
        fault.map_or(count, |error| Err(error.into()))
    }

    /// Counts the shortest chains.
    pub fn count(&self, n: u64, limits: &Limits) -> Result<Count, SearchError> {
        self.visit_all(n, limits, &mut |_| Ok(()))
    }

    /// VBEST: for each i, the least a_i of any shortest chain. There is none if `limits` stop the
    /// search or if its bounds are unproved.
    pub fn best_vertical(&self, n: u64, limits: &Limits) -> Result<Option<Vec<u64>>, SearchError> {
        let mut least = Vec::new();
        let count = self.visit_all(n, limits, &mut |chain| {
            least.resize(chain.len(), u64::MAX);
            least.iter_mut().zip(chain).for_each(|(least, &value)| *least = value.min(*least));
            Ok(())
        })?;
        Ok((count.stop == Stop::Proved).then_some(least))
    }

    fn visit_all(
        &self,
        n: u64,
        limits: &Limits,
        visit: &mut Visitor<'_>,
    ) -> Result<Count, SearchError> {
        let (mut work, mut chains) = (Work::default(), 0);
        let (length, ended) = self.rounds(n, limits, |tree| {
            let counted = whole_tree(tree, limits, &mut work, &mut |chain| {
                chains += 1;
                visit(chain)
            });
            counted.map(|()| (chains > 0).then_some(()))
        })?;
        let length = if chains > 0 { length } else { self.proved_bound(n, length) };
        let finished = if self.is_proved() { Stop::Proved } else { Stop::Effort };
        Ok(Count::new(n, length, chains, ended.err().unwrap_or(finished)).with_stats(work.stats()))
    }

    /// The solution that `round` leads to, which gives a chain of its tree if there is one.
    pub(super) fn find_by_rounds(
        &self,
        n: u64,
        limits: &Limits,
        round: impl FnMut(&Tree) -> Result<Option<Vec<u64>>, Stop>,
    ) -> Result<Solution, SearchError> {
        let (length, ended) = self.rounds(n, limits, round)?;
        let (chain, stop) = match ended {
            Ok(values) => (to_chain(&values, self.star)?, Stop::Effort),
            Err(stop) => (quick_chain(n, self.star)?, stop),
        };
        let scope = if self.star { Scope::Star } else { Scope::All };
        Ok(solution(n, Ops::Add, chain, self.proved_bound(n, length), stop)?.with_scope(scope))
    }

    /// The loop `lb_value`. Returns the length of the last round, and how that ended.
    fn rounds<T>(
        &self,
        n: u64,
        limits: &Limits,
        mut round: impl FnMut(&Tree) -> Result<Option<T>, Stop>,
    ) -> Result<(usize, Result<T, Stop>), SearchError> {
        let longest = quick_chain(n, self.star)?.length();
        limits.report(Progress::Best(longest));
        for length in first_length(n)..=longest {
            limits.report(Progress::RulingOut(length));
            if let Some(ended) = round(&self.tree(n, length)?).transpose() {
                return Ok((length, ended));
            }
        }
        // Only unproved bounds can cut off every chain.
        Ok((longest, Err(Stop::Effort)))
    }

    /// The tree of the round that asks for `length` steps.
    #[doc(hidden)]
    pub fn tree(&self, n: u64, length: usize) -> Result<Tree, SearchError> {
        if n == 0 {
            return Err(SearchError::Zero);
        } else if length >= LEVELS {
            return Err(SearchError::TooManySteps(length));
        }
        let vertical = match &self.vertical_values {
            Some(values) => {
                let entry =
                    |level: usize| Some(values[(values.len() + level).checked_sub(length + 1)?]);
                (0..=length).map(|level| entry(level).unwrap_or(0)).collect()
            }
            None => self.vertical.values(n, length, Role::Vertical)?,
        };
        Ok(Tree::new(n, length, self.star, &vertical, &self.slant.values(n, length, Role::Slant)?))
    }

    fn is_proved(&self) -> bool {
        let unproved = matches!(self.vertical, Bound::Sequence(sequence) if !sequence.is_proved());
        !unproved && self.vertical_values.is_none()
    }

    /// The lower bound once every round before `length` has found nothing.
    fn proved_bound(&self, n: u64, length: usize) -> usize {
        if self.is_proved() { length } else { first_length(n) }
    }
}

/// One round. As in the paper, a_0 = 1 and a_1 = 2 are given, and never on the stack.
fn whole_tree(
    tree: &Tree,
    limits: &Limits,
    work: &mut Work,
    visit: &mut Visitor<'_>,
) -> Result<(), Stop> {
    let (done, ended) = stack::search(tree, &[1, 2][..=tree.length.min(1)], limits, visit);
    work.merge(done);
    ended
}
