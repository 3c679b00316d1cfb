//! One target. A request for the length alone has one engine; any other is a [`Contest`].

use std::slice;

use minchain_core::{BigUint, Limits, Ops, Solution};
use minchain_search::papers::BahigKotb;

use crate::contest::Contest;
use crate::rules::word;
use crate::{Engine, Error, Request, Task, sizes, star};

impl Request {
    /// The best chain for `target`, with a proved lower bound.
    ///
    /// Targets within the [default sizes](crate::sizes) are proved. When a limit stops the search,
    /// the solution holds the best chain so far.
    pub fn find(&self, target: impl Into<BigUint>, limits: &Limits) -> Result<Solution, Error> {
        let target = &target.into();
        let targets = slice::from_ref(target);
        self.admit(Task::Find, targets)?;
        if !self.is_plain() || matches!(self.engine, Engine::Search | Engine::Ilp) {
            return Contest::new(self, targets, limits).decide();
        }
        let found = self.find_shortest(target, &self.limits_for(targets, limits))?;
        if self.costs.is_some() { self.restated(&found, targets.to_vec()) } else { Ok(found) }
    }

    /// Whether [`Self::find`] searches for a proof, rather than stopping after a fixed effort.
    pub fn proves(&self, target: &BigUint) -> bool {
        let bits = self.least_exponent(target).bits();
        self.exact || bits <= self.proved_bits(self.max_depth.is_some())
    }

    /// Whether [`Self::find`] proves `target` in milliseconds, too quickly for threads to share it.
    /// Many such targets are best searched side by side.
    pub fn is_quick(&self, target: &BigUint) -> bool {
        const QUICK_BITS: u64 = 20;
        let is_default = (self.engine, self.ops, self.star) == (Engine::Auto, Ops::Add, false);
        is_default && self.is_plain() && target.bits() <= QUICK_BITS
    }

    /// Whether the request is for a shortest chain for the target itself, from scratch.
    fn is_plain(&self) -> bool {
        !self.is_weighted()
            && self.modulus.is_none()
            && self.max_temporaries.is_none()
            && self.start.is_none()
    }

    /// The widest target that is proved by default, with a depth limit or without.
    pub(crate) fn proved_bits(&self, limits_depth: bool) -> u64 {
        let is_weighted = limits_depth || self.has_unequal_costs();
        match (self.engine, self.ops) {
            (Engine::Heuristic | Engine::MAry | Engine::Factor | Engine::Search, _) => 0,
            _ if self.max_temporaries.is_some() => 0,
            (Engine::Auto, Ops::AddMul) => sizes::PROVED_ADD_MUL_BITS,
            (Engine::Auto, Ops::AddSub) if is_weighted => 0,
            (Engine::Auto, Ops::AddSub) => sizes::PROVED_ADD_SUB_BITS,
            (Engine::Auto, _) if self.star => sizes::PROVED_STAR_BITS,
            (Engine::Auto, _) if is_weighted => {
                sizes::weighted_bits(self.costs.unwrap_or_default(), limits_depth)
            }
            (Engine::Auto, _) => sizes::PROVED_BITS,
            _ => u64::MAX,
        }
    }

    fn find_shortest(&self, target: &BigUint, limits: &Limits) -> Result<Solution, Error> {
        Ok(match (self.engine, self.ops, self.proves(target)) {
            (Engine::Thurber, ..) => self.thurber().find(word(target)?, limits)?,
            (Engine::BahigKotb, ..) => {
                let search = BahigKotb::new(self.thurber());
                let search = self.alpha.into_iter().fold(search, BahigKotb::with_alpha);
                search.find(word(target)?, limits)?
            }
            (Engine::Gsamc, ..) => self.gsamc().find(word(target)?, limits)?,
            (Engine::MAry, ..) => minchain_amc::m_ary(target)?,
            (Engine::Factor, ..) => minchain_amc::factor(target)?,
            (_, Ops::AddMul, true) => self.add_mul().find(word(target)?, limits)?,
            (_, Ops::AddMul, false) => self.add_mul().quick(target, limits)?,
            (.., true) if self.star => {
                let known = star::window_chain(target)?.chain().clone();
                self.all.find(word(target)?, Some(known), limits)?
            }
            (.., false) if self.star => star::window_chain(target)?,
            (.., true) => self.shortest(target, limits)?,
            (.., false) => self.find_short(target, limits)?,
        })
    }

    /// `found`, whose weights are the request's, as the answer for `targets` at the request's costs.
    pub(crate) fn restated(
        &self,
        found: &Solution,
        targets: Vec<BigUint>,
    ) -> Result<Solution, Error> {
        let (chain, costs) = (found.chain().clone(), self.costs.unwrap_or_default());
        let solution =
            Solution::new(targets, self.ops, chain, costs, found.lower_weight(), found.stop())?;
        Ok(solution.with_stats(found.stats().clone()))
    }
}
