//! The one pipeline that every request for a best chain goes through.
//!
//! The `driver` turns a [`problem`] into an answer. The `schedule` decides which engines run and in
//! which order, and which `relatives` of the request are heard too. They all report to one
//! [`best_known`], within one [`budget`].

pub(crate) mod best_known;
pub(crate) mod budget;
pub(crate) mod driver;
pub(crate) mod merge;
mod node;
pub(crate) mod problem;
pub(crate) mod relatives;
mod schedule;
