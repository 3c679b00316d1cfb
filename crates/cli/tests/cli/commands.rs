//! What each command prints.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::{Run, json, minchain, run, transcript};

fn column(records: &[Value], field: &str) -> Vec<Value> {
    records.iter().map(|record| record[field].clone()).collect()
}

#[test]
fn text() {
    assert_snapshot!(transcript(
        0,
        &[
            "1 2 16",
            "find 23 --engine thurber",
            "find 5 --star --engine thurber",
            "find 31 --ops add-sub",
            "find 256 --ops add-mul",
            "find 8 --square-cost 0.8 --max-depth 3",
            "find 2 --modulo 6 --max-temporaries 1",
            "find 7 --modulo 9 --max-depth min",
            "sequence 4 1 5 4",
            "all 7 --engine thurber",
            "count 27..29",
            "table 1..5 127",
            "table 1..20 --summary",
            "table 10..20 --summary",
            "bounds 191 --length 11",
            "bounds 46 --length 7",
            "bounds 921 --ops add-mul --length 7",
            "verify 1 2 3 6 12 15",
            "verify 1,2,4,8,12,14,15",
        ]
    ));
}

#[test]
fn data() {
    assert_snapshot!(transcript(
        0,
        &[
            "find 4 --format json",
            "find 4 8 --format csv",
            "find 1..4 --format bfile",
            "sequence 3,4 --format csv",
            "all 5 --engine thurber --format json",
            "count 29 --format json",
            "table 190..191 --format json",
            "table 1..4 --summary --format csv",
            "bounds 46 --length 7 --format json",
            "bounds 45..46 --length 7 --format csv",
        ]
    ));
}

#[test]
fn help() {
    assert_snapshot!(transcript(0, &["--help", "find --help", "help table"]));
}

#[test]
fn find_is_the_default_and_flags_go_anywhere() {
    let expected = run("find 12509 --format json").json(0);
    assert_eq!((&expected[0]["length"], &expected[0]["stop"]), (&json!(17), &json!("proved")));
    for line in
        ["12509 -f json", "--format JSON 12509", "-qf json find 12509", "--threads 3 -fjson 12509"]
    {
        assert_eq!(run(line).json(0), expected, "{line}");
    }
}

#[test]
fn many_targets_keep_their_order_on_any_threads() {
    let targets: Vec<String> = (0..600u32).map(|i| (i * 7919 % 3001 + 1).to_string()).collect();
    let find = |threads: u8| {
        let mut command = minchain(&format!("find --input - --format json --threads {threads}"));
        Run::of(command.write_stdin(targets.join("\n"))).json(0)
    };
    let found = find(4);
    assert_eq!(column(&found, "target"), targets);
    assert_eq!(found, find(1));
    let table = Run::of(minchain("table --input - --format json").write_stdin(targets.join("\n")));
    assert_eq!(column(&table.json(0), "length"), column(&found, "length"));
}

#[test]
fn a_large_target_is_not_called_optimal() {
    let found = &json("find 2^40+0x3a7f91d5b")[0];
    assert_eq!((&found["optimal"], &found["stop"]), (&json!(false), &json!("effort")));
    assert!(found["lower_bound"].as_u64() < found["length"].as_u64());
    assert!(run("2^40+0x3a7f91d5b").stdout.contains("Not proved optimal"));
}

#[test]
fn stats_hold_the_seconds() {
    for line in ["find 29", "sequence 5 9", "all 5", "count 29", "table 1..9", "find 29 --frontier"]
    {
        let records = json(&format!("{line} --stats"));
        assert!(records.last().unwrap()["stats"]["seconds"].is_f64(), "{line}");
        assert!(run(&format!("{line} --stats")).stdout.contains("seconds="), "{line}");
    }
    for command in ["count", "all"] {
        let records =
            json(&format!("{command} 23 --engine thurber --vertical none --slant none --stats"));
        assert_eq!(records.last().unwrap()["stats"]["pops"], 293);
    }
    let code = run("find 29 --stats --format python");
    assert!(code.stderr.contains("seconds=") && !code.stdout.contains("seconds="));
}

