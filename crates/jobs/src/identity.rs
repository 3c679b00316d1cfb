//! The request that a checkpoint serves.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use sha2::{Digest, Sha256};

use crate::file;
use crate::mixed::Mixed;

/// The cut of minchain's own programs. It stays as it is, since a checkpoint must outlive an upgrade:
/// each round's name holds the version of its own cut.
const CUT: &str = "cut 1";
/// A longer list of targets is named by its digest.
const MAX_LISTED_BYTES: usize = 200;

/// Whom a checkpoint belongs to. A folder serves only the request that made it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub(crate) text: String,
    pub(crate) cut: String,
    #[serde(skip)]
    pub(crate) mixed: Mixed,
}

impl Identity {
    /// `text` holds all that decides which rounds are run, in a form that users can read. `cut`
    /// changes whenever the solvers may cut the same request into other rounds.
    pub fn new(text: impl Into<String>, cut: impl Into<String>) -> Self {
        Self { text: text.into(), cut: cut.into(), mixed: Mixed::default() }
    }

    /// The identity that minchain's own programs give a request, so that each resumes the others'
    /// folders. `listing` has the `count` targets, with a number or a range on each line.
    pub fn of_command(command: &str, listing: &str, count: u64, settings: &str) -> Self {
        let targets = match listing.len() {
            ..=MAX_LISTED_BYTES => listing.trim_end().replace('\n', " "),
            _ => format!("{count} targets with SHA-256 {:x}", Sha256::digest(listing)),
        };
        Self::new(format!("{command} {targets} {settings}"), CUT)
    }

    /// Says that the request searches for one target, or for one set of targets together.
    ///
    /// Release 0.1.0 stored some outcomes without their target. They are used only for such a request.
    #[must_use]
    pub fn with_one_search(mut self) -> Self {
        self.mixed = Mixed::NOTHING;
        self
    }

    /// Says that the request's tables are for `ranges`.
    ///
    /// Release 0.1.0 stored a table's outcomes without the end of its range. They are used only if
    /// that leaves no doubt.
    #[must_use]
    pub fn with_tables(mut self, ranges: impl IntoIterator<Item = RangeInclusive<u64>>) -> Self {
        self.mixed = self.mixed.with_tables(ranges);
        self
    }

    pub(crate) fn digest(&self) -> ByteBuf {
        Sha256::digest(file::to_cbor(self)).to_vec().into()
    }
}
