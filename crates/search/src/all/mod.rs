//! All shortest chains of a target: listed or counted, among all chains or among star chains.
//!
//! A walk over the shortest reduced graphs first collects the steps that any shortest chain takes.
//! The chains are then put together from those steps, from the target down.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use minchain_core::Limits;
//! use minchain_search::all::Solver;
//!
//! let (solver, limits) = (Solver::new(), Limits::default());
//! assert_eq!(solver.count(29, &limits)?.chains, 132);
//!
//! let mut chains = Vec::new();
//! solver.all(5, &limits, |chain| ControlFlow::Continue(chains.push(chain.to_string())))?;
//! assert_eq!(chains, ["1, 2, 4, 5", "1, 2, 3, 5"]);
//!
//! let star = Solver::new().with_star(true);
//! assert_eq!(star.find(12509, None, &limits)?.chain().length(), 18);
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

mod backward;
mod cache;
mod collector;
mod fit;
mod harvest;
mod pending;
mod solver;
mod splits;
mod star;
mod stream;
mod wanted;

pub use solver::Solver;
