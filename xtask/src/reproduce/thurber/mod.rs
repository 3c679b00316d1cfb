//! Thurber's Tables 1 to 4, and the findings of his section 10.

pub(super) mod findings;
pub(super) mod pops;
mod searches;
mod sequences;
mod vbest;

use anyhow::Result;

use super::{Args, Verdicts};
use crate::report::Page;

pub(super) const TITLE: &str =
    "Thurber 1999: Efficient generation of minimal length addition chains";

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    pops::write(args, page, verdicts)?;
    findings::write(args, page, verdicts)
}
