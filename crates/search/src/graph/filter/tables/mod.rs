//! What the filter looks up: numbers that stand together in chains of low defect.

pub(super) mod cache;
mod join;
pub(super) mod level;
pub(super) mod list;
pub(crate) mod sorted;
pub(crate) mod weights;
