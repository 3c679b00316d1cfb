//! Proved bounds on l(n), the length of a shortest addition chain for n, and Thurber's
//! bounding [`Sequence`]s for the elements of such a chain.
//!
//! Throughout, λ(n) is ⌊log2 n⌋ and ν(n) is the number of one bits of n.
//!
//! ```
//! use minchain_bounds::{binary_bound, lower_bound, window_chain};
//! use minchain_core::BigUint;
//!
//! let n = BigUint::from(191u32);
//! assert_eq!((lower_bound(&n), binary_bound(&n)), (10, 13));
//! assert_eq!(window_chain(&n).unwrap().length(), 11);
//! ```

pub mod classic;
mod cost;
mod lower;
mod sequence;
mod subtraction;
mod upper;

pub use cost::{Floor, nonzero_digits, weight_to_reach};
pub use lower::{lower_bound, schonhage_bound, small_step_bound};
pub use sequence::{Role, Sequence, SequenceError};
pub use subtraction::{add_sub_lower_bound, naf_weight};
pub use upper::{binary_bound, brauer_bound, m_ary_chain, window_chain, yao_bound};
