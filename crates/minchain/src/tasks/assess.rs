//! What can be said of a chain from elsewhere, with little or no search.

use std::collections::{HashMap, HashSet};
use std::slice;

use minchain_bounds::{Floor, nonzero_digits};
use minchain_core::{BigUint, Chain, Costs, Limits, Op, Ops, Solution, SolutionError, Stop};

use crate::engines::congruent::bound_by_theorems;
use crate::request::sizes::MOST_BITS;
use crate::request::word;
use crate::search::best_known::{BestKnown, Ties};
use crate::search::budget::Run;
use crate::search::problem::Problem;
use crate::{Error, Request, Task};

/// Up to this many bits, a proof of the length is cheap enough to serve as a mere bound.
pub(super) const CHEAP_PROOF_BITS: u64 = 22;
/// Under a modulus, so many of a sequence's targets get a bound of their own.
const MOST_BOUNDED: usize = 16;

impl Request {
    /// Prices a chain from elsewhere, and bounds the cost of any other chain through `targets`.
    ///
    /// The bound is the theorems', or the shortest length where that is quickly proved. It holds for
    /// chains from the same given powers, which are the chain's own or else the request's.
    ///
    /// Under a [modulus](Self::modulo), the chain must end at an exponent that is congruent to the one
    /// target, or hold one for each of several. The bound then holds for all such exponents.
    pub fn assess(
        &self,
        mut chain: Chain,
        targets: Vec<BigUint>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let mut distinct = targets.clone();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.is_empty() {
            return Err(minchain_sequence::SequenceError::NoTargets.into());
        }
        if chain.given().is_empty() && !self.settings.given.is_empty() {
            chain = chain.with_given(&self.settings.given).map_err(SolutionError::from)?;
        }
        let (ops, costs) = (self.kind(), self.prices()?);
        let Some(modulus) = &self.settings.modulo else {
            let lower = match chain.given() {
                [] => self.direct_bound(&chain, &distinct, limits)?,
                _ => self.counting_bound(&chain, &distinct, costs),
            };
            return Ok(Solution::new(targets, ops, chain, costs, lower, Stop::Effort)?);
        };
        Self::new().modulo(modulus.clone()).check_target(Task::Find, &1u8.into())?;
        // A chain for another residue may be below the bound. The last line refuses it.
        let lower = self.congruent_bound(&chain, &distinct, modulus)?.min(costs.weight(&chain));
        let exponents = self.exponents_in(&chain, &targets);
        let solution = Solution::new(exponents.clone(), ops, chain, costs, lower, Stop::Effort)?;
        Ok(solution.with_exponents(targets, exponents, modulus.clone())?)
    }

    /// For each target, a congruent element if there is one: the last for a lone target, or else the
    /// first.
    fn exponents_in(&self, chain: &Chain, targets: &[BigUint]) -> Vec<BigUint> {
        let (end, residue) = (chain.target(), |value| self.least_exponent(value));
        if matches!(targets, [only] if residue(only) == residue(end)) {
            return vec![end.clone()];
        }
        let values = chain.values().iter().rev();
        let first: HashMap<_, _> = values.map(|it| (residue(it), it)).collect();
        targets.iter().map(|it| first.get(&residue(it)).map_or(end, |it| it).clone()).collect()
    }

    /// The bound for chains from 1 alone through `targets`, which ascend.
    fn direct_bound(
        &self,
        chain: &Chain,
        targets: &[BigUint],
        limits: &Limits,
    ) -> Result<u64, Error> {
        let (ops, costs, largest) = (self.kind(), self.prices()?, &targets[targets.len() - 1]);
        let floor = Floor::for_all(targets, ops, costs);
        let with_products = (!ops.acts_on_powers()).then(|| minchain_amc::lower_bound(largest));
        let mut length = floor.length().max(with_products.unwrap_or(0) as u64);
        // A Lucas chain is an addition chain too.
        if ops.only_adds() && largest.bits() <= CHEAP_PROOF_BITS && length < chain.length() as u64 {
            let known = (ops == Ops::Add && chain.target() == largest).then(|| chain.clone());
            let shortest = self.solvers.graph.solve(word(largest)?, known, limits)?;
            length = length.max(shortest.lower_weight());
        }
        Ok(floor.weight(length))
    }

