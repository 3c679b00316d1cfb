//! Reduced graphs and their canonical form. This part knows nothing of tables or units.
//!
//! Read [`state`] first, then [`rules`], then [`walker`].
//!
//! The chain 1, 2, 3, 5, 10, 20, 23 goes through these states, with the uses owed in brackets:
//!
//! ```text
//!                    1 (2)           6 steps left
//!  2 = 1 + 1         2 (2), 1 (1)    5   1 has had its uses, and is promised one more
//!  3 = 2 + 1         3 (2), 2 (1)    4
//!  5 = 3 + 2         5 (2), 3 (1)    3
//! 10 = 5 + 5        10 (2), 3 (1)    2
//! 23 = 10 + 10 + 3                   0
//! ```
//!
//! `Walk::choose` makes one such line, a key at a time. For each it picks `times`, how often the key
//! enters the sum, and `keep`, the uses owed to it afterwards. Each use beyond those that were owed
//! takes a step that could have doubled, and `doublings` counts the steps that still can.

mod lookahead;
mod rules;
mod state;
mod walker;

pub use self::rules::Rule;
pub(crate) use self::rules::{Counters, Rules};
pub(crate) use self::state::{Frame, Key, State};
pub(crate) use self::walker::{Visitor, Walk};
