//! Lucas chains, in which each sum needs the difference of its operands.
//!
//! On a Montgomery curve P + Q can be computed only from P, Q and P − Q, and the same holds for
//! Lucas sequences and Chebyshev polynomials. So each step of a Lucas chain doubles an element, or
//! adds two whose difference is in the chain.
//!
//! ```
//! use minchain_core::Limits;
//! use minchain_lucas::{Options, TableOptions};
//!
//! let best = minchain_lucas::find(&113u8.into(), &Options::default(), &Limits::default())?;
//! assert_eq!((best.chain().length(), best.is_optimal()), (10, true));
//!
//! let primes = TableOptions::default().with_primes(true);
//! let table = minchain_lucas::table(1..=1000, primes, &Limits::default())?;
//! assert_eq!(table.get(127), Some(11));
//! # Ok::<(), minchain_lucas::LucasError>(())
//! ```

mod assemble;
mod bound;
pub mod ecm;
mod ecm_code;
mod error;
mod growth;
mod moves;
mod options;
mod prover;
mod random;
mod short;
mod solve;
mod table;
mod walk;

pub use error::LucasError;
pub use options::{Options, Proof, TableOptions};
pub use solve::{find, sequence};
pub use table::table;

/// The most bits that a target may have.
pub const MAX_BITS: u64 = 16_384;
/// One target of up to this many bits is proved by default.
pub const PROVED_BITS: u64 = 24;
/// One target, or a table, of up to this many bits can be proved.
pub const PROVABLE_BITS: u64 = 48;
/// Several targets, or a limit on depth, are proved by default up to this many bits.
pub const PROVED_SEQUENCE_BITS: u64 = 8;
/// Several targets, or a limit on depth, can be proved up to this many bits.
pub const PROVABLE_SEQUENCE_BITS: u64 = 12;
