//! The cheapest chain for one target, where squarings have a price of their own or the depth has a
//! limit.
//!
//! ```
//! use minchain_core::{Costs, Limits};
//! use minchain_search::{graph, priced};
//!
//! let (graph, limits) = (graph::Solver::new(), Limits::default());
//! let options = priced::Options::new().costs(Costs::new("1".parse()?, "0.8".parse()?)?);
//! assert_eq!(priced::solve(&graph, 2047, &options, &limits)?.cost().to_string(), "13");
//! let shallow = priced::solve(&graph, 2047, &options.max_depth(11), &limits)?;
//! assert_eq!((shallow.cost().to_string(), shallow.is_optimal()), ("18".into(), true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It asks "is there a chain within this budget?" for rising budgets, and answers by walking reduced
//! graphs, as [`graph`] does for lengths. It shares that engine's tables, but a cheapest chain need
//! not be a shortest one, so it has rules of its own.

// To read in this order: `question` and `state` say what is searched; `walk` makes the states, and
// `sum`, `reach`, `prune` and `climb` drop them; `round` cuts a walk into units; `ask` gets one question
// answered, and `prover` picks the questions.
mod ask;
mod chain;
mod climb;
mod meter;
mod options;
mod prover;
mod prune;
mod question;
mod reach;
mod round;
mod rules;
mod screen;
mod state;
mod sum;
#[cfg(test)]
mod tests;
mod walk;

use minchain_core::{Costs, Limits, Solution};

pub use self::options::Options;
use self::prover::Prover;
use crate::{SearchError, graph};

/// The cheapest addition chain for `target` that `options` allow, with a proved lower bound.
/// A sum of two equal values counts as a squaring. Squarings must have a price: free ones are refused.
///
/// When `limits` stop the search, it returns the best chain so far. `graph` lends its tables, so
/// keep one for many targets.
pub fn solve(
    graph: &graph::Solver,
    target: u64,
    options: &Options,
    limits: &Limits,
) -> Result<Solution, SearchError> {
    Prover::new(graph, target, options, limits)?.solve()
}

/// The widest targets, in bits, of which [`solve`] proves even the hardest at `costs` within half a
/// minute on one thread, as far as samples and the known hard numbers show.
pub fn quick_bits(costs: Costs, has_depth_limit: bool) -> u64 {
    // What a squaring costs, in quarters of a multiplication, rounded up.
    let (any_depth, within_depth) = match (4 * costs.square_weight()).div_ceil(costs.mul_weight()) {
        _ if costs.is_uniform() => (24, 14),
        ..=1 => (18, 10),
        2 | 3 => (20, 11),
        4 => (22, 13),
        5 => (15, 10),
        6..=8 => (13, 9),
        9..=16 => (12, 7),
        _ => (12, 6),
    };
    if has_depth_limit { within_depth } else { any_depth }
}
