//! One chain through several targets.

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Limits, Solution};
use minchain_sequence::{Effort, Options, SequenceError};

use crate::{Engine, Error, IlpSolver, Model, Request, Task, sizes};

/// Up to this many large targets are each worth a run of the heuristic for single targets.
const FEW_TARGETS: usize = 4;

impl Request {
    /// The best chain that holds all of `targets`, with a proved lower bound.
    ///
    /// Targets may repeat, come in any order and include 1. The solution lists them in ascending
    /// order, once each. Unless the request is exact or has a time limit, the search does a fixed
    /// amount of work, which proves most sets of a few targets below 1,024.
    pub fn sequence(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let targets = self.admit_set(Task::Sequence, targets)?;
        let Some(only) = self.lone_target(&targets) else {
            return self.through(&targets, &self.limits_for(&targets, limits));
        };
        let found = self.find(only.clone(), limits)?;
        let (chain, lower) = (found.chain().clone(), found.lower_weight());
        let solution = Solution::new(targets, self.ops, chain, found.costs(), lower, found.stop())?;
        Ok(solution.with_stats(found.stats().clone()))
    }

    /// The integer program that [`Engine::Ilp`] solves for `targets`, to inspect or to write out.
    pub fn model(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Result<Model, Error> {
        let targets = self.admit_set(Task::Sequence, targets)?;
        let options = minchain_ilp::Options::new().costs(self.costs.unwrap_or_default());
        Ok(Model::new(&targets, &options.max_depth(self.max_depth))?)
    }

    /// The targets in ascending order and once each, if `task` accepts them.
    pub(crate) fn admit_set(
        &self,
        task: Task,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Result<Vec<BigUint>, Error> {
        let mut targets: Vec<BigUint> = targets.into_iter().map(Into::into).collect();
        targets.sort_unstable();
        targets.dedup();
        if targets.is_empty() {
            return Err(SequenceError::NoTargets.into());
        }
        self.admit(task, &targets).map(|()| targets)
    }

    /// The target that the engines for single targets should take, if the others are 1 and 2, which
    /// every chain starts with.
    pub(crate) fn lone_target<'a>(&self, ascending: &'a [BigUint]) -> Option<&'a BigUint> {
        let (largest, others) = ascending.split_last()?;
        let are_free = others.iter().all(|other| *other <= BigUint::from(2u8));
        (self.engine == Engine::Auto && are_free).then_some(largest)
    }

    /// Runs one of the engines for sequences.
    pub(crate) fn through(&self, targets: &[BigUint], limits: &Limits) -> Result<Solution, Error> {
        if self.engine == Engine::Ilp {
            let solver = self.solver.unwrap_or(IlpSolver::Microlp);
            return Ok(self.model(targets.iter().cloned())?.solve(solver, limits)?);
        }
        let known = self.union_of_chains(targets, limits)?;
        let options = known.into_iter().fold(self.sequence_options(self.exact), Options::known);
        Ok(minchain_sequence::solve(targets, &options, limits)?)
    }

    pub(crate) fn sequence_options(&self, until_proved: bool) -> Options {
        let effort = match (until_proved, self.time_limit) {
            (true, _) => Effort::Exact,
            (false, Some(_)) => Effort::Anytime,
            (false, None) => Effort::Standard,
        };
        let options =
            Options::new().costs(self.costs.unwrap_or_default()).max_depth(self.max_depth);
        options.seed(self.seed.unwrap_or(0)).effort(effort)
    }

    /// A start for a few targets of which some are large, where runs and windows matter more than
    /// the steps that they could share.
    fn union_of_chains(
        &self,
        targets: &[BigUint],
        limits: &Limits,
    ) -> Result<Option<Chain>, Error> {
        use minchain_heuristic::Effort::{Quick, Standard};
        let is_large = |target: &BigUint| target.bits() > sizes::PROVED_BITS;
        if targets.len() > FEW_TARGETS || !targets.iter().any(is_large) {
            return Ok(None);
        }
        let (mut builder, mut outputs) = (ChainBuilder::new(), Vec::new());
        for target in targets.iter().rev() {
            let effort = if is_large(target) { Standard } else { Quick };
            let own = self.heuristic(target, effort, &limits.for_side_search())?;
            let mut elements = vec![Element::ONE];
            for step in own.chain().steps() {
                elements.push(builder.add(elements[step.left], elements[step.right]));
            }
            outputs.extend(elements.last());
        }
        Ok(Some(builder.finish(&outputs)?))
    }
}
