//! Checkpoints, with toy rounds.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use minchain_core::round::{self, Outcome, Report, Round, Scheduler};
use minchain_core::{Limits, Stop};
use minchain_jobs::{Checkpoint, Identity, Job, JobsError};
use tempfile::tempdir;

/// A round that counts the units that it finishes.
struct Toy<F> {
    name: String,
    units: usize,
    unit: F,
    finished: AtomicUsize,
}

fn toy<F: Fn(usize) -> Result<Outcome, Stop> + Sync>(name: &str, units: usize, unit: F) -> Toy<F> {
    Toy { name: name.into(), units, unit, finished: AtomicUsize::new(0) }
}

impl<F: Fn(usize) -> Result<Outcome, Stop> + Sync> Round for Toy<F> {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn units(&self) -> usize {
        self.units
    }

    fn run(&self, unit: usize, _: &Limits) -> Result<Outcome, Stop> {
        (self.unit)(unit).inspect(|_| _ = self.finished.fetch_add(1, Ordering::Relaxed))
    }
}

fn thirds(unit: usize) -> Result<Outcome, Stop> {
    Ok(Outcome::from_words(unit == 90, &[unit as u64 / 3]))
}

fn open(folder: &Path) -> Result<Checkpoint, JobsError> {
    Checkpoint::open(folder, &Identity::new("toys", "1"))
}

fn run(folder: &Path, round: &dyn Round) -> Report {
    let checkpoint = Arc::new(open(folder).unwrap());
    let report = round::run(round, &Limits::default().with_scheduler(checkpoint.clone()));
    checkpoint.finish().unwrap();
    report
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

fn plain_report() -> Report {
    round::run(&toy("a", 100, thirds), &Limits::default())
}

#[test]
fn rounds_of_one_name_are_kept_apart_by_their_scope() {
    let folder = tempdir().unwrap();
    for (target, missing) in [(3005, 91), (3020, 91), (3005, 0)] {
        let (checkpoint, round) = (Arc::new(open(folder.path()).unwrap()), toy("a", 91, thirds));
        round::run(&round, &Limits::default().with_scheduler(checkpoint).within(&[target]));
        assert_eq!(round.finished.into_inner(), missing);
    }
}

#[test]
fn a_second_run_does_only_what_is_missing() {
    let folder = tempdir().unwrap();
    let broken = toy("a", 91, |unit| if unit < 40 { thirds(unit) } else { Err(Stop::TimeLimit) });
    assert_eq!(run(folder.path(), &broken).check_complete(), Err(Stop::TimeLimit));
    for missing in [91 - broken.finished.into_inner(), 0] {
        let whole = toy("a", 91, thirds);
        assert_eq!(run(folder.path(), &whole), plain_report());
        assert_eq!(whole.finished.into_inner(), missing);
    }
}

#[test]
fn the_sample_of_version_1_opens() {
    let folder = tempdir().unwrap();
    for (path, bytes) in contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1")) {
        fs::write(folder.path().join(path.file_name().unwrap()), bytes).unwrap();
    }
    assert_eq!(run(folder.path(), &toy("a", 100, |_| Err(Stop::Effort))), plain_report());
}

#[test]
fn damaged_files_are_reported_and_redone() {
    let (folder, logs) = (tempdir().unwrap(), tempdir().unwrap());
    run(folder.path(), &toy("a", 100, thirds));
    for (path, bytes) in contents(folder.path()) {
        fs::write(path, &bytes[..bytes.len() / 2]).unwrap();
    }
    let log = logs.path().join("log");
    let logger = tracing_subscriber::fmt().with_writer(fs::File::create(&log).unwrap()).finish();
    let again = toy("a", 100, thirds);
    let report = tracing::subscriber::with_default(logger, || run(folder.path(), &again));
    assert_eq!(report, plain_report());
    assert!(again.finished.into_inner() > 90);
    assert_eq!(fs::read_to_string(log).unwrap().matches("is damaged").count(), 2);
}

#[test]
fn refused_folders_are_left_untouched() {
    let folder = tempdir().unwrap();
    let path = folder.path();
    run(path, &toy("a", 100, thirds));
    let before = contents(path);
    let as_other = |text, cut| Checkpoint::open(path, &Identity::new(text, cut)).err();
    assert!(matches!(as_other("games", "1"), Some(JobsError::OtherRequest { .. })));
    assert!(matches!(as_other("toys", "2"), Some(JobsError::OtherCut { .. })));
    let holder = open(path).unwrap();
    assert!(matches!(open(path), Err(JobsError::InUse { .. })));
    let recut = holder.run(&toy("a", 101, thirds), &Limits::default());
    assert_eq!(recut.check_complete(), Err(Stop::Interrupted));
    assert!(matches!(holder.finish(), Err(JobsError::OtherCut { .. })));
    drop(holder);
    assert_eq!(contents(path), before);

    fs::write(path.join("request.cbor"), "").unwrap();
    let before = contents(path);
    assert!(matches!(as_other("games", "1"), Some(JobsError::OtherRequest { .. })));
    assert_eq!(contents(path), before);

    let home = tempdir().unwrap();
    fs::write(home.path().join("thesis.tex"), "mine").unwrap();
    assert!(matches!(open(home.path()), Err(JobsError::ForeignFile { .. })));
    assert_eq!(contents(home.path()).len(), 1);
}

#[test]
fn outcomes_are_saved_while_a_long_unit_runs() {
    let folder = tempdir().unwrap();
    let saved = || {
        let mut names =
            fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name());
        names.any(|name| name.to_string_lossy().starts_with("done-"))
    };
    let waits = toy("a", 2, |unit| {
        let mut looks = (0..600).map(|_| std::thread::sleep(Duration::from_millis(50)));
        if unit == 0 || looks.any(|()| saved()) { thirds(unit) } else { Err(Stop::Effort) }
    });
    assert_eq!(run(folder.path(), &waits).check_complete(), Ok(()));
}

#[test]
fn a_failed_write_stops_the_search_and_names_the_file() {
    let folder = tempdir().unwrap();
    let checkpoint = open(folder.path()).unwrap();
    checkpoint.run(
        &toy("a", 100, |unit| {
            drop(fs::remove_dir_all(folder.path()));
            thirds(unit)
        }),
        &Limits::default(),
    );
    let message = checkpoint.finish().unwrap_err().to_string();
    assert!(message.starts_with(&format!("cannot write {}", folder.path().display())), "{message}");
    let next = checkpoint.run(&toy("b", 5, thirds), &Limits::default());
    assert_eq!(next.check_complete(), Err(Stop::Interrupted));
}

#[test]
fn vast_rounds_and_many_rounds_take_little_room() {
    let folder = tempdir().unwrap();
    let checkpoint = open(folder.path()).unwrap();
    checkpoint.run(&toy("vast", 1_000_000, |_| Ok(Outcome::default())), &Limits::default());
    for index in 0..3000 {
        checkpoint.run(&toy(&index.to_string(), 1, thirds), &Limits::default());
    }
    drop(checkpoint);
    let files = contents(folder.path());
    assert!(files.len() <= 4 && files.values().map(Vec::len).sum::<usize>() < 250_000);
    let stored = run(folder.path(), &toy("2999", 1, |_| Err(Stop::Effort)));
    assert_eq!(stored.check_complete(), Ok(()));
}
