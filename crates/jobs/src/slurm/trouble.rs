//! Which of Slurm's errors pass, and how long to wait for that.
//!
//! Slurm's programs exit with 1 for every error, so the kinds are told apart by their messages.

use std::time::{Duration, Instant};

use super::program::NO_ANSWER;

/// How long Slurm may fail to answer, as it does while the controller restarts.
pub(super) const PATIENCE: Duration = Duration::from_secs(600);
/// How long a queue may stay full: the user's other jobs must end first.
const PATIENCE_FOR_ROOM: Duration = Duration::from_secs(24 * 3600);
const FIRST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(120);

const UNANSWERED: [&str; 10] = [
    NO_ANSWER,
    "timed out",
    "unable to contact",
    "zero bytes",
    "communication",
    "connection",
    "transport endpoint",
    "unexpected message",
    "standby",
    "(signal",
];
const NO_ROOM: [&str; 7] = [
    "submitjob",
    "queue full",
    "try again",
    "temporarily",
    "submissions disabled",
    "presently disabled",
    "inactive or drain",
];
/// Slurm says this of every limit of an account, and mostly names the limit on a line of its own.
const POLICY: &str = "violates accounting/qos policy";

/// Why a request to Slurm failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trouble {
    /// The request may have been carried out all the same.
    Unanswered,
    /// It was refused for now: a full queue, or a limit on submitted jobs.
    NoRoom,
    /// It would be refused again.
    Lasting,
}

impl Trouble {
    /// `worked_before` says that Slurm has taken a request like this one. Then an error that blames
    /// no argument is likely to pass.
    pub(super) fn of(message: &str, worked_before: bool) -> Self {
        let message = message.to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
        let is_limit = |word: &str| word.starts_with("qosm") || word.starts_with("assocm");
        if says(&["invalid", "unrecognized", "cannot start it"]) {
            Self::Lasting
        } else if says(&UNANSWERED) {
            Self::Unanswered
        } else if says(&NO_ROOM) {
            Self::NoRoom
        } else if says(&[POLICY]) {
            // A limit on one job, such as its time, does not pass.
            if message.split_whitespace().any(is_limit) { Self::Lasting } else { Self::NoRoom }
        } else if worked_before {
            Self::Unanswered
        } else {
            Self::Lasting
        }
    }
}

/// The waits between attempts, which double.
#[derive(Default)]
pub(super) struct BackOff {
    /// The failures in a row.
    pub(super) failures: u32,
    /// The present kind of failure, and when it began.
    since: Option<(Trouble, Instant)>,
    next_attempt: Option<Instant>,
}

impl BackOff {
    pub(super) fn is_due(&self) -> bool {
        self.next_attempt.is_none_or(|time| Instant::now() >= time)
    }

    /// Notes a failure, and gives the wait before the next attempt, if there is to be one.
    pub(super) fn failed(&mut self, trouble: Trouble) -> Option<Duration> {
        let patience = match trouble {
            Trouble::Unanswered => PATIENCE,
            Trouble::NoRoom => PATIENCE_FOR_ROOM,
            Trouble::Lasting => return None,
        };
        self.since.take_if(|(earlier, _)| *earlier != trouble);
        let (_, since) = *self.since.get_or_insert((trouble, Instant::now()));
        let wait = (FIRST_WAIT * (1 << self.failures.min(16))).min(LONGEST_WAIT);
        self.failures += 1;
        self.next_attempt = Some(Instant::now() + wait);
        (since.elapsed() < patience).then_some(wait)
    }
}

#[cfg(test)]
mod tests {
    use super::Trouble::{Lasting, NoRoom, Unanswered};
    use super::*;

    #[test]
    fn slurms_messages_are_sorted_by_whether_they_pass() {
        let policy =
            "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
        for (message, trouble) in [
            ("Socket timed out on send/recv operation".into(), Unanswered),
            ("Unable to contact slurm controller (connect failure)".into(), Unanswered),
            ("Unable to create job record, try again".into(), NoRoom),
            ("Resource temporarily unavailable".into(), NoRoom),
            (policy.into(), NoRoom),
            (format!("error: QOSMaxSubmitJobPerUserLimit\nerror: {policy}"), NoRoom),
            (format!("error: AssocGrpSubmitJobsLimit\nerror: {policy}"), NoRoom),
            (format!("error: QOSMaxWallDurationPerJobLimit\nerror: {policy}"), Lasting),
            ("Invalid partition name specified".into(), Lasting),
            ("invalid partition specified: connection".into(), Lasting),
        ] {
            assert_eq!([false, true].map(|worked| Trouble::of(&message, worked)), [trouble; 2]);
        }
        assert_eq!([false, true].map(|worked| Trouble::of("Odd", worked)), [Lasting, Unanswered]);
    }

    #[test]
    fn waits_double_up_to_a_limit() {
        let mut back_off = BackOff::default();
        assert!(back_off.is_due());
        let waits: Vec<_> = (0..40).map(|_| back_off.failed(NoRoom).unwrap().as_secs()).collect();
        assert_eq!((&waits[..4], waits[39]), (&[1, 2, 4, 8][..], 120));
        assert!(!back_off.is_due() && back_off.failed(Lasting).is_none());
    }
}
