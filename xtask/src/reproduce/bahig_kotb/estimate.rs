//! Estimates the sequential search, and the subtrees of Bahig and Kotb's queue.

use std::ops::RangeInclusive;
use std::time::Instant;

use anyhow::Result;
use minchain_core::round::Round;
use minchain_search::papers::Queue;

use super::engine::Engine;
use super::trees::FirstChains;
use crate::measure::queue::Rule;
use crate::measure::trace::Trace;
use crate::sample::{ChainTree, Sampler, Subtree, Work};

/// The nodes a level in a sample of a whole round. One of a few subtrees has a quarter as many.
pub(super) const NODES: usize = 2000;

/// The searches for one target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Case<'a> {
    pub(super) n: u64,
    pub(super) chains: &'a FirstChains,
    pub(super) nodes: usize,
}

impl Case<'_> {
    pub(super) fn engine(&self) -> Engine {
        Engine(self.chains.order)
    }

    fn lengths(&self) -> RangeInclusive<usize> {
        minchain_bounds::lower_bound(&self.n.into()) as usize..=self.chains.length()
    }

    /// The sequential search, over all rounds.
    pub(super) fn sequential(&self) -> Result<Work> {
        let mut sampler = Sampler::new(self.n);
        let round = |length| {
            let tree = self.engine().tree(self.n, length)?;
            let whole = Subtree::whole(self.chains.below(&[1, 2], length));
            Ok(sampler.estimate(&tree, &[whole], self.nodes)[0])
        };
        self.lengths().map(round).sum()
    }

    /// The subtrees at `alpha` up to the leftmost chain, and the replay of all that `setups` start.
    pub(super) fn threaded(&self, alpha: usize, setups: &[(usize, Rule)]) -> Result<(Work, Trace)> {
        let (mut needed, mut trace) = (Vec::new(), Trace::new(setups));
        for length in self.lengths() {
            let mut round = Subtrees::new(*self, alpha, length)?;
            trace.serial += round.listing_seconds;
            let mut is_needed = true;
            trace.replay(round.queue.units(), |unit| {
                let (work, holds_chain) = round.get(unit);
                needed.extend(is_needed.then_some(work));
                is_needed &= !holds_chain;
                (work.seconds, Some(holds_chain))
            });
        }
        Ok((needed.into_iter().sum(), trace))
    }
}

/// The subtrees of one round, which are sampled as they are asked for.
struct Subtrees<'a> {
    case: Case<'a>,
    length: usize,
    tree: ChainTree,
    queue: Queue,
    listing_seconds: f64,
    sampler: Sampler,
    /// The work in each of the first ones, and whether it holds a chain.
    known: Vec<(Work, bool)>,
}

impl<'a> Subtrees<'a> {
    fn new(case: Case<'a>, alpha: usize, length: usize) -> Result<Self> {
        let start = Instant::now();
        let queue = case.engine().search(alpha).queue(case.n, length)?;
        Ok(Self {
            case,
            length,
            listing_seconds: start.elapsed().as_secs_f64(),
            tree: case.engine().tree(case.n, length)?,
            sampler: Sampler::new(case.n ^ ((alpha << 8 | length) as u64) << 32),
            known: Vec::new(),
            queue,
        })
    }

    fn get(&mut self, unit: usize) -> (Work, bool) {
        while self.known.len() <= unit {
            self.sample_more();
        }
        self.known[unit]
    }

    fn sample_more(&mut self) {
        let start = self.known.len();
        // A round without a chain needs all of its subtrees. The last round needs only those that
        // start before a chain is found, and a sample of all would be spent on the others.
        let (count, nodes) = match self.length < self.case.chains.length() {
            true => (usize::MAX, self.case.nodes),
            false => ((start / 2).max(1), self.case.nodes / 4),
        };
        let subtree = |unit| {
            let prefix = self.queue.prefix(unit);
            Subtree { chain: self.case.chains.below(&prefix, self.length), prefix }
        };
        let subtrees: Vec<Subtree> = (start..self.queue.units()).take(count).map(subtree).collect();
        let works = self.sampler.estimate(&self.tree, &subtrees, nodes);
        self.known.extend(works.into_iter().zip(subtrees.iter().map(|each| each.chain.is_some())));
    }
}

#[cfg(test)]
mod tests {
    use minchain_core::Limits;

    use super::*;
    use crate::reproduce::checks::Claim;

    /// The estimated and the true work of the sequential search, and then of the split one, in
    /// each order.
    fn estimates_and_truths(n: u64, nodes: usize) -> Vec<[Work; 2]> {
        let in_order = |chains: &FirstChains| {
            let case = Case { n, chains, nodes };
            let find = |alpha| case.engine().search(alpha).find(n, &Limits::default()).unwrap();
            let [sequential, split] = [1, 5].map(|alpha| Claim::of(&find(alpha)).1.work(0.0));
            let (threaded, _) = case.threaded(5, &[(1, Rule::Leftmost)]).unwrap();
            [[case.sequential().unwrap(), sequential], [threaded, split]]
        };
        FirstChains::of(&n).unwrap().iter().flat_map(in_order).collect()
    }

    #[test]
    fn a_sample_of_everything_gives_the_searchs_own_counters() {
        // Each chain is longer than a prefix: the engine stacks no subtree that starts at the last step.
        for n in [128, 71, 95, 127, 191, 336, 568] {
            for [estimate, truth] in estimates_and_truths(n, usize::MAX) {
                assert_eq!((estimate.pops, estimate.stack), (truth.pops, truth.stack), "{n}");
            }
        }
    }

    #[test]
    fn a_small_sample_comes_close() {
        let mut errors = Vec::new();
        for n in [607, 1087, 1903, 3583, 6271] {
            for [estimate, truth] in estimates_and_truths(n, NODES) {
                assert!(truth.pops > 50.0 * NODES as f64 && estimate.stack <= truth.stack, "{n}");
                assert!(estimate.stack + 2 >= truth.stack, "{n}");
                errors.push((estimate.pops / truth.pops - 1.0).abs());
            }
        }
        errors.sort_by(f64::total_cmp);
        assert!(errors[errors.len() / 2] < 0.05 && errors[errors.len() - 1] < 0.15, "{errors:?}");
    }
}
