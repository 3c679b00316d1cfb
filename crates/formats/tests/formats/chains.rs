//! Reading and verifying chains.

use minchain_core::Ops;
use minchain_formats::{Format, ReadError, read_chains};
use proptest::prelude::*;

use crate::support::{
    any_chain, assert_says, bytes, fifteen, listed, saved_forms, seeded, text, unproved,
};

fn refusal(file: &str) -> ReadError {
    read_chains("f", file.as_bytes(), None).expect_err(file)
}

#[test]
fn every_form_of_one_chain() {
    let written = |format| text(format, |writer| writer.solution(&fifteen(), None));
    let pretty: serde_json::Value = written(Format::Json).parse().unwrap();
    let files = [
        "1 2 3 6 12 15",
        &written(Format::Json)
            .replace(":0,", ":\"0\",")
            .replace(":2}", ":2.0}")
            .to_uppercase()
            .replace("TRUE", "true"),
        "1,2,3,6,12,15",
        "1\n2\n3\n6\n12\n15\n",
        "[1, 2, 3, 6, 0xC, 15.0]",
        "{1, 2, 3,\n 6, 12, 15}",
        "(1; 2; 3; 6; 12; 15)",
        "1 -> 2 -> 3 → 6\t12\u{a0}15",
        r#"["1","2","3","6","12","15"]"#,
        "['1', '2', '3', '6', '12', '15']",
        "Chain for 15\nvalue\n1\n2\n3\n6\n12\n15",
        "chain = [1, 2, 3, 6, 12, 15]",
        "chain: 1 2 3 6 12 15",
        "Chain, shortest\n1, 2, 3, 6, 12, 15",
        "Step;Value\n0;1\n1;2\n2;3\n3;6\n4;12\n5;15",
        r#"{"Chain": [1, 2, 3, 6, 12, 15]}"#,
        "_10 = 2*1\n_11 = 1 + _10 # three\n\nreturn _11 << 2 + _11",
        "a = dbl 1 add 1\n([2] shl 0x2) add a",
        &written(Format::Json),
        &written(Format::Csv),
        &written(Format::Acc),
        &written(Format::Csv).replace(',', ";").to_uppercase(),
        &format!("[{pretty:#}]"),
    ];
    for file in files {
        for form in saved_forms(file) {
            let chains =
                read_chains("f", &form[..], None).unwrap_or_else(|error| panic!("{file}: {error}"));
            let chains: Vec<_> = chains.iter().map(|stored| stored.chain().to_string()).collect();
            assert_eq!(chains, ["1, 2, 3, 6, 12, 15"], "{file}");
        }
    }
}

#[test]
fn lists_with_thousands_and_several_chains() {
    let targets = |file: &str| {
        let chains = read_chains("f", file.as_bytes(), None).unwrap();
        chains.iter().map(|stored| stored.targets()[0].to_string()).collect::<Vec<_>>()
    };
    assert_eq!(targets("1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1,024"), ["1024"]);
    assert_eq!(targets("1,2,4,8,16,32,64,\n128,256"), ["256"]);
    assert_eq!(targets("1 2 3\n1 2 4 5"), ["3", "5"]);
    assert_eq!(targets("[[1,2,3],[1,2,4]]"), ["3", "4"]);
    assert_eq!(["1", "[1]", "return 1"].map(targets), [["1"], ["1"], ["1"]]);
}

