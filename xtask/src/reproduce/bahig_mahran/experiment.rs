//! Section 6: each variant of GSAMC on every target, run where that is cheap and else estimated.

use std::collections::BTreeMap;

use anyhow::Result;
use minchain_amc::Engine;
use minchain_core::Limits;
use serde::{Deserialize, Serialize};

use super::search::{NODES, Search, searches};
use super::trees::{FirstChains, Trees};
use crate::measure::{Bench, Run, Series, Value};
use crate::reproduce::Args;
use crate::reproduce::checks::{Claim, Claims, same};
use crate::reproduce::order::Order;
use crate::sample::{Comparison, Validation, Work, slow_targets};

/// The estimated seconds within which a search is run.
const CHEAP: f64 = 0.03;
/// In each width, the slowest target within each of these times is run too.
const SLOW: [f64; 3] = [0.1, 0.2, 1.2];

/// One search on the targets of all widths.
pub(super) struct Outcome {
    pub(super) seconds: Series,
    pub(super) stack: Series,
    pub(super) validation: Validation,
}

pub(super) struct Results {
    pub(super) gsamc: BTreeMap<Search, Outcome>,
    /// The default engine's seconds to find one chain.
    pub(super) default: Series,
}

/// Searches for one target. They are estimated and run in one go, since a machine's speed can drift
/// by more than the differences that are sought.
#[derive(Debug)]
struct Trial<'a> {
    x: u64,
    searches: Vec<Search>,
    /// The estimated seconds within which each is run.
    allowed: f64,
    chains: &'a FirstChains,
}

/// What became of one search. A count has the number of chains.
#[derive(Serialize, Deserialize)]
struct Tried {
    estimate: Work,
    run: Option<Run<(Claim, Option<u64>)>>,
}

/// The default engine's run, and what became of each search.
type Findings = (Run<Claim>, Vec<Tried>);

impl Trial<'_> {
    fn run(&self, limits: &Limits) -> Result<(bool, Findings)> {
        let default = Run::of(|| Ok(Claim::of(&Engine::new().find(self.x, limits)?)))?;
        let tried = self.searches.iter().map(|search| {
            let estimate = search.estimate(self.x, self.chains, NODES)?;
            let run = || Run::of(|| search.run(self.x, limits));
            Ok(Tried { estimate, run: (estimate.seconds <= self.allowed).then(run).transpose()? })
        });
        let tried = tried.collect::<Result<_>>()?;
        Ok((limits.check().is_ok(), (default, tried)))
    }
}

pub(super) fn run(args: &Args, bench: &Bench, trees: &Trees, order: Order) -> Result<Results> {
    let mut claims = Claims::new();
    let mut tried = BTreeMap::<Search, BTreeMap<u64, Tried>>::new();
    let mut try_all = |name: &str, trials: Vec<Trial>, tried: &mut BTreeMap<_, BTreeMap<_, _>>| {
        let runs = bench.sweep(&args.sweep(format!("{order:?}, {name}")), &trials, Trial::run)?;
        let mut seconds = Vec::new();
        for (Trial { x, searches, .. }, Run { facts: (default, all), .. }) in
            trials.iter().zip(runs)
        {
            claims.add("default engine", x, default.facts)?;
            seconds.push((*x, default.time()));
            for (&search, each) in searches.iter().zip(all) {
                each.run
                    .iter()
                    .try_for_each(|run| claims.add(&search.to_string(), x, run.facts.0))?;
                tried.entry(search).or_default().insert(*x, each);
            }
        }
        anyhow::Ok(Series::from_iter(seconds))
    };
    let trial =
        |x, searches, allowed| Trial { x, searches, allowed, chains: &trees.0[&x][order as usize] };
    let cheap = order.allow(args, CHEAP);
    let trials = trees.0.keys().map(|&x| trial(x, searches(order).collect(), cheap));
    let default = try_all("GSAMC, all targets", trials.collect(), &mut tried)?;
    let slow = tried.iter().flat_map(|(&search, all)| {
        let costs = all.iter().map(|(&x, each)| (x, each.estimate.seconds));
        let slow = slow_targets(costs, 0, cheap, &SLOW.map(|seconds| order.allow(args, seconds)));
        slow.into_iter().map(move |x| (search, x))
    });
    let trials = slow.map(|(search, x)| trial(x, vec![search], f64::INFINITY));
    try_all("GSAMC, slow targets", trials.collect(), &mut tried)?;
    let outcomes = tried.iter().map(|(&search, all)| Ok((search, outcome(search, all)?)));
    Ok(Results { gsamc: outcomes.collect::<Result<_>>()?, default })
}

fn outcome(search: Search, all: &BTreeMap<u64, Tried>) -> Result<Outcome> {
    let mut comparisons = Vec::new();
    for (&target, Tried { estimate, run }) in all {
        let Some(Run { finished: true, seconds, facts: (claim, chains), .. }) = run else {
            continue;
        };
        if let Some(chains) = *chains {
            let expected = Engine::new().count(target, &Limits::default())?.chains;
            same(&format!("count for {target} ({search})"), chains.into(), expected)?;
        }
        comparisons.push(Comparison {
            target,
            estimated: *estimate,
            measured: claim.work(*seconds),
        });
    }
    let measured = |amount: fn(Work) -> f64| {
        comparisons.iter().map(move |each| (each.target, Value::exact(amount(each.measured))))
    };
    let bound = |each: &Tried| Value { amount: each.estimate.stack as f64, exact: false };
    let bounds = all.iter().map(|(&x, each)| (x, bound(each)));
    let stack = bounds.chain(measured(|work| work.stack as f64)).collect();
    let seconds: Series = measured(|work| work.seconds).collect();
    let validation = Validation::new(search.to_string(), comparisons);
    let estimates = all.iter().map(|(&x, each)| (x, each.estimate.seconds));
    Ok(Outcome {
        seconds: seconds.or_estimates(estimates, validation.accuracy()),
        stack,
        validation,
    })
}
