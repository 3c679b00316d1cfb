//! The engines, as sources of chains and bounds for a [`Judge`]. None of them decides who wins.

use minchain_core::{BigUint, Chain, Limits, Ops, Solution};
use minchain_heuristic::{Effort, HeuristicError};
use minchain_search::priced;
use minchain_sequence::Effort as SetEffort;

use crate::judge::Judge;
use crate::rules::word;
use crate::run::Run;
use crate::{Engine, Error, Request, sizes};

/// The work of a bounded exact search: about two seconds without a depth limit, and a quarter of a
/// second for each of the several limits.
const UNLIMITED_WORK: u64 = 10_000_000;
const RUNG_WORK: u64 = 1_500_000;

/// A request's engines, set to work on some targets.
#[derive(Clone)]
pub(crate) struct Sources {
    pub(crate) request: Request,
    /// Ascending, once each, and not empty.
    pub(crate) targets: Vec<BigUint>,
}

impl Sources {
    pub(crate) fn new(request: &Request, targets: &[BigUint]) -> Self {
        let targets = request.lone_target(targets).map_or(targets, std::slice::from_ref).to_vec();
        let last = targets.last();
        let start = request.start.clone().filter(|start| Some(start.target()) == last);
        Self { request: Request { start, ..request.clone() }, targets }
    }

    pub(crate) fn largest(&self) -> &BigUint {
        &self.targets[self.targets.len() - 1]
    }

    /// The target, if the engines for single targets take it.
    pub(crate) fn lone(&self) -> Option<&BigUint> {
        self.request.lone_target(&self.targets)
    }

    /// A judge that has heard the request's own chain, if it has one.
    pub(crate) fn judge(&self) -> Judge {
        let mut judge = Judge::new(&self.request, self.largest());
        self.request.start.iter().for_each(|start| judge.offer(Chain::clone(start)));
        judge
    }

    /// Whether the slot for `depth` is proved without being asked to.
    pub(crate) fn proves_by_default(&self, depth: Option<usize>) -> bool {
        let bits = || self.request.proved_bits(depth.is_some());
        self.request.engine == Engine::Ilp || self.lone().is_some_and(|n| n.bits() <= bits())
    }

    /// Whether the slot for `depth` is searched until it is proved.
    pub(crate) fn proves(&self, depth: Option<usize>) -> bool {
        self.request.exact || self.proves_by_default(depth)
    }

    /// The request with one setting fewer, if there is one whose chains could be better.
    pub(crate) fn relaxed(&self) -> Option<Request> {
        let request = &self.request;
        if request.has_unequal_costs() {
            Some(Request { costs: None, ..request.clone() })
        } else if request.max_temporaries.is_some() {
            Some(Request { max_temporaries: None, ..request.clone() })
        } else if request.start.is_some() && !self.proves_by_default(None) {
            Some(Request { start: None, ..request.clone() })
        } else {
            None
        }
    }

    /// A chain within `depth`, by the heuristic that suits the targets.
    pub(crate) fn guess(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        effort: Effort,
        run: &Run,
    ) -> Result<(), Error> {
        let Some(target) = self.lone() else {
            let effort = match effort {
                Effort::Quick => SetEffort::Quick,
                Effort::UntilTimeLimit => SetEffort::Anytime,
                _ => SetEffort::Standard,
            };
            return self.search_set(judge, depth, effort, run);
        };
        let request = &self.request;
        let options = (request.heuristic_options(effort))
            .with_costs(request.costs.unwrap_or_default())
            .with_max_depth(depth)
            .with_max_temporaries(request.max_temporaries);
        let found = match &request.start {
            Some(start) => minchain_heuristic::search_from(target, start, &options, &run.limits),
            None => minchain_heuristic::search(target, &options, &run.limits),
        };
        // Another source may yet have a chain that fits.
        let solution = match found {
            Err(HeuristicError::NoChainFits { .. }) => return Ok(()),
            found => found?,
        };
        run.note(&solution);
        judge.hear(&solution, depth);
        Ok(())
    }

    /// The search for sequences, from the judge's best chain.
    fn search_set(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        effort: SetEffort,
        run: &Run,
    ) -> Result<(), Error> {
        let request = &self.request;
        let options = minchain_sequence::Options::new()
            .costs(request.costs.unwrap_or_default())
            .max_depth(depth)
            .seed(request.seed.unwrap_or(0))
            .effort(effort)
            .min_length(judge.min_length());
        let known = judge.best(depth).cloned();
        let options = known.into_iter().fold(options, minchain_sequence::Options::known);
        let solution = minchain_sequence::solve(&self.targets, &options, &run.limits)?;
        run.note(&solution);
        judge.hear(&solution, depth);
        Ok(())
    }

    /// The exact search for the length alone, unless the judge knows that already.
    fn prove_length(&self, judge: &mut Judge, run: &Run) -> Result<(), Error> {
        let Some(target) = self.lone().filter(|_| !judge.knows_length()) else { return Ok(()) };
        let (request, target, limits) = (&self.request, word(target)?, &run.limits);
        // Under a ceiling the search is likely to refute every round, so it needs no start.
        let steps = judge.ceiling().filter(|_| !request.has_unequal_costs());
        let start = if steps.is_none() { request.starting_chain(target, limits)? } else { None };
        let known = start.into_iter().chain(judge.shortest().cloned()).min_by_key(Chain::length);
        let solution = request.shortest_from(target, known, steps.map(|n| n as usize), limits)?;
        run.note(&solution);
        judge.hear_shortest(&solution);
        Ok(())
    }

