//! The search over dictionaries: random starts, moves, their judge, and the walkers that anneal.

mod euclid;
mod judge;
mod moves;
mod population;
mod random;
mod recruit;
mod runs;
mod schedule;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod walker;

pub(crate) use search::{Lessons, Polish, Search};
