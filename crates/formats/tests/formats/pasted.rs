//! Lists and scripts as people paste them. A target is never dropped or changed in silence.

use minchain_core::Ops;
use minchain_formats::{ReadError, StoredChain, read_chains, read_targets};
use proptest::prelude::*;

use crate::support::{assert_says, saved_forms, seeded};

/// The targets, and the warnings.
fn read(file: &[u8], column: Option<&str>) -> Result<(String, String), ReadError> {
    let targets = read_targets("f", file, column)?;
    let listed: Vec<String> = targets.iter().map(|target| target.to_string()).collect();
    Ok((listed.join(" "), targets.warnings().collect::<Vec<_>>().join("\n")))
}

fn chains(file: &str) -> Result<Vec<StoredChain>, ReadError> {
    read_chains("f", file.as_bytes(), None)
}

fn ends(file: &str) -> Result<String, ReadError> {
    Ok(chains(file)?.iter().map(|it| it.chain().target().to_string()).collect::<Vec<_>>().join(" "))
}

/// Checks every case, and reports all that fail.
#[track_caller]
fn check_all<T: Copy + std::fmt::Debug>(cases: &[T], check: impl Fn(T) -> Result<(), String>) {
    let failure = |&case: &T| Some(format!("{case:?}: {}\n", check(case).err()?));
    let failures: String = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

fn expect<T: std::fmt::Debug>(found: T, is_right: impl Fn(&T) -> bool) -> Result<(), String> {
    if is_right(&found) { Ok(()) } else { Err(format!("{found:?}")) }
}

#[test]
fn the_samples_give_their_results() {
    let sample = |name: &str| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/pasted");
        std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
    };
    for (name, targets) in [
        ("hash-names.csv", "23 41 67"),
        ("hash-header.csv", "23 41"),
        ("leading-zero-hex.txt", "10001"),
        ("spaced-expression.txt", "65537"),
        ("markdown-table.md", "23"),
        ("wrapped-list.txt", "3 5 7 9 11 13 15 17"),
        ("assigned-list.txt", "23 41 67"),
    ] {
        assert_eq!(read(sample(name).as_bytes(), None).expect(name).0, targets, "{name}");
    }
    assert_says(read(sample("hex-first-line.txt").as_bytes(), None).unwrap_err(), "0xff");
    assert_says(read(sample("leading-zero-hex.txt").as_bytes(), None).unwrap().1, "hexadecimal");
    for (name, end) in [("octal.acc", "256"), ("signed.acc", "47"), ("commented.acc", "24")] {
        assert_eq!(ends(&sample(name)).as_deref(), Ok(end), "{name}");
    }
}

