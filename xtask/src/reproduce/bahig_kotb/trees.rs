//! Where the chains lie in the search trees, which is known without timing them.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use minchain_core::{Limits, Stop};
use minchain_search::all;
use serde::{Deserialize, Serialize};

use super::{ALPHAS, targets};
use crate::reproduce::checks::words;
use crate::reproduce::order::Order;
use crate::reproduce::{Args, Part};

/// For each prefix at the deepest α that has a shortest chain, the first that the search meets there.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FirstChains {
    pub(super) order: Order,
    /// Ascending.
    chains: Vec<Vec<u64>>,
}

impl FirstChains {
    /// For each of [`Order::BOTH`].
    pub(super) fn of(&n: &u64) -> Result<[Self; 2]> {
        let mut firsts = BTreeMap::<Vec<u64>, [Vec<u64>; 2]>::new();
        let count = all::Solver::new().all(n, &Limits::default(), |chain| {
            let chain = words(&chain);
            let prefix = &chain[..chain.len().min(ALPHAS[ALPHAS.len() - 1] + 1)];
            let Some(both) = firsts.get_mut(prefix) else {
                firsts.insert(prefix.into(), [chain.clone(), chain.clone()]);
                return ControlFlow::Continue(());
            };
            for (first, order) in both.iter_mut().zip(Order::BOTH) {
                if compare(order, &chain, first).is_lt() {
                    first.clone_from(&chain);
                }
            }
            ControlFlow::Continue(())
        })?;
        ensure!(count.stop == Stop::Proved, "not all chains were listed");
        let chains = |order: Order| firsts.values().map(move |both| both[order as usize].clone());
        Ok(Order::BOTH.map(|order| Self { order, chains: chains(order).collect() }))
    }

    pub(super) fn length(&self) -> usize {
        self.chains[0].len() - 1
    }

    /// The chain that ends the search below `prefix` in the round for `length`.
    pub(super) fn below(&self, prefix: &[u64], length: usize) -> Option<&[u64]> {
        if length != self.length() {
            return None;
        }
        let start = self.chains.partition_point(|chain| chain[..prefix.len()] < *prefix);
        let below = self.chains[start..].iter().take_while(|chain| chain.starts_with(prefix));
        below.min_by(|a, b| compare(self.order, a, b)).map(Vec::as_slice)
    }
}

/// Which of two chains of one length the depth-first search meets first.
fn compare(order: Order, a: &[u64], b: &[u64]) -> Ordering {
    let Some(fork) = a.iter().zip(b).position(|(a, b)| a != b) else { return Ordering::Equal };
    let prefix = &a[..fork];
    // A sum is generated with its greatest a_j, and what is generated last is popped first.
    let rank = |sum: u64| (prefix.iter().rposition(|left| prefix.contains(&(sum - left))), sum);
    match order {
        Order::Generated => rank(a[fork]).cmp(&rank(b[fork])),
        Order::Sorted => b[fork].cmp(&a[fork]),
    }
}

pub(in crate::reproduce) struct Trees(BTreeMap<u64, [FirstChains; 2]>);

impl Trees {
    pub(in crate::reproduce) fn measure(args: &Args) -> Result<Self> {
        let (bench, targets) = (args.bench(Part::KotbTrees)?, targets(args)?);
        let chains = bench.compute("first chains", 1, &targets, FirstChains::of)?;
        Ok(Self(targets.into_iter().zip(chains).collect()))
    }

    pub(super) fn chains(&self, n: u64, order: Order) -> &FirstChains {
        &self.0[&n][order as usize]
    }

    pub(super) fn length(&self, n: u64) -> usize {
        self.0[&n][0].length()
    }
}
