//! The reduced-graph engine: proved shortest addition chains for any target below 2^64.
//!
//! It asks "is there a chain of L steps?" for rising L, and answers by walking reduced graphs under
//! the pruning [`Rule`]s.
//!
//! Its parts, in the order to read them: `walk` makes the graphs, `filter` drops those that cannot
//! reach the target, `units` cuts a walk for threads, and `seeker` and `attempt` make a round of them.
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_search::graph::Solver;
//!
//! let solution = Solver::new().solve(12509, None, &Limits::default())?;
//! assert!(solution.is_optimal());
//! assert_eq!(solution.chain().length(), 17);
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

pub(crate) mod attempt;
pub(crate) mod filter;
mod seeker;
pub(crate) mod units;
pub(crate) mod walk;

use minchain_bounds::{lower_bound, window_chain};
use minchain_core::{BigUint, Chain, Costs, Limits, Ops, Progress, Solution, Stop};

use self::attempt::{Attempt, Settings};
use self::filter::{Filter, Shared, WORK_PER_MICROSECOND, work};
use self::units::estimate;
use self::walk::Counters;
pub use self::walk::Rule;
use crate::SearchError;
use crate::error::check_known;

/// The live keys of a narrow pass. Three are enough for most targets, at a third of the work.
const NARROW: usize = 3;

/// The excess defect from which a chain is likely enough to pay for a narrow pass, which is wasted on a
/// round that has none.
const SURE_EXCESS: i64 = estimate::BIT / 4;

/// Finds shortest chains. Keep one for many targets: they share the tables that it computes.
#[derive(Debug, Default)]
pub struct Solver {
    settings: Settings,
    shared: Shared,
}

impl Solver {
    /// A solver with every rule.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches `rule` off, to test it or to measure its worth.
    #[must_use]
    pub fn without(self, rule: Rule) -> Self {
        Self {
            settings: Settings { rules: self.settings.rules.without(rule), ..self.settings },
            ..self
        }
    }

    /// Never divides a subtree at `level` steps, as Bahig and Kotb do not. A unit is then a run of
    /// neighbouring subtrees, which are found as the walk gets there. Levels above 10 count as 10.
    #[must_use]
    pub fn with_split_level(self, level: usize) -> Self {
        Self {
            settings: Settings { split_level: Some(level.min(10) as u32), ..self.settings },
            ..self
        }
    }

    /// Finds a shortest chain for `target`, or the best chain and bound that `limits` allow.
    ///
    /// If a `known` chain is shortest, the search ends once it has ruled out all shorter ones.
    pub fn solve(
        &self,
        target: u64,
        known: Option<Chain>,
        limits: &Limits,
    ) -> Result<Solution, SearchError> {
        self.solve_below(target, known, usize::MAX, limits)
    }

    /// [`Self::solve`], but it ends with [`Stop::Effort`] once no chain can have under `steps` steps.
    pub fn solve_below(
        &self,
        target: u64,
        known: Option<Chain>,
        steps: usize,
        limits: &Limits,
    ) -> Result<Solution, SearchError> {
        let n = BigUint::from(target);
        let mut best = match known {
            Some(chain) => check_known(&chain, target, Ops::Add).map(|()| chain)?,
            None => window_chain(&n).ok_or(SearchError::Zero)?,
        };
        limits.report(Progress::Best(best.length()));
        let mut counters = Counters::default();
        let mut bound = lower_bound(&n) as usize;
        let mut stop = Stop::Proved;
        while stop == Stop::Proved && bound < best.length() {
            if bound >= steps {
                stop = Stop::Effort;
                break;
            }
            limits.report(Progress::RulingOut(bound));
            match self.try_length(target, bound as u32, &mut counters, limits)? {
                Ok(Some(chain)) => best = chain,
                Ok(None) => bound += 1,
                Err(cause) => stop = cause,
            }
        }
        let solution =
            Solution::new(vec![n], Ops::Add, best, Costs::default(), bound as u64, stop)?;
        Ok(solution.with_stats(counters.to_stats()))
    }

