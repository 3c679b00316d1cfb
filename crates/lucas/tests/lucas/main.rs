//! Lucas chains, against a search with no pruning and against what others computed.

mod ecm;
mod plain;
mod published;
mod requests;

use minchain_core::{BigUint, Costs, LengthTable, Limits, Solution};
use minchain_lucas::{Options, TableOptions};

/// The rows of a file in `datasets/published`, without its header.
fn rows(file: &str) -> Vec<Vec<String>> {
    let path = format!("{}/../../datasets/published/{file}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

fn number(cell: &str) -> u64 {
    cell.strip_prefix("0x")
        .map_or_else(|| cell.parse(), |hex| u64::from_str_radix(hex, 16))
        .unwrap()
}

fn priced(addition: u64, doubling: u64) -> Options {
    Options::default().with_costs(Costs::new(addition.into(), doubling.into()).unwrap())
}

fn solve(targets: &[u64], options: &Options) -> Solution {
    let targets: Vec<BigUint> = targets.iter().map(|&target| target.into()).collect();
    minchain_lucas::sequence(&targets, options, &Limits::default()).unwrap()
}

fn table(range: std::ops::RangeInclusive<u64>, primes: bool, continued: bool) -> LengthTable {
    let options = TableOptions::default().with_primes(primes).with_continued_fraction(continued);
    minchain_lucas::table(range, options, &Limits::default()).unwrap()
}
