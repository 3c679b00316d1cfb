//! Generated files: `--split`, reading them back, and `--check`.

use std::fs;
use std::path::Path;

use crate::{Run, minchain, run};

fn run_in(folder: &Path, line: &str) -> Run {
    Run::of(minchain(line).current_dir(folder))
}

#[test]
fn a_split_names_the_targets_as_they_were_typed() {
    let code = run("sequence 67 23 41 23 --split a,b,c,d --format python").stdout;
    for (name, target) in [("a", 67), ("b", 23), ("c", 41), ("d", 23)] {
        let start = format!("def {name}(x, mul, square):\n    \"\"\"Raises x to {target}.");
        assert!(code.contains(&start), "{code}");
    }
    let refused = run("sequence 67 23 --split a --format c");
    assert!(refused.code == Some(2) && refused.stderr.contains("2 targets"), "{}", refused.stderr);
}

#[test]
fn check_holds_a_file_to_its_script() {
    let folder = tempfile::tempdir().unwrap();
    let (path, code) = (folder.path().join("f"), |line: &str| run_in(folder.path(), line).code);
    for (search, flags) in [
        ("find 12509 --square-cost 0.8", "--format rust --element Fe --mul * --square square"),
        ("find 62 --modulo 66", "--format go --name f"),
        ("find 1023 --ops add-sub", "--format python --div quotient"),
        ("sequence 67 23 41", "--format c --split a,b,c --modifiers static --square-n-mul s"),
        ("sequence 67 23 41", "--format go"),
    ] {
        let again = format!("{search} {flags} --output f --check");
        assert_eq!((code(&again), path.exists()), (Some(1), false));
        assert_eq!(code(&format!("{search} {flags} --output f")), Some(0));
        let checks =
            [again, format!("verify f {flags} --output f --check"), "verify f --check".into()];
        let older = fs::read_to_string(&path).unwrap().replace(env!("CARGO_PKG_VERSION"), "0.0.9");
        for (content, exit) in [(older.replacen("t0", "t1", 1), 1), (older, 0)] {
            fs::write(&path, &content).unwrap();
            checks.iter().for_each(|check| assert_eq!(code(check), Some(exit), "{check}"));
            assert_eq!(fs::read_to_string(&path).unwrap(), content);
        }
        assert_eq!(code(&format!("verify f {flags} --package p --target 5 -o f --check")), Some(1));
        fs::remove_file(&path).unwrap();
    }
    assert_eq!(code("find 5 --format c --check"), Some(2));
}

#[test]
fn check_takes_only_the_flags_for_code_from_a_header() {
    let folder = tempfile::tempdir().unwrap();
    let code = run("find 23 --format python").stdout;
    for (added, exit) in [("--output other", 1), ("--no-such-flag", 2), ("--help", 2)] {
        let changed = code.replace("--format python", &format!("--format python {added}"));
        fs::write(folder.path().join("f"), changed).unwrap();
        assert_eq!(run_in(folder.path(), "verify f --check").code, Some(exit), "{added}");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_script_warns_of_the_targets_that_it_cannot_name() {
    assert!(run("sequence 23 41 67 --format acc").stderr.contains("2 of the 3 targets"));
    assert_eq!(run("sequence 67 --format acc").stderr, "");
}
