//! The published searches, written to be read beside their papers.
//!
//! - [`Thurber`]: "Efficient generation of minimal length addition chains", SIAM J. Comput. 28 (1999).
//! - [`BahigKotb`]: "An efficient multicore algorithm for minimal length addition chains",
//!   Computers 8 (2019).
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_search::papers::{BahigKotb, Bound, Thurber};
//!
//! let limits = Limits::default();
//! let count = Thurber::new().with_vertical(Bound::Off).with_slant(Bound::Off).count(23, &limits)?;
//! assert_eq!((count.length, count.chains, count.stats.get("pops")), (6, 4, Some(293)));
//! assert_eq!(BahigKotb::new(Thurber::new()).find(191, &limits)?.chain().length(), 11);
//! # Ok::<(), minchain_search::SearchError>(())
//! ```

mod bahig_kotb;
mod pruning;
mod queue;
mod segment;
mod stack;
mod thurber;
pub(crate) mod values;

pub use bahig_kotb::{BahigKotb, Stopping};
pub use pruning::Bound;
#[doc(hidden)]
pub use pruning::Tree;
pub use queue::Queue;
pub(crate) use stack::{Visitor, first_chain};
pub use thurber::Thurber;
