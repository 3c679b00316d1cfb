//! What can be said of a target's length without a search.

use minchain_core::BigUint;

use crate::request::sizes::MOST_BITS;
use crate::{BoundingValues, Bounds, Error, Request, Setting, Task};

/// The binary method needs fewer steps than this for any target.
const MAX_LENGTH: usize = 2 * MOST_BITS as usize;

impl Request {
    /// Bounds on the length of a shortest chain for `target`.
    pub fn bounds(&self, target: impl Into<BigUint>) -> Result<Bounds, Error> {
        let target = &target.into();
        self.admit(Task::Bounds, target, |method| method.bounds)?(self, target)
    }

    /// The sequences that the elements of an ascending chain of `length` steps must keep up with.
    pub fn bounding_sequences(
        &self,
        target: impl Into<BigUint>,
        length: usize,
    ) -> Result<Vec<BoundingValues>, Error> {
        let target = &target.into();
        let sequences =
            self.admit(Task::Bounds, target, |it| it.bounds.and(Some(it.bounding_sequences)))?;
        if length > MAX_LENGTH {
            return Err(Error::LengthTooLarge { length, most: MAX_LENGTH });
        }
        let sequences = sequences.ok_or_else(|| Error::Unsupported {
            setting: Setting::Ops(self.kind()),
            reason: format!("{} chains have no bounding sequences", self.kind().title()),
        })?;
        sequences(target, length)
    }
}
