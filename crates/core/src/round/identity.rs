//! What tells one round from every other. A round that is taken for another proves a falsehood, so
//! two mechanisms guard against it, and either is enough.

use std::fmt::Display;

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::{Outcome, Round};
use crate::{Limits, Stop};

/// The hexadecimal digits of a digest that a name keeps: 128 bits.
const DIGITS: usize = 32;

/// The [name](Round::name) of a round whose outcomes depend on `value` alone. `cut` names the engine
/// and the version of its way of cutting the work.
///
/// Derive `Serialize` for the round itself, and pass that. Then every field counts, also one that is
/// added later, unless it is marked `#[serde(skip)]`: as a cache may be, or what follows from the
/// other fields. Checkpoints store the name, so a change to the fields makes it a
/// [former name](Round::former_names).
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Question {
///     target: u64,
///     length: u32,
/// }
///
/// let name = |target| minchain_core::round::identify("toy-1", &Question { target, length: 10 });
/// assert_ne!(name(191), name(382));
/// assert_eq!(name(191), "toy-1 29b91a4f56f6a3c91df889758ea5f67e");
/// ```
///
/// # Panics
///
/// If `value` fails to serialize, as a list of unknown length does.
pub fn identify(cut: &str, value: &impl Serialize) -> String {
    // Postcard's format is stable and leaves out the fields' names, so those may change.
    let digest = postcard::to_io(value, Sha256::new()).expect("a round is plain data").finalize();
    format!("{cut} {digest:.DIGITS$x}")
}

/// What [`Limits::within`] puts before the names of rounds.
pub(crate) fn scope(labels: &[impl Display]) -> String {
    let labels: Vec<String> = labels.iter().map(ToString::to_string).collect();
    match &labels[..] {
        [number] if number.len() <= DIGITS && number.bytes().all(|it| it.is_ascii_digit()) => {
            format!("{number}: ")
        }
        _ => identify("part", &labels) + ": ",
    }
}

/// A round as a scheduler sees it: under the scope of [`Limits::within`].
pub(super) struct Scoped<'a> {
    pub(super) scope: &'a str,
    pub(super) round: &'a dyn Round,
}

impl Round for Scoped<'_> {
    fn name(&self) -> String {
        format!("{}{}", self.scope, self.round.name())
    }

    fn former_names(&self) -> Vec<String> {
        self.round.former_names()
    }

    fn question(&self) -> String {
        self.round.question()
    }

    fn units(&self) -> usize {
        self.round.units()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        self.round.run(unit, limits)
    }

    fn size_of_first(&self, units: usize) -> u64 {
        self.round.size_of_first(units)
    }
}
