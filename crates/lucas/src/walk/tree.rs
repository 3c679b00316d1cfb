//! A walk as a tree, for threads, checkpoints and clusters.

use minchain_core::round::tree::{Flow, Tree, Visit};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::steps::Steps;
use super::{End, Goal, Prefix, descend};
use crate::growth::{fibonacci_end, log2};

/// What a walk does with the chains that it arrives at.
pub(crate) trait Report: Sync {
    type Finding: Serialize + DeserializeOwned;

    /// The round's name. Its version covers the order of the walk's steps and their heft.
    fn name(&self) -> String;

    fn arrive(&self, chain: &[u64], visit: &mut Visit<Self::Finding>) -> Flow;
}

/// The walk of a goal that also reports.
pub(crate) struct Walk<'a, G, R>(pub(crate) &'a G, pub(crate) &'a R);

impl<G: Goal, R: Report> Tree for Walk<'_, G, R> {
    type Node = Prefix;
    type Finding = R::Finding;

    fn name(&self) -> String {
        self.1.name()
    }

    fn root(&self) -> Prefix {
        Prefix::root()
    }

    fn split(&self, prefix: &Prefix) -> Option<Vec<Prefix>> {
        let (goal, shape, newest) = (self.0, self.0.shape(), prefix.values.len() - 1);
        let left = (shape.length - newest).checked_sub(1)?;
        let (mut steps, inherited) = Steps::after(&prefix.values, shape.continued_fraction);
        let children = steps.push(newest, inherited).filter_map(|place| {
            let step = steps.get(place);
            let doublings = goal.count(prefix.doublings, step)?;
            let is_open = step.value() <= shape.ceiling
                && goal.can_reach(left, doublings, step.value(), prefix.values[newest]);
            let values = || [&prefix.values[..], &[step.value()]].concat();
            is_open.then(|| Prefix { values: values(), doublings })
        });
        Some(children.collect())
    }

    /// The chains below a prefix grow about as its steps left to the power of what it has to spare.
    fn heft(&self, prefix: &Prefix) -> i64 {
        let (shape, newest) = (self.0.shape(), prefix.values.len() - 1);
        let left = shape.length - newest;
        let end = fibonacci_end(left, prefix.values[newest], prefix.values[newest - 1]);
        (log2(end) - log2(shape.floor) + 16) * left as i64
    }

    fn search(&self, prefix: &Prefix, visit: &mut Visit<R::Finding>) -> Flow {
        match descend(self.0, prefix, visit, |chain, visit| Ok(self.1.arrive(chain, visit)?)) {
            Ok(()) | Err(End::Satisfied) => Ok(()),
            Err(End::Halted(halt)) => Err(halt),
        }
    }
}
