//! Tables 3 to 8: GSAMC's time and stack with each of its improvements.

use anyhow::Result;

use super::experiment::{self, Results};
use super::search::{BEST, IMPROVED, PLAIN, STAR_FIRST, Search, searches};
use super::trees::Trees;
use crate::datasets::AMC_WIDTHS;
use crate::measure::{Quantity, Series};
use crate::published::{self, Row};
use crate::report::{Page, Table, row};
use crate::reproduce::front::span;
use crate::reproduce::order::Order;
use crate::reproduce::{Args, Part, Verdicts, write_validation};

const IMPROVEMENTS: &[&str] = &[PLAIN, "I1", "I1+I2", IMPROVED];
const STRATEGIES: &[&str] = &[PLAIN, STAR_FIRST, IMPROVED, BEST];
/// A saving counts as reproduced if its mean over the widths is within so many points.
const POINTS: f64 = 5.0;

/// Our results beside the paper's, by the number of its table. The odd tables hold times, and the
/// even ones stack sizes; Tables 7 and 8 are for all chains.
struct Tables {
    ours: Results,
    order: Order,
    paper: Vec<Row>,
}

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let (trees, bench) = (Trees::measure(args)?, args.bench(Part::MahranTimes)?);
    let measure = |order| -> Result<Tables> {
        let paper = published::read("published/paper_bahig_mahran")?;
        Ok(Tables { ours: experiment::run(args, &bench, &trees, order)?, order, paper })
    };
    let tables = measure(Order::Generated)?;
    page.heading("Tables 3 to 8: GSAMC and its improvements");
    page.text(
        "Each width has 200 targets. The paper ran others, on a 3.2 GHz Pentium 4, and only 50 for \
         all chains of 20 bits without improvements. A saving is in percent of plain GSAMC, over \
         all targets. \"Star first\" is the star-then-nonstar strategy. The length and count of \
         every run were checked against the default engine's.\n\n\
         A sample can only bound the largest stack from below, so a mean stack with estimated \
         targets is a lower bound. A saving in such a stack compares two bounds, and has no known \
         error; the test of the estimates below shows how close the bounds are.",
    );
    let both: &[&str] = &[PLAIN, IMPROVED];
    for (number, title, variants) in [
        (3, "the mean time to find one chain", IMPROVEMENTS),
        (4, "the mean largest stack to find one chain", &IMPROVEMENTS[..3]),
        (5, "the mean time by strategy", STRATEGIES),
        (6, "the mean largest stack by strategy", STRATEGIES),
        (7, "the mean time to find all chains", both),
        (8, "the mean largest stack to find all chains", both),
    ] {
        page.text(&format!("### Table {number}: {title}"));
        page.table(&format!("table-{number}"), &tables.table(number, variants)?)?;
    }
    page.text("### The default engine against GSAMC with everything, on one thread");
    page.table("engines", &tables.engines())?;
    let validations: Vec<_> =
        searches(tables.order).map(|search| &tables.ours.gsamc[&search].validation).collect();
    write_validation(page, "", &validations)?;
    verdicts.add_both_orders(page, [tables.judge()?, measure(Order::Sorted)?.judge()?])?;
    verdicts.untested(
        "The times themselves (Tables 3, 5 and 7)",
        "0.006 to 8549 s",
        "Neither its program nor its targets are published, and it ran on a Pentium 4.",
    );
    Ok(())
}

impl Tables {
    fn series(&self, number: u32, variant: &'static str, bits: u32) -> Series {
        let outcome = &self.ours.gsamc[&Search { is_all: number >= 7, variant, order: self.order }];
        let series = if number % 2 == 1 { &outcome.seconds } else { &outcome.stack };
        series.only(|x| x.ilog2() + 1 == bits)
    }

    fn saving(&self, number: u32, variant: &'static str, bits: u32) -> Quantity {
        self.series(number, variant, bits).mean().saving(self.series(number, PLAIN, bits).mean())
    }

    fn printed(&self, number: u32, name: &str, bits: u32) -> Result<f64> {
        published::find(&self.paper, "row", &format!("{number} {name}"))?.get(&bits.to_string())
    }

