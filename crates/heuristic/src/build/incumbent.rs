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
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(target: &'a BigUint, options: &'a Options, limits: &'a Limits) -> Self {
        let weight = (target.bits() - 1) * options.costs.square_weight()
            + (target.count_ones() - 1) * options.costs.mul_weight();
        Self { target, options, limits, chain: None, weight, promised: weight }
    }

    pub(crate) fn weight(&self) -> u64 {
        self.weight
    }

    /// Builds `plan` if its `promised` weight is the least so far, and keeps what is better.
    pub(crate) fn offer(&mut self, promised: u64, plan: &Plan) -> Result<(), ChainError> {
        if promised >= self.promised {
            return Ok(());
        }
        let (costs, circuit) = (self.options.costs, plan.circuit(self.options.max_depth));
        if costs.square_weight() > 2 * costs.mul_weight() {
            self.consider(circuit.without_squarings().chain()?);
        }
        if self.consider(circuit.chain()?) {
            self.promised = promised;
        }
        Ok(())
    }

    /// Keeps `chain` if it is lighter and meets the depth limit; returns whether it meets that.
    ///
    /// A chain can be deeper than its circuit, since a value made twice keeps its first step.
    fn consider(&mut self, chain: Chain) -> bool {
        let fits = self.options.max_depth.is_none_or(|depth| chain.depth() <= depth);
        let weight = self.options.costs.weight(&chain);
        if fits && weight < self.weight {
            self.limits.report(Progress::Best(chain.length()));
            (self.chain, self.weight) = (Some(chain), weight);
        }
        fits
    }

    pub(crate) fn finish(self) -> Result<Chain, ChainError> {
        self.chain.map_or_else(|| binary(self.target).chain(), Ok)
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
