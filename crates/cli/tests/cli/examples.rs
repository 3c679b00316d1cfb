//! Runs the examples in the README and the manual.
//!
//! In a `console` block, a `$ ` line is followed by its exact output. There,
//! `…` matches any text within a line, or any lines if it stands alone.

use std::fs;
use std::path::Path;

use crate::shell;

/// Each command of a page, and the lines that it must print.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut examples: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match (line.strip_prefix("$ "), examples.last_mut()) {
                (Some(command), _) => examples.push((command, Vec::new())),
                (None, Some((_, output))) => output.push(line),
                (None, None) => panic!("a console block starts with {line:?}"),
            }
        }
    }
    // Building and installing are for CI to check.
    examples.retain(|(command, _)| !command.starts_with("cargo ") && !command.starts_with("git "));
    examples
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else { return pattern == line };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|at| line.get(at..)).any(|end| line_matches(rest, end))
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([any, rest @ ..], _) if any.trim() == "…" => {
            (0..=lines.len()).any(|skipped| lines_match(rest, &lines[skipped..]))
        }
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern, line) && lines_match(patterns, lines)
        }
        // A blank line may set one example off from the next.
        _ => lines.is_empty() && patterns.iter().all(|pattern| pattern.is_empty()),
    }
}

/// Checks a page, and gives the number of its examples.
fn check(path: &Path) -> usize {
    let page = fs::read_to_string(path).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let examples = examples(&page);
    for (command, expected) in &examples {
        let printed = shell(folder.path(), &format!("exec 2>&1; {command}")).stdout;
        let lines: Vec<&str> = printed.lines().collect();
        assert!(
            lines_match(expected, &lines),
            "{}: `{command}` printed:\n{printed}",
            path.display()
        );
    }
    examples.len()
}

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

#[test]
#[ignore = "needs sh"]
fn the_manual() {
    let paths = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = paths.chain(fs::read_dir(root()).unwrap().map(|entry| entry.unwrap().path()));
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    for page in pages {
        let examples = check(&page);
        let must_have_some = page.ends_with("README.md") || page.ends_with("command-line.md");
        assert!(examples > 0 || !must_have_some, "{} has no examples", page.display());
    }
}

#[test]
fn wildcards() {
    assert!(lines_match(&["a", "…", "d … f"], &["a", "b", "c", "d e f"]));
    assert!(!lines_match(&["a", "…", "d … f"], &["a", "d e"]));
    assert!(!lines_match(&["a"], &["a", "b"]));
}
