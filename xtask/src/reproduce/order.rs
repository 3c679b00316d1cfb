//! The two orders of a node's children. The tables use the papers', and the other shows which
//! verdicts hang on it.

use serde::{Deserialize, Serialize};

use super::Args;

/// The share of the time for real runs that the sorted order gets. It is only compared.
const SORTED_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Order {
    /// Pushed as they are generated, as in the papers.
    Generated,
    /// The largest is popped first.
    Sorted,
}

impl Order {
    pub(super) const BOTH: [Self; 2] = [Self::Generated, Self::Sorted];

    pub(super) fn is_sorted(self) -> bool {
        self == Self::Sorted
    }

    /// [`Args::allow`] for this order.
    pub(super) fn allow(self, args: &Args, seconds: f64) -> f64 {
        args.allow(seconds) * if self.is_sorted() { SORTED_SHARE } else { 1.0 }
    }
}