    /// The shortest chain that narrow passes find for the target of `known`, or else `known`.
    ///
    /// A narrow pass walks only the graphs that keep few values alive at once. It proves nothing. It
    /// often saves a step up to about 40 bits, and beyond that on targets with few small steps.
    ///
    /// `effort` bounds the work, in about the microseconds of one core, and the chain then depends on
    /// nothing else. With none, all threads search until `limits` stop them or the passes end.
    ///
    /// ```
    /// use minchain_core::{Chain, Limits, Ops};
    /// use minchain_search::graph::Solver;
    ///
    /// let known = Chain::from_values([1u64, 2, 3, 6, 7, 14, 15], Ops::Add)?;
    /// assert_eq!(Solver::new().shorten(known, Some(1000), &Limits::default())?.length(), 5);
    /// # Ok::<(), minchain_search::SearchError>(())
    /// ```
    pub fn shorten(
        &self,
        known: Chain,
        effort: Option<u64>,
        limits: &Limits,
    ) -> Result<Chain, SearchError> {
        let Ok(target) = u64::try_from(known.target()) else { return Ok(known) };
        check_known(&known, target, Ops::Add)?;
        // Work depends on the tables, so a bounded search has its own.
        let (own_tables, limits) = (Shared::default(), &limits.for_side_search());
        let mut work_left =
            effort.map_or(u64::MAX, |effort| effort.saturating_mul(WORK_PER_MICROSECOND));
        let (bound, mut most_keys) = (lower_bound(known.target()) as usize, NARROW);
        let mut best = window_chain(known.target())
            .filter(|chain| chain.length() < known.length())
            .unwrap_or(known);
        while best.length() > bound && most_keys <= NARROW + 1 {
            let (settings, length) = (self.settings.narrowed(most_keys), best.length() as u32 - 1);
            let attempt = match effort {
                Some(_) => Attempt::whole(&own_tables, settings, target, length).within(work_left),
                None => Attempt::new(&self.shared, settings, target, length),
            };
            match attempt.decide(limits)? {
                Ok(Some(chain)) => best = chain,
                Ok(None) => most_keys += 1,
                Err(_) => break,
            }
            work_left = work_left.saturating_sub(work(&attempt.counters()));
        }
        Ok(best)
    }

    /// A chain of `length` steps, if there is one; given that none is shorter. Where one is likely, a
    /// narrow pass comes first.
    fn try_length(
        &self,
        target: u64,
        length: u32,
        counters: &mut Counters,
        limits: &Limits,
    ) -> Result<Result<Option<Chain>, Stop>, SearchError> {
        let mut decide = |most_keys| {
            let attempt =
                Attempt::new(&self.shared, Settings { most_keys, ..self.settings }, target, length);
            let found = attempt.decide(limits);
            counters.absorb(&attempt.counters());
            found
        };
        // A checkpoint of release 0.1.0 has its work in the whole rounds.
        if estimate::excess_defect(target, length) > SURE_EXCESS && !limits.has_stored("graph-v2.")
        {
            match decide(Some(NARROW))? {
                Ok(None) => {}
                found_or_stopped => return Ok(found_or_stopped),
            }
        }
        decide(None)
    }

    /// The filter for a walk to `target` in `length` steps, given that it has no shorter chain.
    pub(crate) fn filter<'a>(&'a self, target: u64, length: u32, limits: &'a Limits) -> Filter<'a> {
        Filter::new(&self.shared, self.settings.rules, target, length, limits)
    }
}

#[cfg(test)]
mod tests {
    use super::filter::lanes::Kernel;
    use super::*;

    #[test]
    fn every_kernel_walks_the_same_nodes_to_the_same_chain() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        for target in [196_591, 0x1_1040_280B] {
            let solve = |kernel| {
                let solver = Solver { shared: Shared::with_kernel(kernel), ..Solver::default() };
                pool.install(|| solver.solve(target, None, &Limits::default())).unwrap()
            };
            let portable = solve(Kernel::Portable);
            assert!(portable.stats().get("completion") > Some(0));
            for solution in Kernel::available().map(solve) {
                assert_eq!(solution.chain(), portable.chain());
                assert_eq!(solution.stats().get("nodes"), portable.stats().get("nodes"));
            }
        }
    }
}
