//! One answer from start to end: the engines offer, the best is kept, a proof is sought, and any time
//! that is left goes to the heuristics.

use std::rc::Rc;

use minchain_core::{BigUint, Limits, Solution};

use super::best_known::BestKnown;
use super::budget::Run;
use super::node::Node;
use super::problem::Problem;
use super::schedule::{Schedule, Slot};
use crate::engines::method::Work;
use crate::{Error, Request, Task};

/// The search for the best chain under one depth limit or many.
pub(crate) struct Driver {
    /// As they were asked for, but ascending and once each.
    targets: Vec<BigUint>,
    schedule: Schedule,
    node: Rc<Node>,
    pub(crate) best: BestKnown,
    pub(crate) run: Run,
}

impl Driver {
    /// Checks that `request` can do `task` for `targets`, which may repeat and come in any order.
    pub(crate) fn new(
        request: &Request,
        task: Task,
        mut targets: Vec<BigUint>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        targets.sort_unstable();
        targets.dedup();
        if targets.is_empty() {
            return Err(minchain_sequence::SequenceError::NoTargets.into());
        }
        if task != Task::Find {
            request.check(task)?;
        }
        // A frontier's searches are those of a request with a depth limit, which are the same for any.
        let limited = (task == Task::Frontier).then(|| request.clone().least_depth());
        targets.iter().try_for_each(|target| request.check_target(task, target))?;
        let problem = Problem::new(limited.as_ref().unwrap_or(request), &targets)?;
        request.check_for(task, Some(problem.targets.len() > 1))?;
        let scope = if task == Task::Frontier { &targets } else { &problem.targets };
        let (run, schedule) = (Run::new(request.limits_for(scope, limits)), Schedule::default());
        let node = schedule.node(&problem);
        Ok(Self { targets, best: node.fresh(), schedule, node, run })
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.node.problem
    }

    pub(crate) fn least_depth(&self) -> usize {
        self.node.least_depth()
    }

    /// The request's own depth limit, if the targets allow it.
    pub(crate) fn depth_limit(&self) -> Result<Option<usize>, Error> {
        if self.problem().request.settings.max_depth.is_none() {
            return Ok(None);
        }
        let least = self.least_depth();
        match self.problem().depth_limit(least) {
            Some(max_depth) if max_depth < least => Err(Error::DepthTooSmall { max_depth, least }),
            limit => Ok(limit),
        }
    }

    /// The best chain within the request's depth limit.
    pub(crate) fn decide(mut self) -> Result<Solution, Error> {
        let depth = self.depth_limit()?;
        // The limit that was asked for comes first, lest the time go to the others.
        if depth.is_some() && self.fills_time(depth) {
            let slot = Slot { node: &self.node, depth, run: &self.run };
            self.schedule.search_within(slot, &mut self.best)?;
        }
        self.settle(depth)?;
        if self.fills_time(depth) {
            self.linger(depth, 1)?;
        }
        self.verdict(depth)
    }

    /// Whether the request has a time limit that the heuristics should use up.
    pub(crate) fn fills_time(&self, depth: Option<usize>) -> bool {
        self.problem().request.settings.time_limit.is_some() && !self.node.proves(depth)
    }

    /// Gets each of `slots` a chain, before a search that may take all the time.
    pub(crate) fn sketch(&mut self, slots: &[Option<usize>]) -> Result<(), Error> {
        // A proof's rounds must not depend on the clock, so they follow a whole sketch in any case.
        let proves = self.node.proves(Some(0));
        let is_long = self.node.is_exact() && !self.node.is_alone();
        let works: &[Work] = match (is_long, proves || self.fills_time(Some(0))) {
            (true, _) => &[Work::Quick, Work::Standard],
            (false, true) => &[Work::Quick],
            (false, false) => &[],
        };
        for (&work, (done, &depth)) in
            works.iter().flat_map(|work| slots.iter().enumerate().map(move |slot| (work, slot)))
        {
            let is_needed = depth.is_none_or(|depth| depth < self.best.last_depth());
            if is_needed && !self.best.is_settled(depth) && !self.run.is_over() {
                let run = &match (proves, self.node.is_for_sets()) {
                    (true, true) => self.run.clone(),
                    (true, false) => self.run.side(),
                    (false, _) => self.run.share(slots.len() - done),
                };
                self.guess(depth, work, run)?;
            }
        }
        Ok(())
    }

    fn guess(&mut self, depth: Option<usize>, work: Work, run: &Run) -> Result<(), Error> {
        let mut found = self.node.fresh();
        self.schedule.guess(Slot { node: &self.node, depth, run }, &mut found, work)?;
        self.best.absorb(&found);
        Ok(())
    }

    /// Does all that the request asks for the slot for `depth`, short of using up its time.
    pub(crate) fn settle(&mut self, depth: Option<usize>) -> Result<(), Error> {
        self.schedule.settle(Slot { node: &self.node, depth, run: &self.run }, &mut self.best)
    }

    /// Spends on the slot for `depth` its share of the time, which so many `slots` are to split.
    pub(crate) fn linger(&mut self, depth: Option<usize>, slots: usize) -> Result<(), Error> {
        if self.best.is_settled(depth) || self.run.is_over() {
            return Ok(());
        }
        let share = (slots > 1).then(|| self.run.share(slots));
        let run = share.as_ref().unwrap_or(&self.run);
        self.schedule.use_time(Slot { node: &self.node, depth, run }, &mut self.best)
    }

    /// The slot for `depth`, as an answer.
    pub(crate) fn verdict(&mut self, depth: Option<usize>) -> Result<Solution, Error> {
        // Even a search that was stopped at once owes a chain.
        if self.best.chain(depth).is_none() {
            self.guess(depth, Work::Quick, &self.run.side())?;
        }
        let (problem, settings) = (self.problem(), &self.problem().request.settings);
        let chain = self.best.chain(depth).cloned().ok_or(match settings.max_temporaries {
            Some(max_temporaries) => Error::NoChainFound { max_temporaries },
            None => Error::NoChainWithin { max_depth: depth.unwrap_or(usize::MAX) },
        })?;
        let exponents = settings.modulo.as_ref().and_then(|_| problem.exponents(&chain));
        let ends = exponents.clone().unwrap_or_else(|| self.targets.clone());
        let (ops, lower) = (problem.request.kind(), self.best.lower(depth));
        let mut solution = Solution::new(ends, ops, chain, problem.costs, lower, self.run.stop())?;
        if let Some((exponents, modulus)) = exponents.zip(settings.modulo.clone()) {
            solution = solution.with_exponents(self.targets.clone(), exponents, modulus)?;
        }
        if let Some(most) = settings.max_temporaries {
            solution = solution.with_max_temporaries(most)?;
        }
        Ok(solution.with_scope(self.node.scope()).with_stats(self.run.take_stats()))
    }
}
