//! The front page: each paper's main claims, beside what we found.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Context, Result};
use clap::ValueEnum;

use super::about;
use super::options::{Paper, name};
use crate::measure::{Basis, Quantity};
use crate::report::{Page, Table, figure, row};

const FILE: &str = "claims";

const INTRODUCTION: &str = "\
`cargo xtask reproduce-tables` writes this page and the four that it links to, each of which names \
its command and hardware. [The papers](../papers.md) has the methods, the options and the errata. \
Each verdict is worked out from the figures, by the test that its row states.

| Mark | Meaning |
| --- | --- |
| None | Measured. A *simulated* time replays measured subtrees on more threads than there are cores. |
| ≈ | At least one target was not run, but [estimated](../papers.md#estimates) from a sample of its search tree. |
| ± | The standard error of an estimate, from how far off the estimates of real runs were |
| ≥ | A lower bound: a largest stack that was only sampled, or a run that was cut off |
| Finished, Estimated | How many of a cell's targets were measured, and how many estimated. Means and ratios take in all. |
| Both finished | How many targets were measured on both sides of a ratio |";

/// One paper's claims.
pub(super) struct Verdicts(Vec<Verdict>);

struct Verdict {
    claim: String,
    theirs: String,
    ours: String,
    verdict: String,
    /// The test, as a sentence, and the cause of a difference.
    why: String,
}

impl Verdicts {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    fn push(&mut self, cells: [&dyn Display; 5]) {
        let [claim, theirs, ours, verdict, why] = cells.map(ToString::to_string);
        self.0.push(Verdict { claim, theirs, ours, verdict, why });
    }

    /// Adds a claim that was tested, with the paper's figure and ours.
    pub(super) fn add(
        &mut self,
        claim: &str,
        theirs: impl Display,
        ours: impl Display,
        holds: bool,
        why: &str,
    ) {
        self.push([&claim, &theirs, &ours, &if holds { "reproduced" } else { "differs" }, &why]);
    }

    /// Adds a claim that has been checked in a way that fails the run.
    pub(super) fn confirmed(&mut self, claim: &str, theirs: &str) {
        self.add(claim, theirs, "the same", true, "Any difference fails the run.");
    }

    pub(super) fn untested(&mut self, claim: &str, theirs: &str, why: &str) {
        self.push([&claim, &theirs, &"–", &"could not be tested here", &why]);
    }

    /// Adds the verdicts in the paper's order of children. Where sorting changes one, for better
    /// or worse, its row shows both. The page gets both figures for all.
    pub(super) fn add_both_orders(
        &mut self,
        page: &mut Page,
        [generated, sorted]: [Self; 2],
    ) -> Result<()> {
        let mut table = Table::new(&["Claim", "Paper", "As generated", "Sorted"]);
        for (mut row, sorted) in generated.0.into_iter().zip(sorted.0) {
            let cell = |each: &Verdict| format!("{}: {}", each.verdict, each.ours);
            table.push(row![row.claim, row.theirs, cell(&row), cell(&sorted)]);
            if row.verdict != sorted.verdict {
                row.ours += &format!(". With sorted children: {}", sorted.ours);
                row.verdict += &format!("; with sorted children, {}", sorted.verdict);
            }
            self.0.push(row);
        }
        page.heading("The order of the children");
        page.text(
            "The tables above push the children of a node as they are generated. Here the same \
             targets are also searched with the children sorted, so that the largest is popped \
             first. More of the sorted searches are estimated, and fewer are run.",
        );
        page.table("orders", &table)
    }

    /// Keeps them with the paper's files, so that a run for another paper leaves them on the front.
    pub(super) fn attach(&self, page: &mut Page) -> Result<()> {
        let mut table = Table::new(&["Claim", "Paper", "Ours", "Verdict", "Why"]);
        for Verdict { claim, theirs, ours, verdict, why } in &self.0 {
            table.push(row![claim, theirs, ours, verdict, why]);
        }
        page.heading("The paper's claims");
        page.data(FILE, "The verdicts of the front page, as CSV", &table)
    }
}

/// The least and the greatest of `values`, marked if any is not measured.
pub(super) fn span(values: impl IntoIterator<Item = Quantity>) -> String {
    let values: Vec<Quantity> = values.into_iter().collect();
    let amounts = || values.iter().map(|value| value.amount);
    let [least, most] = [f64::min, f64::max].map(|end| figure(amounts().fold(f64::NAN, end)));
    let has = |test: fn(Basis) -> bool| values.iter().any(|value| test(value.basis));
    let mark = match has(|basis| matches!(basis, Basis::Estimated(_))) {
        true => "≈ ",
        false if has(|basis| basis == Basis::AtLeast) => "≥ ",
        false => "",
    };
    format!("{mark}{least} to {most}")
}

/// Writes the front page for the papers that have results in `directory`.
pub(super) fn write(directory: &Path) -> Result<()> {
    let mut page = Page::new(directory, "README", "The papers' claims, tested");
    page.text(INTRODUCTION);
    for paper in Paper::value_variants() {
        let (name, (title, _)) = (name(paper), about(*paper));
        let path = directory.join(format!("{name}/{FILE}.csv"));
        if path.exists() {
            let table =
                Table::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
            page.heading(title);
            page.text(&table.markdown());
            page.text(&format!("[All tables and figures]({name}.md)"));
        }
    }
    page.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_shows_both_orders_only_if_their_verdicts_differ() {
        let orders = [(1, [true, true, false]), (2, [true, false, true])].map(|(ours, all)| {
            let mut verdicts = Verdicts::new();
            all.into_iter().for_each(|holds| verdicts.add("", "", ours, holds, ""));
            verdicts
        });
        let mut verdicts = Verdicts::new();
        verdicts.add_both_orders(&mut Page::new(Path::new(""), "", ""), orders).unwrap();
        let both = "1. With sorted children: 2";
        assert_eq!(
            Vec::from_iter(verdicts.0.iter().map(|row| (&*row.ours, &*row.verdict))),
            [
                ("1", "reproduced"),
                (both, "reproduced; with sorted children, differs"),
                (both, "differs; with sorted children, reproduced")
            ]
        );
    }
}
