//! Abbas and Gustafsson's Tables I to III and Figures 1 and 2.

pub(super) mod cut;
mod problem;
pub(super) mod tables;

use anyhow::Result;

use super::{Args, Verdicts};
use crate::report::Page;

pub(super) const TITLE: &str =
    "Abbas and Gustafsson: Integer linear programming modeling of addition sequences";

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    cut::write(args, page, verdicts)?;
    tables::write(args, page, verdicts)
}
