//! Mistakes, and what is said about them.

use insta::assert_snapshot;

use crate::{Run, minchain, run, transcript};

#[test]
fn bad_targets() {
    assert_snapshot!(transcript(
        2,
        &[
            "0",
            "-5",
            "find -2^3",
            "1.5",
            "7/2",
            "banana",
            "ffff",
            "2^99999999999",
            "9..3",
            "2^255 - 21",
            "2^16 +1",
            "inv(6,9)",
            "sequence 127,191,255",
            "find",
            "fnid 15",
            "find 15 2^64 --exact",
            "count 2^64",
            "find 15 --input no-such-file",
        ]
    ));
}

#[test]
fn flags_that_do_not_apply() {
    assert_snapshot!(transcript(
        2,
        &[
            "table 1..9 --star",
            "bounds 9 --time-limit 1",
            "find 9 --summary",
            "find 9 --target 9",
            "sequence 7 9 --modulo 5 --exact",
            "find 9 --modulo 5 --engine thurber",
            "find 9 --max-temporaries 2 --ops add-mul",
            "count 9 --start chain.acc",
            "find 9 --column n",
            "find 9 --alpha 5",
            "find 9 --vertical A",
            "find 9 --solver glpk",
            "find 9 --write-model m.lp",
            "find 9 --engine ilp --write-model m.txt",
            "find 9 --engine heuristic --exact",
            "find 9 --engine thurber --seed 1",
            "find 9 --engine graph --mul-cost 2",
            "find 9 --engine gsamc",
            "find 9 --star --max-depth 5",
            "find 9 --ops add-mul --square-cost 2",
            "find 9 --name invert",
            "find 23 --engine thurber --vertical E --exact",
            "find 7..8 --engine thurber --vertical B",
            "find 9 --engine thurber --checkpoint run",
            "find 2^40+1 --checkpoint run",
            "count 9 --ops add-sub",
            "find 9 10 --format rust",
            "find 9 --ops add-mul --format acc",
            "find 9 --mul Mul",
            "find 9 --square-n sqn --format json",
            "find 9 --div div --format python",
            "find 9 --package curve --format rust",
            "all 9 --format bfile",
            "table 1..9 --format dot",
            "table 5..9 1..3 --summary",
        ]
    ));
}

#[test]
fn bad_values() {
    assert_snapshot!(transcript(
        2,
        &[
            "9 --mul-cost 0",
            "9 --mul-cost -1",
            "9 --square-cost cheap",
            "9 --time-limit -1",
            "9 --time-limit soon",
            "9 --threads 0",
            "9 --max-depth least",
            "9 --modulo 0",
            "9 --modulo -7",
            "9 --format yaml",
            "9 --format",
            "9 --slurm 4",
        ]
    ));
}

#[test]
fn the_answer_is_no() {
    assert_snapshot!(transcript(
        1,
        &[
            "sequence 23 41 67 --max-depth 6",
            "find 4..5 2 --max-depth 2 --format bfile",
            "verify 1 2 4 7",
            "verify 1 2 3 6 --target 3",
            "verify 1 2 3 6 12 15 --max-depth 4",
            "verify 1 2 3 6 12 15 --max-depth min",
            "verify 1 2 3 6 12 15 --max-temporaries 1",
            "find 15 --max-temporaries 0",
        ]
    ));
}

#[test]
fn the_whole_input_is_checked_first() {
    let run = Run::of(minchain("find --input -").write_stdin("15\n23\n0\n"));
    assert_eq!((run.code, &*run.stdout), (Some(2), ""));
    assert!(run.stderr.contains("standard input, line 3"), "{}", run.stderr);
}

#[test]
fn no_arguments_print_the_help() {
    let run = run("");
    assert!(run.code == Some(2) && run.stderr.contains("Examples:"));
}
