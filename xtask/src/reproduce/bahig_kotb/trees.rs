//! What is known of the search trees without timing them: where their chains lie, and how large
//! the stack grows in either order of the children.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use minchain_core::round::Round;
use minchain_core::{Limits, Stop};
use minchain_search::all;
use minchain_search::papers::{BahigKotb, Thurber};
use serde::{Deserialize, Serialize};

use super::{ALPHAS, targets};
use crate::measure::spread;
use crate::reproduce::checks::{Claim, words};
use crate::reproduce::{Args, Part};
use crate::sample::{ChainTree, Walk};

/// The width whose stacks are compared.
pub(super) const STACK_BITS: u32 = 14;

/// For each prefix at the deepest α that has a shortest chain, the first that the search meets
/// there. They are in the order of the search, which is descending.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FirstChains(Vec<Vec<u64>>);

impl FirstChains {
    pub(super) fn of(&n: &u64) -> Result<Self> {
        let mut firsts = BTreeMap::<Vec<u64>, Vec<u64>>::new();
        let count = all::Solver::new().all(n, &Limits::default(), |chain| {
            let chain = words(&chain);
            let prefix = &chain[..chain.len().min(ALPHAS[ALPHAS.len() - 1] + 1)];
            if firsts.get(prefix).is_none_or(|first| *first < chain) {
                firsts.insert(prefix.into(), chain);
            }
            ControlFlow::Continue(())
        })?;
        ensure!(count.stop == Stop::Proved, "not all chains were listed");
        Ok(Self(firsts.into_values().rev().collect()))
    }

    pub(super) fn length(&self) -> usize {
        self.0[0].len() - 1
    }

    /// The chain that ends the search below `prefix` in the round for `length`.
    pub(super) fn below(&self, prefix: &[u64], length: usize) -> Option<&[u64]> {
        let place = self.0.partition_point(|chain| chain[..prefix.len()] > *prefix);
        let chain = self.0.get(place).filter(|chain| chain.starts_with(prefix))?;
        (length == self.length()).then_some(chain)
    }
}

pub(in crate::reproduce) struct Trees {
    pub(super) chains: BTreeMap<u64, FirstChains>,
    /// For each α and some targets, the largest stack with the largest and the smallest child first.
    pub(super) stacks: Vec<Vec<[u64; 2]>>,
}

impl Trees {
    pub(in crate::reproduce) fn measure(args: &Args) -> Result<Self> {
        let (bench, targets) = (args.bench(Part::KotbTrees)?, targets(args)?);
        let chains = bench.compute("first chains", 1, &targets, FirstChains::of)?;
        let narrow: Vec<u64> = targets.iter().copied().filter(|n| n.ilog2() < STACK_BITS).collect();
        let some = spread(&narrow, args.choose([1, 20, 100]));
        let stacks = ALPHAS.iter().map(|&alpha| {
            let cases: Vec<_> = some.iter().map(|&n| (n, alpha)).collect();
            bench.compute(&format!("stacks, α = {alpha}"), 1, &cases, stacks)
        });
        let stacks = stacks.collect::<Result<_>>()?;
        Ok(Self { chains: targets.into_iter().zip(chains).collect(), stacks })
    }
}

fn stacks(&(n, alpha): &(u64, usize)) -> Result<[u64; 2]> {
    let search = BahigKotb::new(Thurber::new()).with_alpha(alpha);
    let (_, ours) = Claim::of(&search.find(n, &Limits::default())?);
    let mut walk = Walk::new(Some(n), |_, children| children.reverse());
    for length in minchain_bounds::lower_bound(&n.into()) as usize..=ours.upper as usize {
        let (queue, tree) = (search.queue(n, length)?, ChainTree::new(&Thurber::new(), n, length)?);
        let found = (0..queue.units()).any(|unit| walk.below(&tree, queue.prefix(unit)));
        ensure!(found == (length as u64 == ours.upper), "the other order gives another length");
    }
    Ok([ours.stack.unwrap_or_default(), walk.stack])
}
