//! What the filter looks up: numbers that stand together in chains of low defect.
//!
//! `weights` says what the table holds, `join` makes it, and `level` and `shelf` lay it out. `list` is
//! a plainer table that reaches further, and `cache` says when both grow.

mod buckets;
pub(super) mod cache;
pub(super) mod crew;
mod join;
pub(super) mod level;
pub(super) mod list;
mod numbered;
mod set;
pub(super) mod shelf;
pub(crate) mod sorted;
pub(crate) mod weights;

pub(super) use self::set::Tables;
