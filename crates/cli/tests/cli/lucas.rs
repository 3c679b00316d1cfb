//! Lucas chains, and tables of primes, with the other flags.

use std::fs;

use minchain::{Limits, Ops, Request};

use crate::{Run, json, minchain, run};

#[test]
fn one_target_and_several_are_proved_within_their_kind() {
    for (line, length) in [
        ("113", 10),
        ("113 --continued-fraction", 11),
        ("432199 --mul-cost 6 --square-cost 5", 29),
        ("sequence 7 15 31 --max-depth min", 8),
    ] {
        let record = &json(&format!("{line} --ops lucas"))[0];
        assert_eq!(
            (&record["length"], &record["optimal"]),
            (&length.into(), &true.into()),
            "{line}"
        );
    }
    assert!(run("113 --ops lucas --continued-fraction").stdout.contains("continued-fraction"));
    let wide = &json("2^89-1 --ops lucas --max-depth min --effort 1")[0];
    assert_eq!((&wide["depth"], &wide["optimal"]), (&89.into(), &false.into()));
    assert!(run("2^61-1 --ops lucas --exact").stderr.contains("only below 2^48"));
}

#[test]
fn any_table_can_list_its_primes() {
    assert_eq!(run("table 20..30 --primes --format bfile").stdout, "23 6\n29 7\n");
    assert_eq!(run("table 20..30 --primes --ops lucas --format bfile").stdout, "23 7\n29 7\n");
    let rows = json("table 1..1000 --ops lucas --primes --summary");
    let lengths: Vec<_> = rows.iter().filter(|row| row["kind"] == "length").collect();
    assert_eq!(lengths.iter().map(|row| row["count"].as_u64().unwrap()).sum::<u64>(), 168);
    assert!(lengths.iter().all(|row| row["least_of_all"] == false && row["complete"] == false));
    assert!(run("table 1..1000 --ops lucas --primes --format svg").stdout.contains("</svg>"));
}

#[test]
fn an_ecm_file_is_whole_or_leaves_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let write = |rest: &str| {
        let line = format!("table --ops lucas --primes --format ecm --output codes {rest}");
        Run::of(minchain(&line).current_dir(&folder))
    };
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let codes = Request::new().ops(Ops::Lucas).ecm_codes(1..=50_000, &Limits::default());
    let expected = codes.unwrap().to_bytes();
    for rest in ["1..50000 --checkpoint kept", "1..50000 --checkpoint kept", "11..99 100..50000"] {
        assert_eq!((write(rest).code, read("codes") == expected), (Some(0), true), "{rest}");
    }
    for (rest, cause) in [("13..100", "must start at 11"), ("1..100 200..300", "without gaps")] {
        assert!(write(rest).stderr.contains(cause), "{rest}");
    }
    let stopped = write("1..10^11 --time-limit 0.3");
    assert!(stopped.stderr.contains("the codes end after") && stopped.code != Some(0));
    assert!(read("codes") == expected && read("codes.partial").len() % 8 == 0);
}
