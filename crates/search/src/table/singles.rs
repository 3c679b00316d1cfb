//! Searches for missing numbers one by one, with the graph engine.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::missing::Missing;
use crate::SearchError;
use crate::graph::attempt::{Attempt, Settings};
use crate::graph::filter::Shared;
use crate::graph::units::estimate::{self, BIT};

/// Changes whenever the units of a batch do.
const CUT: &str = "singles-2";
/// A search of more than about 2^20 microseconds is a round of its own, and not one unit.
const MOST_WORK_IN_A_UNIT: i64 = 20 * BIT;
/// The live keys of a first pass. Most of these numbers have such a chain, and it costs a few percent.
const NARROW: usize = 2;

/// The numbers for one batch, and those that get a round each.
fn by_work(numbers: &[u64], length: u32) -> (Vec<u64>, Vec<u64>) {
    let (mut easy, hard): (Vec<u64>, Vec<u64>) =
        numbers.iter().partition(|&&n| estimate::of_round(n, length) <= MOST_WORK_IN_A_UNIT);
    // The easiest come first, so that the tables have grown when the others need them.
    easy.reverse();
    (easy, hard)
}

/// Whether a checkpoint holds some of the work of [`run`].
pub(super) fn is_begun(
    numbers: &[u64],
    missing: &Missing<'_>,
    shared: &Shared,
    limits: &Limits,
) -> bool {
    let (easy, hard) = by_work(numbers, missing.length);
    let attempt = |&n: &u64| Attempt::new(shared, Settings::default(), n, missing.length);
    round::is_begun(&Batch { numbers: easy, missing, shared }, limits)
        || hard.first().is_some_and(|n| round::is_begun(&attempt(n), limits))
}

/// Decides `numbers`, which are missing. Fails if the verifier refuses a chain that a search found.
pub(super) fn run(
    numbers: Vec<u64>,
    missing: &mut Missing<'_>,
    shared: &Shared,
    limits: &Limits,
) -> Result<Result<(), Stop>, SearchError> {
    let length = missing.length;
    let (easy, hard) = by_work(&numbers, length);
    if !easy.is_empty() {
        let report = round::run(&Batch { numbers: easy, missing, shared }, limits);
        if report.decisive().is_some() {
            return Err(SearchError::InvalidOutcome);
        }
        missing.remove_found(&report);
        if let Err(stop) = report.check_complete() {
            return Ok(Err(stop));
        }
    }
    for n in hard {
        match Attempt::new(shared, Settings::default(), n, length).decide(limits)? {
            Ok(Some(_)) => missing.remove(n),
            Ok(None) => {}
            Err(stop) => return Ok(Err(stop)),
        }
    }
    Ok(Ok(()))
}

/// A unit for each number. One is decisive only if the verifier refuses its chain.
#[derive(Serialize)]
struct Batch<'a> {
    numbers: Vec<u64>,
    missing: &'a Missing<'a>,
    /// The tables change only the speed.
    #[serde(skip)]
    shared: &'a Shared,
}

impl Round for Batch<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn former_names(&self) -> Vec<String> {
        vec![format!("singles-v2-{}", self.missing.former_name())]
    }

    fn question(&self) -> String {
        format!("chains of {} steps for single numbers", self.missing.length)
    }

    fn units(&self) -> usize {
        self.numbers.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let n = self.numbers[unit];
        for settings in [Settings::default().narrowed(NARROW), Settings::default()] {
            let attempt = Attempt::whole(self.shared, settings, n, self.missing.length);
            let outcome = attempt.run(0, limits)?;
            if outcome.decisive {
                let is_chain = attempt.chain_in(&outcome).is_ok();
                return Ok(if is_chain { self.missing.outcome([n]) } else { outcome });
            }
        }
        Ok(self.missing.outcome(None))
    }
}
