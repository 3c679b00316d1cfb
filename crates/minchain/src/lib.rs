//! Shortest addition chains: one [`Request`] that picks the engine.
//!
//! Small targets get a chain that is proved shortest. Large ones get a short chain and a proved
//! lower bound. [`Solution::is_optimal`] tells which.
//!
//! ```
//! use minchain::{Limits, Request};
//!
//! let (request, limits) = (Request::new(), Limits::default());
//! let solution = request.find(12509u32, &limits)?;
//! assert_eq!((solution.chain().length(), solution.is_optimal()), (17, true));
//!
//! assert_eq!(request.count(29u32, &limits)?.chains, 132);
//! assert_eq!(request.table(1..=200, &limits)?.get(191), Some(11));
//!
//! let shallow = Request::new().max_depth(7).sequence([23u32, 41, 67], &limits)?;
//! assert!(shallow.chain().depth() <= 7);
//! # Ok::<(), minchain::Error>(())
//! ```
//!
//! Searches run on the caller's rayon pool. [`Limits`] cancel them and report their progress.
//!
//! The feature `ilp`, which is on by default, builds [`Engine::Ilp`] and its solver.

mod answers;
mod engines;
mod error;
mod request;
mod search;
mod tasks;

pub use answers::{BoundingValues, Bounds, FrontierPoint};
pub use error::Error;
pub use minchain_core::{
    BigUint, CancelToken, Chain, ChainBuilder, ChainError, Cost, CostError, Costs, Count, Element,
    Given, LengthTable, Limits, MAX_GIVEN, MAX_STEPS, MAX_TARGET_BITS, Op, Ops, Progress, Scope,
    Solution, Stats, Step, Stop, UnknownOps,
};
#[cfg(feature = "ilp")]
pub use minchain_ilp::{FileFormat as ModelFormat, Formulation, Model, Solver as IlpSolver};
pub use minchain_lucas::ecm::Codes as EcmCodes;
pub use request::choices::{BoundingSequence, Engine, MaxDepth, Task};
pub use request::options::{OptionInfo, Settings};
pub use request::setting::Setting;
pub use request::value::{Value, ValueKind};
pub use request::{Request, sizes};
pub use tasks::summary::{LengthClass, SmallStepClass, Summary};

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../library.md")]
struct Manual;
