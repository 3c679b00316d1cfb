//! Outcomes of a round, as they are stored.

use minchain_core::round::{Outcome, Round};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::file;

/// What tells a round from the others of its request.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct RoundId {
    pub(crate) name: String,
    pub(crate) units: usize,
}

impl RoundId {
    pub(crate) fn of(round: &dyn Round) -> Self {
        Self { name: round.name(), units: round.units() }
    }

    /// What earlier releases called `round`.
    pub(crate) fn former(round: &dyn Round) -> impl Iterator<Item = Self> {
        let units = round.units();
        round.former_names().into_iter().map(move |name| Self { name, units })
    }
}

/// Consecutive units with one outcome: how many units were skipped before them, how many they
/// are, and the outcome's two fields.
#[derive(Serialize, Deserialize)]
struct Run(usize, usize, bool, ByteBuf);

/// Some outcomes of one round.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Piece {
    pub(crate) round: RoundId,
    /// A list of [`Run`]s. It stays encoded until its round comes, to save memory.
    runs: ByteBuf,
}

impl Piece {
    pub(crate) fn new(round: RoundId, mut outcomes: Vec<(usize, Outcome)>) -> Self {
        outcomes.sort_by_key(|&(unit, _)| unit);
        outcomes.dedup_by_key(|&mut (unit, _)| unit);
        let mut runs: Vec<Run> = Vec::new();
        let mut next = 0;
        for (unit, Outcome { decisive, data, .. }) in outcomes {
            match runs.last_mut() {
                Some(run) if unit == next && (run.2, &*run.3) == (decisive, &data) => run.1 += 1,
                _ => runs.push(Run(unit - next, 1, decisive, data.into())),
            }
            next = unit + 1;
        }
        Self { round, runs: file::to_cbor(&runs) }
    }

    /// About how many bytes the piece takes in a file.
    pub(crate) fn size(&self) -> usize {
        self.round.name.len() + self.runs.len() + 32
    }

    /// Each unit in the piece, with its outcome.
    pub(crate) fn outcomes(&self) -> impl Iterator<Item = (usize, Outcome)> {
        let runs: Vec<Run> = ciborium::from_reader(&self.runs[..]).unwrap_or_default();
        let (units, mut next) = (self.round.units, 0usize);
        runs.into_iter().flat_map(move |Run(skipped, count, decisive, data)| {
            let first = next.saturating_add(skipped);
            next = first.saturating_add(count).min(units);
            (first..next).map(move |unit| (unit, Outcome::new(decisive, data.to_vec())))
        })
    }
}
