//! Table 3: the bounding sequences.

use anyhow::Result;
use minchain_bounds::{Role, Sequence};
use minchain_core::BigUint;

use super::searches::best_vertical;
use crate::report::{Page, Table, joined, row};
use crate::reproduce::checks::yes_or_no;

pub(super) fn write(page: &mut Page) -> Result<()> {
    page.heading("Table 3: the bounding sequences");
    page.text(
        "The paper gives formulas. These are their values at the length l(n), wherever they hold as \
         vertical bounds, for the paper's three worked examples and for Table 2's targets. VBEST is \
         the least element at each step of any shortest chain. E is unproved.",
    );
    page.table("table-3", &sequences()?)
}

fn sequences() -> Result<Table> {
    let examples = [
        (39, Sequence::A, "1, 1, 2, 3, 5, 10, 20, 39"),
        (39, Sequence::B, "1, 1, 2, 4, 7, 13, 20, 39"),
        (95, Sequence::B, "1, 1, 1, 2, 4, 8, 16, 32, 48, 95"),
        (336, Sequence::C, "1, 1, 2, 4, 7, 11, 21, 42, 84, 168, 336"),
    ];
    let mut table = Table::new(&["n", "Sequence", "Also slant", "Values", "Paper's values"]);
    for n in [39, 95, 336, 23, 127, 191, 568, 607, 1015] {
        let (target, best) = (BigUint::from(n), best_vertical(n)?);
        let length = best.len() - 1;
        for sequence in Sequence::ALL {
            let Ok(values) = sequence.values(&target, length) else { continue };
            let slant = yes_or_no(sequence.check(&target, Role::Slant).is_ok());
            let example = examples.iter().find(|example| (example.0, example.1) == (n, sequence));
            let theirs = example.map_or("", |example| example.2);
            table.push(row![n, sequence, slant, joined(values, ", "), theirs]);
        }
        table.push(row![n, "VBEST", "no", joined(best, ", "), ""]);
    }
    Ok(table)
}
