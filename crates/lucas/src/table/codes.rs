//! A table of primes that keeps a code for each.

use std::ops::RangeInclusive;

use minchain_core::round::identify;
use minchain_core::{Limits, Stop};

use super::level::Level;
use super::rows::Rows;
use super::{each, fill};
use crate::ecm_code::decode;
use crate::{LucasError, PROVABLE_BITS, TableOptions};

/// The prime that GMP-ECM takes the first code for.
const FIRST_PRIME: u64 = 11;
/// What GMP-ECM pays for an addition. A doubling costs 1 less.
const ADDITION_COST: u64 = 6;
/// How many steps more than a shortest chain a code may take.
const MOST_SPARE_STEPS: usize = 4;

/// The codes for the primes from 11 up, without a gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Codes {
    codes: Vec<u64>,
    last_prime: Option<u64>,
    longer: usize,
    cost: u64,
    stop: Stop,
}

impl Codes {
    /// One code for each prime from 11 to [`Self::last_prime`].
    pub fn codes(&self) -> &[u64] {
        &self.codes
    }

    /// The file `Lchain_codes.dat`, for a machine with this one's byte order.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.codes.iter().flat_map(|code| code.to_ne_bytes()).collect()
    }

    /// The prime of the last code.
    pub fn last_prime(&self) -> Option<u64> {
        self.last_prime
    }

    /// How many primes have a longer chain, because the format has no room for any shortest one.
    pub fn longer(&self) -> usize {
        self.longer
    }

    /// The cost of all the chains, at 6 an addition and 5 a doubling.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// [`Stop::Proved`] if the codes reach the end of the range, and otherwise why not.
    pub fn stop(&self) -> Stop {
        self.stop
    }
}

/// The codes for the primes from 11 to the end of `range`, which must start at 11 or below.
///
/// Each is of a shortest chain if the format has room for one, and has the most doublings that the
/// search saw. If `limits` stop it, the codes end before the first prime that has none.
///
/// ```
/// let codes = minchain_lucas::ecm::codes(1..=20, &minchain_core::Limits::default())?;
/// assert_eq!((codes.codes().len(), codes.last_prime(), codes.cost()), (4, Some(19), 126));
/// # Ok::<(), minchain_lucas::LucasError>(())
/// ```
pub fn codes(range: RangeInclusive<u64>, limits: &Limits) -> Result<Codes, LucasError> {
    let (first, last) = (*range.start(), *range.end());
    if first > FIRST_PRIME {
        return Err(LucasError::EcmStart(first));
    }
    if last >> PROVABLE_BITS != 0 {
        return Err(LucasError::TableTooLarge);
    }
    let mut rows = Rows::new(FIRST_PRIME, last, TableOptions::default().with_primes(true), true);
    if last >= FIRST_PRIME {
        fill(&mut rows, limits)?;
    }
    let longer = lengthen(&mut rows, limits)?;
    let (mut codes, doublings) = rows.codes.take().unwrap_or_default();
    codes.truncate(codes.iter().take_while(|&&code| code != 0).count());
    let mut cost = 0;
    for (index, &code) in codes.iter().enumerate() {
        let steps = decode(code, rows.number(index))?.len() as u64 - 1;
        cost += ADDITION_COST * steps - u64::from(doublings[index]);
    }
    let last_prime = codes.len().checked_sub(1).map(|index| rows.number(index));
    let longer = longer.partition_point(|&index| index < codes.len());
    Ok(Codes { codes, last_prime, longer, cost, stop: rows.stop })
}

/// Finds the shortest code for each prime that has a length and no code, and lists their rows.
fn lengthen(rows: &mut Rows, limits: &Limits) -> Result<Vec<usize>, LucasError> {
    let codes = rows.codes.as_ref().map_or(&[][..], |(codes, _)| codes);
    let unfit: Vec<usize> = (0..rows.len()).filter(|&index| codes[index] == 0).collect();
    if unfit.is_empty() || rows.stop != Stop::Proved {
        return Ok(Vec::new());
    }
    let primes: Vec<u64> = unfit.iter().map(|&index| rows.number(index)).collect();
    let searched =
        each::run(identify("lucas-unfit-1", &primes), unfit.len(), limits, |at, visit| {
            let shortest = rows.length(unfit[at]).unwrap_or(0);
            for length in shortest + 1..=shortest + MOST_SPARE_STEPS {
                let hit = Level::new(rows, length).single(primes[at], visit)?;
                if let Some(hit) = hit.filter(|hit| hit.code != 0) {
                    visit.report((length, hit));
                    break;
                }
            }
            Ok(())
        });
    let lacking = primes
        .iter()
        .zip(0..)
        .find(|&(&prime, at)| searched.findings.get(at).is_none_or(|(_, hit)| hit.number != prime));
    if let (Some((&prime, _)), Ok(())) = (lacking, searched.ended) {
        return Err(LucasError::NoCode(prime));
    }
    rows.stop = searched.ended.err().unwrap_or(Stop::Proved);
    searched.findings.into_iter().for_each(|(length, hit)| rows.enter(hit, length));
    Ok(unfit)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first primes whose shortest chains do not fit are too large for a test.
    #[test]
    fn a_prime_without_a_code_gets_a_longer_chain_that_fits() {
        let (options, limits) = (TableOptions::default().with_primes(true), Limits::default());
        let mut rows = Rows::new(FIRST_PRIME, 5000, options, true);
        fill(&mut rows, &limits).unwrap();
        let (codes, doublings) = rows.codes.as_mut().unwrap();
        (codes[600], doublings[600]) = (0, 0);
        let shortest = rows.length(600).unwrap();
        assert_eq!(lengthen(&mut rows, &limits), Ok(vec![600]));
        let chain = decode(rows.codes.as_ref().unwrap().0[600], rows.number(600)).unwrap();
        assert_eq!((chain.len() - 1, rows.stop), (shortest + 1, Stop::Proved));
    }
}
