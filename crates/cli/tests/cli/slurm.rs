//! `--slurm` on real Slurm: `.ci/local-slurm cargo test -p minchain-cli slurm -- --ignored`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::tempdir;

use crate::running::Running;
use crate::{PATIENCE, run};

/// Its last rounds are too long for the driver to finish them itself.
pub(crate) const FIND: &str = "find 25450463 --format json";
/// Tasks wait until they are released, so a test acts on them before they can finish.
const HELD: &str = "--slurm 2 --sbatch-arg=--hold -v";
const SUBMITTED: &str = "submitted Slurm job ";

/// What one of Slurm's programs prints.
fn slurm(line: &str) -> String {
    let mut words = line.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The id and the round of the next array that the driver submits.
fn next_array(driver: &mut Running) -> (String, String) {
    let line = driver.wait_for_log(SUBMITTED);
    let (id, rest) = line.split_once(SUBMITTED).unwrap().1.split_once(':').unwrap();
    (id.into(), rest.split_once(" for ").unwrap().1.into())
}

/// Starts the first task of a held array, and kills it while it runs.
///
/// For that time its standard input is a pipe, so it cannot finish first on a fast machine.
fn kill_first_task(id: &str, checkpoint: &Path) {
    let mut files = fs::read_dir(checkpoint.join("slurm")).unwrap().map(|it| it.unwrap().path());
    let stdin = files.find(|path| path.extension().is_some_and(|it| it == "stdin")).unwrap();
    let targets = fs::read(&stdin).unwrap();
    fs::remove_file(&stdin).unwrap();
    assert!(Command::new("mkfifo").arg(&stdin).status().unwrap().success());
    slurm(&format!("scontrol release {id}_0"));
    let _opened_by_the_task = fs::File::create(&stdin).unwrap();
    slurm(&format!("scancel --signal=KILL {id}_0"));
    wait_until_gone(&format!("{id}_0"));
    fs::remove_file(&stdin).unwrap();
    fs::write(&stdin, targets).unwrap();
}

fn wait_until_gone(id: &str) {
    let start = Instant::now();
    while !slurm(&format!("squeue --noheader --jobs={id}")).is_empty() {
        assert!(start.elapsed() < PATIENCE, "job {id} goes on");
        sleep(Duration::from_millis(50));
    }
}

/// `line` must be long enough to be submitted.
fn prints_what_one_machine_prints(line: &str) {
    let folder = tempdir().unwrap();
    let folder = folder.path().join("a 'b' \"c\" %j $d");
    let cluster = Running::in_folder(&format!("{line} --slurm 3 -v"), &folder).wait();
    assert!(cluster.stderr.contains(SUBMITTED), "{line}: {}", cluster.stderr);
    assert!(cluster.code == Some(0) && cluster.stdout == run(line).stdout, "{line}");
}

#[test]
#[ignore = "needs Slurm"]
fn count() {
    prints_what_one_machine_prints("count 1759549");
}

#[test]
#[ignore = "needs Slurm"]
fn table() {
    prints_what_one_machine_prints("table 1..2^15 14143037 --format bfile");
}

#[test]
#[ignore = "needs Slurm"]
fn several_targets_with_costs() {
    prints_what_one_machine_prints("find 3005 3020 --square-cost 2 --engine search --exact");
}

#[test]
#[ignore = "needs Slurm"]
fn a_frontier_with_costs() {
    prints_what_one_machine_prints("find 42063 --frontier --square-cost 0.8 --exact --threads 1");
}

#[test]
#[ignore = "needs Slurm"]
fn held_tasks_are_reported_without_verbose() {
    let folder = tempdir().unwrap();
    let line = format!("{FIND} --slurm 2 --sbatch-arg=--hold");
    let mut driver = Running::in_folder(&line, folder.path());
    driver.wait_for_log("JobHeldUser");
    driver.signal("INT");
    assert_eq!(driver.wait().code, Some(130));
}

#[test]
#[ignore = "needs Slurm"]
fn a_killed_driver_and_a_killed_task_lose_nothing() {
    let folder = tempdir().unwrap();
    let mut first = Running::in_folder(&format!("{FIND} {HELD}"), folder.path());
    let (id, round) = next_array(&mut first);
    first.signal("KILL");
    first.wait();

    let mut second = Running::in_folder(&format!("{FIND} --slurm 2 -v"), folder.path());
    second.wait_for_log(&format!("picked up 2 Slurm tasks for {round}"));
    kill_first_task(&id, folder.path());
    slurm(&format!("scontrol release {id}_1"));
    let second = second.wait();
    assert_eq!((second.code, second.stdout), (Some(0), run(FIND).stdout), "{}", second.stderr);
    let before_the_kill = second.stderr.split_once("ended early").expect(&second.stderr).0;
    assert!(!before_the_kill.contains(SUBMITTED), "{}", second.stderr);
}

#[test]
#[ignore = "needs Slurm"]
fn ctrl_c_cancels_the_array() {
    let folder = tempdir().unwrap();
    let mut driver = Running::in_folder(&format!("{FIND} {HELD}"), folder.path());
    let (id, _) = next_array(&mut driver);
    driver.signal("INT");
    assert_eq!(driver.wait().json(130)[0]["stop"], "interrupted");
    wait_until_gone(&id);
}
