//! The two engines of the experiment, and the ways to run them.

use anyhow::Result;
use minchain_core::Limits;
use minchain_search::graph::Solver;
use minchain_search::papers::{BahigKotb, Stopping, Thurber};

use super::THREADS;
use crate::measure::queue::Rule;
use crate::measure::trace::Trace;
use crate::reproduce::checks::Claim;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Engine {
    Paper,
    Tuned,
}

impl Engine {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Paper { "paper" } else { "tuned" }
    }

    /// How it ends a round on real threads.
    pub(super) fn rule(self) -> Rule {
        if self == Self::Paper { Rule::FirstToFinish } else { Rule::Leftmost }
    }

    /// The thread counts and rules that its subtrees are replayed for.
    pub(super) fn setups(self) -> Vec<(usize, Rule)> {
        let rules = [Rule::Leftmost, Rule::FirstToFinish, Rule::CancelAll];
        let rules = &rules[..if self == Self::Paper { 3 } else { 1 }];
        let threads = THREADS.into_iter().chain([2]);
        threads.flat_map(|threads| rules.iter().map(move |&rule| (threads, rule))).collect()
    }

    /// The sequential baseline. A tuned solver is always new, so that it remembers no earlier run.
    pub(super) fn sequential(self, n: u64, limits: &Limits) -> Result<(bool, Claim)> {
        Ok(Claim::of(&match self {
            Self::Paper => Thurber::new().find(n, limits)?,
            Self::Tuned => Solver::new().solve(n, None, limits)?,
        }))
    }

    fn split(self, n: u64, alpha: usize, rule: Rule, limits: &Limits) -> Result<(bool, Claim)> {
        let stopping =
            if rule == Rule::Leftmost { Stopping::Leftmost } else { Stopping::FirstToFinish };
        let paper = BahigKotb::new(Thurber::new()).with_alpha(alpha).with_stopping(stopping);
        Ok(Claim::of(&match self {
            Self::Paper => paper.find(n, limits)?,
            Self::Tuned => Solver::new().with_split_level(alpha).solve(n, None, limits)?,
        }))
    }

    /// Times each subtree once, for all thread counts and rules.
    pub(super) fn trace(
        self,
        n: u64,
        alpha: usize,
        limits: &Limits,
    ) -> Result<(bool, (Claim, Trace))> {
        // Only under this rule do the rounds reach a scheduler.
        let search = |limits: &Limits| self.split(n, alpha, Rule::Leftmost, limits);
        let ((proved, claim), mut trace) = Trace::record(&self.setups(), limits, search)?;
        if !proved {
            trace.cut_off();
        }
        Ok((trace.is_complete(), (claim, trace)))
    }

    /// On the threads of the pool.
    pub(super) fn threaded(self, n: u64, alpha: usize, limits: &Limits) -> Result<(bool, Claim)> {
        let (proved, claim) = self.split(n, alpha, self.rule(), limits)?;
        // After a proof, the cap can still cut short the subtrees that go on.
        Ok((proved && limits.check().is_ok(), claim))
    }
}
