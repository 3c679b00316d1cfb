//! What both exact searches share: deepening the length, and turning findings into answers.

use std::ops::ControlFlow;

use minchain_core::{Chain, Costs, Count, Limits, Ops, Progress, Scope, Solution, Stop};

use crate::error::check_target;
use crate::{AmcError, lower_bound};

/// A solution from `chain`, given that no chain has fewer than `lower` steps.
pub(crate) fn solution(chain: Chain, lower: usize, stop: Stop) -> Result<Solution, AmcError> {
    let targets = vec![chain.target().clone()];
    Ok(Solution::new(targets, Ops::AddMul, chain, Costs::default(), lower as u64, stop)?)
}

/// The chains that a search's bound speaks of.
pub(crate) fn scope(star_only: bool) -> Scope {
    if star_only { Scope::Star } else { Scope::All }
}

/// The chain with these ascending values.
pub(crate) fn chain(values: &[u64]) -> Result<Chain, AmcError> {
    Ok(Chain::from_values(values.iter().copied(), Ops::AddMul)?)
}

/// Tries each length below that of `known`, from the lower bound up.
///
/// `search` gives a chain of the length if it found one, and whether it ran to its end.
pub(crate) fn deepen(
    known: Chain,
    limits: &Limits,
    mut search: impl FnMut(usize) -> (Option<Vec<u64>>, Result<(), Stop>),
) -> Result<Solution, AmcError> {
    let upper = known.length();
    limits.report(Progress::Best(upper));
    for length in lower_bound(known.target())..upper {
        limits.report(Progress::RulingOut(length));
        match search(length) {
            (Some(values), _) => return solution(chain(&values)?, length, Stop::Proved),
            (None, Err(stop)) => return solution(known, length, stop),
            (None, Ok(())) => {}
        }
    }
    solution(known, upper, Stop::Proved)
}

/// Tries each length from the lower bound up, until one has chains.
///
/// `search` gives how many chains of the length it found, and whether it ran to its end.
pub(crate) fn deepen_count(
    target: u64,
    limits: &Limits,
    mut search: impl FnMut(usize) -> (u128, Result<(), Stop>),
) -> Result<Count, AmcError> {
    check_target(&target.into())?;
    let mut length = lower_bound(&target.into());
    loop {
        limits.report(Progress::RulingOut(length));
        match search(length) {
            (0, Ok(())) => length += 1,
            (chains, ended) => {
                let stop = ended.err().unwrap_or(Stop::Proved);
                return Ok(Count::new(target, length, chains, stop));
            }
        }
    }
}

/// Verifies chains on their way to a caller's visitor, and counts them.
pub(crate) struct Stream<V> {
    visit: V,
    chains: u128,
    fault: Option<AmcError>,
}

impl<V: FnMut(Chain) -> ControlFlow<()>> Stream<V> {
    pub(crate) fn new(visit: V) -> Self {
        Self { visit, chains: 0, fault: None }
    }

    /// Hands on one chain. Fails once no more are wanted.
    pub(crate) fn send(&mut self, values: &[u64]) -> Result<(), Stop> {
        let chain = chain(values).map_err(|fault| {
            self.fault = Some(fault);
            Stop::Interrupted
        })?;
        self.chains += 1;
        (self.visit)(chain).continue_value().ok_or(Stop::Interrupted)
    }

    /// How many chains were handed on.
    pub(crate) fn chains(&self) -> u128 {
        self.chains
    }

    /// `count`, unless a chain failed to verify.
    pub(crate) fn finish(self, count: Count) -> Result<Count, AmcError> {
        self.fault.map_or(Ok(count), Err)
    }
}
