//! GMP-ECM's codes.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::Arc;

use minchain_core::round::{self, Report, Round, Scheduler};
use minchain_core::{Chain, Limits, Ops, Stop};
use minchain_lucas::{LucasError, ecm};

use crate::{number, rows, table};

#[test]
fn the_codes_of_lucas_chain_gen_decode_and_encode() {
    for row in rows("lucas_ecm_codes.csv") {
        let [prime, length, doublings, code] = [0, 1, 2, 3].map(|cell| number(&row[cell]));
        let values = ecm::decode(code, prime).unwrap();
        let chain = Chain::from_values(values.iter().copied(), Ops::Lucas).unwrap();
        assert_eq!((chain.length() as u64, chain.squarings() as u64), (length, doublings));
        assert_eq!(ecm::decode(ecm::encode(&values).unwrap(), prime), Ok(values));
        assert!(ecm::decode(code, prime + 2).is_err());
    }
}

#[test]
fn long_runs_fit_and_too_many_pieces_do_not() {
    let chain = |runs: &[usize]| {
        let mut chain = vec![1, 2, 3, 5, 8, 13];
        for &run in runs {
            for behind in std::iter::repeat_n(1, run).chain([2]) {
                chain.push(chain[chain.len() - 1] + chain[chain.len() - 1 - behind]);
            }
        }
        chain
    };
    for run in 0..=52 {
        let chain = chain(&[run, 1]);
        assert_eq!(ecm::decode(ecm::encode(&chain).unwrap(), chain[chain.len() - 1]), Ok(chain));
    }
    assert!(ecm::encode(&chain(&[1; 15])).is_some() && ecm::encode(&chain(&[1; 16])).is_none());
    assert_eq!([&[][..], &[1, 2, 4, 8], &[1, 2, 3, 5, 7, 11]].map(ecm::encode), [None; 3]);
}

#[test]
fn the_codes_to_a_million_are_shortest_and_cheap() {
    let codes = ecm::codes(1..=1_000_000, &Limits::default()).unwrap();
    assert_eq!((codes.codes().len(), codes.longer(), codes.stop()), (78_494, 0, Stop::Proved));
    // 2, 3, 5 and 7 have no code, and cost 5, 11, 17 and 22.
    assert!((12_714_457..=12_717_000).contains(&(codes.cost() + 55)), "{}", codes.cost());
    let primes = table(11..=1_000_000, true, false);
    for ((prime, length), &code) in primes.iter().zip(codes.codes()) {
        assert_eq!(ecm::decode(code, prime).unwrap().len(), usize::from(length.unwrap()) + 1);
    }
}

#[test]
fn a_range_must_hold_eleven() {
    let codes = |range| ecm::codes(range, &Limits::default());
    assert_eq!(codes(12..=100), Err(LucasError::EcmStart(12)));
    assert_eq!(codes(11..=100), codes(1..=100));
    assert_eq!(codes(1..=10).unwrap().to_bytes(), []);
}

/// Loses the odd units of each walk for all, as a run that is cut short may.
struct Lossy;

impl Scheduler for Lossy {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let (whole, mut part) =
            (round::run(round, &limits.for_side_search()), Report::new(round.units()));
        let is_kept = |unit: usize| unit.is_multiple_of(2) || !round.name().contains("sweep");
        for (unit, outcome) in whole.finished().filter(|it| is_kept(it.0)) {
            part.insert(unit, outcome.clone());
        }
        part
    }
}

#[test]
fn a_stopped_run_leaves_no_gap() {
    let limits = Limits::default().with_scheduler(Arc::new(Lossy));
    let codes = ecm::codes(1..=100_000, &limits).unwrap();
    let primes = table(11..=codes.last_prime().unwrap(), true, false);
    assert_eq!((codes.stop(), codes.codes().len()), (Stop::Interrupted, primes.lengths().len()));
    assert!(primes.iter().zip(codes.codes()).all(|(row, &code)| ecm::decode(code, row.0).is_ok()));

    let stopped = minchain_lucas::table(1..=100_000, Default::default(), &limits).unwrap();
    assert_eq!((stopped.stop(), stopped.lengths().len()), (Stop::Interrupted, 100_000));
    let whole = table(1..=100_000, false, false);
    assert!(stopped.iter().all(|(n, length)| length.is_none() || length == whole.get(n)));
}

/// What `ecm` prints for stage 1 to 10^6 on a prime, and the residue that it saves.
fn stage_one(file: Option<&[u8]>) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    if let Some(bytes) = file {
        std::fs::write(folder.path().join("Lchain_codes.dat"), bytes).unwrap();
    }
    let mut ecm = Command::new("ecm")
        .args(["-v", "-param", "0", "-sigma", "12345", "-save", "residue", "1000000", "1"])
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("ecm is on the PATH");
    writeln!(ecm.stdin.take().unwrap(), "2^255-19").unwrap();
    let log = String::from_utf8(ecm.wait_with_output().unwrap().stdout).unwrap();
    let saved = std::fs::read_to_string(folder.path().join("residue")).unwrap();
    (log, saved.split("; ").find(|field| field.starts_with("X=")).unwrap().into())
}

#[test]
#[ignore = "needs GMP-ECM 7.0.6"]
fn gmp_ecm_reaches_the_same_residue_with_our_file() {
    let mut file = ecm::codes(1..=1_000_000, &Limits::default()).unwrap().to_bytes();
    let ((_, without), (log, with)) = (stage_one(None), stage_one(Some(&file)));
    assert!(log.contains("Using Lucas chain codes"), "{log}");
    assert_eq!(with, without);
    assert_eq!(stage_one(Some(&file[..8000])).1, without, "a file may end early");
    file.copy_within(8008..8016, 8000);
    assert_ne!(stage_one(Some(&file)).1, without, "one wrong code spoils the residue");
}
