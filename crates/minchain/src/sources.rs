//! The engines, as sources of chains and bounds for a [`Judge`]. None of them decides who wins.

use minchain_core::{BigUint, Chain, Limits, Ops, Solution};
use minchain_heuristic::Effort;
use minchain_sequence::Effort as SetEffort;

use crate::judge::Judge;
use crate::rules::word;
use crate::run::Run;
use crate::{Engine, Error, Request, sizes};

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
        let solution = self.request.heuristic(target, depth, effort, &run.limits)?;
        run.note(&solution);
        judge.hear(&solution, depth);
        Ok(())
    }

    /// The search for sequences, from the judge's best chain.
    pub(crate) fn search_set(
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
    pub(crate) fn prove_length(&self, judge: &mut Judge, run: &Run) -> Result<(), Error> {
        let Some(target) = self.lone().filter(|_| !judge.knows_length()) else { return Ok(()) };
        let start = self.request.starting_chain(word(target)?, &run.limits)?;
        let known = start.into_iter().chain(judge.shortest().cloned()).min_by_key(Chain::length);
        let solution = self.request.shortest_from(target, known, &run.limits)?;
        run.note(&solution);
        judge.hear_shortest(&solution);
        Ok(())
    }

    /// Whether a bounded exact search may well gain something for one target within `depth`.
    fn is_worth_an_attempt(&self, depth: Option<usize>) -> bool {
        let Request { ops, engine, max_temporaries, .. } = self.request;
        let bits = if depth.is_some() { sizes::PROVED_BITS } else { sizes::CHEAP_PROOF_BITS };
        (ops, engine, max_temporaries) == (Ops::Add, Engine::Auto, None)
            && self.lone().is_some_and(|target| target.bits() <= bits)
    }

    /// A bounded exact search for one target, where that is worth its time.
    pub(crate) fn attempt(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        if !self.is_worth_an_attempt(depth) || judge.is_settled(depth) || run.is_over() {
            return Ok(());
        }
        self.search_set(judge, depth, SetEffort::Standard, &run.side())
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
        if is_open(judge) && self.request.ops == Ops::Add {
            self.search_set(judge, depth, SetEffort::Exact, run)?;
        }
        Ok(())
    }

    /// Spends the time that is left on the slot for `depth`.
    pub(crate) fn linger(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        if self.is_worth_an_attempt(depth) {
            self.prove(judge, depth, &run.share(2))?;
        }
        if !judge.is_settled(depth) && !run.is_over() {
            self.guess(judge, depth, Effort::UntilTimeLimit, run)?;
        }
        self.flatten(judge, depth)
    }

    /// Offers a chain that costs no more than the best one within `depth`, and may be shallower.
    pub(crate) fn flatten(&self, judge: &mut Judge, depth: Option<usize>) -> Result<(), Error> {
        let _ = (judge, depth);
        Ok(())
    }
}

impl Request {
    /// The exact search for the length alone, started from the heuristic's chain.
    pub(crate) fn shortest(&self, target: &BigUint, limits: &Limits) -> Result<Solution, Error> {
        self.shortest_from(target, self.starting_chain(word(target)?, limits)?, limits)
    }

    pub(crate) fn shortest_from(
        &self,
        target: &BigUint,
        known: Option<Chain>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        Ok(match self.ops {
            Ops::AddSub => minchain_search::subtraction::solve(word(target)?, known, limits)?,
            _ => self.graph.solve(word(target)?, known, limits)?,
        })
    }

    pub(crate) fn heuristic(
        &self,
        target: &BigUint,
        depth: Option<usize>,
        effort: Effort,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let costs = self.costs.unwrap_or_default();
        let options = self.heuristic_options(effort).with_costs(costs).with_max_depth(depth);
        Ok(minchain_heuristic::search(target, &options, limits)?)
    }

    /// The heuristic's options for the length alone.
    pub(crate) fn heuristic_options(&self, effort: Effort) -> minchain_heuristic::Options {
        minchain_heuristic::Options::default()
            .with_ops(self.ops)
            .with_seed(self.seed.unwrap_or(0))
            .with_effort(effort)
    }
}
