//! What every solver returns.

use std::collections::{HashMap, HashSet};

use num_bigint::BigUint;
use num_traits::Zero;

use crate::program::Program;
use crate::{Chain, ChainError, Cost, Costs, Ops, Scope, Stats, Stop};

/// Why a chain and a bound do not make a [`Solution`]. From a solver, it is a fault in that solver.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum SolutionError {
    #[error(transparent)]
    Chain(#[from] ChainError),
    #[error("the chain does not contain the target {0}")]
    MissingTarget(BigUint),
    #[error("the lower bound {bound} is above the chain's cost {cost}")]
    BoundAboveCost { bound: Cost, cost: Cost },
    #[error("a modulus must be at least 1")]
    ZeroModulus,
    #[error("the chain ends at {exponent}, which is not {target} modulo {modulus}")]
    NotCongruent { exponent: BigUint, target: BigUint, modulus: BigUint },
    #[error("the chain has depth {depth}, which is over the limit of {limit}")]
    TooDeep { depth: usize, limit: usize },
    #[error("the chain needs {temporaries} temporaries, which is over the limit of {limit}")]
    TooManyTemporaries { temporaries: usize, limit: usize },
    #[error("{targets} targets cannot have {exponents} exponents")]
    ExponentCount { targets: usize, exponents: usize },
}

/// The best chain found, a proved lower bound on the cost, and why the search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    targets: Vec<BigUint>,
    ops: Ops,
    chain: Chain,
    costs: Costs,
    lower_weight: u64,
    stop: Stop,
    stats: Stats,
    scope: Scope,
    modulus: Option<BigUint>,
    /// What the chain reaches for each target, under a modulus.
    exponents: Option<Vec<BigUint>>,
    max_depth: Option<usize>,
    max_temporaries: Option<usize>,
}

impl Solution {
    /// A solution for `targets`, which `chain` must all contain.
    ///
    /// `lower_weight` is a proved bound, in the weights of `costs`; at the default costs it bounds
    /// the length. It alone decides whether the solution counts as proved: `stop` says only why a
    /// gap remains, if one does.
    pub fn new(
        targets: Vec<BigUint>,
        ops: Ops,
        chain: Chain,
        costs: Costs,
        lower_weight: u64,
        stop: Stop,
    ) -> Result<Self, SolutionError> {
        chain.check_ops(ops)?;
        let chain = reaching(chain, &targets)?;
        let weight = costs.weight(&chain);
        if lower_weight > weight {
            let (bound, cost) = (costs.of_weight(lower_weight), costs.of_weight(weight));
            return Err(SolutionError::BoundAboveCost { bound, cost });
        }
        let stop = match stop {
            _ if lower_weight == weight => Stop::Proved,
            Stop::Proved => Stop::Effort,
            other => other,
        };
        Ok(Self {
            targets,
            ops,
            chain,
            costs,
            lower_weight,
            stop,
            stats: Stats::default(),
            scope: Scope::All,
            modulus: None,
            exponents: None,
            max_depth: None,
            max_temporaries: None,
        })
    }

    /// Attaches the engine's counters.
    #[must_use]
    pub fn with_stats(self, stats: Stats) -> Self {
        Self { stats, ..self }
    }

    /// Says that the bound holds only within `scope`.
    #[must_use]
    pub fn with_scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// Makes this the answer for `target` where x^`modulus` = 1. The chain must end at an exponent
    /// that is congruent to `target`, and the lower bound must hold for all such exponents.
    ///
    /// ```
    /// use minchain_core::{BigUint, Chain, Costs, Ops, Solution, Stop};
    ///
    /// let chain = Chain::from_values((0..8).map(|k| 1u32 << k), Ops::Add)?;
    /// let solution = Solution::new(vec![128u32.into()], Ops::Add, chain, Costs::default(), 7, Stop::Proved)?
    ///     .with_modulus(62u32.into(), 66u32.into())?;
    /// assert_eq!(solution.targets(), [BigUint::from(62u32)]);
    /// assert_eq!(solution.exponents(), [BigUint::from(128u32)]);
    /// # Ok::<(), minchain_core::SolutionError>(())
    /// ```
    pub fn with_modulus(self, target: BigUint, modulus: BigUint) -> Result<Self, SolutionError> {
        let exponent = self.chain.target().clone();
        self.with_exponents(vec![target], vec![exponent], modulus)
    }

    /// Makes this the answer for `targets` where x^`modulus` = 1. The chain must contain
    /// `exponents`, each congruent to its target, and the lower bound must hold for all such.
    pub fn with_exponents(
        self,
        targets: Vec<BigUint>,
        exponents: Vec<BigUint>,
        modulus: BigUint,
    ) -> Result<Self, SolutionError> {
        if modulus.is_zero() {
            return Err(SolutionError::ZeroModulus);
        }
        if targets.len() != exponents.len() {
            let (targets, exponents) = (targets.len(), exponents.len());
            return Err(SolutionError::ExponentCount { targets, exponents });
        }
        let differ =
            |(target, exponent): &(&BigUint, &BigUint)| *target % &modulus != *exponent % &modulus;
        if let Some((target, exponent)) = targets.iter().zip(&exponents).find(differ) {
            let (target, exponent) = (target.clone(), exponent.clone());
            return Err(SolutionError::NotCongruent { exponent, target, modulus });
        }
        let chain = reaching(self.chain, &exponents)?;
        // The program now leads to these exponents, which need not have been the old targets.
        Self { targets, chain, exponents: Some(exponents), modulus: Some(modulus), ..self }
            .within_limits()
    }

