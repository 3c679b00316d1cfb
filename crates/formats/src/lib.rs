//! Reads targets and addition chains, and writes results as data, pictures and source code.
//!
//! ```
//! use minchain_core::{BigUint, Chain, Costs, Ops, Solution, Stop};
//! use minchain_formats::{Format, Writer, parse_target};
//!
//! let target = parse_target("2^4 - 1")?;
//! let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add)?;
//! let solution = Solution::new(vec![target], Ops::Add, chain, Costs::default(), 5, Stop::Proved)?;
//!
//! let mut writer = Writer::new(Vec::new(), Format::Bfile);
//! writer.solution(&solution, None)?;
//! assert_eq!(writer.into_inner(), b"15 5\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `templates`, which is on by default, brings `Template` and the engine behind it.

mod code;
mod excerpt;
mod format;
pub mod generated;
mod lexer;
mod picture;
mod presets;
mod read;
mod target;
#[cfg(feature = "templates")]
mod template;
mod write;

pub use code::CodeNames;
pub use format::Format;
pub use presets::{Preset, modulus_hint, presets};
pub use read::{
    DeadStep, ReadError, StoredChain, check_file_size, read_chains, read_chains_given, read_targets,
};
pub use target::{TargetError, Targets, parse_target};
#[cfg(feature = "templates")]
pub use template::Template;
pub use write::{WriteError, Writer};

/// The latest version of the stored formats. A result is written in the first that can hold it.
const FORMAT_VERSION: u64 = 2;
/// The deepest that an expression may nest, in a target or in a script.
const MAX_NESTING: usize = 200;
