//! From a dictionary and its sums to a chain.

mod circuit;
pub(crate) mod incumbent;
pub(crate) mod layout;
pub(crate) mod plan;
mod power_tree;
