//! `--slurm` on a real Slurm whose programs are wrapped to fail as those of a busy cluster do.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::sync::OnceLock;

use tempfile::tempdir;

use crate::slurm::FIND;
use crate::{Run, minchain, run};

const TIMED_OUT: &str = "echo 'error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1";
const OVER_LIMIT: &str = "echo 'error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1";

/// Runs a proof with `wrappers` in place of Slurm's programs, and checks its result. Gives its log,
/// and the notes of the wrappers.
///
/// In a wrapper, `real` is the program, `first` holds on its first call, and `note` keeps a line.
fn survives(wrappers: &[(&str, &str)]) -> (String, String) {
    survives_with("", wrappers)
}

/// The same, with more `flags`.
fn survives_with(flags: &str, wrappers: &[(&str, &str)]) -> (String, String) {
    static UNBROKEN: OnceLock<String> = OnceLock::new();
    let (folder, path) = (tempdir().unwrap(), std::env::var("PATH").unwrap());
    let here = folder.path().display();
    for (program, body) in wrappers {
        let script = format!(
            "#!/bin/sh\nPATH='{path}'\nreal() {{ {program} \"$@\"; }}\n\
             first() {{ mkdir '{here}/{program}.called' 2>/dev/null; }}\n\
             note() {{ echo \"$*\" >>'{here}/notes'; }}\n{body}\n"
        );
        let file = folder.path().join(program);
        fs::write(&file, script).unwrap();
        fs::set_permissions(file, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut driver = minchain(&format!("{FIND} --slurm 2 --checkpoint run {flags}"));
    let driver = Run::of(driver.current_dir(folder.path()).env("PATH", format!("{here}:{path}")));
    let unbroken = UNBROKEN.get_or_init(|| run(FIND).stdout);
    assert_eq!((driver.code, &driver.stdout), (Some(0), unbroken), "{}", driver.stderr);
    (driver.stderr, fs::read_to_string(folder.path().join("notes")).unwrap_or_default())
}

/// The job name in each line of `notes`.
fn names(notes: &str) -> Vec<&str> {
    notes.split_whitespace().filter_map(|word| word.strip_prefix("--job-name=")).collect()
}

#[test]
#[ignore = "needs Slurm"]
fn a_lost_submission_and_a_lost_cancellation_are_repeated() {
    let fails_once = format!("note \"$0\" \"$@\"; if first; then {TIMED_OUT}; fi; real \"$@\"");
    let asks = "note \"$0\" \"$@\"; real \"$@\"";
    let (log, notes) =
        survives(&[("sbatch", &fails_once), ("scancel", &fails_once), ("squeue", asks)]);
    assert!(log.contains("trying again") && !log.contains("may still run"), "{log}");
    assert_eq!(names(&notes)[0], names(&notes)[1]);
    let questions: Vec<_> = notes.lines().filter(|line| line.contains("/squeue ")).collect();
    assert!(!questions.is_empty() && questions.iter().all(|line| line.contains(" --me ")));
}

#[test]
#[ignore = "needs Slurm"]
fn a_submission_that_was_heard_is_not_repeated() {
    let heard = format!("note \"$@\"; real \"$@\"; if first; then {TIMED_OUT}; fi");
    let (log, notes) = survives(&[("sbatch", &heard)]);
    let names = names(&notes);
    assert!(!names[1..].contains(&names[0]) && !log.contains("ended early"), "{log}{notes}");
}

#[test]
#[ignore = "needs Slurm"]
fn a_limit_below_the_number_of_tasks_gets_fewer_tasks() {
    let one_task = format!("case \"$*\" in *--array=0-0*) real \"$@\";; *) {OVER_LIMIT};; esac");
    let (log, _) = survives(&[("sbatch", &one_task)]);
    assert!(log.contains("QOSMaxSubmitJobPerUserLimit"), "{log}");
}

#[test]
#[ignore = "needs Slurm"]
fn a_result_stands_although_nothing_can_be_cancelled() {
    let (log, _) = survives(&[("scancel", TIMED_OUT)]);
    assert!(log.contains("may still run"), "{log}");
}

/// To the driver, a task that works on after it has left the queue is one whose files are late.
#[test]
#[ignore = "needs Slurm"]
fn a_task_whose_files_are_late_has_not_failed() {
    let (log, _) = survives(&[("squeue", "real \"$@\" | sed -E 's/ [A-Z]+ / COMPLETED /'")]);
    assert_eq!(log, "");
}

/// The wrappers stand in for two other clusters, which would need an accounting database.
#[test]
#[ignore = "needs Slurm"]
fn the_limit_on_arrays_is_that_of_the_chosen_clusters() {
    let local = r#"for arg; do shift; case $arg in --clusters=*) ;; *) set -- "$@" "$arg";; esac; done; real "$@""#;
    let scontrol =
        format!("case $1 in --clusters=small) echo 'MaxArraySize = 1'; exit;; esac; {local}");
    let sbatch = format!("note \"$@\"; {local}");
    for clusters in ["large,small", "all"] {
        let wrappers = [
            ("sacctmgr", "echo large; echo small"),
            ("scontrol", &scontrol),
            ("sbatch", &sbatch),
            ("squeue", local),
            ("scancel", local),
        ];
        let (_, notes) = survives_with(&format!("--sbatch-arg=--clusters={clusters}"), &wrappers);
        assert!(notes.contains("--array=0-0") && !notes.contains("--array=0-1"), "{notes}");
    }
}
