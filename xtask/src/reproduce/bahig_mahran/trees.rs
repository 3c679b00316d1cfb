//! Where the first chains lie in GSAMC's trees, which is known without timing them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Context, Result};
use minchain_amc::{Engine, Gsamc};
use minchain_core::Limits;
use serde::{Deserialize, Serialize};

use crate::datasets::AMC_WIDTHS;
use crate::published;
use crate::reproduce::checks::words;
use crate::reproduce::order::Order;
use crate::reproduce::{Args, Part};

/// The shortest chains that GSAMC meets first.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FirstChains {
    pub(super) any: Vec<u64>,
    /// Among star chains, if one is shortest.
    pub(super) star: Option<Vec<u64>>,
}

impl FirstChains {
    /// For each of [`Order::BOTH`].
    pub(super) fn of(&x: &u64) -> Result<[Self; 2]> {
        let mut chains = Vec::new();
        Engine::new().all(x, &Limits::default(), |chain| {
            chains.push(words(&chain));
            ControlFlow::Continue(())
        })?;
        let in_order = |order: Order| {
            let search = Gsamc::plain().sorted(order.is_sorted());
            let any = first(search, &chains, 2).context("no chain was listed")?;
            anyhow::Ok(Self { any, star: first(search.star_only(true), &chains, 2) })
        };
        Ok([in_order(Order::Generated)?, in_order(Order::Sorted)?])
    }

    pub(super) fn length(&self) -> usize {
        self.any.len() - 1
    }
}

/// The first of `chains` that `search` meets, if it meets any. They share `known` elements.
fn first(search: Gsamc, chains: &[Vec<u64>], known: usize) -> Option<Vec<u64>> {
    let chain = chains.first()?;
    if known >= chain.len() {
        return Some(chain.clone());
    }
    let (length, mut children) = (chain.len() - 1, Vec::new());
    search.tree(chain[length], length).children(&chain[..known], &mut children);
    children.into_iter().rev().find_map(|child| {
        let below = Vec::from_iter(chains.iter().filter(|chain| chain[known] == child).cloned());
        first(search, &below, known + 1)
    })
}

pub(in crate::reproduce) struct Trees(pub(super) BTreeMap<u64, [FirstChains; 2]>);

impl Trees {
    pub(in crate::reproduce) fn measure(args: &Args) -> Result<Self> {
        let bench = args.bench(Part::MahranTrees)?;
        let width = |bits| Ok(args.pick(&published::targets("bahig_mahran", bits)?, 6));
        let targets = AMC_WIDTHS.map(width).into_iter().collect::<Result<Vec<_>>>()?.concat();
        let chains = bench.compute("first chains", 1, &targets, FirstChains::of)?;
        Ok(Self(targets.into_iter().zip(chains).collect()))
    }
}