    fn table(&self, number: u32, variants: &[&'static str]) -> Result<Table> {
        let quantity = if number % 2 == 1 { "Seconds" } else { "Stack" };
        let mut header = row!["Bits", "GSAMC", "Finished", "Estimated", quantity, "Paper's"];
        header.extend(row!["Both finished", "Saving", "Paper's saving"]);
        let mut table = Table::new(&header);
        for bits in AMC_WIDTHS {
            for &variant in variants {
                let (ours, theirs) =
                    (self.series(number, variant, bits), self.printed(number, variant, bits)?);
                let mut cells =
                    row![bits, variant, ours.finished(), ours.unfinished(), ours.mean(), theirs];
                cells.extend(match variant {
                    PLAIN => row!["", "", ""],
                    _ => row![
                        ours.both_finished(&self.series(number, PLAIN, bits)),
                        self.saving(number, variant, bits),
                        self.printed(number, &format!("{variant} saving"), bits)?,
                    ],
                });
                table.push(cells);
            }
        }
        Ok(table)
    }

    fn engines(&self) -> Table {
        let mut table =
            Table::new(&["Bits", "Finished", "Seconds", "Both finished", "Times as fast"]);
        for bits in AMC_WIDTHS {
            let slow = self.series(5, BEST, bits);
            let fast = self.ours.default.only(|x| slow.get(x).is_some());
            table.push(row![
                bits,
                fast.finished(),
                fast.mean(),
                slow.both_finished(&fast),
                slow.ratio(&fast)
            ]);
        }
        table
    }

    fn judge(&self) -> Result<Verdicts> {
        let mut verdicts = Verdicts::new();
        let handling = " I1 spares the handling of children, but not their making, so its worth \
             depends on the program.";
        let last_round = " Star chains can only shorten the last round, so the saving depends on how \
             late the first chain comes, and thus on the order of the children.";
        for (claim, number, variant, cause) in [
            ("I1, I2 and I3 together save about 95% of the time (Table 3)", 3, IMPROVED, ""),
            ("I1 alone saves most of it (Table 3)", 3, "I1", handling),
            ("The improvements save as much when all chains are sought (Table 7)", 7, IMPROVED, ""),
            ("Star chains first saves about half of the time (Table 5)", 5, STAR_FIRST, last_round),
            ("I1 saves about 35% of the stack (Table 4)", 4, "I1", ""),
            ("The improvements save about 35% of the stack (Table 6)", 6, IMPROVED, ""),
            ("Star chains first saves about 20% of the stack (Table 6)", 6, STAR_FIRST, ""),
        ] {
            let ours = AMC_WIDTHS.map(|bits| self.saving(number, variant, bits));
            let theirs = AMC_WIDTHS
                .iter()
                .map(|&bits| self.printed(number, &format!("{variant} saving"), bits));
            let theirs = theirs.collect::<Result<Vec<_>>>()?;
            let gaps = ours.iter().zip(&theirs).map(|(ours, theirs)| ours.amount - theirs);
            let gap = gaps.sum::<f64>() / theirs.len() as f64;
            let why = format!(
                "In the mean over the widths, our saving must be within {POINTS} percentage points of \
                 the paper's.{cause}"
            );
            let side = if gap < 0.0 { "below" } else { "above" };
            let (theirs, ours) = (span(theirs.into_iter().map(Quantity::exact)), span(ours));
            verdicts.add(
                claim,
                format!("{theirs}%"),
                format!("{ours}%, in the mean {:.1} points {side} the paper's", gap.abs()),
                gap.abs() <= POINTS,
                &why,
            );
        }
        let gains = AMC_WIDTHS.map(|bits| {
            let [first, both] = ["I1", "I1+I2"].map(|variant| self.saving(3, variant, bits));
            Quantity { amount: both.amount - first.amount, ..both }
        });
        verdicts.add(
            "I2 adds little to I1 (Table 3)",
            "2 to 3 points",
            format!("{} points", span(gains)),
            gains.iter().all(|gain| gain.amount < POINTS),
            &format!(
                "At every width, I2 must add less than {POINTS} percentage points to the saving."
            ),
        );
        Ok(verdicts)
    }
}
