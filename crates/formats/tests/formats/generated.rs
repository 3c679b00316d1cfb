//! Generated files are read back, and held to their scripts.

use minchain_core::{Costs, Ops, Solution, Stop};
use minchain_formats::{Format, StoredChain, Writer, generated, read_chains};

use crate::drivers::cases::solutions;
use crate::support::{assert_says, code, listed, saved_forms, text};

const LANGUAGES: [Format; 4] = [Format::Rust, Format::C, Format::Go, Format::Python];

fn read(text: &str) -> StoredChain {
    let [stored] = read_chains("file", text.as_bytes(), None).unwrap().try_into().unwrap();
    stored
}

#[test]
fn a_file_gives_back_its_chain_targets_and_kind() {
    for solution in solutions() {
        for format in LANGUAGES {
            let file = code(format, &solution, "power", "");
            let stored = read(&file);
            assert_eq!((stored.targets(), stored.ops()), (solution.targets(), solution.ops()));
            assert_eq!(stored.chain(), solution.chain(), "{file}");
            assert_eq!(stored.warnings().count(), 0);
        }
    }
}

#[test]
fn a_sequence_of_one_and_a_modulus_are_kept() {
    let solution = listed(&[1, 2, 4, 8], Ops::Add, &[]);
    let sequence = text(Format::Go, |writer| writer.sequence(&solution, None));
    assert!(read(&sequence).is_sequence());
    let modular = solution.with_modulus(3u8.into(), 5u8.into()).unwrap();
    let stored = read(&code(Format::C, &modular, "power", ""));
    assert!(!stored.is_sequence());
    assert_eq!(stored.congruence(), Some((&3u8.into(), &5u8.into())));
}

#[test]
fn a_file_is_read_however_it_was_saved_or_pasted() {
    let solution = listed(&[1, 2, 3, 5], Ops::Add, &[5, 3]);
    let file = code(Format::C, &solution, "power", "");
    for form in saved_forms(&file) {
        assert_eq!(read_chains("file", &form[..], None).unwrap()[0].targets(), solution.targets());
    }
    for changed in [file.replace(' ', "\u{a0}"), file.replace("DO NOT EDIT", "Edit at will")] {
        assert_eq!(read(&changed).targets(), solution.targets());
    }
    let pasted = format!("/* A licence. */\n{file}\n{file}");
    assert_eq!(read_chains("file", pasted.as_bytes(), None).unwrap().len(), 2);
}

#[test]
fn a_spoilt_header_is_refused_at_its_line() {
    let file = code(Format::Python, &listed(&[1, 2, 3, 6, 7], Ops::Add, &[]), "power", "");
    for (old, new, line, is_invalid, part) in [
        ("Exponent: 7", "Exponent: 6", 3, true, "does not compute the exponent 6"),
        ("Exponent: 7", "Exponent: seven", 3, false, "not a number"),
        ("# Exponent: 7\n", "", 1, false, "list of exponents"),
        ("the add chain", "the new chain", 5, false, "later release"),
        ("Script of", "Text of", 1, false, "lost its script"),
        ("return (_11", "return (_10", 7, false, "`_10` is not defined"),
    ] {
        assert!(file.contains(old));
        let error = read_chains("file", file.replace(old, new).as_bytes(), None).unwrap_err();
        assert_eq!((error.line(), error.is_invalid_chain()), (Some(line), is_invalid), "{error}");
        assert_says(error, part);
    }
}

/// Version 0.1.1 wrote the sample.
#[test]
fn the_first_header_stays_readable() {
    let stored = read(include_str!("../samples/generated-v1.c"));
    assert_eq!(stored.targets(), [41u8.into(), 23u8.into()]);
    assert_eq!((stored.ops(), stored.chain().given()[0].depth), (Ops::AddSub, 3));
    assert_eq!(stored.chain().to_string(), "1, 5, 10, 20, 40, 41, 2, 3, 23");
}

#[test]
fn the_flags_are_given_as_a_shell_reads_them() {
    let named = "element=struct fe*, mul=m, modifiers=static\ninline";
    let file = code(Format::C, &listed(&[1, 2], Ops::Add, &[]), "f", named);
    let flags = "--format|c|--name|f|--element|struct fe*|--mul|m|--modifiers|static inline";
    assert_eq!(generated::flags(&file).join("|"), flags);
}

#[test]
fn only_the_version_and_the_search_may_differ() {
    let plain = listed(&[1, 2, 3, 6, 7], Ops::Add, &[]);
    let costs = Costs::new(1.into(), "0.8".parse().unwrap()).unwrap();
    let (targets, chain) = (plain.targets().to_vec(), plain.chain().clone());
    let priced = Solution::new(targets, Ops::Add, chain, costs, 0, Stop::Effort).unwrap();
    for format in LANGUAGES {
        let [new, old] =
            [&plain, &priced].map(|it| text(format, |w: &mut Writer<_>| w.solution(it, None)));
        assert_says(&old, "Search: --square-cost 0.8\n");
        let old = old.replace(env!("CARGO_PKG_VERSION"), "10.0.0-rc.1");
        assert_eq!(generated::first_difference(&old, &new), None);
        let lines: Vec<&str> = old.lines().collect();
        for at in (0..lines.len()).filter(|&at| at != 2) {
            let mut changed = lines.clone();
            let line = format!("{} 1", lines[at]);
            changed[at] = &line;
            let changed = changed.join("\n") + "\n";
            assert_eq!(generated::first_difference(&changed, &new), Some(at + 1));
        }
        for spoilt in [old.replace("0.8", "*/ f(); /*"), format!("{old}f();"), old[..200].into()] {
            assert!(generated::first_difference(&spoilt, &new).is_some());
        }
    }
}
