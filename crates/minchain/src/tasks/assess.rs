//! What can be said of a chain from elsewhere, with little or no search.

use std::slice;

use minchain_bounds::Floor;
use minchain_core::{BigUint, Chain, Limits, Ops, Solution, Stop};

use crate::engines::congruent::bound_by_theorems;
use crate::request::word;
use crate::search::best_known::{BestKnown, Ties};
use crate::search::budget::Run;
use crate::search::problem::Problem;
use crate::{Error, Request, Task};

/// Up to this many bits, a proof of the length is cheap enough to serve as a mere bound.
const CHEAP_PROOF_BITS: u64 = 22;

impl Request {
    /// Prices a chain from elsewhere, and bounds the cost of any other chain through `targets`.
    ///
    /// The bound is the theorems', or the shortest length where that is quickly proved. Under a
    /// [modulus](Self::modulo), the chain must end at an exponent that is congruent to the one target,
    /// and the bound is the theorems' for all such exponents.
    pub fn assess(
        &self,
        chain: Chain,
        targets: Vec<BigUint>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let largest = targets.iter().max().ok_or(minchain_sequence::SequenceError::NoTargets)?;
        let (ops, costs) = (self.kind(), self.prices()?);
        if let Some(modulus) = &self.settings.modulo {
            let request = Self::new().modulo(modulus.clone());
            request.check_target(Task::Find, largest)?;
            let problem = Problem::new(&request.ops(ops).costs(costs), slice::from_ref(largest))?;
            let mut best = BestKnown::new(&problem, Ties::default());
            best.offer(chain.clone());
            bound_by_theorems(&mut best, &Run::new(Limits::default()))?;
            // A chain for another residue may be below the bound. The last line refuses it.
            let (end, lower) = (chain.target().clone(), best.lower(None).min(costs.weight(&chain)));
            let solution = Solution::new(vec![end], ops, chain, costs, lower, Stop::Effort)?;
            return Ok(solution.with_modulus(largest.clone(), modulus.clone())?);
        }
        let floor = Floor::new(largest, ops, costs);
        let with_products = (!ops.acts_on_powers()).then(|| minchain_amc::lower_bound(largest));
        let mut length = with_products.map_or(floor.length(), |length| length as u64);
        if ops == Ops::Add && largest.bits() <= CHEAP_PROOF_BITS && length < chain.length() as u64 {
            let known = (chain.target() == largest).then(|| chain.clone());
            length = self.solvers.graph.solve(word(largest)?, known, limits)?.lower_weight();
        }
        Ok(Solution::new(targets, ops, chain, costs, floor.weight(length), Stop::Effort)?)
    }
}
