//! Longer dictionaries for a window of large numbers.
//!
//! A range that starts high knows no factors, so the usual bounds miss many chains, and a search takes
//! long to find each. Horner's rule takes only microseconds for a whole window, and so can afford
//! thousands of times as many dictionaries there.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::dictionary::{self, Known, Scratch};
use super::horner::MOST_STEPS;
use super::missing::Missing;
use crate::graph::filter::lanes::{InstructionSet, Kernel, with_lanes};
use crate::graph::units::estimate::{self, BIT, log2};

/// Changes whenever the units of a pass, or their order, do.
const CUT: &str = "dictionaries-1";
/// A unit tries the ways to end one dictionary with so many steps.
const STEPS_IN_A_UNIT: u32 = 3;
const LONGEST: u32 = 10;
/// The logarithms of a dictionary's microseconds, and of how many times quicker it is to find a chain
/// in a window than to rule its length out.
const DICTIONARY_WORK: i64 = 4 * BIT;
const FINDING_GAIN: i64 = 6 * BIT;

/// Finds chains for some of `numbers`, which are missing, ascend and lie close together. It takes ever
/// longer dictionaries while they find enough, and cost less than the searches that they may spare.
pub(super) fn run(numbers: &[u64], missing: &mut Missing<'_>, limits: &Limits) -> Result<(), Stop> {
    let mut numbers = numbers.to_vec();
    for steps in MOST_STEPS + 1..=LONGEST.min(numbers[0].ilog2() / 2) {
        let dictionaries: u64 = (1..=u64::from(steps)).product();
        let finding = estimate::of_round(numbers[0], missing.length) - FINDING_GAIN;
        if log2(dictionaries) + DICTIONARY_WORK > finding + log2(numbers.len() as u64) - BIT {
            break;
        }
        let (origin, length) = (missing.bits().first, missing.length);
        let starts = dictionary::star_chains(&[1], steps - STEPS_IN_A_UNIT);
        let pass = Pass { numbers: &numbers, length, origin, steps, missing, starts };
        let report = round::run(&pass, limits);
        missing.remove_found(&report);
        report.check_complete()?;
        let before = numbers.len();
        numbers.retain(|&n| missing.bits().contains(n));
        if numbers.is_empty() || before - numbers.len() < before / 8 {
            break;
        }
    }
    Ok(())
}

#[derive(Serialize)]
struct Pass<'a> {
    numbers: &'a [u64],
    length: u32,
    /// Outcomes are places in the table, which starts here.
    origin: u64,
    /// Those of each dictionary.
    steps: u32,
    /// It only says how outcomes are written.
    #[serde(skip)]
    missing: &'a Missing<'a>,
    /// One for each unit. They follow from the steps.
    #[serde(skip)]
    starts: Vec<Vec<usize>>,
}

impl Round for Pass<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn question(&self) -> String {
        let Self { numbers, length, steps, .. } = self;
        let (count, first) = (numbers.len(), numbers[0]);
        format!(
            "chains of {length} steps for {count} numbers from {first}, by dictionaries of {steps}"
        )
    }

    fn units(&self) -> usize {
        self.starts.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        limits.check()?;
        let (first, last) = (self.numbers[0], self.numbers[self.numbers.len() - 1]);
        let (known, mut scratch) = (Known { first, lengths: &[] }, Scratch::default());
        let mut best = vec![u8::MAX; (last - first) as usize + 1];
        for dictionary in dictionary::extending(&self.starts[unit], STEPS_IN_A_UNIT) {
            with_lanes!(Kernel::default(), |lanes| lanes.enable(
                #[inline(always)]
                || {
                    let found = dictionary.window((first, last), known, &mut scratch);
                    best.iter_mut().zip(found).for_each(|(best, &found)| *best = found.min(*best));
                }
            ));
        }
        let has_chain = |&n: &u64| u32::from(best[(n - first) as usize]) <= self.length;
        Ok(self.missing.outcome(self.numbers.iter().copied().filter(has_chain)))
    }
}
