//! Size limits, time limits and Ctrl-C.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use tempfile::tempdir;

use crate::running::Running;
use crate::{BINARY, HARD, Run, json, run, shell};

#[test]
#[ignore = "needs sh"]
fn each_limit_is_named_within_a_gibibyte() {
    let folder = tempdir().unwrap();
    let nested = format!("{}1{}", "(".repeat(5000), ")".repeat(5000));
    fs::write(folder.path().join("long.acc"), "return 1 << 99999999999").unwrap();
    fs::write(folder.path().join("wide.acc"), "return 1 << 140000").unwrap();
    for (line, limit) in [
        ("2^16384", "16384"),
        ("2^65536 --square-cost 0", "65536"),
        ("2^2^2^2^2^2", "131072"),
        ("'1<<99999999999999'", "131072"),
        ("2^140000/2^139990", "131072"),
        (&format!("'{nested}'"), "200"),
        ("--exact 1..2^64", "2^64"),
        ("all 2^64", "2^64"),
        ("verify long.acc", "limit"),
        ("verify wide.acc", "131072"),
        ("table 1..2^50", "MiB"),
        ("table 1..2^31", "MiB"),
        ("table 1..2^50 --ops add-sub", "MiB"),
        ("table 1..2^50 --ops add-mul", "MiB"),
        ("sequence 1..2^40", "1000000"),
        ("sequence 2^16000..2^16000+999999", "MiB"),
        ("sequence 2^40 3 --engine ilp", "coefficients"),
        ("bounds 191 --length 99999999999", "32768"),
    ] {
        let run = shell(folder.path(), &format!("ulimit -v 1048576; minchain {line}"));
        assert_eq!((run.code, &*run.stdout), (Some(2), ""), "{line}: {}", run.stderr);
        assert!(run.stderr.replace(',', "").contains(limit), "{line}: {}", run.stderr);
    }
}

#[test]
fn a_time_limit_fails_only_a_search_that_had_to_finish() {
    let limited = |line: &str| run(&format!("{line} --time-limit 0.05 --format json"));
    for line in ["find", "find --engine thurber", "sequence 0xb7e151628aed"] {
        for (flag, code) in [("", 0), ("--exact", 3)] {
            let found = &limited(&format!("{line} {HARD} {flag}")).json(code)[0];
            assert!(found["stop"] == "time-limit" && found["optimal"] == false, "{line}");
        }
    }
    assert_eq!(limited(&format!("count {HARD}")).json(3)[0]["stop"], "time-limit");
    assert!(limited(&format!("all {HARD}")).json(3).is_empty());
    assert_eq!(limited(&format!("table {HARD}..{HARD}+3")).json(3)[0]["stop"], "time-limit");
    for command in ["count", "all", "table"] {
        assert!(run(&format!("{command} {HARD} --time-limit 0")).stdout.contains("incomplete"));
    }
}

#[test]
fn each_target_gets_the_whole_time_limit() {
    let found = run(&format!("find {HARD} 23 --exact --time-limit 1 --format json")).json(3);
    assert!(found[0]["optimal"] == false && found[1]["optimal"] == true);
    assert_eq!(json("find 2^200 --time-limit 1e9")[0]["stop"], "proved");
}

/// Runs `line`, and sends it `signal` once it says that its search has begun.
fn interrupted(line: &str, signal: &str) -> Run {
    let mut running = Running::start(&format!("{line} -v"));
    running.wait_for_log("searching");
    running.signal(signal);
    running.wait()
}

#[test]
#[ignore = "needs sh"]
fn ctrl_c_prints_the_best_so_far() {
    for (line, signal) in [
        ("find --exact", "INT"),
        ("find --exact", "TERM"),
        ("find --time-limit 1000", "INT"),
        ("sequence --exact 0xb7e151628aed", "INT"),
        ("count", "INT"),
        ("table", "INT"),
    ] {
        let records =
            interrupted(&format!("{line} {HARD} 0xc3b5a96e4f1c87d3 --format json"), signal)
                .json(130);
        assert_eq!((records.len(), &records[0]["stop"]), (1, &"interrupted".into()), "{line}");
    }
}

#[test]
#[ignore = "needs sh"]
fn ctrl_c_spares_an_old_output_file() {
    let folder = tempdir().unwrap();
    let (out, partial) = (folder.path().join("out"), folder.path().join("out.partial"));
    fs::write(&out, "old").unwrap();
    let run = interrupted(&format!("--exact {HARD} --output {}", out.display()), "INT");
    assert_eq!((run.code, &*fs::read_to_string(out).unwrap()), (Some(130), "old"));
    assert!(fs::read_to_string(partial).unwrap().contains("interrupted"));
}

/// A run whose pipes nobody serves.
fn unattended(line: &str) -> Child {
    let mut command = Command::new(BINARY);
    command.args(line.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn the_time_limit_holds_while_input_is_awaited() {
    for mut child in
        ["table", "sequence"].map(|it| unattended(&format!("{it} -i - --time-limit 0")))
    {
        let _open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(3));
    }
}

#[test]
#[ignore = "needs sh"]
fn ctrl_c_holds_while_a_table_is_written() {
    let start = || {
        let mut child = unattended("table 1..2^17 --format bfile");
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let script = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
        child
    };
    let (mut stuck, mut slow) = (start(), start());
    // This reader never stalls, but needs over two seconds for the first half.
    let (mut out, mut text) = (slow.stdout.take().unwrap(), String::new());
    while out.by_ref().take(1 << 15).read_to_string(&mut text).unwrap() > 0 {
        thread::sleep(Duration::from_millis(150));
    }
    assert!(text.lines().last().unwrap().starts_with("# incomplete (interrupted): from 65537"));
    assert_eq!([slow.wait(), stuck.wait()].map(|status| status.unwrap().code()), [Some(130); 2]);
}
