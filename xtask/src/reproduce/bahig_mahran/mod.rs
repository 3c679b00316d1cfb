//! Bahig and Mahran's Tables 1 to 9, their section 7, and their open problems.

mod examples;
mod experiment;
pub(super) mod lemma;
pub(super) mod open_problems;
mod search;
pub(super) mod timings;
mod trees;

use anyhow::Result;

use super::{Args, Verdicts};
use crate::report::Page;
pub(super) use trees::Trees;

pub(super) const TITLE: &str =
    "Bahig and Mahran 2018: Efficient generation of shortest addition-multiplication chains";

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    page.heading("Table 1: the kinds of step");
    page.table("table-1", &examples::kinds()?)?;
    page.heading("Table 2: the radix of the m-ary method");
    page.text(
        "Both ends of each of the paper's ranges. Its m is the root of equation (5), \
         m·(ln m)² = 2·ln x, rounded. That minimizes only a bound on the length, so we take the least \
         m whose chain is shortest.",
    );
    page.table("table-2", &examples::radices()?)?;
    timings::write(args, page, verdicts)?;
    page.heading("Table 9: all shortest chains of the first targets with no shortest star chain");
    page.table("table-9", &examples::non_star_chains()?)?;
    page.heading("Section 7: the findings");
    page.table("findings", &examples::findings()?)?;
    verdicts.confirmed(
        "The chains of Table 9, and the lengths and examples of section 7",
        "as printed",
    );
    lemma::write(args, page, verdicts)?;
    open_problems::write(args, page, verdicts)
}
