//! From a dictionary and its sums to a chain.

pub(crate) mod circuit;
pub(crate) mod incumbent;
pub(crate) mod layout;
pub(crate) mod plan;
mod power_tree;
pub(crate) mod recover;
pub(crate) mod window;
