//! One target: the choice of engine, and the order in which engines help each other.

use std::slice;

use minchain_core::{BigUint, Chain, Limits, Ops, Solution};
use minchain_heuristic::{Effort, Options};
use minchain_search::papers::BahigKotb;

use crate::rules::word;
use crate::{Engine, Error, Request, Task, sizes, star};

impl Request {
    /// The best chain for `target`, with a proved lower bound.
    ///
    /// Targets within the [default sizes](crate::sizes) are proved. When a limit stops the search,
    /// the solution holds the best chain so far.
    pub fn find(&self, target: impl Into<BigUint>, limits: &Limits) -> Result<Solution, Error> {
        let target = &target.into();
        self.admit(Task::Find, slice::from_ref(target))?;
        let limits = &self.limits_for(&[target], limits);
        Ok(match self.engine {
            Engine::Auto => self.find_by_size(target, limits)?,
            Engine::Graph => self.shortest(target, limits)?,
            Engine::Thurber => self.thurber().find(word(target)?, limits)?,
            Engine::BahigKotb => {
                let search = BahigKotb::new(self.thurber());
                self.alpha
                    .into_iter()
                    .fold(search, BahigKotb::with_alpha)
                    .find(word(target)?, limits)?
            }
            Engine::Heuristic => self.heuristic(target, self.full_effort(), limits)?,
            Engine::Gsamc => self.gsamc().find(word(target)?, limits)?,
            Engine::MAry => minchain_amc::m_ary(target)?,
            Engine::Factor => minchain_amc::factor(target)?,
            Engine::Search | Engine::Ilp => self.through(slice::from_ref(target), limits)?,
        })
    }

    /// Whether [`Self::find`] searches for a proof, rather than stopping after a fixed effort.
    pub fn proves(&self, target: &BigUint) -> bool {
        let default_bits = match (self.engine, self.ops) {
            (Engine::Heuristic | Engine::MAry | Engine::Factor | Engine::Search, _) => 0,
            (Engine::Auto, Ops::AddMul) => sizes::PROVED_ADD_MUL_BITS,
            (Engine::Auto, Ops::AddSub) if self.is_weighted() => 0,
            (Engine::Auto, Ops::AddSub) => sizes::PROVED_ADD_SUB_BITS,
            (Engine::Auto, _) if self.star => sizes::PROVED_STAR_BITS,
            (Engine::Auto, _) if self.is_weighted() => sizes::PROVED_WEIGHTED_BITS,
            (Engine::Auto, _) => sizes::PROVED_BITS,
            _ => u64::MAX,
        };
        self.exact || target.bits() <= default_bits
    }

    fn find_by_size(&self, target: &BigUint, limits: &Limits) -> Result<Solution, Error> {
        Ok(match (self.ops, self.proves(target)) {
            (Ops::AddMul, true) => self.add_mul().find(word(target)?, limits)?,
            (Ops::AddMul, false) => self.add_mul().quick(target, limits)?,
            (_, true) if self.star => {
                let known = star::window_chain(target)?.chain().clone();
                self.all.find(word(target)?, Some(known), limits)?
            }
            (_, false) if self.star => star::window_chain(target)?,
            _ if self.is_weighted() => self.cheapest(target, limits)?,
            (_, true) => self.priced(self.shortest(target, limits)?)?,
            (_, false) => self.heuristic(target, self.full_effort(), limits)?,
        })
    }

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
        effort: Effort,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        Ok(minchain_heuristic::search(target, &self.heuristic_options(effort), limits)?)
    }

    pub(crate) fn heuristic_options(&self, effort: Effort) -> Options {
        Options::default()
            .with_ops(self.ops)
            .with_costs(self.costs.unwrap_or_default())
            .with_max_depth(self.max_depth)
            .with_seed(self.seed.unwrap_or(0))
            .with_effort(effort)
    }

    pub(crate) fn full_effort(&self) -> Effort {
        if self.time_limit.is_some() { Effort::UntilTimeLimit } else { Effort::Standard }
    }
}
