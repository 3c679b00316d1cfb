//! What `squeue` says of one array.

use std::collections::{BTreeSet, HashMap};

/// The fields that [`Listing::parse`] reads: array, task, state and reason.
pub(super) const FORMAT: &str = "--format=%F %K %T %r";
/// The states of a task that ended without doing its share.
const BAD_ENDS: [&str; 8] = [
    "BOOT_FAIL",
    "CANCELLED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
];
/// The reasons of a task that merely waits for its turn.
const TURN: [&str; 4] = ["", "None", "Priority", "Resources"];

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Listing {
    /// Whether Slurm knows of the array at all. It forgets one some minutes after its end.
    pub(super) is_known: bool,
    /// The tasks that wait or run, each with the id by which to cancel it.
    pub(super) live: HashMap<usize, String>,
    /// The tasks that Slurm knows to have failed.
    pub(super) failed: BTreeSet<usize>,
    /// Why tasks do not start, other than waiting for their turn.
    pub(super) obstacles: BTreeSet<String>,
    /// Further live jobs of the same name: a submission that seemed lost was heard after all.
    pub(super) twins: BTreeSet<u64>,
}

impl Listing {
    pub(super) fn parse(reply: &str) -> Self {
        let mut rows: Vec<_> = reply.lines().filter_map(row).collect();
        rows.sort_unstable();
        let mut listing = Self { is_known: !rows.is_empty(), ..Self::default() };
        let mut first_live_job = None;
        for (job, task, state, reason) in rows {
            if BAD_ENDS.contains(&state) {
                listing.failed.insert(task);
            } else if ["COMPLETED", "REVOKED"].contains(&state) {
                // Its outcomes speak for it.
            } else if *first_live_job.get_or_insert(job) != job {
                listing.twins.insert(job);
            } else {
                listing.live.insert(task, format!("{job}_{task}"));
                if state == "PENDING" && !TURN.contains(&reason) {
                    listing.obstacles.insert(reason.into());
                }
            }
        }
        listing
    }
}

fn row(line: &str) -> Option<(u64, usize, &str, &str)> {
    let mut fields = line.trim().splitn(4, ' ');
    let (job, task) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
    Some((job, task, fields.next()?, fields.next().unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tasks_are_sorted_by_their_fate() {
        let reply = "CLUSTER: far\n9 0 PENDING Priority\n7 0 RUNNING None\n7 1 COMPLETED None\n\
                     7 2 TIMEOUT TimeLimit\n7 3 PENDING ReqNodeNotAvail, Reserved for maintenance\n";
        let expected = Listing {
            is_known: true,
            live: [(0, "7_0".into()), (3, "7_3".into())].into(),
            failed: [2].into(),
            obstacles: ["ReqNodeNotAvail, Reserved for maintenance".into()].into(),
            twins: [9].into(),
        };
        assert_eq!(Listing::parse(reply), expected);
    }
}
