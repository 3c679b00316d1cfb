//! Exact search for shortest addition chains.
//!
//! [`graph`] proves one length, [`table`] a whole range, and [`all`] lists and counts the shortest
//! chains. [`priced`] finds the cheapest chain within a depth, [`subtraction`] allows that step too,
//! and [`papers`] has the published searches.
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_search::{all, graph};
//!
//! let limits = Limits::default();
//! assert_eq!(graph::Solver::new().solve(29, None, &limits)?.chain().length(), 7);
//! assert_eq!(all::Solver::new().count(29, &limits)?.chains, 132);
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

pub mod all;
mod error;
pub mod graph;
pub mod papers;
pub mod priced;
pub mod subtraction;
pub mod table;

pub use error::SearchError;
