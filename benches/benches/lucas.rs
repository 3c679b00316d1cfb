//! Lucas chains. The runs are too long for criterion's ten samples, so this times them itself.
//!
//! `cargo bench --bench lucas` runs `tables` and `targets`. Name `baseline` to race the plain walk in
//! `baseline/lucas_walk.cc`, which needs g++ and minutes, or `large` for the primes to 10^8.

use std::fmt::Write;
use std::process::Command;
use std::time::Instant;

use minchain_core::{BigUint, LengthTable, Limits};
use minchain_lucas::{Options, TableOptions};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test` runs a benchmark without this flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let named: Vec<&str> =
        arguments.iter().map(String::as_str).filter(|it| *it != "--bench").collect();
    for part in if named.is_empty() { vec!["tables", "targets"] } else { named } {
        match part {
            "tables" => tables(),
            "targets" => targets(),
            "baseline" => baseline(),
            "large" => println!("primes to 10^8, two threads: {:.1} s", primes(8, 2).1),
            _ => {}
        }
    }
}

fn timed<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> (T, f64) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let start = Instant::now();
    (pool.install(work), start.elapsed().as_secs_f64())
}

fn primes(digits: u32, threads: usize) -> (LengthTable, f64) {
    let (range, options) = (1..=10u64.pow(digits), TableOptions::default().with_primes(true));
    timed(threads, || minchain_lucas::table(range, options, &Limits::default()).unwrap())
}

fn tables() {
    let (million, ten_million) = (primes(6, 1).1, primes(7, 1).1);
    println!("primes to 10^6: {million:.2} s");
    println!("primes to 10^7: {ten_million:.2} s, {:.1} times as long", ten_million / million);
}

/// The baseline also finds the most doublings, so the codes for GMP-ECM race it too.
fn baseline() {
    let program = std::env::current_exe().unwrap().with_file_name("lucas_walk");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/baseline/lucas_walk.cc");
    let built =
        Command::new("g++").args(["-O3", "-march=native", source, "-o"]).arg(&program).status();
    assert!(built.expect("the baseline needs g++").success());

    let (table, lengths) = primes(6, 1);
    let (codes, coding) =
        timed(1, || minchain_lucas::ecm::codes(1..=1_000_000, &Limits::default()));
    let (output, theirs) = timed(1, || Command::new(program).args(["1000000", "primes"]).output());
    let (output, mut ours) = (String::from_utf8(output.unwrap().stdout).unwrap(), String::new());
    table.iter().for_each(|(prime, length)| writeln!(ours, "{prime} {}", length.unwrap()).unwrap());
    assert!(output.lines().map(|line| line.rsplit_once(' ').unwrap().0).eq(ours.lines()));
    println!("baseline, primes to 10^6: {theirs:.1} s");
    println!("lengths: {lengths:.2} s, {:.0} times as fast", theirs / lengths);
    let cost = codes.unwrap().cost();
    println!("codes: {coding:.2} s, {:.0} times as fast, at a cost of {cost}", theirs / coding);
}

/// Targets of `bits` bits, from the middle bits of powers of 3.
fn scattered(bits: u32, count: u32) -> impl Iterator<Item = BigUint> {
    let top = BigUint::from(1u8) << (bits - 1);
    (0..count).map(move |index| (BigUint::from(3u8).pow(1000 + 97 * index) >> 500u32) % &top + &top)
}

fn targets() {
    let find = |target: BigUint| {
        timed(1, || minchain_lucas::find(&target, &Options::default(), &Limits::default()).unwrap())
    };
    let proofs = scattered(24, 101).map(find).inspect(|run| assert!(run.0.is_optimal()));
    let mut seconds: Vec<f64> = proofs.map(|run| run.1).collect();
    seconds.sort_by(f64::total_cmp);
    println!("101 proofs at 24 bits: median {:.3} s, slowest {:.3} s", seconds[50], seconds[100]);

    let runs: Vec<_> = scattered(256, 20).map(find).collect();
    let steps = runs.iter().map(|run| run.0.chain().length()).sum::<usize>() as f64 / 20.0;
    let bound = runs.iter().map(|run| run.0.lower_weight()).sum::<u64>() as f64 / 20.0;
    let seconds = runs.iter().map(|run| run.1).sum::<f64>() / 20.0;
    println!(
        "20 targets of 256 bits: {steps:.1} steps, {:.3} a bit, bound {bound:.1}, {seconds:.2} s each",
        steps / 256.0
    );
}
