//! Chains that start from known powers, share a trunk, or square for free.
//!
//! Each module takes a [`Problem`]:
//!
//! - [`given`] searches and proves where some powers are at hand.
//! - [`free`] does so where squarings cost nothing, with or without known powers.
//! - [`trunk`] finds what large targets have in common, and finishes them from a chain for that.
//!
//! ```
//! use minchain_core::{Given, Limits};
//! use minchain_powers::{Problem, given};
//!
//! let problem = Problem::new([65520u32]).with_given(&[Given::new(15u8, 4), Given::new(255u8, 8)]);
//! let answer = given::search(&problem, &[], &Limits::default())?;
//! assert_eq!((answer.chain.unwrap().length(), answer.lower_weight), (9, 9));
//! # Ok::<(), minchain_powers::PowersError>(())
//! ```
//!
//! Unless a proof is demanded, all work is counted and bounded. A problem gets the same answer on any
//! machine and thread count, unless a limit cuts the search.

mod answer;
pub mod free;
pub mod given;
mod parts;
mod problem;
pub mod trunk;

pub use answer::{Answer, LeastDepth, PowersError};
pub use problem::{Problem, Work};
