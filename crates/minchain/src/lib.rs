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

mod all;
mod bounds;
mod contest;
mod engine;
mod error;
mod find;
mod floor;
mod frontier;
#[cfg(feature = "ilp")]
mod ilp;
mod judge;
mod modulo;
mod repeats;
mod request;
mod rules;
mod run;
mod sequence;
mod short;
pub mod sizes;
mod sources;
mod star;
mod start;
mod summary;
mod survey;
mod union;

pub use bounds::{BoundingValues, Bounds};
pub use engine::{BoundingSequence, Engine};
pub use error::{Error, Setting};
pub use frontier::FrontierPoint;
pub use minchain_core::{
    BigUint, CancelToken, Chain, ChainBuilder, ChainError, Cost, CostError, Costs, Count, Element,
    LengthTable, Limits, MAX_STEPS, MAX_TARGET_BITS, Op, Ops, Progress, Scope, Solution, Stats,
    Step, Stop,
};
#[cfg(feature = "ilp")]
pub use minchain_ilp::{FileFormat as ModelFormat, Model, Solver as IlpSolver};
pub use request::Request;
pub use rules::Task;
pub use summary::{LengthClass, SmallStepClass, Summary};

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
