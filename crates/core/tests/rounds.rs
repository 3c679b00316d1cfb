//! Ordered units on a thread pool.

use std::time::Duration;

use minchain_core::round::{self, Outcome, Report, Round};
use minchain_core::{CancelToken, Limits, Stop};

/// Units 3 and 5 are decisive, and 3 is the slower. Unit 4 ends only when it is cancelled.
struct Race;

impl Round for Race {
    fn name(&self) -> String {
        "race".into()
    }

    fn units(&self) -> usize {
        8
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        match unit {
            3 => std::thread::sleep(Duration::from_millis(20)),
            4 => loop {
                limits.check()?;
            },
            _ => {}
        }
        Ok(Outcome::from_words(unit == 3 || unit == 5, &[unit as u64]))
    }
}

#[test]
fn the_leftmost_wins_and_cancels_the_rest() {
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let report = pool.install(|| round::run(&Race, &Limits::default()));
        assert_eq!(report.check_complete(), Ok(()));
        assert_eq!(report.decisive().unwrap().words().collect::<Vec<_>>(), [3]);
        assert_eq!(report.finished().count(), 4);
    }
}

#[test]
fn a_stopped_round_is_incomplete() {
    let token = CancelToken::default();
    token.cancel();
    let cancelled = round::run(&Race, &Limits::default().with_cancel(token));
    assert_eq!(cancelled.check_complete(), Err(Stop::Interrupted));
    let late = round::run(&Race, &Limits::default().with_time_limit(Duration::ZERO));
    assert_eq!(late.check_complete(), Err(Stop::TimeLimit));
}

#[test]
fn a_report_waits_for_every_unit_left_of_a_decisive_one() {
    let mut report = Report::new(6);
    report.insert(4, Outcome::from_words(true, &[4]));
    report.insert(5, Outcome::from_words(true, &[5]));
    report.insert(0, Outcome::default());
    assert_eq!(report.missing().collect::<Vec<_>>(), [1, 2, 3]);
    report.insert(2, Outcome::from_words(true, &[2]));
    assert_eq!(report.check_complete(), Err(Stop::Interrupted));
    assert!(report.needs(1) && !report.needs(3));
    report.insert(1, Outcome::from_words(false, &[1]));
    assert_eq!(report.check_complete(), Ok(()));
    let words = report.finished().flat_map(|(_, outcome)| outcome.words());
    assert_eq!(words.collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn a_repeated_or_foreign_unit_completes_no_report() {
    let mut report = Report::new(2);
    report.insert(0, Outcome::default());
    report.insert(0, Outcome::from_words(true, &[7]));
    report.insert(2, Outcome::from_words(true, &[7]));
    assert_eq!((report.decisive(), report.missing().collect()), (None, vec![1]));
}
