//! `cargo xtask guard`: a pruning rule that is too sharp fails only on rare numbers, so this solves
//! many whose lengths are known. Run it after every change to the exact search.

mod plain;
mod priced;

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use minchain::Request;
use minchain_core::{Limits, Solution};
use minchain_search::graph::Solver;
use minchain_search::table;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::published;

/// Targets that share a solver. Its tables grow with its work, so each batch tries every size.
const BATCH: usize = 4096;
const PLANTED_BATCH: usize = 125;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// How many chains to plant
    #[arg(long, default_value_t = 1000)]
    planted: usize,
    /// The widest of the published large targets to prove, in bits
    #[arg(long, default_value_t = 32)]
    bits: u32,
    /// The last k for which to prove the length of 2^k − 1
    #[arg(long, default_value_t = 46)]
    mersenne: u32,
    /// The widest targets with costs, in bits. Those with a depth limit or a modulus have one fewer.
    #[arg(long, default_value_t = 11, value_parser = clap::value_parser!(u32).range(4..=16))]
    priced_bits: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Small,
    Table,
    NonStar,
    Planted,
    Published,
    Mersenne,
    Costs,
    Depths,
    Moduli,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let parts = if args.parts.is_empty() { Part::value_variants() } else { &args.parts };
    parts.iter().try_for_each(|part| match part {
        Part::Small => check("every n up to 2^18, one by one", || {
            let targets: Vec<u64> = (1..=1 << 18).collect();
            match_digest(targets.iter().copied().zip(unaided_lengths(&targets)?))
        }),
        Part::Table => check("the table to 2^22, and 20,000 random n in it", random_targets),
        Part::NonStar => check("the non-star numbers", non_star_numbers),
        Part::Planted => {
            check(&format!("{} planted chains", args.planted), || planted_chains(args.planted))
        }
        Part::Published => check(&format!("published lengths to {} bits", args.bits), || {
            match_lengths("lengths_large", "bits", args.bits)
        }),
        Part::Mersenne => check(&format!("2^k − 1 for k up to {}", args.mersenne), || {
            match_lengths("lengths_mersenne", "k", args.mersenne)
        }),
        Part::Costs => check_priced("costs", priced::costs, args.priced_bits),
        Part::Depths => check_priced("depth limits", priced::depths, args.priced_bits - 1),
        Part::Moduli => check_priced("moduli", priced::moduli, args.priced_bits - 1),
    })
}

fn check(what: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    eprint!("{what}: ");
    let start = Instant::now();
    work()?;
    eprintln!("right, in {:.0} s", start.elapsed().as_secs_f64());
    Ok(())
}

fn check_priced(what: &str, part: fn(u32) -> Result<usize>, bits: u32) -> Result<()> {
    check(&format!("{what}, to {bits} bits"), || {
        part(bits).map(|count| eprint!("{count} requests are "))
    })
}

fn proved_length(solution: &Solution) -> Result<u8> {
    ensure!(solution.is_optimal(), "{} was not proved", solution.chain().target());
    Ok(solution.chain().length() as u8)
}

/// With no heuristic chain to start from, so that the walk itself must find the shortest.
fn unaided_lengths(targets: &[u64]) -> Result<Vec<u8>> {
    let batches = targets.par_chunks(BATCH).map(|batch| {
        let solver = Solver::new();
        batch.iter().map(|&n| proved_length(&solver.solve(n, None, &Limits::default())?)).collect()
    });
    Ok(batches.collect::<Result<Vec<Vec<u8>>>>()?.concat())
}

/// Compares the lengths from n = 1 with the published digest for as many.
pub(crate) fn match_digest(lengths: impl Iterator<Item = (u64, u8)>) -> Result<()> {
    let (mut digest, mut last) = (Sha256::new(), 0);
    for (n, length) in lengths {
        digest.update(format!("{n} {length}\n"));
        last = n;
    }
    let rows = published::read("published/lengths_sha256")?;
    let expected = published::find(&rows, "last_n", &last.to_string())?.text("sha256");
    ensure!(format!("{:x}", digest.finalize()) == expected, "a length up to {last} is wrong");
    Ok(())
}

fn random_targets() -> Result<()> {
    const LAST: u64 = 1 << 22;
    let table = table::lengths(1..=LAST, &Limits::default())?;
    match_digest(table.iter().filter_map(|(n, length)| Some((n, length?))))?;
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let targets: Vec<u64> = (0..20_000).map(|_| random.random_range(1..=LAST)).collect();
    for (&n, length) in targets.iter().zip(unaided_lengths(&targets)?) {
        ensure!(table.get(n) == Some(length), "the table and the search differ on {n}");
    }
    Ok(())
}

/// A search that finds only star chains would be no shorter than the shortest star chain.
fn non_star_numbers() -> Result<()> {
    let rows = published::read("published/non_star_A349044")?;
    let targets = rows.iter().map(|row| row.get("n")).collect::<Result<Vec<u64>>>()?;
    let star = Request::new().star(true).exact(true);
    for (&n, length) in targets.iter().zip(unaided_lengths(&targets)?) {
        let star_length = proved_length(&star.find(n, &Limits::default())?)?;
        ensure!(length < star_length, "{n} has a chain that is shorter than its star chains");
    }
    Ok(())
}

/// No published table reaches the rows past 31 steps. But the search must reach the end of any chain
/// in no more steps than that has.
fn planted_chains(count: usize) -> Result<()> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let mut planted: Vec<(usize, u64)> =
        std::iter::repeat_with(|| random_chain(&mut random)).flatten().take(count).collect();
    planted.sort_unstable();
    planted.par_chunks(PLANTED_BATCH).try_for_each(|batch| {
        let solver = Solver::new();
        batch.iter().try_for_each(|&(steps, n)| {
            let found = solver.solve_below(n, None, steps + 1, &Limits::default())?;
            ensure!(
                found.chain().length() <= steps,
                "the search missed a chain of {steps} steps for {n}"
            );
            Ok(())
        })
    })
}

/// The steps and the end of a random chain, if it has 33 to 64 bits and a defect of 3 to about 4.3.
fn random_chain(random: &mut impl Rng) -> Option<(usize, u64)> {
    let steps = random.random_range(37..=67);
    let mut chain = vec![1u64];
    for _ in 0..steps {
        let last = chain.len() - 1;
        // Mostly a doubling. An addition takes a near or any element, and may pass over the last.
        let (larger, smaller) = if random.random_ratio(6, steps as u32) {
            let reach = if random.random() { last } else { last.min(4) };
            (
                last.saturating_sub(random.random_ratio(1, 6).into()),
                last - random.random_range(0..=reach),
            )
        } else {
            (last, last)
        };
        chain.push(chain[larger].checked_add(chain[smaller])?);
    }
    let end = chain[steps];
    (8..=20).contains(&((1u128 << steps) / u128::from(end))).then_some((steps, end))
}

/// Proves the rows of `file` that have at most `most` under `column`.
fn match_lengths(file: &str, column: &str, most: u32) -> Result<()> {
    let request = Request::new().exact(true);
    for row in published::read(&format!("published/{file}"))? {
        if row.get::<u32>(column)? <= most {
            let (n, expected): (u64, u8) = (row.get("n")?, row.get("l")?);
            let length = proved_length(&request.find(n, &Limits::default())?)?;
            ensure!(length == expected, "l({n}) is {expected}, not {length}");
        }
    }
    Ok(())
}
