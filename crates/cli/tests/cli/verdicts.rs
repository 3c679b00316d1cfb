//! A verdict holds as it is printed.

use crate::run;

#[test]
fn a_verdict_names_its_whole_scope() {
    for (line, scope) in [
        ("65 --modulo 66 --ops add-sub", "for a positive congruent exponent"),
        ("191 --star", "no star chain is shorter"),
        ("191 --star --format json", r#""scope":"star""#),
        ("191 --max-depth 8 --format svg", "among chains of depth at most 8"),
        ("15 --max-temporaries 2", "within 2 temporaries"),
        ("count 29 --star", "# Star chains only"),
    ] {
        let printed = run(line).stdout;
        assert!(printed.contains(scope), "{line}: {printed}");
    }
}

#[test]
fn a_count_of_star_chains_says_where_none_is_shortest() {
    let run = run("count 29 12509 --star --format bfile");
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(lines[1].starts_with("# 12509: this counts the star chains of 18 steps"));
    assert_eq!((lines.len(), lines[2]), (3, "12509 147464"));
    assert!(run.stderr.contains("A079301 has 0"));
}
