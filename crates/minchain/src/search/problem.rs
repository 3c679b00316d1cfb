//! A request, set to work on some targets.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use minchain_core::{BigUint, Chain, Costs, Ops};

use super::merge::trimmed;
use crate::{Engine, Error, MaxDepth, Request};

/// What is searched for. The request's own depth limit only says that depth matters: each search is
/// told the limit that it works under.
pub(crate) struct Problem {
    pub(crate) request: Request,
    /// Ascending, once each, and not empty.
    pub(crate) targets: Vec<BigUint>,
    pub(crate) costs: Costs,
}

impl Problem {
    /// For `targets` that ascend and do not repeat.
    pub(crate) fn new(request: &Request, targets: &[BigUint]) -> Result<Rc<Self>, Error> {
        let (costs, targets) = (request.prices()?, essential(request, targets).to_vec());
        let mut problem = Self { request: request.clone(), targets, costs };
        problem.request.settings.start = request.settings.start.as_ref().and_then(|start| {
            let ends = problem.exponents(start)?;
            let is_whole = ends == slice::from_ref(start.target());
            Some(if is_whole { Arc::clone(start) } else { Arc::new(trimmed(start, &ends)) })
        });
        Ok(Rc::new(problem))
    }

    /// The same for a search that serves another, and so proves only what it proves by default.
    pub(crate) fn side(request: &Request, targets: &[BigUint]) -> Result<Rc<Self>, Error> {
        Self::new(&request.clone().exact(false), targets)
    }

    pub(crate) fn largest(&self) -> &BigUint {
        &self.targets[self.targets.len() - 1]
    }

    /// The least exponent that some target needs at least.
    pub(crate) fn largest_exponent(&self) -> BigUint {
        let each = self.targets.iter().map(|target| self.request.least_exponent(target));
        each.max().unwrap_or_default()
    }

    /// The chain to go on from, if the request has one that holds these targets.
    pub(crate) fn start(&self) -> Option<&Chain> {
        self.request.settings.start.as_deref()
    }

    /// The request's depth limit, given the `least` depth that the targets allow.
    pub(crate) fn depth_limit(&self, least: usize) -> Option<usize> {
        self.request.settings.max_depth.map(|limit| match limit {
            MaxDepth::Least => least,
            MaxDepth::Steps(steps) => steps,
        })
    }

    /// `work`, which suits the default effort, at the request's effort.
    pub(crate) fn scaled(&self, work: u64) -> u64 {
        let level = self.request.settings.effort.unwrap_or(5);
        work * 3u64.pow(level.into()) / 3u64.pow(5)
    }

    /// The request for chains that only add.
    pub(crate) fn without_subtraction(&self) -> Request {
        self.request.clone().with(|settings| {
            settings.ops = Some(Ops::Add);
            settings.start.take_if(|start| start.check_ops(Ops::Add).is_err());
        })
    }

    /// For each target, the element of `chain` that serves for it, if they all have one.
    pub(crate) fn exponents(&self, chain: &Chain) -> Option<Vec<BigUint>> {
        let residue = |value| self.request.least_exponent(value);
        if matches!(&self.targets[..], [only] if residue(only) == residue(chain.target())) {
            return Some(vec![chain.target().clone()]);
        }
        // A given power may be too deep to serve, and then a step makes a shallower one.
        let mut order = Vec::from_iter(0..chain.values().len());
        if chain.inputs() > 1 {
            let is_free = self.costs.has_free_squarings();
            let depths = if is_free { chain.mul_depths() } else { chain.depths() };
            order.sort_by_key(|&index| depths[index]);
        }
        let values = order.into_iter().rev().map(|index| &chain.values()[index]);
        let wanted: HashSet<_> = self.targets.iter().map(residue).collect();
        let first: HashMap<_, _> =
            values.map(|it| (residue(it), it)).filter(|(it, _)| wanted.contains(it)).collect();
        self.targets.iter().map(|target| first.get(&residue(target)).copied().cloned()).collect()
    }
}

/// The largest target alone, if the others are 1 and 2, which its chain holds in any case.
fn essential<'a>(request: &Request, targets: &'a [BigUint]) -> &'a [BigUint] {
    let settings = &request.settings;
    let (others, largest) = targets.split_at(targets.len() - 1);
    let come_free = matches!(request.engine_name(), Engine::Auto | Engine::Heuristic)
        && (settings.modulo.is_none() && settings.given.is_empty())
        && settings.max_temporaries.is_none()
        && others.iter().all(|other| *other <= BigUint::from(2u8));
    if come_free { largest } else { targets }
}
