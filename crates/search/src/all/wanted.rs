//! Which chains a search for all of them is after.

use serde::Serialize;

/// The chains that a harvest is for. None that competes is shorter.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Wanted {
    pub(super) target: u64,
    pub(super) length: u32,
    pub(super) star: bool,
    /// Whether the length is l(n). Only that of star chains can be greater.
    pub(super) is_shortest: bool,
    /// Whether one chain is enough.
    pub(super) first_only: bool,
}

impl Wanted {
    /// What stood for these chains in the names of release 0.1.0.
    pub(super) fn former_name(&self) -> String {
        let amount = if self.first_only { "first" } else { "all" };
        let kind = if self.star { "star" } else { "any" };
        format!("{amount}-{kind}-{}-in-{}", self.target, self.length)
    }

    /// The work grows steeply with the small steps, and with the length.
    pub(super) fn units(&self) -> usize {
        let small_steps = self.length - self.target.ilog2();
        1 << (3 * small_steps + self.length / 3).saturating_sub(14).min(15)
    }
}
