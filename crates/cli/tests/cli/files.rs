//! `--output`, pipes and the other files that the binary writes.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use tempfile::{TempDir, tempdir};

use crate::{HARD, shell};

fn names(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
#[ignore = "needs sh"]
fn output_replaces_a_file_through_its_link_and_keeps_its_mode() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("file");
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("file", folder.path().join("link")).unwrap();
    let run = shell(folder.path(), "minchain 15 --format bfile --output link");
    assert_eq!((run.code, &*run.stdout), (Some(0), ""));
    assert_eq!(fs::read_to_string(&file).unwrap(), "15 5\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(names(&folder), ["file", "link"]);
}

#[test]
#[ignore = "needs sh"]
fn a_failure_keeps_the_old_file() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    fs::write(folder.path().join("broken"), "{{ length // (length - 2) }}").unwrap();
    for (script, code) in [
        ("minchain 0 --output out", 2),
        ("minchain 15 --max-depth 2 --output out", 1),
        ("minchain 1..4 --template broken --output out", 2),
        ("trap '' XFSZ; ulimit -f 1; minchain table 1..2000 --output out", 2),
    ] {
        let run = shell(folder.path(), script);
        assert_eq!(run.code, Some(code), "{script}: {}", run.stderr);
        assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "old");
        assert_eq!(names(&folder), ["broken", "out"]);
    }
}

#[test]
#[ignore = "needs sh"]
fn a_place_that_cannot_be_written_is_refused_before_the_search() {
    let folder = tempdir().unwrap();
    for place in ["missing/out", ".", "missing/"] {
        let run =
            shell(folder.path(), &format!("minchain --exact 0xd3b5a96e4f1c87d3 --output {place}"));
        assert_eq!(run.code, Some(2));
        assert!(run.stderr.contains(&format!("cannot write {place}")), "{}", run.stderr);
    }
}

#[test]
#[ignore = "needs sh"]
fn devices_and_named_pipes_are_written_in_place() {
    let folder = tempdir().unwrap();
    let output = "minchain 15 --format bfile --output";
    assert_eq!(shell(folder.path(), &format!("{output} /dev/stdout")).stdout, "15 5\n");
    assert_eq!(shell(folder.path(), &format!("{output} /dev/stderr")).stderr, "15 5\n");
    let piped = shell(folder.path(), &format!("mkfifo pipe; {output} pipe & cat pipe"));
    assert_eq!(piped.stdout, "15 5\n");
}

#[test]
#[ignore = "needs sh"]
fn a_closed_pipe_ends_quietly() {
    let folder = tempdir().unwrap();
    for line in [
        "find 1..2^60",
        "all 15126",
        "all 15126 -f json",
        "count 1..2^40 -f csv",
        "table 1..30000",
        "bounds 1..2^99",
    ] {
        let run = shell(folder.path(), &format!("(minchain {line}; echo $? >&2) | head -n 1"));
        assert_eq!((run.stdout.lines().count(), &*run.stderr), (1, "0\n"), "{line}");
    }
}

#[test]
#[ignore = "needs sh"]
fn models_are_written_by_their_extension() {
    let folder = tempdir().unwrap();
    for (name, word) in [("m.lp", "minimize"), ("m.mps", "columns")] {
        let run = shell(
            folder.path(),
            &format!("minchain sequence 7 11 --engine ilp --write-model {name}; cat {name}"),
        );
        assert!(run.stdout.to_lowercase().contains(word), "{}", run.stderr);
    }
}

#[test]
#[ignore = "needs sh"]
fn an_incomplete_result_goes_beside_the_old_file() {
    let folder = tempdir().unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    for (line, code, mark) in [
        ("table 1..2^26 --time-limit 0.05 --format bfile".into(), 3, "# incomplete"),
        ("table 1..2^26 --time-limit 0.05 --summary".into(), 3, "# incomplete"),
        (format!("table 5 {HARD} --time-limit 0.05 --format json"), 3, "time-limit"),
        (format!("count 5 {HARD} --time-limit 0.05"), 3, "incomplete"),
        (format!("all {HARD} --time-limit 0.05"), 3, "incomplete"),
        (format!("find {HARD} --exact --time-limit 0.05"), 3, "Not proved"),
        (format!("sequence 99 {HARD} --exact --time-limit 0.05"), 3, "Not proved"),
        ("find 4 15 --max-depth 2".into(), 1, "Chain: 1, 2, 4"),
    ] {
        fs::write(folder.path().join("out"), "old").unwrap();
        let run = shell(folder.path(), &format!("rm -f out.partial; minchain {line} --output out"));
        assert_eq!((run.code, &*read("out")), (Some(code), "old"), "{line}: {}", run.stderr);
        assert!(read("out.partial").contains(mark), "{line}");
        assert!(run.stderr.contains("out.partial"), "{line}");
    }
}

#[test]
#[ignore = "needs sh"]
fn a_heuristic_answer_at_its_time_limit_is_whole() {
    let folder = tempdir().unwrap();
    let script = "echo old > out; minchain p256_scalar_inv --time-limit 0.05 -o out && cat out";
    assert!(shell(folder.path(), script).stdout.contains("the time limit passed"));
    assert_eq!(names(&folder), ["out"]);
}

#[test]
#[ignore = "needs sh"]
fn a_huge_file_is_refused_by_its_size() {
    let folder = tempdir().unwrap();
    // It takes no room on the disk. Were it read, its zeros would be refused as no text.
    fs::File::create(folder.path().join("huge")).unwrap().set_len((1 << 30) + 1).unwrap();
    for line in ["find --input huge", "table --input - < huge", "verify huge"] {
        let run = shell(folder.path(), &format!("minchain {line}"));
        assert_eq!(run.code, Some(2));
        assert!(run.stderr.contains("limit of 1 GiB"), "{line}: {}", run.stderr);
    }
}
