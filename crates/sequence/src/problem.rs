//! A checked request, and the lower bound that needs no search.

use minchain_bounds::Floor;
use minchain_core::{BigUint, Chain, Costs, Ops, Solution, Stop};

use crate::error::MAX_BITS;
use crate::value::Value;
use crate::{Effort, Options, SequenceError};

/// The depth limit of a problem that has none. No chain is this deep.
pub(crate) const ANY_DEPTH: usize = 1 << 30;

/// The least depth of a chain through `targets`: ⌈log2⌉ of the largest.
pub fn least_depth(targets: &[BigUint]) -> usize {
    targets.iter().max().map_or(0, Value::least_depth)
}

/// Targets that ascend without repeats, and a depth limit that they can meet.
#[derive(Clone, Debug)]
pub(crate) struct Problem<V> {
    pub(crate) targets: Vec<V>,
    pub(crate) costs: Costs,
    pub(crate) max_depth: usize,
}

impl<V: Value> Problem<V> {
    pub(crate) fn largest(&self) -> &V {
        &self.targets[self.targets.len() - 1]
    }

    /// The same problem under another depth limit, which the targets can meet.
    pub(crate) fn within(&self, max_depth: usize) -> Self {
        Self { max_depth, ..self.clone() }
    }

    /// The weight of a squaring, or else of any other step.
    pub(crate) fn step_weight(&self, squaring: bool) -> u64 {
        if squaring { self.costs.square_weight() } else { self.costs.mul_weight() }
    }
}

impl Problem<BigUint> {
    pub(crate) fn new(targets: &[BigUint], options: &Options) -> Result<Self, SequenceError> {
        let mut targets = targets.to_vec();
        targets.sort_unstable();
        targets.dedup();
        let bits = targets.last().ok_or(SequenceError::NoTargets)?.bits();
        if targets[0] == BigUint::ZERO {
            return Err(SequenceError::ZeroTarget);
        }
        if bits > MAX_BITS {
            return Err(SequenceError::TargetTooLarge { bits });
        }
        if options.costs.has_free_squarings() {
            return Err(SequenceError::FreeSquarings);
        }
        if bits > 64 && options.effort == Effort::Exact {
            return Err(SequenceError::TooLargeForExact { bits });
        }
        let max_depth = options.max_depth.unwrap_or(ANY_DEPTH).min(ANY_DEPTH);
        let least = least_depth(&targets);
        if max_depth < least {
            return Err(SequenceError::DepthTooSmall { max_depth, least });
        }
        Ok(Self { targets, costs: options.costs, max_depth })
    }

    /// Checks that a caller's `chain` is an addition chain through the targets.
    pub(crate) fn admit(&self, chain: &Chain) -> Result<(), SequenceError> {
        if chain.inputs() > 1 {
            return Err(SequenceError::GivenPowers);
        }
        Solution::new(self.targets.clone(), Ops::Add, chain.clone(), self.costs, 0, Stop::Effort)
            .map_err(SequenceError::BadKnownChain)?;
        Ok(())
    }

    /// The same problem in machine words, if its targets fit.
    pub(crate) fn in_words(&self) -> Option<Problem<u64>> {
        let targets = self.targets.iter().map(|target| target.try_into().ok());
        let targets = targets.collect::<Option<_>>()?;
        Some(Problem { targets, costs: self.costs, max_depth: self.max_depth })
    }

    /// A lower bound on the weight, given that every chain has at least `min_length` steps.
    pub(crate) fn lower_weight(&self, min_length: u64) -> u64 {
        Floor::for_all(&self.targets, Ops::Add, self.costs).weight(min_length)
    }

    /// The bound from which a proof's budgets rise. A checkpoint knows a round by its budget, so this
    /// must stay what it is. Of dear squarings, it charges only the first step as one.
    pub(crate) fn first_budget(&self, min_length: u64) -> u64 {
        let (mul, square) = (self.costs.mul_weight(), self.costs.square_weight());
        if square <= mul {
            return self.lower_weight(min_length);
        }
        let steps = Floor::for_all(&self.targets, Ops::Add, self.costs).length().max(min_length);
        steps.saturating_mul(mul).saturating_add(steps.min(1) * (square - mul))
    }
}
