//! Pictures in SVG of chains, frontiers and tables.
//!
//! They hold only numbers and our own words, so nothing needs escaping. They have no style sheet
//! and no ids, which would clash where a notebook shows several on one page.

mod axes;
mod canvas;
mod chain;
mod frontier;
mod lanes;
mod table;

pub(crate) use canvas::abridged;
pub(crate) use chain::chain;
pub(crate) use frontier::frontier;
pub(crate) use table::tables;
