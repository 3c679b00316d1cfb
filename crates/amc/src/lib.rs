//! Addition-multiplication chains: each element is the sum or the product of two earlier ones.
//!
//! [`Engine`] is the fast exact search. [`Gsamc`], [`m_ary`], [`factor`] and the bounds follow
//! Bahig and Mahran, "Efficient generation of shortest addition-multiplication chains" (2018).
//!
//! ```
//! use minchain_amc::Engine;
//! use minchain_core::Limits;
//!
//! let limits = Limits::default();
//! let solution = Engine::new().find(281, &limits)?;
//! assert_eq!(solution.chain().to_string(), "1, 2, 4, 5, 16, 25, 256, 281");
//! assert!(solution.is_optimal());
//! assert_eq!(Engine::new().star_only(true).find(281, &limits)?.chain().length(), 8);
//! # Ok::<(), minchain_amc::AmcError>(())
//! ```

mod answer;
mod bounds;
mod engine;
mod error;
mod gsamc;
mod kinds;
mod short;

pub use bounds::{bounding_sequence, lower_bound};
pub use engine::{Engine, factor};
pub use error::AmcError;
pub use gsamc::Gsamc;
#[doc(hidden)]
pub use gsamc::GsamcTree;
pub use kinds::{StepKind, step_kinds};
pub use short::{best_radix, m_ary, m_ary_with_radix};

/// Targets of up to this many bits are proved within seconds. Wider ones call for
/// [`Engine::quick`], unless the caller is ready to wait.
pub const PROVED_BITS: u64 = 24;
