//! One variant of GSAMC, run or estimated.

use std::fmt;
use std::ops::Range;

use anyhow::Result;
use minchain_amc::{Gsamc, lower_bound, m_ary};
use minchain_core::{Count, Limits, Stop};

use super::trees::FirstChains;
use crate::reproduce::checks::Claim;
use crate::reproduce::order::Order;
use crate::sample::{AmcTree, Sampler, Subtree, Work};

pub(super) const PLAIN: &str = "plain";
pub(super) const IMPROVED: &str = "I1+I2+I3";
pub(super) const STAR_FIRST: &str = "star first";
pub(super) const BEST: &str = "I1+I2+I3 and star first";

/// The nodes a level in a sample of one of the last two rounds.
pub(super) const NODES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Search {
    /// Whether it finds all chains, or one.
    pub(super) is_all: bool,
    /// Names the improvements.
    pub(super) variant: &'static str,
    pub(super) order: Order,
}

impl Search {
    fn has(self, improvement: &str) -> bool {
        self.variant.contains(improvement)
    }

    fn gsamc(self) -> Gsamc {
        let bounded = Gsamc::plain().i1(self.has("I1")).i2(self.has("I2"));
        bounded.i3(self.has("I3")).star_first(self.has(STAR_FIRST)).sorted(self.order.is_sorted())
    }

    /// Whether it finished, its claim, and how many chains there are if it counted them.
    pub(super) fn run(self, x: u64, limits: &Limits) -> Result<(bool, (Claim, Option<u64>))> {
        if !self.is_all {
            let (proved, claim) = Claim::of(&self.gsamc().find(x, limits)?);
            return Ok((proved, (claim, None)));
        }
        let Count { length, chains, stop, stats, .. } = self.gsamc().count(x, limits)?;
        let upper = if chains > 0 { length as u64 } else { u64::MAX };
        let claim = Claim::new(length as u64, upper, &stats);
        Ok((stop == Stop::Proved, (claim, Some(chains.try_into()?))))
    }

    /// The rounds for a target of length `shortest`. One chain needs none at the m-ary length.
    fn lengths(x: u64, shortest: usize, is_all: bool) -> Result<Range<usize>> {
        let has_last = is_all || shortest < m_ary(&x.into())?.chain().length();
        Ok(lower_bound(&x.into())..shortest + usize::from(has_last))
    }

    pub(super) fn estimate(self, x: u64, chains: &FirstChains, nodes: usize) -> Result<Work> {
        let (mut sampler, mut parts) = (Sampler::new(x), Vec::new());
        for length in Self::lengths(x, chains.length(), self.is_all)? {
            // Each round is some twenty times as large as the one before.
            let nodes = if length + 1 < chains.length() { nodes / 4 } else { nodes };
            let star = (self.gsamc().star_only(true), chains.star.as_deref());
            let star = self.has(STAR_FIRST).then_some(star);
            for (search, chain) in star.into_iter().chain([(self.gsamc(), Some(&chains.any[..]))]) {
                let chain = chain.filter(|_| !self.is_all && length == chains.length());
                let tree = AmcTree::new(search, x, length);
                parts.extend(sampler.estimate(&tree, &[Subtree::whole(chain)], nodes));
                if chain.is_some() {
                    break;
                }
            }
        }
        Ok(parts.into_iter().sum())
    }
}

impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", if self.is_all { "All chains" } else { "One chain" }, self.variant)
    }
}

/// Every search of the paper's tables.
pub(super) fn searches(order: Order) -> impl Iterator<Item = Search> {
    let search = |is_all| move |variant| Search { is_all, variant, order };
    let one = [PLAIN, "I1", "I1+I2", IMPROVED, STAR_FIRST, BEST].map(search(false));
    one.into_iter().chain([PLAIN, IMPROVED].map(search(true)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The estimated and the true work of every search for each of `targets`.
    fn estimates_and_truths(targets: &[u64], nodes: usize) -> Vec<(String, [Work; 2])> {
        let mut all = Vec::new();
        for &x in targets {
            let chains = FirstChains::of(&x).unwrap();
            all.extend(Order::BOTH.into_iter().flat_map(searches).map(|search| {
                let (_, (truth, _)) = search.run(x, &Limits::default()).unwrap();
                let estimate = search.estimate(x, &chains[search.order as usize], nodes).unwrap();
                (format!("{x}: {search:?}"), [estimate, truth.work(0.0)])
            }));
        }
        all
    }

    /// The m-ary chain for 14 is shortest, and no star chain for 281 is.
    #[test]
    fn a_sample_of_everything_gives_the_searchs_own_counters() {
        for (case, [estimate, truth]) in estimates_and_truths(&[14, 49, 59, 281], usize::MAX) {
            assert_eq!((estimate.pops, estimate.stack), (truth.pops, truth.stack), "{case}");
        }
    }

    #[test]
    fn a_small_sample_comes_close() {
        let all = estimates_and_truths(&[619, 1195], NODES);
        let error =
            |(_, [estimate, truth]): &(_, [Work; 2])| (estimate.pops / truth.pops - 1.0).abs();
        let mut errors: Vec<f64> = all.iter().map(error).collect();
        errors.sort_by(f64::total_cmp);
        assert!(errors[errors.len() / 2] < 0.05 && errors[errors.len() - 1] < 0.25, "{errors:?}");
    }
}
