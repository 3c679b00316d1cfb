//! All that is timed for one target. It is done in one go, since a machine's speed can drift by
//! more than the differences that are sought.

use anyhow::Result;
use minchain_core::Limits;
use rayon::ThreadPoolBuilder;
use serde::{Deserialize, Serialize};

use super::ALPHAS;
use super::engine::Engine;
use super::estimate::{Case, NODES};
use super::trees::FirstChains;
use crate::measure::Run;
use crate::measure::trace::Trace;
use crate::reproduce::checks::Claim;
use crate::sample::Work;

/// A search of more pops weighs much in a mean, and gets larger samples.
const HEAVY_POPS: f64 = 5e8;
/// The sequential search, and one for each α.
pub(super) const SEARCHES: usize = 1 + ALPHAS.len();

#[derive(Clone, Copy, Debug)]
pub(super) struct Trial<'a> {
    pub(super) n: u64,
    pub(super) engine: Engine,
    /// For each search, the estimated seconds within which it is run.
    pub(super) allowed: [f64; SEARCHES],
    /// What the estimates start from. Without them, every search is run.
    pub(super) chains: Option<&'a FirstChains>,
}

/// A search that was estimated, run, or both.
#[derive(Serialize, Deserialize)]
pub(super) struct Tried<E, R> {
    pub(super) estimate: Option<E>,
    pub(super) run: Option<Run<R>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Findings {
    pub(super) sequential: Tried<Work, Claim>,
    pub(super) splits: Vec<Tried<(Work, Trace), (Claim, Trace)>>,
}

impl Findings {
    /// The estimated seconds to run one of the [`SEARCHES`].
    pub(super) fn cost(&self, search: usize) -> Option<f64> {
        match search.checked_sub(1) {
            None => self.sequential.estimate.map(|work| work.seconds),
            Some(split) => self.splits[split].estimate.as_ref().map(|(_, trace)| trace.started),
        }
    }
}

impl Trial<'_> {
    pub(super) fn run(&self, limits: &Limits) -> Result<(bool, Findings)> {
        let Self { n, engine, allowed, chains } = *self;
        let mut case = chains.map(|chains| Case { n, chains, nodes: NODES });
        let mut estimate = case.as_ref().map(Case::sequential).transpose()?;
        if let Some(case) = case.as_mut().filter(|_| estimate.is_some_and(|w| w.pops > HEAVY_POPS))
        {
            estimate = Some(Case { nodes: 4 * NODES, ..*case }.sequential()?);
            case.nodes *= 2;
        }
        if engine == Engine::Tuned {
            // Its runs are so short that the first would pay for cold caches.
            engine.sequential(n, limits)?;
        }
        let is_cheap = estimate.is_none_or(|work| work.seconds <= allowed[0]);
        let run = is_cheap.then(|| Run::of(|| engine.sequential(n, limits))).transpose()?;
        let mut findings = Findings { sequential: Tried { estimate, run }, splits: Vec::new() };
        for (&alpha, &allowed) in ALPHAS.iter().zip(&allowed[1..]) {
            let estimate = case.map(|case| case.threaded(alpha, &engine.setups())).transpose()?;
            let is_cheap = estimate.as_ref().is_none_or(|(_, trace)| trace.started <= allowed);
            let run = is_cheap.then(|| Run::of(|| engine.trace(n, alpha, limits))).transpose()?;
            findings.splits.push(Tried { estimate, run });
        }
        Ok((limits.check().is_ok(), findings))
    }
}

/// One target on two real threads, beside its replay and the sequential search.
#[derive(Serialize, Deserialize)]
pub(super) struct TwoThreads {
    pub(super) real: Run<Claim>,
    pub(super) trace: Trace,
    pub(super) sequential: Run<Claim>,
}

impl TwoThreads {
    pub(super) fn run(
        &(engine, n, alpha): &(Engine, u64, usize),
        limits: &Limits,
    ) -> Result<(bool, Self)> {
        let alone = ThreadPoolBuilder::new().num_threads(1).build()?;
        let (_, (_, trace)) = alone.install(|| engine.trace(n, alpha, limits))?;
        let sequential = alone.install(|| Run::of(|| engine.sequential(n, limits)))?;
        let real = Run::of(|| engine.threaded(n, alpha, limits))?;
        Ok((real.finished, Self { real, trace, sequential }))
    }
}
