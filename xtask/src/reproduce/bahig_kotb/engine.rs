//! The paper's algorithm, and the ways to run it.

use anyhow::Result;
use minchain_core::Limits;
use minchain_search::papers::{BahigKotb, Stopping, Thurber};

use super::THREADS;
use crate::measure::queue::Rule;
use crate::measure::trace::Trace;
use crate::reproduce::checks::Claim;
use crate::reproduce::order::Order;
use crate::sample::ChainTree;

/// The algorithm, in one order of the children.
#[derive(Clone, Copy, Debug)]
pub(super) struct Engine(pub(super) Order);

impl Engine {
    /// The thread counts and rules that its subtrees are replayed for.
    pub(super) fn setups() -> Vec<(usize, Rule)> {
        let rules = [Rule::Leftmost, Rule::FirstToFinish, Rule::CancelAll];
        let threads = THREADS.into_iter().chain([2]);
        threads.flat_map(|threads| rules.map(|rule| (threads, rule))).collect()
    }

    pub(super) fn search(self, alpha: usize) -> BahigKotb {
        BahigKotb::new(Thurber::new()).with_sorted(self.0.is_sorted()).with_alpha(alpha)
    }

    pub(super) fn tree(self, n: u64, length: usize) -> Result<ChainTree> {
        Ok(ChainTree::new(&Thurber::new(), n, length)?.with_sorted(self.0.is_sorted()))
    }

    /// The sequential search of section 2, which is the one subtree below 1, 2.
    pub(super) fn sequential(self, n: u64, limits: &Limits) -> Result<(bool, Claim)> {
        Ok(Claim::of(&self.search(1).find(n, limits)?))
    }

    /// Times each subtree once, for all thread counts and rules.
    pub(super) fn trace(
        self,
        n: u64,
        alpha: usize,
        limits: &Limits,
    ) -> Result<(bool, (Claim, Trace))> {
        // Only under the default way of stopping do the rounds reach a scheduler.
        let search = |limits: &Limits| Ok(Claim::of(&self.search(alpha).find(n, limits)?));
        let ((proved, claim), mut trace) = Trace::record(&Self::setups(), limits, search)?;
        if !proved {
            trace.cut_off();
        }
        Ok((trace.is_complete(), (claim, trace)))
    }

    /// On the threads of the pool.
    pub(super) fn threaded(
        self,
        n: u64,
        alpha: usize,
        stopping: Stopping,
        limits: &Limits,
    ) -> Result<(bool, Claim)> {
        let solution = self.search(alpha).with_stopping(stopping).find(n, limits)?;
        let (proved, claim) = Claim::of(&solution);
        // After a proof, the cap can still cut short the subtrees that go on.
        Ok((proved && limits.check().is_ok(), claim))
    }
}
