//! Compiles small crates that use the macro. They go straight to rustc, with the library that cargo
//! built for this test, so that nothing is built a second time.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// The newest build of the macro.
fn library() -> PathBuf {
    let prefix = format!("{DLL_PREFIX}minchain_macros-");
    let files = fs::read_dir(env::current_exe().unwrap().parent().unwrap()).unwrap().flatten();
    let builds = files.filter(|file| {
        file.file_name()
            .to_str()
            .is_some_and(|name| name.starts_with(&prefix) && name.ends_with(DLL_SUFFIX))
    });
    builds.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap().path()
}

/// Checks a crate of `source` and `files`. Gives rustc's messages, and the files that it says the
/// crate depends on.
fn compile(source: &str, files: &[(&str, &str)]) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files.iter().chain([&("lib.rs", source)]) {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let output = Command::new("rustc")
        .args(
            "lib.rs --edition 2024 --crate-type lib --emit metadata,dep-info --error-format short"
                .split(' '),
        )
        .args(["--extern", &format!("minchain_macros={}", library().display())])
        .env("CARGO_MANIFEST_DIR", folder.path())
        .current_dir(folder.path())
        .output()
        .unwrap();
    let dependencies = fs::read_to_string(folder.path().join("lib.d")).unwrap_or_default();
    (String::from_utf8(output.stderr).unwrap(), dependencies)
}

#[test]
fn it_needs_no_std_and_no_prelude_and_tracks_its_file() {
    let source = r#"#![no_std] #![no_implicit_prelude] #![forbid(warnings, unused)]
        use ::minchain_macros::power;
        pub fn powers(x: u64) -> [u64; 4] {
            [
                power!(x, 1, |a, b| a * b, |a| a * a),
                power!(x, 2, |a, b| a * b, |a| a * a),
                power!(x, 191, |a, b| a * b, |a| a * a),
                power!(x, 3, |a, b| a * b, |a| a * a, chain = "three.acc"),
            ]
        }"#;
    let (messages, dependencies) = compile(source, &[("three.acc", "return 2*1 + 1\n")]);
    assert_eq!(messages, "");
    assert!(dependencies.contains("three.acc"), "{dependencies}");
}

#[test]
fn an_error_stands_at_its_argument() {
    // The arguments after x, with a `|>` before the one at fault.
    let cases = [
        (r#"|>"2^255 -", mul, square"#, "2^255 -"),
        (r#"|>"p255_field_inv", mul, square"#, "p255_field_inv"),
        ("|>0, mul, square", "must be a positive integer"),
        ("|>-3, mul, square", "-3"),
        (r#"|>"2^70000", mul, square"#, "bits"),
        ("|>N, mul, square", "must be an integer, or a string"),
        ("|>1 << 5, mul, square", "must be an integer, or a string"),
        (r#"3, mul, square, |>file = "three.acc""#, "only `chain"),
        (r#"3, mul, square, chain = |>"none.acc""#, "there is no file"),
        (r#"5, mul, square, chain = |>"three.acc""#, "computes 3, but the exponent is 5"),
        (r#"2, mul, square, chain = |>"three.acc""#, "computes 3, but the exponent is 2"),
        (r#"3, mul, square, chain = |>"broken.acc""#, "line 2"),
        (r#"7, mul, square, chain = |>"signed.acc""#, "no addition chain"),
        (r#"6, mul, square, chain = |>"given.acc""#, "starts from given powers"),
        (r#"3, mul, square, chain = |>"two.txt""#, "holds 2 chains"),
    ];
    let files = [
        ("three.acc", "return 2*1 + 1\n"),
        ("broken.acc", "a = 2*1\nreturn a + b\n"),
        ("signed.acc", "return (1 << 3) - 1\n"),
        ("given.acc", "g = given 5\nreturn g + 1\n"),
        ("two.txt", "1 2 3\n1 2 4\n"),
    ];
    let lines = cases
        .map(|(arguments, _)| format!("const _: () = minchain_macros::power!(x, {arguments});\n"));
    let source =
        lines.concat().replace("|>", "") + "const _: () = minchain_macros::power!(x, 3, mul);";
    let (messages, _) = compile(&source, &files);
    for (number, (line, (_, part))) in (1..).zip(lines.iter().zip(cases)) {
        let place = format!("lib.rs:{number}:{}: error: ", line.find("|>").unwrap() + 1);
        let is_reported =
            messages.lines().any(|message| message.starts_with(&place) && message.contains(part));
        assert!(is_reported, "no `{place}…{part}` in\n{messages}");
    }
    assert!(messages.contains("the squaring is missing"), "{messages}");
}
