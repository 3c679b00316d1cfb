//! Signals while a huge result is written.

use std::time::{Duration, Instant};
use std::{fs, thread};

use tempfile::tempdir;

use crate::PATIENCE;
use crate::running::Running;

#[test]
#[ignore = "needs sh"]
fn a_signal_ends_the_writing_and_spares_an_old_file() {
    let folder = tempdir().unwrap();
    let out = folder.path().join("out");
    fs::write(&out, "old").unwrap();
    let line = "find 3^10337 --frontier --format json --time-limit 1 --output";
    let running = Running::start(&format!("{line} {}", out.display()));
    let files = || fs::read_dir(folder.path()).unwrap().flatten();
    // The draft has its first row, and many are to come.
    let start = Instant::now();
    while !files().any(|file| file.metadata().is_ok_and(|about| about.len() > 3)) {
        assert!(start.elapsed() < PATIENCE, "nothing was written");
        thread::sleep(Duration::from_millis(20));
    }
    running.signal("TERM");
    let run = running.wait();
    assert_eq!((run.code, &*fs::read_to_string(out).unwrap()), (Some(130), "old"));
    assert_eq!(files().count(), 1, "{}", run.stderr);
}
