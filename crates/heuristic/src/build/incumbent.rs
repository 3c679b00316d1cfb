//! The best chain so far. The binary method's stands in until a plan beats it.

use minchain_core::{BigUint, Chain, ChainError, Limits, Progress};

use super::circuit::{Circuit, Wire};
use super::plan::Plan;
use crate::Options;

pub(crate) struct Incumbent<'a> {
    target: &'a BigUint,
    options: &'a Options,
    limits: &'a Limits,
    chain: Option<Chain>,
    weight: u64,
    /// The least weight that a plan has promised. Its chain may have weighed less.
    promised: u64,
    /// The plan of `chain`, until it is taken.
    champion: Option<Plan>,
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(target: &'a BigUint, options: &'a Options, limits: &'a Limits) -> Self {
        // The binary method meets every depth, with one temporary for a power and one for the sum.
        let needed = target.count_ones().min(2) - u64::from(target.bits() == 1);
        let weight = match options.max_temporaries {
            Some(most) if (most as u64) < needed => u64::MAX,
            _ => {
                (target.bits() - 1) * options.costs.square_weight()
                    + (target.count_ones() - 1) * options.costs.mul_weight()
            }
        };
        Self { target, options, limits, chain: None, weight, promised: weight, champion: None }
    }

    pub(crate) fn weight(&self) -> u64 {
        self.weight
    }

    /// Builds `plan` if its `promised` weight is the least so far. Returns `false` if it then
    /// breaks a limit.
    pub(crate) fn offer(&mut self, promised: u64, plan: &Plan) -> Result<bool, ChainError> {
        if promised < self.promised {
            if !self.build(plan)? {
                return Ok(false);
            }
            self.promised = promised;
        }
        Ok(true)
    }

    /// Builds `plan`, and keeps what is better. Returns whether its chain meets the limits.
    pub(crate) fn build(&mut self, plan: &Plan) -> Result<bool, ChainError> {
        let (costs, circuit) = (self.options.costs, plan.circuit(self.options.max_depth));
        let before = self.weight;
        if costs.square_weight() > 2 * costs.mul_weight() {
            self.consider(circuit.without_squarings().chain()?);
        }
        let fits = self.consider(circuit.chain()?);
        if self.weight < before {
            self.champion = Some(plan.clone());
        }
        Ok(fits)
    }

    /// The plan of the best chain, if it has changed since the last call.
    pub(crate) fn take_champion(&mut self) -> Option<Plan> {
        self.champion.take()
    }

    /// Keeps `chain` if it is lighter and meets the limits; returns whether it meets them.
    ///
    /// A chain can be deeper than its circuit, since a value made twice keeps its first step. It
    /// can need more temporaries too, since its steps are sorted by value.
    pub(crate) fn consider(&mut self, chain: Chain) -> bool {
        let fits = self.options.max_depth.is_none_or(|depth| chain.depth() <= depth)
            && self.options.max_temporaries.is_none_or(|most| chain.temporaries() <= most);
        let weight = self.options.costs.weight(&chain);
        if fits && weight < self.weight {
            self.limits.report(Progress::Best(chain.length()));
            (self.chain, self.weight) = (Some(chain), weight);
        }
        fits
    }

    /// The best chain, if any meets the limits.
    pub(crate) fn finish(self) -> Result<Option<Chain>, ChainError> {
        match self.chain {
            None if self.weight < u64::MAX => binary(self.target).chain().map(Some),
            chain => Ok(chain),
        }
    }
}

/// The binary method from the low end, which has the least depth.
fn binary(target: &BigUint) -> Circuit {
    let mut circuit = Circuit::new();
    let (mut power, mut powers) = (Wire::ONE, Vec::new());
    for bit in 0..target.bits() {
        power = circuit.shift(power, usize::from(bit > 0));
        powers.extend(target.bit(bit).then_some(power));
    }
    circuit.output = circuit.sum(powers).unwrap_or(Wire::ONE);
    circuit
}
