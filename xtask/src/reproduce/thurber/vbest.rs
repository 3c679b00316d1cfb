//! The readings of VBEST, whose pops the paper's definition alone does not give.

use anyhow::Result;
use minchain_core::Limits;
use minchain_search::papers::Thurber;

use super::searches::{best_vertical, search};
use crate::measure::Bench;
use crate::published;
use crate::report::{Page, Table, grouped, row};
use crate::reproduce::{Args, Verdicts};
use crate::sample::{ChainTree, Tree, pops_by_level};

const READINGS: [&str; 5] = [
    "Every round, from the end",
    "Every round, from the start",
    "C below l(n)",
    "Only l(n)",
    "Only l(n), cut children not popped",
];

pub(super) fn write(
    args: &Args,
    bench: &Bench,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let mut cells = Vec::new();
    for row in published::read("published/paper_thurber_pops")? {
        if row.text("test").contains("BEST") {
            cells.push(((row.text("test").to_owned(), row.get("n")?), row.get::<u64>("pops")?));
        }
    }
    let (tests, theirs): (Vec<(String, u64)>, Vec<_>) = args.pick(&cells, 4).into_iter().unzip();
    let ours = bench.compute("readings of VBEST", 1, &tests, |(test, n)| readings(test, *n))?;
    let mut table = Table::new(&[&["Test", "n", "Paper's pops"], &READINGS[..]].concat());
    let mut worst = [0.0f64; READINGS.len()];
    for (((test, n), theirs), ours) in tests.iter().zip(theirs).zip(ours) {
        let gaps = ours.map(|pops| pops as i64 - theirs as i64);
        for (worst, gap) in worst.iter_mut().zip(gaps) {
            *worst = worst.max(100.0 * gap.abs() as f64 / theirs as f64);
        }
        table.push(
            [row![test, n, grouped(theirs)], gaps.map(|gap| format!("{gap:+}")).into()].concat(),
        );
    }
    table.push([row!["Worst", "", ""], worst.map(|worst| format!("{worst:.1}%")).into()].concat());
    page.heading("The readings of VBEST");
    page.text(
        "VBEST exists only for the length l(n), and the paper does not say what bounds the rounds \
         below it. Each column is one reading, and holds its pops less the paper's. The first is \
         that of Table 2: each round takes the end of the sequence. The next take its start, bound \
         the lower rounds by C, or skip them. 23 and 1015 have only one round, so none of these \
         can explain the gap.\n\n\
         The last reading skips them too, and counts no pop for a child below the vertical bound: \
         section 5 of the paper discards such children before they are stacked, whereas every \
         other row matches only if one of them is popped. It comes closest by far, so the paper's \
         VBEST runs probably counted in that way. It still gives no cell exactly, and Table 2 \
         keeps the count that all other rows use.",
    );
    verdicts.add(
        "The pops under VBEST (Table 2)",
        format!("{} cells", tests.len()),
        format!("off by up to {:.0}%", worst[0]),
        worst[0] < 0.01,
        &format!(
            "Each of our counts must be within 0.01% of the paper's. With only the round l(n), and no pop for a child \
             below the bound, all come within {:.1}%; so the paper probably counted these rows in \
             another way than the rest.",
            worst[READINGS.len() - 1]
        ),
    );
    page.table("vbest", &table)
}

/// The pops under each of [`READINGS`].
fn readings(test: &str, n: u64) -> Result<[u64; READINGS.len()]> {
    let (best, by_vbest) = (best_vertical(n)?, search(test, n)?);
    let by_c = search(if test == "VBEST" { "V(C)" } else { "V/S(C)" }, n)?;
    let shortest = best.len() - 1;
    let lower_rounds = |search: &dyn Fn(usize) -> Thurber| -> Result<u64> {
        let round = |length| {
            let stats =
                ChainTree::new(&search(length), n, length)?.search(&[1, 2], &Limits::default());
            Ok(stats.get("pops").unwrap_or_default())
        };
        (minchain_bounds::lower_bound(&n.into()) as usize..shortest).map(round).sum()
    };
    let pops = pops_by_level(&ChainTree::new(&by_vbest, n, shortest)?, vec![1, 2]);
    let last: u64 = pops.as_flattened().iter().sum();
    // On the last level it is not the bound that keeps a child off the stack.
    let cut: u64 = pops[..shortest].iter().map(|[_, unstacked]| unstacked).sum();
    let from_start = |length: usize| by_vbest.clone().with_vertical_values(best[..=length].into());
    Ok([
        last + lower_rounds(&|_| by_vbest.clone())?,
        last + lower_rounds(&from_start)?,
        last + lower_rounds(&|_| by_c.clone())?,
        last,
        last - cut,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_readings_for_127() {
        let last = 179_992;
        let expected = [last + 2099, last + 31_233, last + 4881, last, 168_174];
        assert_eq!(readings("VBEST", 127).unwrap(), expected);
    }
}
