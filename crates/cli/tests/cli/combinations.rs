//! Every combination either works or says why not.

use minchain::Engine;
use minchain_formats::Format;
use rayon::prelude::*;

use crate::run;

const COMMANDS: [&str; 10] = [
    "find 23",
    "find 23 --frontier",
    "sequence 7 11",
    "all 23",
    "count 23",
    "table 20..23",
    "table 1..23 --summary",
    "bounds 23 --length 6",
    "verify 1 2 3",
    "presets",
];

/// Whether `line` works. If it does not, it must exit with 2 and name one of its own flags.
fn works(line: &str) -> bool {
    let run = run(line);
    if run.code == Some(0) {
        assert!(!run.stdout.is_empty(), "{line} printed nothing");
    } else {
        assert_eq!((run.code, &*run.stdout), (Some(2), ""), "{line}: {}", run.stderr);
        let mut flags = line.split(' ').filter_map(|word| word.strip_prefix("--"));
        assert!(flags.any(|flag| run.stderr.contains(flag)), "{line}: {}", run.stderr);
    }
    run.code == Some(0)
}

fn extended(lines: &[String], additions: &[String]) -> Vec<String> {
    lines
        .iter()
        .flat_map(|line| additions.iter().map(move |more| format!("{line} {more}")))
        .collect()
}

/// The combinations of command, `--ops` and `--engine` that work.
fn requests() -> Vec<String> {
    let ops = ["", "--ops add-sub", "--ops add-mul"].map(String::from);
    let named = Engine::ALL[1..].iter().map(|engine| format!("--engine {engine}"));
    let engines: Vec<String> = [String::new()].into_iter().chain(named).collect();
    let lines = extended(&extended(&COMMANDS.map(String::from), &ops), &engines);
    lines.into_par_iter().filter(|line| works(line)).collect()
}

#[test]
fn commands_ops_engines_and_formats() {
    // A request that is refused is refused before its format is looked at.
    let requests = requests();
    let formats = Format::ALL.iter().map(|format| format!("--format {format}")).collect::<Vec<_>>();
    let table = requests.par_iter().map(|request| {
        let working = formats.iter().filter(|format| works(&format!("{request} {format}")));
        let names: Vec<&str> = working.map(|format| &format["--format ".len()..]).collect();
        format!(
            "{}: {}\n",
            request.split_whitespace().collect::<Vec<_>>().join(" "),
            names.join(" ")
        )
    });
    insta::assert_snapshot!(table.collect::<String>());
}

#[test]
fn every_request_with_every_search_flag() {
    let flags = [
        "--star",
        "--exact",
        "--mul-cost 2",
        "--max-depth 6",
        "--max-depth min",
        "--modulo 10",
        "--max-temporaries 4",
        "--seed 1",
        "--alpha 2",
        "--slant A",
        "--stats",
    ];
    let lines = extended(&requests(), &flags.map(String::from));
    let working = lines.par_iter().filter(|line| works(line)).count();
    assert!((1..lines.len()).contains(&working));
}
