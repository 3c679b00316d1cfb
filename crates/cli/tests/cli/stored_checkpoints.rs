//! Checkpoints that releases wrote. The samples are never made again: a release that fails here
//! would cost its users their work, or prove a falsehood.

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};

use crate::checkpoints::{files, with_checkpoint};
use crate::run;

const AMBIGUOUS: &str = "do not say which target they are for";

fn copy_of(sample: &str) -> TempDir {
    let folder = tempdir().unwrap();
    for (path, bytes) in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(sample)) {
        fs::write(folder.path().join(path.file_name().unwrap()), bytes).unwrap();
    }
    folder
}

fn has_no_work_left(sample: &str, line: &str, format: &str) {
    let folder = copy_of(sample);
    let (stored, line) = (files(folder.path()), format!("{line} --format {format}"));
    let resumed = with_checkpoint(&line, folder.path());
    assert_eq!((resumed.code, &*resumed.stderr), (Some(0), ""), "{line}");
    assert_eq!(resumed.stdout, run(&line).stdout, "{line}");
    assert!(files(folder.path()) == stored, "{line} did finished work again");
}

#[test]
fn finished_checkpoints_of_the_first_release_have_no_work_left() {
    for (sample, line) in [
        ("find", "find 1176431"),
        ("count", "count 12509"),
        ("table", "table 1..3000"),
        ("tables", "table 1..300 100000..100020"),
        ("costs", "find 3020 --square-cost 2"),
        ("depth", "find 1277 --max-depth 11"),
        ("star", "find 12509 --star"),
        ("bahig-kotb", "find 1087 --engine bahig-kotb"),
        ("add-sub", "find 1399 3413 --ops add-sub"),
        ("add-sub-table", "table 1..300 --ops add-sub"),
        ("add-mul", "find 12509 --ops add-mul"),
        ("add-mul-table", "table 1..300 --ops add-mul"),
    ] {
        has_no_work_left(&format!("checkpoints-1/{sample}"), line, "bfile");
    }
}

#[test]
fn a_half_done_checkpoint_of_the_first_release_keeps_its_work() {
    let (folder, line) = (copy_of("checkpoints-1/half-done"), "find 4169527 --format json");
    // With no time at all, only the stored rounds can raise the bound.
    let at_once = with_checkpoint(&format!("{line} --time-limit 0"), folder.path());
    assert_eq!(at_once.json(0)[0]["lower_bound"], 27);
    let resumed = &with_checkpoint(line, folder.path()).json(0)[0];
    assert_eq!((&resumed["length"], &resumed["optimal"]), (&28.into(), &true.into()));
}

#[test]
fn refutations_that_do_not_name_their_target_are_done_again() {
    let folder = copy_of("checkpoints-1/mixed");
    for _ in 0..2 {
        let resumed =
            with_checkpoint("find 3005 3020 --square-cost 2 --format json", folder.path());
        assert!(resumed.stderr.contains(AMBIGUOUS), "{}", resumed.stderr);
        let results = resumed.json(0);
        let costs: Vec<_> =
            results.iter().map(|it| (it["cost"].as_f64(), &it["optimal"])).collect();
        assert_eq!(costs, [(Some(19.0), &true.into()), (Some(18.0), &true.into())]);
    }
}

#[test]
fn tables_that_shared_their_names_are_done_again() {
    let line = "table 1..300 200..900 1000000 --format bfile";
    let resumed = with_checkpoint(line, copy_of("checkpoints-1/mixed-tables").path());
    assert!(resumed.stderr.contains(AMBIGUOUS), "{}", resumed.stderr);
    assert_eq!((resumed.code, resumed.stdout), (Some(0), run(line).stdout));
}

/// A round's name is a digest of its inputs' encoding, so a new field or another order of fields
/// renames it. These samples notice that.
#[test]
fn finished_checkpoints_with_derived_round_names_have_no_work_left() {
    for (sample, line) in [
        ("find", "find 65131 196591 --exact"),
        ("star", "find 12509 13207 --star --exact"),
        ("dear-squarings", "find 3005 3020 --square-cost 2 --exact"),
        ("cheap-squarings", "find 1901 1903 --square-cost 0.8 --exact"),
        ("depths", "find 1277 1279 --max-depth 11 --exact"),
        ("frontiers", "find 1277 1279 --frontier --exact"),
        ("sequence", "sequence 91 173 311 --square-cost 0.5 --exact"),
        ("counts", "count 71 127"),
        ("tables", "table 1..300 200..900 300000..300010"),
        ("add-sub", "find 1399 3413 --ops add-sub --exact"),
        ("add-sub-table", "table 1..300 --ops add-sub"),
        ("add-mul", "find 12509 13207 --ops add-mul --exact"),
        ("add-mul-table", "table 1..300 --ops add-mul"),
    ] {
        has_no_work_left(&format!("checkpoints-1-derived/{sample}"), line, "csv");
    }
    // This one goes on with sorted children, so its chains may differ from those of a new run.
    let line = "find 71 127 --engine bahig-kotb --exact";
    has_no_work_left("checkpoints-1-derived/bahig-kotb", line, "bfile");
}

/// The sample has no round for 3005, whose first guess met its bound. Today's guess may need one.
#[test]
fn a_checkpoint_under_a_modulus_keeps_its_round() {
    let folder = copy_of("checkpoints-1-derived/moduli");
    let line = "find 3005 3020 --modulo 4098 --square-cost 0.8 --exact --format csv";
    assert_eq!(with_checkpoint(line, folder.path()).stdout, run(line).stdout);
    let names =
        |(_, bytes): &(_, Vec<u8>)| String::from_utf8_lossy(bytes).matches("3020: 3020: ").count();
    assert_eq!(files(folder.path()).into_iter().map(|file| names(&file)).sum::<usize>(), 1);
}
