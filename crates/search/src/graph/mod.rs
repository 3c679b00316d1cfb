//! The reduced-graph engine: proved shortest addition chains for any target below 2^64.
//!
//! It asks "is there a chain of L steps?" for rising L, and answers by walking reduced graphs under
//! the pruning [`Rule`]s.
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
pub(crate) mod units;
pub(crate) mod walk;

use std::sync::PoisonError;

use minchain_bounds::{lower_bound, window_chain};
use minchain_core::{BigUint, Chain, Costs, Limits, Ops, Progress, Solution, Stop, round};
use serde::{Serialize, Serializer};

use self::attempt::Attempt;
use self::filter::{Filter, Shared};
pub use self::walk::Rule;
use self::walk::{Counters, Rules};
use crate::SearchError;

/// Finds shortest chains. Keep one for many targets: they share the tables that it computes.
#[derive(Debug, Default)]
pub struct Solver {
    rules: Rules,
    split_level: Option<u32>,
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
        Self { rules: self.rules.without(rule), ..self }
    }

    /// Never divides a subtree at `level` steps, as Bahig and Kotb do not. A unit is then a run of
    /// neighbouring subtrees, which are found as the walk gets there. Levels above 10 count as 10.
    #[must_use]
    pub fn with_split_level(self, level: usize) -> Self {
        Self { split_level: Some(level.min(10) as u32), ..self }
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
            Some(chain) if chain.target() == &n && chain.check_ops(Ops::Add).is_ok() => chain,
            Some(_) => return Err(SearchError::WrongKnownChain { target }),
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
            let attempt = Attempt::new(self, target, bound as u32);
            let report = round::run(&attempt, limits);
            counters.absorb(&attempt.counters.lock().unwrap_or_else(PoisonError::into_inner));
            match (report.decisive(), report.check_complete()) {
                (Some(found), _) => best = attempt.chain_in(found)?,
                (None, Ok(())) => bound += 1,
                (None, Err(cause)) => stop = cause,
            }
        }
        let solution =
            Solution::new(vec![n], Ops::Add, best, Costs::default(), bound as u64, stop)?;
        Ok(solution.with_stats(counters.to_stats()))
    }

    /// Serializes what a round's outcomes depend on. The kernel and the tables only change its speed.
    pub(crate) fn settings<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { rules, split_level, shared: _ } = self;
        (rules.id(), split_level).serialize(serializer)
    }

    /// The filter for a walk to `target` in `length` steps, given that it has no shorter chain.
    pub(crate) fn filter<'a>(&'a self, target: u64, length: u32, limits: &'a Limits) -> Filter<'a> {
        Filter::new(&self.shared, self.rules, target, length, limits)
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