    /// The bound for all exponents that are congruent to `targets`.
    fn congruent_bound(
        &self,
        chain: &Chain,
        targets: &[BigUint],
        modulus: &BigUint,
    ) -> Result<u64, Error> {
        let (ops, costs) = (self.kind(), self.prices()?);
        let mut lower = self.counting_bound(chain, targets, costs);
        // The scan of the exponents ends because the larger ones cost more to reach from 1.
        let can_scan =
            chain.given().is_empty() && ops.acts_on_powers() && !costs.has_free_squarings();
        let ops = if ops.only_adds() { Ops::Add } else { ops };
        let request = Self::new().ops(ops).costs(costs).modulo(modulus.clone());
        let scanned = targets.iter().rev().take(if can_scan { MOST_BOUNDED } else { 0 });
        for target in scanned.filter(|target| self.least_exponent(target).bits() <= MOST_BITS) {
            // A chain through all the targets holds a chain for each.
            let problem = Problem::new(&request, slice::from_ref(target))?;
            let mut best = BestKnown::new(&problem, Ties::default());
            if targets.len() == 1 {
                best.offer(chain.clone());
            }
            bound_by_theorems(&mut best, &Run::new(Limits::default()))?;
            lower = lower.max(best.lower(None));
        }
        Ok(lower)
    }

    /// A bound that holds from any inputs, at any costs and under any modulus. It counts what the
    /// inputs of `chain` lack, and how much of that one step can make up.
    fn counting_bound(&self, chain: &Chain, targets: &[BigUint], costs: Costs) -> u64 {
        let (ops, modulus) = (self.kind(), self.settings.modulo.as_ref());
        let inputs = &chain.values()[..chain.inputs()];
        let at_hand: HashSet<BigUint> = inputs.iter().map(|it| self.least_exponent(it)).collect();
        let wanted = targets.iter().map(|target| self.least_exponent(target));
        let lacking: HashSet<BigUint> = wanted.filter(|it| !at_hand.contains(it)).collect();
        // A step makes one value.
        let (mut length, mut multiplications) = (lacking.len() as u64, 0);
        if modulus.is_none() {
            // A squaring makes no new odd part.
            let odd_part = |value: &BigUint| value >> value.trailing_zeros().unwrap_or(0);
            let [had, needed] =
                [&at_hand, &lacking].map(|it| it.iter().map(odd_part).collect::<HashSet<_>>());
            multiplications = needed.difference(&had).count() as u64;
        }
        if ops.acts_on_powers() {
            // A step at most doubles the largest value. No exponent is below its least residue.
            length =
                length.max(doublings(inputs.iter().max().cloned(), lacking.iter().max().cloned()));
            // A multiplication at most doubles the most nonzero digits, and a squaring keeps them.
            // Reduction modulo 2^k - 1 adds no one bit, so there the same holds for residues.
            let keeps_ones =
                |modulus: &BigUint| modulus.count_ones() == modulus.bits() && !ops.allows(Op::Sub);
            if modulus.is_none_or(keeps_ones) {
                let [had, needed] = [&at_hand, &lacking]
                    .map(|it| it.iter().map(|value| nonzero_digits(value, ops).into()).max());
                multiplications = multiplications.max(doublings(had, needed));
            }
        }
        let (mul, square) = (costs.mul_weight(), costs.square_weight());
        multiplications * mul + length.saturating_sub(multiplications) * mul.min(square)
    }
}

/// How often `from` must double to reach `to`.
fn doublings(from: Option<BigUint>, to: Option<BigUint>) -> u64 {
    let (Some(from), Some(to)) = (from, to) else { return 0 };
    let shift = to.bits().saturating_sub(from.bits());
    shift + u64::from(from << shift < to)
}
