//! Moduli, depths, temporaries and chains to start from, with each other and with the readers.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{Run, json, minchain, run, shell};

fn fields(record: &Value, names: &[&str]) -> Value {
    names.iter().map(|name| record[name].clone()).collect()
}

#[test]
fn the_least_depth_is_each_targets_own() {
    let depths =
        |line| Vec::from_iter(json(line).iter().map(|it| fields(it, &["depth", "length"])));
    assert_eq!(depths("--max-depth min 15 16 17"), [json!([4, 6]), json!([4, 4]), json!([5, 5])]);
    assert_eq!(json("sequence 23 41 67 --max-depth MIN")[0]["depth"], 7);
    assert!(run("15 --max-depth min").stdout.contains("no chain of depth at most 4 is shorter"));
}

#[test]
fn each_row_of_a_frontier_names_its_limit() {
    let rows = json("find 15 --frontier");
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["max_depth"])), [4, 5]);
    let text = run("find 15 --frontier").stdout;
    assert!(text.contains("depth at most 4") && text.contains("depth at most 5"), "{text}");
    for format in ["json", "csv", "cbor"] {
        let written = minchain(&format!("62 --modulo 66 --frontier -f {format}")).output().unwrap();
        let read = Run::of(minchain("verify - -f json").write_stdin(written.stdout)).json(0);
        assert_eq!(Vec::from_iter(read.iter().map(|row| &row["exponent"])), ["62", "128"]);
    }
}

#[test]
fn a_result_under_a_modulus_reads_back_as_what_it_is() {
    let names = ["target", "exponent", "modulus", "length"];
    let expected = json!(["62", "128", "66", 7]);
    assert_eq!(fields(&json("--modulo 2*33 62")[0], &names), expected);
    assert_eq!(json("132 --modulo 66")[0]["exponent"], "66");
    for format in ["json", "csv", "cbor", "text"] {
        let written = minchain(&format!("62 --modulo 66 -f {format}")).output().unwrap().stdout;
        let read = |line: &str| Run::of(minchain(line).write_stdin(written.clone()));
        assert_eq!(read("bounds --input - -f json").json(0)[0]["target"], "62", "{format}");
        assert!(read("verify - --target 128").stdout.contains("a valid chain for 128"), "{format}");
        assert_eq!(read("verify - --target 62").code, Some(1), "{format}");
        if format != "text" {
            assert_eq!(fields(&read("verify - -f json").json(0)[0], &names), expected);
        }
    }
}

#[test]
#[ignore = "needs sh"]
fn a_modulus_with_costs_a_depth_and_a_checkpoint() {
    let folder = tempdir().unwrap();
    let line = "find 62 59 --modulo 66 --square-cost 0.5 --max-depth 7";
    let expected = json(line);
    assert_eq!(fields(&expected[0], &["cost", "optimal"]), json!([3.5, true]));
    for _ in 0..2 {
        let kept = shell(folder.path(), &format!("minchain {line} --checkpoint run -f json"));
        assert_eq!(kept.json(0), expected);
    }
    let other = line.replace("66", "67");
    assert_eq!(shell(folder.path(), &format!("minchain {other} --checkpoint run")).code, Some(2));
}

#[test]
fn the_temporaries_are_those_of_the_code() {
    let line = "find 0xd3b5a9 --max-temporaries 2 --square-cost 0.8";
    let temporaries = json(line)[0]["temporaries"].as_u64().unwrap();
    assert!(temporaries <= 2);
    let code = run(&format!("{line} --format python")).stdout;
    let has = |index: u64| code.contains(&format!("t{index} ="));
    assert!(has(temporaries - 1) && !has(temporaries), "{code}");
}

#[test]
#[ignore = "needs sh"]
fn a_search_goes_on_from_a_chain_in_any_form() {
    let folder = tempdir().unwrap();
    let start = |file: &str, line: &str| {
        fs::write(folder.path().join("start"), file).unwrap();
        shell(folder.path(), &format!("minchain --start start {line} --format json"))
    };
    for file in ["1 2 4 8 12 14 15", "// a = 2*1 + 1\n// return (2*a + 1) << 1 + 1"] {
        assert_eq!(start(file, "15").json(0)[0]["length"], 5);
    }
    assert_eq!(start("1 2 4 8 16 32 31", "31 --ops add-sub").json(0)[0]["length"], 6);
    assert_eq!(start("return 1 << 7", "62 --modulo 66").json(0)[0]["exponent"], "128");
    for (file, line, cause) in [
        ("1 2 3", "15", "does not compute the target 15"),
        ("1 2 5", "5", "line 1: step 2"),
        ("1 2 3\n1 2 3", "3", "holds 2 chains"),
        ("return 1 << 4 - 1", "15", "kind of step"),
    ] {
        let refused = start(file, line);
        assert!(refused.code == Some(2) && refused.stderr.contains(cause), "{}", refused.stderr);
    }
}

#[test]
fn code_calls_the_operations_that_are_named() {
    let flags = "--element Fe --mul Mul --square Sq --square-n SqN --div Div --package curve";
    for line in [
        format!("{flags} 62 --modulo 1000 --ops add-sub --name invert -f go"),
        format!("-f go verify - {flags} --name invert"),
    ] {
        let code = Run::of(minchain(&line).write_stdin("return (1 << 5 - 1) << 1"));
        for part in ["package curve", "func invert(z, x *Fe)", ".SqN(", ".Div("] {
            assert!(code.stdout.contains(part), "{line}: {}{}", code.stdout, code.stderr);
        }
    }
    // An operator is the value of its flag, and never a target.
    assert!(run("--mul + --square + --div - --ops add-sub 31 -f python").stdout.contains(" - x"));
}

#[test]
fn a_signed_script_reads_back() {
    let script = run("p256_scalar_inv --ops add-sub --format acc").stdout;
    let read = Run::of(minchain("verify - --target p256_scalar-2 -f json").write_stdin(script));
    assert_eq!((&read.json(0)[0]["ops"], &*read.stderr), (&json!("add-sub"), ""));
}

#[test]
fn a_picture_is_one_document() {
    for line in [
        "62 --modulo 66",
        "62 --modulo 66 --frontier --square-cost 0.8",
        "sequence 7 11 --frontier",
        "table 1..100 5000..5100",
        "table 9..20 1..5 --ops add-sub",
        "verify 1 2 3",
    ] {
        let drawn = run(&format!("{line} --format svg"));
        assert_eq!((drawn.code, drawn.stdout.matches("<svg").count()), (Some(0), 1), "{line}");
    }
    for line in ["7 8", "7 8 --frontier", "count 7", "all 7", "table 1..9 --summary"] {
        let refused = run(&format!("{line} --format svg"));
        assert_eq!((refused.code, &*refused.stdout), (Some(2), ""), "{line}");
    }
}