#[test]
fn pasted_forms_of_one_list_need_no_warning() {
    let files = [
        "#,target\n1,23\n2,41\n3,67",
        "#;Target;bits\n1;23;5\n2;41;6\n3;67;7",
        "#\ttarget\n1\t23\n2\t41\n3\t67",
        "sep=,\nSome primes\n\n#,target\n1,23\n2,41\n#,target\n3,67",
        "[1] 23 41\n[3] 67",
        "name,value\na,p256_field - p256_field + 23\nb,p256_field - p256_field + 41\nc,67",
        "#id,target\n1,23\n2,41\n3,67",
        "# n,bits\n23,5\n41,6\n67,7",
        "# name target\n1 a 23\n2 b 41\n3 c 67",
        "# n a(n)\n1 23\n2 41\n3 67",
        "# targets, sorted\n23,41,67",
        "name,target\n\"#1\",23\n# a note, in prose\nb,41\nc,67",
        "n,name\n23,a\n#29,out\n41,b\n67,c",
        "23\n#29\n41\n67",
        "23, 41, 67 # of 2024, 2025",
        "| name | target |\n|---|---|\n| a | 23 |\n| b | 41 |\n| c | 67 |",
        "Some prose, and\nmore, of it\n\n| # | `n` |\n|:-:|--:|\n| 1 | `23` |\n| 2 | **41** |\n| 3 | 2^6 + 3 |",
        "name | value\n--- | ---\na \\| b | 23\nc | 41\nd | 67",
        "# | target\n--- | ---\n1 | 23\n2 | 41\n3 | 67",
        "| value |\n|---|\n| 23 |\n| 41 |\n| 67 |",
        "+---+----+\n| a | n  |\n+---+----+\n| 1 | 23 |\n| 2 | 41 |\n+---+----+\n| 3 | 67 |\n+---+----+",
        "name  target\n----  ------\na     23\nb     41\nc     67",
        "23 41\n67",
        "23\n41 67",
        "23,41\n67",
        "23;41\n67",
        "targets\n23, 41\n67",
        "Small primes\n23 41\n67",
        "2^5 -9\n2^5+ 9\n1+ 2^6 +2",
        "23 *1\n82 >>1\n134/ 2",
        "inv(2, 45)\ninv(2,81)\ninv(2,133)",
        "inv(2, 45), inv(2, 81), 67",
        "exps = [23, 41, 67]",
        "exps=[23,41,67,]",
        "p256_exps = [\n    23,  # first, of 3\n    41,\n    67,\n]\nprint(p256_exps)",
        "import numpy as np\ne = np.array([23, 41, 67], dtype=np.uint64)",
        "EXPS: list[int] = [23, 0x29, 2**6 + 3]",
        "exps = (23, 41, 67)",
        "(23, 41, 67)",
        "exps = 23, 41, 67",
        "targets: 23 41\n67",
        "targets: [23, 41, 67]",
        "Some primes\n[23, 41,\n 67]",
        "const EXPS: [u64; 3] = [23, 41u64, 67_u64];",
        "let exps = vec![23, 41, 67];",
        "pub static E: &[u32] =\n    &[23, 41, 67];",
        "/* three\n primes */\nstatic const uint64_t e[3] = {23ULL, /* 29, */ 0x29u, 67};",
        "std::array<int, 3> e = {23, 41, 67};",
        "std::vector<int> e{23, 41, 67};",
        "exps := []uint64{23, 41, 67}",
        "var exps = [...]int{\n\t23, 41, // two\n\t67,\n}",
        "long[] e = new long[] {23L, 41L, 67L};",
        "const e = [23n, 41n, 67n];",
        "exps <- c(23, 41, 67)",
        "e = [23; 41; 67];",
        "exps=(23 41 67)",
        "e = {\"targets\": [23, 41, 67]}",
        "a = 23\nb = 41\nc = 67",
    ];
    check_all(&files, |file| {
        saved_forms(file).iter().try_for_each(|form| {
            expect(read(form, None), |found| *found == Ok(("23 41 67".into(), String::new())))
        })
    });
}

#[test]
fn lists_of_other_shapes() {
    let cases = [
        ("3, 5, 7,\n9, 11, 13,", "3 5 7 9 11 13"),
        ("3 5\n7 9 11\n13 15", "3 5 7 9 11 13 15"),
        ("Some small primes\n3 5 7\n11 13 17\n19 23", "3 5 7 11 13 17 19 23"),
        ("#,target\n1,234", "234"),
        ("e = [127,191,255]", "127 191 255"),
        ("n = 2^5 - 1", "31"),
        ("e = (1 << 5) - 1", "31"),
        ("(1 << 5) - 1\n7", "31 7"),
        ("+23 +41", "23 41"),
        ("n delta\n23 +1\n41 -2", "23 41"),
        ("07\n0x10", "7 16"),
    ];
    check_all(&cases, |(file, targets)| {
        expect(read(file.as_bytes(), None), |found| *found == Ok((targets.into(), String::new())))
    });
}

#[test]
fn a_likely_reading_comes_with_a_warning() {
    let cases = [
        ("name,target\n#1,23\n#2,41", "23 41", "line 2: `#1` is read as a row's first cell"),
        ("#1,23\nb,41\n#3,67", "23 41 67", "(and 1 more like it)"),
        ("name target\n#1 23\nb 41", "23 41", "line 2: `#1`"),
        ("name,target\n# 1,23\nb,41", "41", "line 2: `# 1` is read as a comment"),
        ("name,target\n#1,NaN\nb,41", "41", "line 2: `#1` is read as a comment"),
        ("name,target\n#1,\nb,41", "41", "line 2: `#1` is read as a comment"),
        ("p256_field_inv,255\np384_field_inv,383", "255 383", "pass --column 1"),
        ("targets 3 5\n7 9 11", "7", "line 1: `targets 3 5` is read as a title"),
        ("O23\n41", "41", "line 1: `O23` is read as a title"),
        ("p265_field_inv\n41", "41", "title"),
        ("e\n65537", "65537", "title"),
        ("$FF\n41", "41", "title"),
        ("C# 23\nGo 41", "41", "title"),
        ("a,ff\nb,10001", "10001", "title"),
        ("Count: 2\n23\n41", "23 41", "title"),
        ("3\n010001\n011", "3 10001 11", "line 2: `010001` is read as the decimal number 10001"),
        ("[3,\n\"010\"]", "3 10", "line 2: `010`"),
        ("2^010", "1024", "0o010"),
        ("2^16\n+ 1", "65536 1", "line 2: `+1` is read as a target of its own"),
        ("my exponent list\n3 5 7\n9 11 13\n15 17", "5 11 17", "line 4: the rows differ"),
    ];
    check_all(&cases, |(file, targets, warning)| {
        expect(read(file.as_bytes(), None), |found| {
            found.as_ref().is_ok_and(|found| found.0 == targets && found.1.contains(warning))
        })
    });
    assert_says(read(b"3 5 7\n9 11", Some("1")).unwrap().1, "only column 1 is read");
}

