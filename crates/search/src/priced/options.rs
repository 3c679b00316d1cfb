//! What a caller may ask for, and what it already knows.

use minchain_core::{Chain, Costs};

/// The costs, the depth limit and the effort of a search.
///
/// Bounds are in the weights of the [`Costs`]. The caller must have proved those that it gives: the
/// solution's own bound rests on them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) costs: Costs,
    pub(super) max_depth: Option<usize>,
    pub(super) known: Option<Chain>,
    pub(super) min_length: u64,
    pub(super) lower_weight: u64,
    pub(super) below: Option<u64>,
    pub(super) max_work: Option<u64>,
}

impl Options {
    /// Unit costs, any depth, and a search that goes on until it has a proof.
    pub fn new() -> Self {
        Self::default()
    }

    /// What each kind of step costs.
    pub fn costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// The greatest depth that the chain may have; `None` allows any.
    pub fn max_depth(self, max_depth: impl Into<Option<usize>>) -> Self {
        Self { max_depth: max_depth.into(), ..self }
    }

    /// An addition chain for the target, to start from. The answer costs no more, unless the chain
    /// is too deep: then it is passed over.
    pub fn known(self, chain: Chain) -> Self {
        Self { known: Some(chain), ..self }
    }

    /// No chain within the depth limit has fewer steps than this. The shortest length serves best,
    /// and is found first if none is given.
    pub fn min_length(self, min_length: u64) -> Self {
        Self { min_length, ..self }
    }

    /// No chain within the depth limit weighs less than this.
    pub fn lower_weight(self, lower_weight: u64) -> Self {
        Self { lower_weight, ..self }
    }

    /// Looks only for chains that weigh less than `weight`, and ends once the bound reaches that.
    pub fn below(self, weight: u64) -> Self {
        Self { below: Some(weight), ..self }
    }

    /// Gives up after this much work, of which a second does five to ten million. All that the search
    /// does is counted, and the counter `work` says how much. It then runs on one thread and without
    /// rounds, so its answer is the same on every machine.
    pub fn max_work(self, max_work: u64) -> Self {
        Self { max_work: Some(max_work), ..self }
    }
}
