//! The chain itself.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::verify::{self, ChainError};
use crate::{Given, Op, Ops, Step, infer};

/// A list of positive integers: 1, then any [given powers](Given), then what each step makes.
///
/// A sum of two equal values is a squaring, since an addition formula may fail on equal operands.
/// So a step that adds two copies of a value becomes the doubling of the shallower copy.
///
/// It serializes as its list of steps, after any given powers. Clones share their values.
///
/// ```
/// use minchain_core::{Chain, Given, Op, Step};
///
/// let given = vec![Given::new(15u8, 4), Given::new(255u8, 8)];
/// let chain = Chain::from_steps_given(given, vec![Step::new(Op::Add, 1, 0)])?;
/// assert_eq!(chain.to_string(), "1, 15, 255, 16");
/// assert_eq!((chain.inputs(), chain.length(), chain.depth()), (3, 1, 5));
/// # Ok::<(), minchain_core::ChainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Chain {
    values: Arc<Vec<BigUint>>,
    given: Vec<Given>,
    steps: Vec<Step>,
    /// The given elements that are results, ascending.
    pub(crate) given_outputs: Vec<usize>,
}

impl Chain {
    /// Checks that `steps[i]` makes `values[i + 1]`.
    pub fn new(values: Vec<BigUint>, steps: Vec<Step>) -> Result<Self, ChainError> {
        Self::new_given(Vec::new(), values, steps)
    }

    /// The chain that `steps` make from 1.
    pub fn from_steps(steps: Vec<Step>) -> Result<Self, ChainError> {
        Self::from_steps_given(Vec::new(), steps)
    }

    /// Finds a step for each value: a doubling if there is one, or else the step with the latest
    /// operand.
    pub fn from_values(
        values: impl IntoIterator<Item = impl Into<BigUint>>,
        ops: Ops,
    ) -> Result<Self, ChainError> {
        Self::from_values_given(Vec::new(), values, ops)
    }

    /// Checks that `values` are 1, then `given`, then what `steps` make.
    pub fn new_given(
        given: Vec<Given>,
        values: Vec<BigUint>,
        steps: Vec<Step>,
    ) -> Result<Self, ChainError> {
        verify::check(&given, &values, &steps)?;
        Ok(Self::verified(given, values, steps))
    }

    /// The chain that `steps` make from 1 and `given`, which are the elements from 1 on.
    pub fn from_steps_given(given: Vec<Given>, steps: Vec<Step>) -> Result<Self, ChainError> {
        let values = verify::evaluate(&given, &steps)?;
        Ok(Self::verified(given, values, steps))
    }

    /// As [`Self::from_values`], for `values` that start with 1 and `given`.
    pub fn from_values_given(
        given: Vec<Given>,
        values: impl IntoIterator<Item = impl Into<BigUint>>,
        ops: Ops,
    ) -> Result<Self, ChainError> {
        let values: Vec<BigUint> = values.into_iter().map(Into::into).collect();
        verify::check_outline(&given, &values)?;
        let steps = infer::steps(&given, &values, ops)?;
        Self::new_given(given, values, steps)
    }

    fn verified(given: Vec<Given>, values: Vec<BigUint>, mut steps: Vec<Step>) -> Self {
        let adds_copies = |step: &Step| {
            step.op == Op::Add && step.left != step.right && values[step.left] == values[step.right]
        };
        if steps.iter().any(adds_copies) {
            let mut depths = input_depths(&given);
            for step in &mut steps {
                if adds_copies(step) {
                    let (_, copy) =
                        (depths[step.left], step.left).min((depths[step.right], step.right));
                    *step = Step::new(Op::Add, copy, copy);
                }
                depths.push(1 + deepest_operand(*step, &depths));
            }
        }
        Self { values: Arc::new(values), given, steps, given_outputs: Vec::new() }
    }

    /// The same steps as a chain of the kind `ops`. It finds the differences that this kind takes,
    /// and drops those that it does not.
    pub fn into_kind(self, ops: Ops) -> Result<Self, ChainError> {
        if self.check_ops(ops).is_ok() {
            return Ok(self);
        }
        let steps = infer::differences(&self.given, &self.values, &self.steps, ops)?;
        verify::check(&self.given, &self.values, &steps)?;
        verify::check_ops(&self.values, &steps, ops)?;
        Ok(Self { steps, ..self })
    }

    /// The same steps with `more` given after the chain's own given powers, and left unused.
    pub fn with_given(&self, more: &[Given]) -> Result<Self, ChainError> {
        let shifted = |index| if index < self.inputs() { index } else { index + more.len() };
        let steps = self.steps.iter().map(|step| step.renumbered(shifted)).collect();
        let chain = Self::from_steps_given([&self.given, more].concat(), steps)?;
        Ok(Self { given_outputs: self.given_outputs.clone(), ..chain })
    }

