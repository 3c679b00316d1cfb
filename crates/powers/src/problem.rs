//! What a caller asks for.

use minchain_core::{
    BigUint, Chain, Costs, Given, MAX_GIVEN, MAX_TARGET_BITS, Op, Ops, Step, Stop,
};
use rustc_hash::FxHashMap;

use crate::parts::draft::{Draft, Tally};
use crate::{Answer, PowersError};

/// Where squarings have a price, the searches hold several chains with their values at once.
const MOST_PRICED_BITS: u64 = 16_384;

/// How much an exact search may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// None: the bound is that of the theorems.
    None,
    /// A counted amount, at a level from 1 to 9. Each is three times the one below, and 5 takes a
    /// few seconds at most.
    Level(u8),
    /// All that a proof takes, where the numbers are small enough for one.
    Proof,
}

impl Work {
    /// The budget, given that of level 5.
    pub(crate) fn budget(self, standard: u64) -> u64 {
        match self {
            Self::None => 0,
            Self::Level(level) => standard * 3u64.pow(level.clamp(1, 9).into()) / 3u64.pow(5),
            Self::Proof => u64::MAX,
        }
    }
}

/// Targets, and the rules for a chain through them.
///
/// By default nothing is given, every step costs 1 and adds, and the work is of level 5.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(crate) targets: Vec<BigUint>,
    /// 1 at depth 0, and then the given powers.
    roots: Vec<Given>,
    pub(crate) modulus: Option<BigUint>,
    pub(crate) ops: Ops,
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
    pub(crate) work: Work,
}

impl Problem {
    /// The targets may repeat, and come in any order.
    pub fn new(targets: impl IntoIterator<Item = impl Into<BigUint>>) -> Self {
        Self {
            targets: targets.into_iter().map(Into::into).collect(),
            roots: vec![Given::new(1u8, 0)],
            modulus: None,
            ops: Ops::Add,
            costs: Costs::default(),
            max_depth: None,
            work: Work::Level(5),
        }
    }

    /// Sets the powers that are at hand for nothing. Chains list them in this order.
    pub fn with_given(self, given: &[Given]) -> Self {
        Self { roots: [&self.roots[..1], given].concat(), ..self }
    }

    /// Lets any positive exponent serve that is congruent to a target.
    pub fn with_modulus(self, modulus: impl Into<Option<BigUint>>) -> Self {
        Self { modulus: modulus.into(), ..self }
    }

    /// Sets the steps that are allowed: [`Ops::Add`] or [`Ops::AddSub`].
    pub fn with_ops(self, ops: Ops) -> Self {
        Self { ops, ..self }
    }

    /// Sets the costs whose total is minimized.
    pub fn with_costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// Limits the depth, as [`Costs::depth`] counts it.
    pub fn with_max_depth(self, max_depth: impl Into<Option<usize>>) -> Self {
        Self { max_depth: max_depth.into(), ..self }
    }

    /// Sets how much an exact search may do.
    pub fn with_work(self, work: Work) -> Self {
        Self { work, ..self }
    }

    pub(crate) fn check(&self, squares_freely: bool) -> Result<(), PowersError> {
        let limit = if squares_freely { MAX_TARGET_BITS } else { MOST_PRICED_BITS };
        let roots = self.roots.iter().map(|root| &root.value);
        for number in self.targets.iter().chain(roots).chain(&self.modulus) {
            match number.bits() {
                0 => return Err(PowersError::Zero),
                bits if bits > limit => return Err(PowersError::TooLarge { bits, limit }),
                _ => {}
            }
        }
        if self.targets.is_empty() {
            Err(PowersError::NoTargets)
        } else if self.given().len() > MAX_GIVEN {
            Err(PowersError::TooManyGiven(self.given().len()))
        } else if ![Ops::Add, Ops::AddSub].contains(&self.ops) {
            Err(PowersError::UnsupportedOps(self.ops))
        } else if self.costs.has_free_squarings() == squares_freely {
            Ok(())
        } else if squares_freely {
            Err(PowersError::PricedSquarings)
        } else {
            Err(PowersError::FreeSquarings)
        }
    }

    pub(crate) fn roots(&self) -> &[Given] {
        &self.roots
    }

    pub(crate) fn given(&self) -> &[Given] {
        &self.roots[1..]
    }

