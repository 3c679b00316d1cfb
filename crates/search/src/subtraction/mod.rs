//! Proved shortest addition-subtraction chains, for small targets.
//!
//! The search walks reduced graphs whose sums have signs. Elements may exceed the target and need
//! not ascend. Its time grows steeply with the steps beyond ⌊log2 n⌋, so a sparse target of any
//! size is quick.
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_search::subtraction;
//!
//! let limits = Limits::default();
//! assert_eq!(subtraction::solve(31, None, &limits)?.chain().to_string(), "1, 2, 4, 8, 16, 32, 31");
//! assert_eq!(subtraction::lengths(1..=100, &limits)?.get(87), Some(9));
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

mod graph;
mod single;
mod sum;
mod table;
mod walk;

pub use single::{solve, solve_below};
pub use table::lengths;