#[test]
fn two_readings_are_refused_with_advice_that_loses_nothing() {
    let cases = [
        ("ff\n10001", 1, "other hexadecimal numbers need 0x too"),
        ("ff 10001", 1, "0xff"),
        ("65536 +1", 1, "`65536+1` for one target"),
        ("a 65536 +1\nb 256 +1", 1, "`65536+1` for one target"),
        ("n a b\n7 1 2\n9 1 2\n23 - 5", 4, "ambiguous"),
        ("23, -, 5", 1, "-"),
        ("3 5 7\n9 11 13", 1, "if every number is a target, put them all in one pair of brackets"),
        ("5 3\n6 3\n7\n8 3", 3, "like a table of 2 columns"),
        ("1,23,5\n2,41\n3,67,7", 2, "like a table of 3 columns"),
        ("23\n41\n---\n64", 3, "-"),
        ("e = range(1, 10, 2)", 1, "computes its list"),
        ("e = sum([23, 41])", 1, "computes its list"),
        ("e = [23, 41", 1, "does not close"),
        ("#id,value\n1,23", 1, "columns `id`, `value`"),
        ("#,target\n1,\n2,", 2, "empty"),
        ("let e = [23; 3];", 1, "computes its list"),
        ("a = [23, 41]\nb = [67, 89]", 1, "more here than one list"),
        ("e = [23, 41] + [67]", 1, "more here than one list"),
        ("e = [23, 41]\n67", 1, "more here than one list"),
        ("e = [\n23,\nfoo]", 3, "foo"),
    ];
    check_all(&cases, |(file, line, part)| {
        expect(read(file.as_bytes(), None), |found| {
            found.as_ref().is_err_and(|it| it.line() == Some(line) && it.to_string().contains(part))
        })
    });
    for file in ["e = [23, 41]", "[0x17, 41]"] {
        assert_says(read(file.as_bytes(), Some("2")).unwrap_err(), "does not apply");
        assert_eq!(read(file.as_bytes(), Some("1")).unwrap().0, "23 41");
    }
    assert_eq!(read(b"[3 5 7\n9 11 13]", None).unwrap().0, "3 5 7 9 11 13");
}

#[test]
fn scripts_keep_their_comment_marks() {
    let marked = |mark: &str| format!("{mark}_11 = 2*1 + 1\n{mark}return _11 << 3\n");
    let mut files =
        ["//\t", "\t/// ", "//! ", "#", " * ", "-- ", "; ", "% ", "> "].map(marked).to_vec();
    files.extend([
        format!("/*\n{} */", marked(" * ")),
        format!("/* The chain:\n{}*/", marked("   ")),
        "/* _11 = 2*1 + 1\n   return _11 << 3 */".into(),
        "_11 = 2*1 + 1\n// return _11 << 3".into(),
        format!(
            "// x = 24 is\n// derived from:\n//\n{}//\n// Operations: 4 squares",
            marked("// ")
        ),
        format!(
            "func f(x *E) {{\n{}\n\tz = x.Square()\n\tfor s := 1; s < 3; s++ {{\n}}",
            marked("// ")
        ),
        format!("def f(x):\n    \"\"\"\n{}    \"\"\"\n    return g(x)", marked("    ")),
        "_11 = 2*1 + 1\n// return _11\nreturn _11 << 3".into(),
    ]);
    check_all(&Vec::from_iter(&files), |file| expect(ends(file), |it| it.as_deref() == Ok("24")));
    assert_eq!(ends("// return 1 << 2\n//\n// and\n// return 2*1 + 1").as_deref(), Ok("4 3"));

    let refusals = [
        ("// a = 2*1\n// return a + b", "line 2: `b` is not defined"),
        ("// a = 2*1\n// return a\n//   + 1", "line 3: the script goes on"),
        ("// a = 2*1\n// return a << 2\n//   - 1", "line 3: the script goes on"),
        ("// a = 2*1\n// and so on", "no result"),
        ("// return 1 << 3\n1 2 5", "not the sum"),
        ("// return 1 << 3\n\nreturn b", "`b` is not defined"),
        ("return 1 << 08", "base 8"),
    ];
    check_all(&refusals, |(file, part)| {
        expect(ends(file), |found| found.as_ref().is_err_and(|it| it.to_string().contains(part)))
    });
}