#[test]
fn the_first_bad_step_is_named_with_its_line() {
    let json = text(Format::Json, |writer| writer.solution(&fifteen(), None));
    let second = |from, to| format!("{json}{}", json.replace(from, to));
    let cases = [
        ("1\n2\n\n5\n11", 4, "step 2: 5 is not the sum"),
        ("2 4", 1, "start with 1"),
        ("1 2\n0", 2, "step 2 does not give a positive"),
        ("1 2\n−1", 2, "not a positive"),
        ("1 2 4 8 7", 1, "--ops add-sub"),
        ("a = 2*1\na + [5]", 2, "step 2 uses element 5"),
        ("{\"chain\": [\n1,\n2,\n5\n]}", 4, "step 2"),
        ("target,chain\n3,1 2 3\n5,1 2 4", 3, "`target` is given as 5"),
        (r#"{"targets": [3, 4], "chain": [1, 2, 4]}"#, 1, "does not contain the target 3"),
        (&second("\"12\"", "\"11\""), 2, "step 4 gives 12, not 11"),
        (&second("\"length\":5", "\"length\":4"), 2, "`length` is given as 4"),
        (&second("\"depth\":5", "\"depth\":4"), 2, "`depth`"),
        (&second("\"squarings\":3", "\"squarings\":4"), 2, "`squarings`"),
        (&second("bound\":5", "bound\":4"), 2, "called optimal"),
        (&second("bound\":5", "bound\":6"), 2, "above `cost`"),
        (&second("proved", "effort"), 2, "disagree"),
    ];
    for (file, line, part) in cases {
        let error = refusal(file);
        assert_says(&error, part);
        assert!(error.is_invalid_chain() && error.line() == Some(line), "{error}");
    }
}

#[test]
fn what_cannot_be_read_is_not_judged() {
    let heavy = format!(
        "a = 1 << 32000\n{}a + 1",
        (0..200_000).map(|i| format!("b{i} = a + 1\n")).collect::<String>()
    );
    let doublings = format!(
        "a0 = 1\n{}a9 + 1",
        (0..9).map(|i| format!("a{} = a{i} << 30000\n", i + 1)).collect::<String>()
    );
    let cases = [
        ("", "no chain"),
        ("some words", "no chain"),
        ("1 2 three", "`three` is not a number"),
        ("1 2 2.5", "fraction"),
        ("a = 1 + 1\na = a + 1\na", "line 2: `a` is defined twice"),
        ("a = 1 + b\na", "`b` is not defined"),
        ("a = 1 + 1", "no result"),
        ("1 + 1\n1 + 1", "after its result"),
        ("a = 1 << 2\na * 1", "found `*`"),
        ("{\"chain\": [1, 2", "cut short"),
        ("{\"target\": 5}", "no `chain`"),
        (r#"{"chain": [1, 3], "chain": [1, 2]}"#, "twice"),
        ("\0\0\0\0\0\0", "neither text"),
        ("1 << 99999999999", "limit of 131072 bits"),
        (&doublings, "MiB of memory"),
        (&heavy, "824 MiB of memory"),
        (&format!("1 2 {}", "9".repeat(100_000)), "too large"),
        (&format!("{}1 + 1", "(".repeat(100_000)), "limit of 200"),
        (&"(1 << 30000) + ".repeat(40), "limit of 1000000 steps"),
        (&format!("1{}", ",2".repeat(1_000_001)), "limit of 1000000 steps"),
    ];
    for (file, part) in cases {
        let error = refusal(file);
        assert_says(&error, part);
        assert!(!error.is_invalid_chain(), "{error}");
    }
}

#[test]
fn results_keep_their_operations_and_targets() {
    let solutions = [
        listed(&[1, 2, 4, 8, 7], Ops::AddSub, &[4, 7]),
        listed(&[1, 2, 3, 9], Ops::AddMul, &[9]),
        listed(&[1], Ops::Add, &[1]),
    ];
    for format in [Format::Json, Format::Csv, Format::Cbor] {
        let file = bytes(format, |writer| {
            solutions.iter().try_for_each(|it| writer.sequence(it, Some(0.1)))
        });
        let chains = read_chains("f", &file[..], None).unwrap();
        assert_eq!(chains.len(), 3);
        for (stored, solution) in chains.iter().zip(&solutions) {
            assert!(stored.is_sequence());
            assert_eq!(
                (stored.chain(), stored.targets(), stored.ops()),
                (solution.chain(), solution.targets(), solution.ops())
            );
        }
        assert_says(read_chains("f", &file[..], Some(Ops::Add)).unwrap_err(), "step 4 uses `-`");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn what_is_written_reads_back(chain in any_chain()) {
        let solution = unproved(chain, Ops::Add, &[]);
        for format in [Format::Json, Format::Csv, Format::Cbor, Format::Acc] {
            let file = bytes(format, |writer| writer.solution(&solution, None));
            let chains = read_chains("f", &file[..], None).unwrap();
            prop_assert_eq!(chains[0].chain(), solution.chain());
        }
    }
}
