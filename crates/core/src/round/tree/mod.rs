//! One way to cut a search tree into units and run them.
//!
//! A search says how to split a node and how to search below one. [`run`] does the rest: it cuts the
//! tree alike on every machine, polls the limits, counts the work against a budget, and hands the
//! units to threads, a checkpoint or a cluster.
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_core::round::{identify, tree};
//!
//! /// Finds the least number of 16 bits whose square ends in these digits.
//! struct Root(u64);
//!
//! impl tree::Tree for Root {
//!     type Node = std::ops::Range<u64>;
//!     type Finding = u64;
//!
//!     fn name(&self) -> String {
//!         identify("root-1", &self.0)
//!     }
//!     fn root(&self) -> Self::Node {
//!         0..1 << 16
//!     }
//!     fn split(&self, node: &Self::Node) -> Option<Vec<Self::Node>> {
//!         let middle = node.start.midpoint(node.end);
//!         (middle > node.start).then(|| vec![node.start..middle, middle..node.end])
//!     }
//!     fn search(&self, node: &Self::Node, visit: &mut tree::Visit<u64>) -> tree::Flow {
//!         for x in node.clone() {
//!             visit.spend(1)?;
//!             if x * x % 1_000_000 == self.0 {
//!                 return visit.decide(x);
//!             }
//!         }
//!         Ok(())
//!     }
//! }
//!
//! let searched = tree::run(&Root(269_696), tree::Plan::new(64), &Limits::default());
//! assert_eq!((searched.findings, searched.ended), (vec![25_264], Ok(())));
//! ```

mod cut;
mod units;
mod visit;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::units::Units;
pub use self::visit::{Flow, Halt, Visit};
use crate::{Limits, Stop};

/// A search whose parts, from left to right, do not depend on each other.
pub trait Tree: Sync {
    /// A part of the search.
    type Node: Sync;
    /// What the search reports. Checkpoints store it, so its fields belong to the cut's version.
    type Finding: Serialize + DeserializeOwned;

    /// Tells this tree from every other. Let [`identify`](super::identify) derive it, and raise the
    /// version whenever the nodes, their order, their heft or the findings change.
    fn name(&self) -> String;

    /// The whole search.
    fn root(&self) -> Self::Node;

    /// Nodes whose searches, in order, make up the search of `node`. An empty list drops the node,
    /// and `None` keeps it whole: so a node that has a finding of its own returns `None`.
    fn split(&self, node: &Self::Node) -> Option<Vec<Self::Node>>;

    /// Grows with the work below `node`. The heftiest node is split first, and among equals the
    /// oldest. It must be the same on every machine; a bad guess only makes units uneven.
    fn heft(&self, _node: &Self::Node) -> i64 {
        0
    }

    /// Searches all of `node`. It tells `visit` of its work and its findings, and passes on the
    /// [`Halt`] that it gets from there.
    fn search(&self, node: &Self::Node, visit: &mut Visit<Self::Finding>) -> Flow;
}

/// How finely a tree is cut, and how much work it may take. Both count in the round's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Plan {
    units: usize,
    budget: Option<u64>,
}

impl Plan {
    /// About `units` units, and no budget. Derive the number from the problem, never from the
    /// machine.
    pub fn new(units: usize) -> Self {
        Self { units, budget: None }
    }

    /// Counts only the units, from the left, whose work together is at most `budget`. The unit that
    /// goes over it reports nothing, so the result is the same on any number of threads.
    #[must_use]
    pub fn with_budget(self, budget: Option<u64>) -> Self {
        Self { budget, ..self }
    }
}

/// What [`run`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Searched<F> {
    /// The findings of the finished units, from left to right. A decisive one comes last.
    pub findings: Vec<F>,
    /// The work of those units, or the whole budget if that ran out.
    pub work: u64,
    /// `Ok` if the whole tree was searched, or all of it up to a decisive finding. Only then does
    /// the lack of a finding prove anything. A spent budget is [`Stop::Effort`].
    pub ended: Result<(), Stop>,
}

/// Searches `tree` as one [round](super::Round).
pub fn run<T: Tree>(tree: &T, plan: Plan, limits: &Limits) -> Searched<T::Finding> {
    match cut::cut(tree, plan.units, limits) {
        Ok(nodes) => {
            let units = Units::new(tree, plan, nodes);
            units.gather(&super::run(&units, limits))
        }
        Err(stop) => Searched { findings: Vec::new(), work: 0, ended: Err(stop) },
    }
}
