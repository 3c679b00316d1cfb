//! Lengths for a whole range.

use std::ops::RangeInclusive;

use minchain_core::{LengthTable, Limits};

use crate::{Error, Request, Task};

impl Request {
    /// The length of a shortest chain for each target of `range`.
    pub fn table(&self, range: RangeInclusive<u64>, limits: &Limits) -> Result<LengthTable, Error> {
        let table = self.admit(Task::Table, &(*range.start()).into(), |method| method.table)?;
        let limits = &self.limits_for(&[range.start(), range.end()], limits);
        table(self, range, limits)
    }
}