    /// The same solution, with its targets in the order of `targets`, which may repeat some. It may
    /// leave none out, since the bound holds only for all of them together.
    pub fn with_target_order(self, targets: &[BigUint]) -> Result<Self, SolutionError> {
        let exponent_of: HashMap<_, _> = self.targets.iter().zip(self.exponents()).collect();
        let listed: HashSet<_> = targets.iter().collect();
        let unknown = targets.iter().find(|target| !exponent_of.contains_key(target));
        if let Some(target) = unknown.or(self.targets.iter().find(|it| !listed.contains(it))) {
            return Err(SolutionError::MissingTarget(target.clone()));
        }
        let reordered = || targets.iter().map(|target| exponent_of[target].clone()).collect();
        let exponents = self.modulus.is_some().then(reordered);
        Self { targets: targets.to_vec(), exponents, ..self }.within_temporaries()
    }

    /// Makes this the row of a frontier that answers the depth limit `limit`, as
    /// [`Costs::depth`] counts it.
    pub fn with_max_depth(self, limit: usize) -> Result<Self, SolutionError> {
        Self { max_depth: Some(limit), ..self }.within_depth()
    }

    /// Makes this the answer to a request whose generated code may have `limit` temporaries.
    pub fn with_max_temporaries(self, limit: usize) -> Result<Self, SolutionError> {
        Self { max_temporaries: Some(limit), ..self }.within_temporaries()
    }

    fn within_limits(self) -> Result<Self, SolutionError> {
        self.within_depth()?.within_temporaries()
    }

    fn within_depth(self) -> Result<Self, SolutionError> {
        match self.max_depth.map(|limit| (self.costs.depth(&self.chain), limit)) {
            Some((depth, limit)) if depth > limit => Err(SolutionError::TooDeep { depth, limit }),
            _ => Ok(self),
        }
    }

    fn within_temporaries(self) -> Result<Self, SolutionError> {
        match self.max_temporaries.map(|limit| (self.temporaries(), limit)) {
            Some((temporaries, limit)) if temporaries > limit => {
                Err(SolutionError::TooManyTemporaries { temporaries, limit })
            }
            _ => Ok(self),
        }
    }

    /// The numbers that were asked for. The chain contains them, unless there is a modulus.
    pub fn targets(&self) -> &[BigUint] {
        &self.targets
    }

    /// The exponents that the chain computes for the targets: the targets themselves, or under a
    /// modulus one that is congruent to each.
    pub fn exponents(&self) -> &[BigUint] {
        self.exponents.as_ref().unwrap_or(&self.targets)
    }

    /// What the lower bound speaks of.
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// M, if x^M = 1 was assumed.
    pub fn modulus(&self) -> Option<&BigUint> {
        self.modulus.as_ref()
    }

    /// For a row of a frontier, the depth limit that it answers.
    pub fn max_depth(&self) -> Option<usize> {
        self.max_depth
    }

    /// The limit on temporaries, if the request had one.
    pub fn max_temporaries(&self) -> Option<usize> {
        self.max_temporaries
    }

    /// The straight-line code for [`Self::exponents`].
    pub fn program(&self) -> Program {
        Program::new(&self.chain, self.exponents()).expect("construction checks the exponents")
    }

    /// The number of temporaries in the generated code.
    pub fn temporaries(&self) -> usize {
        self.program().temporaries()
    }

    /// The operations that were allowed.
    pub fn ops(&self) -> Ops {
        self.ops
    }

    /// The best chain found.
    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    /// What each kind of step costs.
    pub fn costs(&self) -> Costs {
        self.costs
    }

    /// The chain's cost.
    pub fn cost(&self) -> Cost {
        self.costs.of(&self.chain)
    }

    /// No chain that meets the request costs less than this.
    pub fn lower_bound(&self) -> Cost {
        self.costs.of_weight(self.lower_weight)
    }

    /// The lower bound, in the weights of [`Self::costs`].
    pub fn lower_weight(&self) -> u64 {
        self.lower_weight
    }

    /// Whether the lower bound meets the cost.
    pub fn is_optimal(&self) -> bool {
        self.stop == Stop::Proved
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The engine's counters.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// `chain` with `targets` as its results, unless it lacks one.
fn reaching(chain: Chain, targets: &[BigUint]) -> Result<Chain, SolutionError> {
    if !matches!(targets, [only] if only == chain.target())
        && let Some(missing) = chain.positions(targets).iter().position(Option::is_none)
    {
        return Err(SolutionError::MissingTarget(targets[missing].clone()));
    }
    Ok(chain.with_outputs(targets))
}
