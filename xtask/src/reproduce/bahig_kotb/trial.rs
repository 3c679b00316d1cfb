//! All that is timed for one target. It is done in one go, since a machine's speed can drift by
//! more than the differences that are sought.

use anyhow::Result;
use minchain_core::Limits;
use minchain_search::papers::Stopping;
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
    /// For each search, the estimated seconds within which it is run.
    pub(super) allowed: [f64; SEARCHES],
    /// What the estimates start from.
    pub(super) chains: &'a FirstChains,
}

/// A search that was estimated, and run if that is cheap.
#[derive(Serialize, Deserialize)]
pub(super) struct Tried<E, R> {
    pub(super) estimate: E,
    pub(super) run: Option<Run<R>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Findings {
    pub(super) sequential: Tried<Work, Claim>,
    pub(super) splits: Vec<Tried<(Work, Trace), (Claim, Trace)>>,
}

impl Findings {
    /// The estimated seconds to run one of the [`SEARCHES`].
    pub(super) fn cost(&self, search: usize) -> f64 {
        match search.checked_sub(1) {
            None => self.sequential.estimate.seconds,
            Some(split) => self.splits[split].estimate.1.started,
        }
    }
}

impl Trial<'_> {
    pub(super) fn run(&self, limits: &Limits) -> Result<(bool, Findings)> {
        let Self { n, allowed, chains } = *self;
        let mut case = Case { n, chains, nodes: NODES };
        let (engine, mut estimate) = (case.engine(), case.sequential()?);
        if estimate.pops > HEAVY_POPS {
            estimate = Case { nodes: 4 * NODES, ..case }.sequential()?;
            case.nodes *= 2;
        }
        let is_cheap = estimate.seconds <= allowed[0];
        let run = is_cheap.then(|| Run::of(|| engine.sequential(n, limits))).transpose()?;
        let mut findings = Findings { sequential: Tried { estimate, run }, splits: Vec::new() };
        for (&alpha, &allowed) in ALPHAS.iter().zip(&allowed[1..]) {
            let estimate = case.threaded(alpha, &Engine::setups())?;
            let is_cheap = estimate.1.started <= allowed;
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
        let real = Run::of(|| engine.threaded(n, alpha, Stopping::FirstToFinish, limits))?;
        Ok((real.finished, Self { real, trace, sequential }))
    }
}
