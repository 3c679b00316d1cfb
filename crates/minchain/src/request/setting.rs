//! How an error names an option, in the words of each front end.

use std::fmt;

use minchain_core::Ops;

use super::choices::Engine;

/// The setting of a [`Request`](crate::Request) that an error is about. It displays as the method
/// that sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after a method of `Request`")]
pub enum Setting {
    Ops(Ops),
    Engine(Engine),
    Star,
    Exact,
    Costs,
    MaxDepth,
    Seed,
    Alpha,
    Vertical,
    Slant,
    Solver,
    Modulo,
    MaxTemporaries,
    Start,
    /// A scheduler in the limits: see [`Request::check_checkpoint`](crate::Request::check_checkpoint).
    Checkpoint,
    /// A squaring's cost of 0.
    FreeSquarings,
    /// Any other option, by its [keyword](crate::OptionInfo::keyword).
    Named(&'static str),
}

impl Setting {
    /// The options that have a variant of their own, and no value in it. A new one needs none.
    pub(super) const OWN: [Self; 11] = {
        use Setting::*;
        [Star, Exact, MaxDepth, Seed, Alpha, Vertical, Slant, Solver, Modulo, MaxTemporaries, Start]
    };
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ops(ops) => write!(f, "ops({ops})"),
            Self::Engine(engine) => write!(f, "engine({engine})"),
            Self::MaxDepth => f.write_str("max_depth"),
            Self::MaxTemporaries => f.write_str("max_temporaries"),
            Self::FreeSquarings => f.write_str("square_cost(0)"),
            Self::Named(keyword) => f.write_str(keyword),
            other => f.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

/// `message`, with each setting that it has in backquotes put as `spell` puts a keyword and a value.
pub(crate) fn respelled(message: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let parts = message.split('`').enumerate().map(|(index, part)| match part.split_once('(') {
        _ if index % 2 == 0 => part.into(),
        Some((keyword, value)) => spell(keyword, value.strip_suffix(')')),
        None if part == "costs" => {
            ["mul_cost", "square_cost"].map(|it| spell(it, None)).join(" or ")
        }
        None => spell(part, None),
    });
    parts.collect()
}
