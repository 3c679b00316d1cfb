//! How much work each effort gives to the local search and to the exact search, and in which order.

use crate::options::DEFAULT_LEVEL;
use crate::{Effort, Options};

/// The work of the two searches at the default level.
const LOCAL_WORK: u64 = 10_000_000;
const EXACT_WORK: u64 = 1_000_000_000;

/// Some work of the local search, and then of the exact search.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub(crate) local: u64,
    pub(crate) exact: u64,
    pub(crate) ends_level: bool,
}

/// The turns for a chain of about `length` steps. Those of a level begin with all those of the level
/// below, so its chain is never worse.
pub(crate) fn turns(options: &Options, length: usize) -> impl Iterator<Item = Turn> + use<> {
    let turn = |local, exact| Turn { local, exact, ends_level: false };
    // A short chain is likely to be proved, so its long local search waits until that has failed.
    let before_proof = (80 * (length as u64).min(50).pow(3)).min(LOCAL_WORK);
    let up_to =
        |level: u8, work: u64| work * 3u64.pow(level.into()) / 3u64.pow(DEFAULT_LEVEL.into());
    let of_level = |level: u8| {
        // The local search goes on where it was, but a round of the exact search begins again.
        let more = |work| up_to(level, work) - if level > 1 { up_to(level - 1, work) } else { 0 };
        let last = Turn { ends_level: true, ..turn(more(LOCAL_WORK), 0) };
        [turn(more(before_proof), up_to(level, EXACT_WORK)), last]
    };
    let level = options.level.unwrap_or(DEFAULT_LEVEL);
    // The first turns are short so that an easy request stays cheap.
    let mut turns = vec![turn(0, 3_000), turn(30_000, 100_000), turn(300_000, 10_000_000)];
    match options.effort {
        Effort::Quick => turns.truncate(2),
        Effort::Standard | Effort::Anytime => turns.extend((1..=level).flat_map(of_level)),
        Effort::Exact => turns.push(turn(before_proof, u64::MAX)),
    }
    let doubling =
        (1..).map(move |more: u32| turn(LOCAL_WORK << more.min(30), EXACT_WORK << more.min(30)));
    let is_endless = options.effort == Effort::Anytime;
    turns.into_iter().chain(doubling.take_while(move |_| is_endless))
}
