//! Addition sequences: the cheapest chain through several targets, with costs and a depth limit.
//!
//! [`solve`] starts from a heuristic answer, and then improves or proves it by an exact search.
//! One target is a set like any other.
//!
//! ```
//! use minchain_core::{BigUint, Costs, Limits};
//! use minchain_sequence::{Options, solve};
//!
//! let targets = [23u32, 41, 67].map(BigUint::from);
//! let options = Options::new().costs(Costs::new(2.into(), 1.into())?);
//! let solution = solve(&targets, &options, &Limits::default())?;
//! assert_eq!(solution.cost(), 15.into());
//! assert!(solution.is_optimal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod exact;
mod flatten;
#[allow(deprecated, reason = "it defines the deprecated items")]
mod frontier;
mod heuristic;
mod options;
mod plan;
mod problem;
mod solve;
mod turns;
mod value;

pub use error::SequenceError;
pub use flatten::flatten;
#[allow(deprecated, reason = "released programs use them")]
pub use frontier::{FrontierPoint, frontier};
pub use options::{Effort, Options};
pub use problem::least_depth;
pub use solve::solve;
