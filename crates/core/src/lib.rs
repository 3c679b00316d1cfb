//! The types that minchain's solvers share: verified chains, costs, solutions and limits.
//!
//! A [`Chain`] is valid by construction. Every way to make one, deserializing included, runs a
//! verifier that shares no code with any solver.
//!
//! ```
//! use minchain_core::{BigUint, Chain, Ops};
//!
//! let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add)?;
//! assert_eq!(chain.target(), &BigUint::from(15u32));
//! assert_eq!((chain.length(), chain.squarings(), chain.depth()), (5, 3, 5));
//! assert!(Chain::from_values([1u32, 2, 5], Ops::Add).is_err());
//! # Ok::<(), minchain_core::ChainError>(())
//! ```

mod builder;
mod chain;
mod cost;
mod count;
mod infer;
mod kind;
mod limits;
pub mod program;
mod rivals;
pub mod round;
mod scope;
mod serial;
mod solution;
mod stats;
mod step;
mod stop;
mod table;
mod verify;

pub use builder::{ChainBuilder, Element};
pub use chain::Chain;
pub use cost::{Cost, CostError, Costs};
pub use count::Count;
pub use kind::{Op, Ops, UnknownOps};
pub use limits::{CancelToken, Limits, Progress};
pub use num_bigint::BigUint;
pub use scope::Scope;
pub use solution::{Solution, SolutionError};
pub use stats::Stats;
pub use step::{Given, Step};
pub use stop::Stop;
pub use table::LengthTable;
pub use verify::ChainError;

/// The most bits that a target may have.
pub const MAX_TARGET_BITS: u64 = 65_536;
/// The most bits that a value inside a chain or an expression may have.
pub const MAX_VALUE_BITS: u64 = 2 * MAX_TARGET_BITS;
/// The most steps that a chain may have.
pub const MAX_STEPS: usize = 1_000_000;
/// The most powers that a chain may be given.
pub const MAX_GIVEN: usize = 4_096;
/// The greatest depth that a given power may have.
pub const MAX_GIVEN_DEPTH: usize = 1_000_000;
