//! A short chain for a target that is too wide to prove: the heuristic's, and then the narrow passes
//! of the exact search, which often save a step.

use minchain_core::{BigUint, Chain, Limits, Ops, Solution, Stop};
use minchain_heuristic::Effort;

use crate::{Engine, Error, Request};

/// Up to this many bits the narrow passes often reach a shortest chain, and get most of the effort.
const NEAR_BITS: u64 = 40;
/// Their effort there, and beyond. A unit is about a microsecond of one core.
const NEAR_EFFORT: u64 = 2_000_000;
const FAR_EFFORT: u64 = 200_000;

impl Request {
    /// The answer to a request for the length alone, where no proof is sought.
    pub(crate) fn find_short(&self, target: &BigUint, limits: &Limits) -> Result<Solution, Error> {
        let has_time = self.time_limit.is_some();
        if !self.has_narrow_passes(target) {
            let effort = if has_time { Effort::UntilTimeLimit } else { Effort::Standard };
            return self.short(target, effort, limits);
        }
        let first = self.short(target, Effort::Standard, limits)?;
        if first.is_optimal() {
            return Ok(first);
        }
        let (lower, mut best) = (first.lower_weight(), self.shortened(first.chain(), limits)?);
        let is_open = |best: &Chain| best.length() as u64 > lower && limits.check().is_ok();
        if has_time && is_open(&best) {
            let half =
                limits.time_left().filter(|_| target.bits() > NEAR_BITS).map(|left| left / 2);
            let share = half.into_iter().fold(limits.clone(), Limits::with_time_limit);
            best = self.graph.shorten(best, None, &share)?;
        }
        if has_time && is_open(&best) {
            let later = self.short(target, Effort::UntilTimeLimit, limits)?;
            best = std::cmp::min_by_key(best, later.chain().clone(), Chain::length);
        }
        let stop = limits.check().err().unwrap_or(Stop::Effort);
        let solution =
            Solution::new(vec![target.clone()], self.ops, best, first.costs(), lower, stop)?;
        Ok(solution.with_stats(first.stats().clone()))
    }

    /// Whether the narrow passes take `target`.
    pub(crate) fn has_narrow_passes(&self, target: &BigUint) -> bool {
        (self.engine, self.ops) == (Engine::Auto, Ops::Add) && target.bits() <= 64
    }

    /// `chain`, or a shorter one that a fixed effort of narrow passes finds.
    pub(crate) fn shortened(&self, chain: &Chain, limits: &Limits) -> Result<Chain, Error> {
        let effort = if chain.target().bits() <= NEAR_BITS { NEAR_EFFORT } else { FAR_EFFORT };
        Ok(self.graph.shorten(chain.clone(), Some(effort), limits)?)
    }
}