#[test]
fn scripts_subtract_from_the_left_and_count_as_go_does() {
    let signed = "_11 = 2*1 + 1\nreturn (_11 << 3 - _11 - 1) << 2 + 1";
    let stored = chains(signed).unwrap().remove(0);
    assert_eq!((stored.chain().target(), stored.ops()), (&81u8.into(), Ops::AddSub));
    let held = read_chains("f", signed.as_bytes(), Some(Ops::Add)).unwrap_err();
    assert!(held.is_invalid_chain() && held.line() == Some(2), "{held}");
    assert!(chains("a = 2*1\nreturn 1 - a").unwrap_err().is_invalid_chain());
    assert_eq!(ends("a = 1 << 0x9\nreturn a + [010]").as_deref(), Ok("768"));
}

#[test]
fn dead_steps_are_named() {
    let stored = chains("a = 2*1\n\nb = a + 1\nc = 2*b\nreturn a << 2").unwrap().remove(0);
    let dead = stored.dead_steps().iter().map(|it| (it.step, it.line, it.name.as_deref()));
    assert!(dead.eq([(2, Some(3), Some("b")), (3, Some(4), Some("c"))]));
    let steps =
        |file| Vec::from_iter(chains(file).unwrap()[0].dead_steps().iter().map(|it| it.step));
    assert_eq!(steps("1 2 3 4 8"), [2]);
    assert_eq!(steps(r#"{"targets": [3, 4], "chain": [1, 2, 3, 4, 8]}"#), [4]);
    let early = chains("a = 1 << 3\nb = a + 1\nreturn a").unwrap().remove(0);
    assert_says(early.warnings().collect::<String>(), "line 3 returns 8");
}

#[test]
fn tables_of_chains_keep_their_marked_rows() {
    assert_eq!(ends("name,chain\n#1,1 2 3\n# a note, in prose\nb,1 2 4").as_deref(), Ok("3 4"));
    assert_eq!(ends("#,value\n0,1\n1,2\n2,3").as_deref(), Ok("3"));
    assert_eq!(ends("| step | value |\n|---|---|\n| 0 | 1 |\n| 1 | 2 |").as_deref(), Ok("2"));
}

#[test]
fn a_result_under_a_modulus_computes_its_exponent() {
    let file = r#"{"target": "2", "chain": [1, 2, 4, 8], "exponent": "8", "modulus": "6"}"#;
    let stored = chains(file).unwrap().remove(0);
    assert_eq!(stored.targets(), [8u8.into()]);
    assert_eq!(stored.congruence(), Some((&2u8.into(), &6u8.into())));
    assert_eq!(stored.check_target("f", &8u8.into()), Ok(()));
    assert_says(stored.check_target("f", &2u8.into()).unwrap_err(), "only modulo 6");
    assert_eq!(read(file.as_bytes(), None).unwrap().0, "2");
    for (from, to) in [("\"6\"", "5"), ("\"6\"", "0"), ("\"8\"", "2"), ("}", ", \"max_depth\": 2}")]
    {
        assert!(chains(&file.replace(from, to)).unwrap_err().is_invalid_chain(), "{to}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_wrapped_list_is_read_whole_or_refused(
        targets in prop::collection::vec(100u32..99_999, 1..30),
        width in 6usize..40,
        separator in prop::sample::select(vec![" ", ", ", ",", "; ", "\t"]),
    ) {
        let targets: Vec<String> = targets.iter().map(u32::to_string).collect();
        let mut lines = vec![String::new()];
        for target in &targets {
            lines.last_mut().unwrap().push_str(&format!("{target}{separator}"));
            lines.extend((lines[lines.len() - 1].len() > width).then(String::new));
        }
        let file = lines.join("\n");
        if let Ok((found, _)) = read(file.as_bytes(), None) {
            prop_assert_eq!(found, targets.join(" "));
        }
        let assigned = read(format!("e = {{{file}}};").replace(',', ", ").as_bytes(), None);
        prop_assert_eq!(assigned.unwrap().0, targets.join(" "));
    }

    #[test]
    fn no_paste_panics(text in "([#/*|=:;,(){}\\[\\]\"\n\t +−é01-]|inv\\(|n|return |<<|23){0,24}") {
        drop((read(text.as_bytes(), None), read(text.as_bytes(), Some("n")), chains(&text)));
    }
}
