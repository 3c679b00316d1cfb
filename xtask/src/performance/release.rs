//! Ordinary requests beside the build of an earlier release, on one thread.

use anyhow::{Result, ensure};
use minchain_core::BigUint;
use rand::{Rng, SeedableRng};

use super::program::Program;
use crate::published;
use crate::report::{Table, figure, row};

/// The random targets of each width.
const TARGETS: usize = 3;

/// Each row's description and requests.
fn work() -> Result<Vec<(String, Vec<String>)>> {
    let listed = |file: &str, column: &str, flags: &str| -> Result<Vec<String>> {
        let rows = published::read(&format!("published/{file}"))?;
        Ok(rows.iter().map(|row| format!("find {} {flags}", row.text(column))).collect())
    };
    let mut work = vec![("The 42 exponents".into(), listed("crypto_exponents", "exponent", "")?)];
    for (bits, flags) in [(64, ""), (64, "--square-cost 0.8"), (64, "--max-depth 68"), (256, "")] {
        let requests = targets(bits).map(|n| format!("find {n} {flags}")).collect();
        let flags = if flags.is_empty() { String::new() } else { format!(", `{flags}`") };
        work.push((format!("{TARGETS} random targets of {bits} bits{flags}"), requests));
    }
    for file in ["race_random", "race_32_bits", "race_wide"] {
        work.push((format!("Proofs for `{file}.csv`"), listed(file, "n", "--exact")?));
    }
    for request in ["table 1..2^22", "table 50000000..50000500"] {
        work.push((format!("`{request}`"), vec![request.into()]));
    }
    Ok(work)
}

/// Seeded random targets of `bits` bits, a multiple of 32.
fn targets(bits: u64) -> impl Iterator<Item = BigUint> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(bits);
    (0..TARGETS).map(move |_| {
        let mut target = BigUint::new((0..bits / 32).map(|_| random.random()).collect());
        target.set_bit(bits - 1, true);
        target
    })
}

/// What one program did for the requests of a row.
#[derive(Default)]
struct Side {
    seconds: Vec<f64>,
    cost: f64,
    tables: String,
}

impl Side {
    fn run(&mut self, program: &Program, request: &str) -> Result<()> {
        let is_table = request.starts_with("table");
        let format = if is_table { "bfile" } else { "json" };
        let arguments = format!("{request} --quiet --threads 1 --format {format}");
        let run = program.run(&arguments, "", u64::MAX)?;
        self.seconds.push(run.seconds.amount);
        if is_table {
            self.tables.extend(run.output.lines().filter(|line| !line.starts_with('#')));
        } else {
            self.cost += run.field("cost")?.as_f64().unwrap_or(f64::NAN);
        }
        Ok(())
    }

    fn total(&self) -> f64 {
        self.seconds.iter().sum()
    }

    fn median(&mut self) -> f64 {
        self.seconds.sort_by(f64::total_cmp);
        let count = self.seconds.len();
        f64::midpoint(self.seconds[(count - 1) / 2], self.seconds[count / 2])
    }

    fn cost(&self) -> String {
        if self.tables.is_empty() {
            ((self.cost * 10.0).round() / 10.0).to_string()
        } else {
            String::new()
        }
    }
}

pub(super) fn measure(minchain: &Program, release: &Program) -> Result<String> {
    let header =
        ["Work", "Seconds", "Release, s", "Gain", "Gain in the median", "Cost", "Release's cost"];
    let mut table = Table::new(&header);
    for (description, requests) in work()? {
        let (mut ours, mut theirs) = (Side::default(), Side::default());
        for request in &requests {
            ours.run(minchain, request)?;
            theirs.run(release, request)?;
        }
        ensure!(ours.tables == theirs.tables, "the two builds differ on {description}");
        let [total, median] = [theirs.total() / ours.total(), theirs.median() / ours.median()];
        let [seconds, their_seconds] = [ours.total(), theirs.total()].map(figure);
        let (total, median) = (figure(total), figure(median));
        let cells =
            row![description, seconds, their_seconds, total, median, ours.cost(), theirs.cost()];
        eprintln!("{}", cells.join(", "));
        table.push(cells);
    }
    Ok(table.markdown())
}