    /// The roots within the depth limit, with their indices. They ascend, and of those with one
    /// value only the shallowest is listed.
    pub(crate) fn usable_roots(&self) -> Vec<(usize, &Given)> {
        let mut roots: Vec<_> = self.roots.iter().enumerate().collect();
        roots.retain(|(_, root)| root.depth <= self.depth_limit());
        roots.sort_by_key(|&(index, root)| (&root.value, root.depth, index));
        roots.dedup_by_key(|(_, root)| &root.value);
        roots
    }

    pub(crate) fn subtracts(&self) -> bool {
        self.ops.allows(Op::Sub)
    }

    pub(crate) fn depth_limit(&self) -> usize {
        self.max_depth.unwrap_or(usize::MAX)
    }

    /// The least positive number that serves for `value`.
    pub(crate) fn least(&self, value: &BigUint) -> BigUint {
        match &self.modulus {
            Some(modulus) if value > modulus => (value - 1u8) % modulus + 1u8,
            _ => value.clone(),
        }
    }

    /// The same problem with the least exponent for each target.
    pub(crate) fn with_least_targets(&self) -> Self {
        Self {
            targets: self.targets.iter().map(|target| self.least(target)).collect(),
            ..self.clone()
        }
    }

    /// The same problem with additions alone, and the least exponent for each target and root. Steps
    /// that solve one solve the other.
    pub(crate) fn reduced(&self) -> Self {
        let least = |root: &Given| Given::new(self.least(&root.value), root.depth);
        let roots = self.roots.iter().map(least).collect();
        Self { roots, ops: Ops::Add, ..self.with_least_targets() }
    }

    /// A draft of the roots alone.
    pub(crate) fn draft(&self) -> Draft {
        let depths = self.roots.iter().map(|root| root.depth).collect();
        Draft::new(depths, self.costs.has_free_squarings())
    }

    /// The steps of `chain` as a draft, and the element of each of its own. There is none if the
    /// chain takes other given powers, or steps that are not allowed.
    pub(crate) fn draft_of(&self, chain: &Chain) -> Option<(Draft, Vec<usize>)> {
        let has_our_roots = chain.given().is_empty() || chain.given() == self.given();
        (has_our_roots && chain.check_ops(self.ops).is_ok()).then(|| {
            let (mut draft, mut places) = (self.draft(), Vec::from_iter(0..chain.inputs()));
            for step in chain.steps() {
                let (left, right) = (places[step.left], places[step.right]);
                places.push(draft.push(Step::new(step.op, left, right)));
            }
            (draft, places)
        })
    }

    /// [`Self::draft_of`] with its outputs, if the chain serves for every target.
    pub(crate) fn solution_in(&self, chain: &Chain) -> Option<Draft> {
        let (mut draft, places) = self.draft_of(chain)?;
        let mut first: FxHashMap<_, _> =
            self.targets.iter().map(|target| (self.least(target), None::<usize>)).collect();
        for (value, &place) in chain.values().iter().zip(&places) {
            let known = first.get_mut(&self.least(value));
            if let Some(known) = known.filter(|_| draft.depth_of(place) <= self.depth_limit()) {
                known.get_or_insert(place);
            }
        }
        let outputs = self.targets.iter().map(|target| first[&self.least(target)]);
        draft.outputs = outputs.collect::<Option<_>>()?;
        Some(draft)
    }

    /// The weight, the squarings where they are free, and the depth; none beyond the depth limit.
    pub(crate) fn rank(&self, tally: Tally) -> Option<(u64, u64, usize)> {
        let weight = tally.weight(self.costs);
        let squarings = if self.costs.has_free_squarings() { tally.squarings } else { 0 };
        (tally.depth <= self.depth_limit()).then_some((weight, squarings, tally.depth))
    }

    /// The answer that `draft` and a proved bound make. `stop` says why a gap remains, if one does.
    pub(crate) fn answer(
        &self,
        draft: Option<&Draft>,
        lower_weight: u64,
        stop: Stop,
    ) -> Result<Answer, PowersError> {
        let Some(draft) = draft else {
            return Ok(Answer { chain: None, exponents: Vec::new(), lower_weight, stop });
        };
        let chain = Chain::from_steps_given(self.given().to_vec(), draft.steps().to_vec())?;
        let exponents: Vec<_> =
            draft.outputs.iter().map(|&at| chain.values()[at].clone()).collect();
        let stop = if self.costs.weight(&chain) == lower_weight { Stop::Proved } else { stop };
        Ok(Answer { chain: Some(chain.with_outputs(&exponents)), exponents, lower_weight, stop })
    }
}
