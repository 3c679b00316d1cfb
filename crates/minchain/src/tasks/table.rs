//! Lengths for a whole range.

use std::ops::RangeInclusive;

use minchain_core::{LengthTable, Limits, Ops, Stop};

use crate::request::options::Key;
use crate::{EcmCodes, Error, Request, Task};

/// A sieve from 1 pays if the table holds at least this part of the numbers up to its end.
const SIEVED_PART: u64 = 64;

impl Request {
    /// The length of a shortest chain for each target of `range`, or for each of its
    /// [primes](Self::primes).
    pub fn table(&self, range: RangeInclusive<u64>, limits: &Limits) -> Result<LengthTable, Error> {
        let table = self.admit(Task::Table, &(*range.start()).into(), |method| method.table)?;
        let (limits, last) =
            (&self.limits_for(&[range.start(), range.end()], limits), *range.end());
        let table = table(self, range, limits)?;
        Ok(if self.settings.primes && !table.is_of_primes() { primes(&table, last) } else { table })
    }

    /// GMP-ECM's codes for the primes from 11 to the end of `range`, which must start at 11 or below.
    /// The request must be one for Lucas chains.
    ///
    /// ```
    /// use minchain::{Limits, Ops, Request};
    ///
    /// let codes = Request::new().ops(Ops::Lucas).ecm_codes(1..=100, &Limits::default())?;
    /// assert_eq!((codes.to_bytes().len(), codes.last_prime()), (21 * 8, Some(97)));
    /// # Ok::<(), minchain::Error>(())
    /// ```
    pub fn ecm_codes(
        &self,
        range: RangeInclusive<u64>,
        limits: &Limits,
    ) -> Result<EcmCodes, Error> {
        self.admit(Task::Table, &(*range.start()).into(), |method| method.table)?;
        if self.kind() != Ops::Lucas || self.settings.continued_fraction {
            let key = if self.kind() == Ops::Lucas { Key::ContinuedFraction } else { Key::Ops };
            let reason = "GMP-ECM's codes are for the shortest of all Lucas chains".into();
            return Err(Error::Unsupported { setting: self.settings.setting(key), reason });
        }
        let limits = &self.limits_for(&[range.start(), range.end()], limits);
        minchain_lucas::ecm::codes(range, limits).map_err(Error::of_engine)
    }
}

/// The rows of `table` for primes. Its range ends at `last`.
fn primes(table: &LengthTable, last: u64) -> LengthTable {
    let count = table.lengths().len() as u64;
    let end = count.checked_sub(1).map(|rest| table.first() + rest);
    let sieved = end.filter(|end| end / SIEVED_PART <= count).and_then(|end| end.try_into().ok());
    let sieve = sieved.map(primal::Sieve::new);
    let is_prime = |&n: &u64| match &sieve {
        Some(sieve) => sieve.is_prime(n as usize),
        None => primal::is_prime(n),
    };
    let mut primes: Vec<u64> =
        (table.first()..=u64::MAX).take(count as usize).filter(is_prime).collect();
    // A stopped table may end early, and must then still end in an unknown length.
    if let Some(end) = end.filter(|&end| end < last && table.stop() != Stop::Proved) {
        primes.extend((end + 1..=last).find(|&n| primal::is_prime(n)));
    }
    let lengths = primes.iter().map(|&n| table.get(n).unwrap_or(LengthTable::UNKNOWN)).collect();
    LengthTable::of_primes(table.first(), primes, lengths, table.stop())
        .expect("they are consecutive primes")
}
