//! Finds the length of the shortest chains, and then goes through them.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU64;

use minchain_core::{Chain, Count, Limits, Ops, Progress, Solution, Stats, Stop};

use super::backward::{Backward, Tally};
use super::star::rearranged;
use super::stream;
use super::wanted::Wanted;
use crate::papers::first_chain;
use crate::papers::values::{quick_chain, solution, to_chain};
use crate::{SearchError, graph};

/// Lists and counts shortest chains, on the caller's rayon pool.
///
/// Keep one for many targets: they share the tables that it computes. Its counter is `nodes`, the
/// states of its walks over reduced graphs.
#[derive(Debug, Default)]
pub struct Solver {
    star: bool,
    graph: graph::Solver,
}

impl Solver {
    /// A solver in which all chains compete.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets only star chains compete, in which each step uses the element just before it.
    #[must_use]
    pub fn with_star(self, star: bool) -> Self {
        Self { star, ..self }
    }

    /// Counts the shortest chains.
    pub fn count(&self, n: u64, limits: &Limits) -> Result<Count, SearchError> {
        if n.is_power_of_two() {
            return self.all(n, limits, |_| ControlFlow::Continue(()));
        }
        self.tally(n, limits, |chains| Ok(chains.count(limits)))
    }

    /// Passes every shortest chain to `visit`, on this thread, in descending order when compared
    /// from their ends. If `visit` breaks, the count ends with [`Stop::Interrupted`].
    pub fn all(
        &self,
        n: u64,
        limits: &Limits,
        mut visit: impl FnMut(Chain) -> ControlFlow<()>,
    ) -> Result<Count, SearchError> {
        if n.is_power_of_two() {
            let stop = if visit(quick_chain(n, true)?).is_break() {
                Stop::Interrupted
            } else {
                Stop::Proved
            };
            return Ok(Count::new(n, n.ilog2() as usize, 1, stop).with_stats(stats(0)));
        }
        self.tally(n, limits, |chains| Ok(stream::send(chains, limits, &mut visit)?))
    }

    /// One shortest chain. `known` may be any addition chain for n, and need not be a star chain.
    pub fn find(
        &self,
        n: u64,
        known: Option<Chain>,
        limits: &Limits,
    ) -> Result<Solution, SearchError> {
        let plain = self.graph.solve(n, known.clone(), limits)?;
        if !self.star {
            return Ok(plain);
        }
        let mut best = quick_chain(n, true)?;
        for chain in [Some(quick_chain(n, false)?), known].iter().flatten().chain([plain.chain()]) {
            if let Some(values) = rearranged(chain).filter(|values| values.len() <= best.length()) {
                best = to_chain(&values, true)?;
            }
        }
        let (mut bound, mut stop) = (plain.lower_weight() as usize, plain.stop());
        let nodes = AtomicU64::new(0);
        while stop == Stop::Proved && bound < best.length() {
            limits.report(Progress::Best(best.length()));
            let wanted = Wanted { first_only: true, ..self.wanted(&plain, n, bound) };
            let chains = self.prepare(wanted, &nodes, limits);
            match chains.and_then(|chains| first_chain(|visit| chains.list(limits, visit))) {
                Ok(Some(values)) => best = to_chain(&values, true)?,
                Ok(None) => bound += 1,
                Err(reason) => stop = reason,
            }
        }
        let stats = plain.stats().iter().chain([("nodes", nodes.into_inner())]).collect();
        Ok(solution(n, Ops::Add, best, bound, stop)?.with_stats(stats))
    }

    /// Runs `round` for l(n) and, while it finds no star chain, for the lengths after that.
    fn tally(
        &self,
        n: u64,
        limits: &Limits,
        mut round: impl FnMut(&Backward) -> Result<Tally, SearchError>,
    ) -> Result<Count, SearchError> {
        let plain = self.graph.solve(n, None, limits)?;
        let (mut length, nodes) = (plain.lower_weight() as usize, AtomicU64::new(0));
        if !plain.is_optimal() {
            return Ok(Count::new(n, length, 0, plain.stop()).with_stats(stats(0)));
        }
        loop {
            let (chains, ended) = match self.prepare(self.wanted(&plain, n, length), &nodes, limits)
            {
                Ok(chains) => round(&chains)?,
                Err(stop) => (0, Err(stop)),
            };
            if chains > 0 || ended.is_err() {
                let stop = ended.err().unwrap_or(Stop::Proved);
                return Ok(
                    Count::new(n, length, chains, stop).with_stats(stats(nodes.into_inner()))
                );
            } else if !self.star {
                return Err(SearchError::InvalidOutcome);
            }
            length += 1;
        }
    }

    fn wanted(&self, shortest: &Solution, target: u64, length: usize) -> Wanted {
        let is_shortest = length == shortest.chain().length();
        Wanted { target, length: length as u32, star: self.star, is_shortest, first_only: false }
    }

    /// Collects the steps of the wanted chains.
    fn prepare(
        &self,
        wanted: Wanted,
        nodes: &AtomicU64,
        limits: &Limits,
    ) -> Result<Backward, Stop> {
        limits.report(Progress::RulingOut(wanted.length as usize));
        Backward::new(wanted, wanted.harvest(&self.graph, nodes, limits)?, limits)
    }
}

fn stats(nodes: u64) -> Stats {
    Stats::from_iter([("nodes", nodes)])
}