    /// Makes results of those `targets` that are given and that no step makes. Their depths then
    /// count, and in a chain without steps the last of them is the [target](Self::target).
    #[must_use]
    pub fn with_outputs(mut self, targets: &[BigUint]) -> Self {
        if !self.given.is_empty() {
            let found = self.positions(targets).into_iter().flatten();
            self.given_outputs = found.filter(|index| (1..self.inputs()).contains(index)).collect();
            self.given_outputs.sort_unstable();
            self.given_outputs.dedup();
        }
        self
    }

    /// For each of `targets`, the index of the element that stands for it, if there is one: the
    /// first that a step makes, or else the shallowest that is given. 1 is always element 0.
    pub fn positions(&self, targets: &[BigUint]) -> Vec<Option<usize>> {
        let mut given: Vec<usize> = (1..self.inputs()).collect();
        given.sort_by_key(|&index| self.given[index - 1].depth);
        let by_rank = [0].into_iter().chain(self.inputs()..self.values.len()).chain(given);
        // Searches ask for one target many times, and hashing every value would be most of that work.
        if let [target] = targets {
            return vec![by_rank.into_iter().find(|&index| self.values[index] == *target)];
        }
        let index_of: HashMap<_, _> =
            by_rank.rev().map(|index| (&self.values[index], index)).collect();
        targets.iter().map(|target| index_of.get(target).copied()).collect()
    }

    /// Every element, from the leading 1 on.
    pub fn values(&self) -> &[BigUint] {
        &self.values
    }

    /// The powers that are at hand for nothing: the elements from 1 on, in the order given.
    pub fn given(&self) -> &[Given] {
        &self.given
    }

    /// The number of elements that no step makes: the leading 1, and the given powers.
    pub fn inputs(&self) -> usize {
        1 + self.given.len()
    }

    /// The steps: `steps()[i]` makes `values()[i + inputs()]`.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Each step, after the index of the element that it makes.
    pub fn indexed_steps(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, Step)> + ExactSizeIterator + Clone + '_ {
        (self.inputs()..self.values.len()).zip(self.steps.iter().copied())
    }

    /// What the last step makes. Without steps it is 1, or a given [result](Self::with_outputs).
    pub fn target(&self) -> &BigUint {
        &self.values[self.target_index()]
    }

    /// The index of [`Self::target`].
    pub fn target_index(&self) -> usize {
        match self.steps.len() {
            0 => self.given_outputs.last().copied().unwrap_or(0),
            _ => self.values.len() - 1,
        }
    }

    /// The number of steps.
    pub fn length(&self) -> usize {
        self.steps.len()
    }

    /// The number of steps that add two equal values.
    pub fn squarings(&self) -> usize {
        self.steps.iter().filter(|step| step.is_squaring()).count()
    }

    /// The number of steps that are not squarings.
    pub fn multiplications(&self) -> usize {
        self.length() - self.squarings()
    }

    /// For each element, the most steps on a path to it. A path from a given power starts at that
    /// power's depth, and a difference counts as an operand.
    pub fn depths(&self) -> Vec<usize> {
        self.path_lengths(1)
    }

    /// As [`Self::depths`], with the squarings left out.
    pub fn mul_depths(&self) -> Vec<usize> {
        self.path_lengths(0)
    }

    /// The depth of the deepest element. A given power counts only if it is used, or a result.
    pub fn depth(&self) -> usize {
        self.deepest(&self.depths())
    }

    /// As [`Self::depth`], with the squarings left out: the most multiplications on a path.
    pub fn mul_depth(&self) -> usize {
        self.deepest(&self.mul_depths())
    }

    fn path_lengths(&self, squaring: usize) -> Vec<usize> {
        let mut depths = input_depths(&self.given);
        depths.reserve(self.steps.len());
        for &step in &self.steps {
            let own = if step.is_squaring() { squaring } else { 1 };
            depths.push(own + deepest_operand(step, &depths));
        }
        depths
    }

    fn deepest(&self, depths: &[usize]) -> usize {
        let given = self.given_outputs.iter().map(|&index| &depths[index]);
        depths[self.inputs()..].iter().chain(given).copied().max().unwrap_or(0)
    }

    /// Checks that every step is one that `ops` allows, with a difference just where it takes one.
    pub fn check_ops(&self, ops: Ops) -> Result<(), ChainError> {
        verify::check_ops(&self.values, &self.steps, ops)
    }
}

fn input_depths(given: &[Given]) -> Vec<usize> {
    [0].into_iter().chain(given.iter().map(|power| power.depth)).collect()
}

fn deepest_operand(step: Step, depths: &[usize]) -> usize {
    step.operands().map(|index| depths[index]).fold(0, usize::max)
}

/// The values, separated by commas.
impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1")?;
        self.values[1..].iter().try_for_each(|value| write!(f, ", {value}"))
    }
}
