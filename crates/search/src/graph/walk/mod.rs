//! Reduced graphs and their canonical form. This part knows nothing of tables or units.
//!
//! Read [`state`] first, then [`rules`], then [`walker`].

mod rules;
mod state;
mod walker;

pub use self::rules::Rule;
pub(crate) use self::rules::{Counters, Rules};
pub(crate) use self::state::{Frame, Key, State};
pub(crate) use self::walker::{Visitor, Walk};
