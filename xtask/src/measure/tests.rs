use std::fs;

use anyhow::bail;

use super::*;

fn capped(cap: Option<f64>) -> Sweep {
    Sweep { name: "test".into(), cap, threads: 1 }
}

fn bench(directory: &Path, build: &str, reuse: Reuse) -> Result<Bench> {
    let origin = Origin { format: 2, machine: "an abacus".into(), build: build.into() };
    let cache = Cache::open(directory, "test", &origin, reuse)?;
    Ok(Bench { cache, may_measure: reuse != Reuse::Only })
}

/// How many of five items are really run, when the odd ones never finish.
fn calls(directory: &Path, reuse: Reuse, sweep: &Sweep) -> Result<usize> {
    let bench = bench(directory, "one", reuse)?;
    let lines = || fs::read_to_string(&bench.cache.path).unwrap().lines().count();
    let before = lines();
    let runs = bench.sweep(sweep, &[1, 2, 3, 4, 5], |&n: &u64, _| Ok((n % 2 == 0, n * n)))?;
    assert!(runs.iter().map(|run| run.facts).eq([1, 4, 9, 16, 25]));
    Ok(lines() - before)
}

#[test]
fn resuming_repeats_only_the_runs_that_a_higher_cap_could_finish() {
    let directory = tempfile::tempdir().unwrap();
    let calls = |reuse, cap| calls(directory.path(), reuse, &capped(cap)).unwrap();
    let caps = [Some(2.0), Some(1.0), Some(3.0), None];
    assert_eq!(caps.map(|cap| calls(Reuse::SameBuild, cap)), [5, 0, 3, 3]);
    assert_eq!([Reuse::Only, Reuse::Nothing].map(|reuse| calls(reuse, None)), [0, 5]);
}

#[test]
fn another_number_of_threads_is_another_measurement() {
    let directory = tempfile::tempdir().unwrap();
    let calls = |reuse, threads| calls(directory.path(), reuse, &Sweep { threads, ..capped(None) });
    assert_eq!(calls(Reuse::SameBuild, 1).unwrap(), 5);
    assert!(calls(Reuse::Only, 2).unwrap_err().to_string().contains("lacks 5 runs"));
    assert_eq!(calls(Reuse::SameBuild, 2).unwrap(), 5);
}

#[test]
fn a_torn_last_line_costs_one_run_once() {
    let directory = tempfile::tempdir().unwrap();
    let calls = |reuse| calls(directory.path(), reuse, &capped(None)).unwrap();
    calls(Reuse::Nothing);
    let path = directory.path().join("test.jsonl");
    let bytes = fs::read(&path).unwrap();
    fs::write(&path, &bytes[..bytes.len() - 9]).unwrap();
    assert_eq!([Reuse::SameBuild; 2].map(calls), [1, 0]);
}

#[test]
fn measurements_of_another_build_or_machine_are_refused_and_kept() {
    let directory = tempfile::tempdir().unwrap();
    let directory = directory.path();
    calls(directory, Reuse::Nothing, &capped(None)).unwrap();
    let refusal = |bench: Result<Bench>| format!("{:#}", bench.err().unwrap());
    assert!(refusal(bench(directory, "two", Reuse::SameBuild)).contains("--any-build"));
    assert!(bench(directory, "two", Reuse::AnyBuild).is_ok());
    assert!(refusal(Bench::open(directory, "test", Reuse::AnyBuild)).contains("an abacus"));
    assert_eq!(calls(directory, Reuse::SameBuild, &capped(None)).unwrap(), 0);
}

#[test]
fn a_failure_names_its_target() {
    let directory = tempfile::tempdir().unwrap();
    let bench = bench(directory.path(), "one", Reuse::Nothing).unwrap();
    let wrong = |_: &u64| -> Result<()> { bail!("wrong length") };
    let error = bench.compute("test", 1, &[7], wrong).unwrap_err();
    assert_eq!(format!("{error:#}"), "test: 7: wrong length");
}

#[test]
fn a_part_is_spread_evenly() {
    let items: Vec<_> = (0..100).collect();
    assert_eq!(spread(&items, 5), [10, 30, 50, 70, 90]);
    assert_eq!(spread(&items, usize::MAX), items);
}
