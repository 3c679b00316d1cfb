//! What is known of GSAMC's trees without timing them: where their first chains lie, and how large
//! the stack grows if the children are not sorted.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use minchain_amc::Engine;
use minchain_core::Limits;
use serde::{Deserialize, Serialize};

use super::search::{PLAIN, Search};
use crate::datasets::AMC_WIDTHS;
use crate::measure::spread;
use crate::published;
use crate::reproduce::checks::words;
use crate::reproduce::{Args, Part};
use crate::sample::{AmcTree, Child, Walk};

/// The width and the variants whose stacks are compared.
pub(super) const STACK_BITS: u32 = 12;
pub(super) const STACK_VARIANTS: [&str; 2] = [PLAIN, "I1"];

/// The shortest chains that GSAMC meets first, which are the greatest as lists of values.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FirstChains {
    pub(super) any: Vec<u64>,
    /// Among star chains, if one is shortest.
    pub(super) star: Option<Vec<u64>>,
}

impl FirstChains {
    pub(super) fn of(&x: &u64) -> Result<Self> {
        let first = |engine: Engine| {
            let mut first = None;
            engine.all(x, &Limits::default(), |chain| {
                first = Some(words(&chain));
                ControlFlow::Break(())
            })?;
            first.context("no chain was listed")
        };
        let (any, star) = (first(Engine::new())?, first(Engine::new().star_only(true))?);
        Ok(Self { star: (star.len() == any.len()).then_some(star), any })
    }

    pub(super) fn length(&self) -> usize {
        self.any.len() - 1
    }
}

pub(in crate::reproduce) struct Trees {
    pub(super) chains: BTreeMap<u64, FirstChains>,
    /// For each of [`STACK_VARIANTS`], the mean largest stack with sorted and unsorted children.
    pub(super) stacks: Vec<[f64; 2]>,
    /// How many targets those means have.
    pub(super) compared: usize,
}

impl Trees {
    pub(in crate::reproduce) fn measure(args: &Args) -> Result<Self> {
        let bench = args.bench(Part::MahranTrees)?;
        let width = |bits| Ok(args.pick(&published::targets("bahig_mahran", bits)?, 6));
        let targets = AMC_WIDTHS.map(width).into_iter().collect::<Result<Vec<_>>>()?.concat();
        let chains = bench.compute("first chains", 1, &targets, FirstChains::of)?;
        let some = spread(&width(STACK_BITS)?, args.choose([2, 100, 200]));
        let mut stacks = Vec::new();
        for variant in STACK_VARIANTS {
            let cases: Vec<_> = some.iter().map(|&x| (Search::one(variant), x)).collect();
            let each = bench.compute(&format!("stacks, {variant}"), 1, &cases, both_stacks)?;
            let total = |order: usize| each.iter().map(|both| both[order]).sum::<u64>();
            stacks.push([0, 1].map(|order| total(order) as f64 / some.len() as f64));
        }
        Ok(Self { chains: targets.into_iter().zip(chains).collect(), stacks, compared: some.len() })
    }
}

fn both_stacks(&(search, x): &(Search, u64)) -> Result<[u64; 2]> {
    let (_, (ours, _)) = search.run(x, &Limits::default())?;
    let mut walk = Walk::new(Some(x), as_generated);
    for length in Search::lengths(x, ours.upper as usize, false)? {
        let found = walk.below(&AmcTree::new(search.gsamc(), x, length), vec![1, 2]);
        ensure!(found == (length as u64 == ours.upper), "the other order gives another length");
    }
    Ok([ours.stack.unwrap_or_default(), walk.stack])
}

/// The order of the pops, if two plain loops push a_j + a_k and a_j·a_k for rising j and k ≤ j.
fn as_generated(path: &[u64], children: &mut Vec<Child>) {
    let mut sorted: Vec<(Child, bool)> = children.drain(..).map(|child| (child, false)).collect();
    for (j, left) in path.iter().enumerate() {
        for made in path[..=j].iter().flat_map(|right| [left + right, left * right]) {
            if let Ok(place) = sorted.binary_search_by(|(child, _)| made.cmp(&child.0))
                && !std::mem::replace(&mut sorted[place].1, true)
            {
                children.push(sorted[place].0);
            }
        }
    }
    children.reverse();
}
