//! Lemma 3, and the remarks of section 7.1 that none of its three conditions can be relaxed.

use std::ops::ControlFlow;

use anyhow::Result;
use minchain_amc::{Engine, step_kinds};
use minchain_core::{Chain, Limits};
use rayon::prelude::*;

use crate::report::{Page, Table, grouped, row};
use crate::reproduce::checks::words;
use crate::reproduce::{Args, Part, Verdicts};

/// The sets of conditions, each with the target of the paper's exception.
const READINGS: [(&str, &str); 5] = [
    ("Lemma 3", "none"),
    ("With j ≤ i − 4, as the remarks have it", "none"),
    ("Remark 1: any number of small steps", "1195"),
    ("Remark 2: a[i−1] is a sum", "10467"),
    ("Remark 3: a[i−2] is a[i−3] + a[j]", "41"),
];

/// For each of [`READINGS`], the steps that meet its conditions, and those that are not star steps.
type Tally = [[u64; 2]; READINGS.len()];

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    // The range ends at the largest of the paper's examples.
    let last = args.choose([1195, 10_467, 10_467]);
    let tallies: Vec<Tally> = args
        .bench(Part::MahranLemma)?
        .once("Lemma 3", last, |&last| (1..=last).into_par_iter().map(tally).collect())?;
    let mut header = row!["Conditions", "Steps that meet them", "Of those, not star steps"];
    header.extend(row!["Least x with such a step", "Paper's x"]);
    let mut table = Table::new(&header);
    let total =
        |reading: usize, kind: usize| tallies.iter().map(|tally| tally[reading][kind]).sum();
    for (reading, (name, theirs)) in READINGS.into_iter().enumerate() {
        let least = tallies.iter().position(|tally| tally[reading][1] > 0);
        let least = least.map_or("none".into(), |index| (index + 1).to_string());
        table.push(row![
            name,
            grouped(total(reading, 0)),
            grouped(total(reading, 1)),
            least,
            theirs
        ]);
    }
    page.heading("Lemma 3 and section 7.1");
    page.text(&format!(
        "The lemma says that step i is a star step if three conditions hold: the chain up to a[i−3] \
         has one small step, a[i−2] = a[i−3]·a[j] for some j < i − 4, and a[i−1] = a[i−3]². Each \
         remark relaxes one of them, and names a shortest chain in which step i is then no star \
         step. These counts are over every step of every shortest chain for each x up to {}.",
        grouped(last)
    ));
    verdicts.add(
        "Lemma 3's conditions force a star step",
        "proved",
        format!("{} exceptions in {} steps", total(1, 1), grouped(total(1, 0))),
        total(1, 0) > 0 && total(1, 1) == 0,
        &format!(
            "No shortest chain for an x up to {} may have an exception, even with j = i − 4.",
            grouped(last)
        ),
    );
    let needed = (2..READINGS.len()).filter(|&reading| total(reading, 1) > 0).count();
    verdicts.add(
        "None of its three conditions can be relaxed (section 7.1)",
        "an exception for each",
        format!("exceptions for {needed} of 3"),
        needed == 3,
        "With any one condition relaxed, some shortest chain in the same range must have an exception.",
    );
    page.table("lemma-3", &table)
}

fn tally(x: u64) -> Result<Tally> {
    let mut tally = Tally::default();
    Engine::new().all(x, &Limits::default(), |chain| {
        add_steps(&chain, &mut tally);
        ControlFlow::Continue(())
    })?;
    Ok(tally)
}

fn add_steps(chain: &Chain, tally: &mut Tally) {
    let (a, kinds) = (words(chain), step_kinds(chain));
    for i in 4..a.len() {
        let (base, earlier) = (a[i - 3], &a[..i - 3]);
        let one_small = kinds[..i - 3].iter().filter(|kind| !kind.big).count() == 1;
        let factor = earlier.iter().position(|&other| base * other == a[i - 2]);
        let (is_product, is_square) = (factor.is_some(), a[i - 1] == base * base);
        let meets = [
            one_small && factor.is_some_and(|j| j < i - 4) && is_square,
            one_small && is_product && is_square,
            is_product && is_square,
            one_small
                && is_product
                && a[..i - 1].iter().any(|other| a.contains(&(a[i - 1] - other))),
            one_small && earlier.contains(&(a[i - 2] - base)) && is_square,
        ];
        for ([steps, exceptions], _) in tally.iter_mut().zip(meets).filter(|&(_, meets)| meets) {
            *steps += 1;
            *exceptions += u64::from(!kinds[i - 1].star);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_the_papers_exceptions_is_one_to_its_own_remark() {
        for (reading, x) in [(2, 1195), (3, 10_467), (4, 41)] {
            let tally = tally(x).unwrap();
            assert!(tally[reading][1] > 0 && tally[1][1] == 0, "{x}: {tally:?}");
        }
    }
}
