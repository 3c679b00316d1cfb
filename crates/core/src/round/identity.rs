//! What tells one round from every other. A round that is taken for another proves a falsehood, so
//! two mechanisms guard against it, and either is enough.

use std::io::{self, Write};

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::{Outcome, Round};
use crate::{Limits, Stop};

/// A name spells out this many bytes of its value. A longer value is named by its digest as well.
const SPELLED_BYTES: usize = 160;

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
/// let name = minchain_core::round::identify("toy-1", &Question { target: 191, length: 10 });
/// assert_eq!(name, r#"toy-1 {"target":191,"length":10}"#);
/// ```
///
/// # Panics
///
/// If `value` has no form in JSON, as a map with lists for keys has none.
pub fn identify(cut: &str, value: &impl Serialize) -> String {
    let mut spelling = Spelling::default();
    serde_json::to_writer(&mut spelling, value).expect("a round is plain data");
    let start = String::from_utf8_lossy(&spelling.start);
    if spelling.bytes <= SPELLED_BYTES {
        format!("{cut} {start}")
    } else {
        format!("{cut} {start}... {:x}", spelling.digest.finalize())
    }
}

/// The start and the digest of a text, which for a table may run to gigabytes.
#[derive(Default)]
struct Spelling {
    start: Vec<u8>,
    bytes: usize,
    digest: Sha256,
}

impl Write for Spelling {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.start.extend(bytes.iter().take(SPELLED_BYTES - self.start.len()));
        self.bytes += bytes.len();
        self.digest.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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

#[cfg(test)]
mod tests {
    use super::identify;

    #[test]
    fn long_values_that_differ_at_their_ends_have_short_names_that_differ() {
        let [first, second] = [1, 2].map(|last| identify("cut", &(vec![7; 10_000], last)));
        assert!(first != second && first.len() < 256, "{first}");
    }
}