#[test]
fn the_frontier_has_a_result_for_each_depth() {
    assert_eq!(column(&json("sequence 7 24 26 38 44 59 --frontier"), "length"), [15, 12, 11]);
    assert_eq!(column(&json("find 15 --frontier"), "length"), [6, 5]);
}

#[test]
fn verify_reads_what_find_writes() {
    for format in ["json", "cbor", "acc", "text"] {
        let written = minchain(&format!("find 12509 --format {format}")).output().unwrap().stdout;
        let read = Run::of(minchain("verify - --format json").write_stdin(written)).json(0);
        assert_eq!((&read[0]["target"], &read[0]["optimal"]), (&json!("12509"), &json!(true)));
    }
}

#[test]
fn input_reads_what_the_commands_write() {
    for command in ["find", "count", "table"] {
        for format in ["text", "json", "csv", "bfile"] {
            let written = run(&format!("{command} 7 8 9 --format {format}")).stdout;
            let read = Run::of(minchain("bounds --input - --format json").write_stdin(written));
            assert_eq!(column(&read.json(0), "target"), ["7", "8", "9"], "{command} {format}");
        }
    }
}

#[test]
fn verify_does_not_take_a_file_at_its_word() {
    let mut claim = json("verify 1 2 4 8 12 14 15").remove(0);
    (claim["optimal"], claim["lower_bound"], claim["stop"]) =
        (json!(true), json!(6), json!("proved"));
    let read = Run::of(minchain("verify - --format json").write_stdin(claim.to_string())).json(0);
    assert_eq!((&read[0]["lower_bound"], &read[0]["optimal"]), (&json!(5), &json!(false)));
}

#[test]
fn a_modulus_gets_a_hint_unless_quiet() {
    assert!(run("bounds 2^255-19").stderr.contains("p - 2"));
    assert_eq!(run("bounds 2^255-19 -q").stderr, "");
}

#[test]
fn presets_are_targets() {
    let presets = json("presets");
    let names: Vec<&str> = presets.iter().map(|preset| preset["name"].as_str().unwrap()).collect();
    let bounds = json(&format!("bounds {}", names.join(" ")));
    assert_eq!(column(&bounds, "target"), column(&presets, "exponent"));
}

#[test]
fn completions_and_the_manual_page_name_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(run(&format!("completions {shell}")).stdout.contains("square-cost"), "{shell}");
    }
    let page = run("man").stdout;
    assert!(page.contains(".TH minchain 1") && page.contains(r"\-\-summary"));
}

#[test]
fn colour_follows_the_environment() {
    let coloured = |variables: &[&str]| {
        let mut command = minchain("15");
        command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        Run::of(&mut command).stdout.contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&["CLICOLOR_FORCE"]));
    assert!(!coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_doubtful_target_gets_a_warning() {
    let listed = Run::of(minchain("bounds --input -").write_stdin("3\n010001\n"));
    assert!(listed.stderr.starts_with("warning: standard input, line 2: `010001`"));
    assert!(run("bounds 010001").stderr.contains("0x010001"));
}

#[test]
fn verify_checks_the_target_and_names_dead_steps() {
    let script = "// _11 = 2*1 + 1\n// spare = _11 + 1\n// return _11 << 4 - 1\n";
    let verify = |flags| Run::of(minchain(&format!("verify - {flags}")).write_stdin(script));
    let dead = "1 dead step, which no target needs: `spare` on line 2";
    assert!(verify("--target 48-1").stdout.contains(dead));
    let converted = verify("--target 47 --format json");
    assert!(converted.stderr.contains(dead) && converted.json(0)[0]["ops"] == "add-sub");
    let codes = ["--target 48", "--ops add", "--target 1..47"].map(|flags| verify(flags).code);
    assert_eq!(codes, [1, 1, 2].map(Some));
}