    /// The exact search for one target under costs and depth; to the end, or for so much `work`.
    fn search_priced(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        work: Option<u64>,
        run: &Run,
    ) -> Result<(), Error> {
        let options = priced::Options::new()
            .costs(self.request.costs.unwrap_or_default())
            .max_depth(depth)
            .min_length(judge.min_length())
            .lower_weight(judge.lower(depth));
        let options = judge.best(depth).cloned().into_iter().fold(options, priced::Options::known);
        let options = judge.ceiling().into_iter().fold(options, priced::Options::below);
        let options = work.into_iter().fold(options, priced::Options::max_work);
        let target = word(self.largest())?;
        let solution = priced::solve(&self.request.graph, target, &options, &run.limits)?;
        run.note(&solution);
        judge.hear(&solution, depth);
        Ok(())
    }

    /// The narrow passes, as [`Request::find`] runs them for the length alone.
    pub(crate) fn shorten(&self, judge: &mut Judge, run: &Run) -> Result<(), Error> {
        let applies = self.request.has_narrow_passes(self.largest()) && !judge.is_settled(None);
        if let Some(best) = judge.best(None).filter(|_| applies) {
            judge.offer(self.request.shortened(best, &run.limits)?);
        }
        Ok(())
    }

    /// Whether an exact search that cannot run to its end may well gain something.
    fn is_worth_an_attempt(&self) -> bool {
        let Request { ops, engine, max_temporaries, .. } = self.request;
        (ops, engine, max_temporaries) == (Ops::Add, Engine::Auto, None)
            && self.lone().is_some_and(|target| target.bits() <= sizes::PROVED_BITS)
    }

    /// A bounded exact search for one target, where that is worth its time.
    pub(crate) fn attempt(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        if !self.is_worth_an_attempt() || judge.is_settled(depth) || run.is_over() {
            return Ok(());
        }
        let work = if depth.is_some() { RUNG_WORK } else { UNLIMITED_WORK };
        self.search_priced(judge, depth, Some(work), &run.side())
    }

    /// Searches until the slot for `depth` is settled, or the run is over.
    pub(crate) fn prove(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        #[cfg(feature = "ilp")]
        if self.request.engine == Engine::Ilp {
            let solution = self.request.solve_model(&self.targets, depth, &run.limits)?;
            run.note(&solution);
            judge.hear(&solution, depth);
            return Ok(());
        }
        let is_open = |judge: &Judge| !judge.is_settled(depth) && !run.is_over();
        if is_open(judge) {
            self.prove_length(judge, run)?;
        }
        // With subtraction, only the length can be proved.
        if !is_open(judge) || self.request.ops != Ops::Add {
            return Ok(());
        }
        // Release 0.1.0 gave one target to the search for sequences too. Its work is kept.
        let resumes = run.limits.has_stored("sequence-v1-")
            && depth == self.request.depth_limit(&self.targets);
        if self.lone().is_none() || resumes {
            self.search_set(judge, depth, SetEffort::Exact, run)
        } else {
            self.search_priced(judge, depth, None, run)
        }
    }

    /// Spends the time that is left on the slot for `depth`.
    pub(crate) fn linger(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        if self.is_worth_an_attempt() {
            self.prove(judge, depth, &run.share(2))?;
        }
        if !judge.is_settled(depth) && !run.is_over() {
            self.guess(judge, depth, Effort::UntilTimeLimit, run)?;
        }
        self.flatten(judge, depth, run)
    }

    /// Offers chains that cost no more than the best one within `depth`, and may be shallower.
    pub(crate) fn flatten(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        let least = minchain_sequence::least_depth(&self.targets);
        let deep = |judge: &Judge| judge.best(depth).filter(|best| best.depth() > least).cloned();
        if let Some(best) = deep(judge).filter(|_| self.lone().is_some()) {
            judge.offer(minchain_heuristic::transposed(&best)?);
        }
        if let Some(best) = deep(judge).filter(|_| self.request.ops == Ops::Add && !run.is_over()) {
            let (costs, limits) = (self.request.costs.unwrap_or_default(), run.side().limits);
            judge.offer(minchain_sequence::flatten(&best, &self.targets, costs, &limits)?);
        }
        Ok(())
    }
}

impl Request {
    /// The exact search for the length alone, started from the heuristic's chain.
    pub(crate) fn shortest(&self, target: &BigUint, limits: &Limits) -> Result<Solution, Error> {
        let target = word(target)?;
        self.shortest_from(target, self.starting_chain(target, limits)?, None, limits)
    }

    /// The exact search for a chain shorter than `known`, and than `steps`.
    pub(crate) fn shortest_from(
        &self,
        target: u64,
        known: Option<Chain>,
        steps: Option<usize>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let steps = steps.unwrap_or(usize::MAX);
        Ok(match self.ops {
            Ops::AddSub => minchain_search::subtraction::solve_below(target, known, steps, limits)?,
            _ => self.graph.solve_below(target, known, steps, limits)?,
        })
    }

    /// The heuristic for the length alone.
    pub(crate) fn short(
        &self,
        target: &BigUint,
        effort: Effort,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        Ok(minchain_heuristic::search(target, &self.heuristic_options(effort), limits)?)
    }

    /// The heuristic's options for the length alone.
    pub(crate) fn heuristic_options(&self, effort: Effort) -> minchain_heuristic::Options {
        minchain_heuristic::Options::default()
            .with_ops(self.ops)
            .with_seed(self.seed.unwrap_or(0))
            .with_effort(effort)
    }
}
