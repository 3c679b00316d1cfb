//! `--checkpoint`, with the binary killed and its files damaged.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::tempdir;

use crate::running::Running;
use crate::{HARD, Run, minchain, run};

/// Longer than the pause between a young checkpoint's writes.
const WRITE_IS_DUE: Duration = Duration::from_millis(1050);

pub(crate) fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

pub(crate) fn with_checkpoint(line: &str, folder: &Path) -> Run {
    Run::of(minchain(line).arg("--checkpoint").arg(folder))
}

/// Kills `line` three times, and then cuts its files short. It must still print what an unbroken
/// run prints.
fn survives(line: &str, seed: u64) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let start = Instant::now();
    let unbroken = run(line).stdout;
    let duration = start.elapsed();
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let resume = |threads: u8| {
        let run = with_checkpoint(&format!("{line} --threads {threads}"), folder);
        assert!(run.code == Some(0) && run.stdout == unbroken, "{line}: {}", run.stderr);
        run.stderr
    };

    for threads in [1, 3, 2] {
        let running = Running::in_folder(&format!("{line} --threads {threads}"), folder);
        sleep(duration.mul_f64(random.random_range(0.05..0.5)));
        // The clock goes on while the process stands still. So a short run, too, has work to write
        // when it wakes, and the kill falls before, during or after that write.
        running.signal("STOP");
        sleep(WRITE_IS_DUE);
        running.signal("CONT");
        sleep(Duration::from_micros(random.random_range(0..20_000)));
        running.signal("KILL");
        running.wait();
    }
    assert_eq!(resume(2), "", "a kill damages no file");

    let finished = files(folder);
    assert!(finished.len() > 2, "{line} saved no work");
    resume(1);
    assert!(files(folder) == finished, "{line} did finished work again");

    let mut damaged = 0;
    for (path, bytes) in finished.iter().filter(|(_, bytes)| !bytes.is_empty()) {
        if damaged == 0 || random.random_bool(0.5) {
            fs::write(path, &bytes[..random.random_range(0..bytes.len())]).unwrap();
            damaged += 1;
        }
    }
    assert_eq!(resume(3).matches("is damaged").count(), damaged);
}

#[test]
#[ignore = "needs sh"]
fn find_survives() {
    survives("find 4169527 2211837 --format json", 1);
}

#[test]
#[ignore = "needs sh"]
fn count_survives() {
    survives("count 196595 196589", 2);
}

#[test]
#[ignore = "needs sh"]
fn table_survives() {
    survives("table 1..2^17 --format bfile", 3);
}

#[test]
fn a_folder_serves_one_request_however_it_is_spelled() {
    let folder = tempdir().unwrap();
    assert_eq!(with_checkpoint("find 191 192", folder.path()).code, Some(0));
    let before = files(folder.path());
    let same = with_checkpoint("find 0xbf..192 --exact --format csv", folder.path());
    assert_eq!(same.code, Some(0), "{}", same.stderr);
    for other in ["find 191", "count 191 192", "find 191 192 --star"] {
        let run = with_checkpoint(other, folder.path());
        assert_eq!((run.code, &*run.stdout), (Some(2), ""));
        assert!(run.stderr.contains("another request (find 191..192"), "{}", run.stderr);
    }
    assert!(files(folder.path()) == before);
}

#[test]
#[ignore = "needs sh"]
fn a_folder_in_use_is_refused_and_ctrl_c_frees_it() {
    let (folder, line) = (tempdir().unwrap(), format!("find --exact {HARD}"));
    let mut first = Running::in_folder(&format!("{line} -v"), folder.path());
    first.wait_for_log("searching");
    let second = with_checkpoint(&line, folder.path());
    assert!(second.code == Some(2) && second.stderr.contains("in use"), "{}", second.stderr);
    first.signal("INT");
    assert_eq!(first.wait().code, Some(130));
    let third = with_checkpoint(&format!("{line} --time-limit 0"), folder.path());
    assert_eq!((third.code, &*third.stderr), (Some(3), ""));
}

#[test]
#[ignore = "needs sh"]
fn a_disk_that_takes_nothing_is_a_clear_error() {
    let folder = tempdir().unwrap();
    let script = "trap '' XFSZ; ulimit -f 0; minchain 12509 --checkpoint run";
    let run = crate::shell(folder.path(), script);
    assert!(run.code == Some(2) && run.stderr.contains("cannot write run/"), "{}", run.stderr);
}
