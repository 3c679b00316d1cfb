//! `cargo xtask exponents`: compares the heuristic with others on cryptographic exponents.

mod comparison;
mod records;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use minchain_core::{BigUint, CancelToken, Limits, Ops, Progress};
use minchain_formats::parse_target;
use minchain_heuristic::{Effort, Options, search};

use self::comparison::Comparison;
use self::records::Records;
use crate::{datasets, published};

/// The limit of [`Column::Temporaries`].
const FEW_TEMPORARIES: usize = 10;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The column to measure again; the others keep their figures [default: all]
    #[arg(long, value_enum, value_name = "COLUMN")]
    only: Option<Column>,
    /// Measures only the exponents whose names begin so
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    rows: Vec<String>,
    /// The highest level of effort to try for the published length
    #[arg(long, default_value_t = 6, value_parser = clap::value_parser!(u8).range(1..=9))]
    effort: u8,
    /// The long column's time for each exponent
    #[arg(long, default_value_t = 120, value_name = "SECONDS")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Gives every exponent the long column's whole time, and not just those that trail
    #[arg(long)]
    beyond_published: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Column {
    /// The default effort, whose chains are the same on any machine
    Default,
    /// The quick effort, with at most 10 temporaries
    Temporaries,
    /// The least level of effort that reaches the published length
    Level,
    /// Where the default is longer than the published chain, a search until it no longer is
    Long,
}

/// An exponent, and the lengths that others reach.
struct Exponent {
    name: String,
    value: BigUint,
    ops: Ops,
    /// The shortest length that we found in print, or that of the chain that a library ships.
    published: usize,
    /// The lengths of the `addchain` crate and of the Go tool; a shipped chain has none beside it.
    tools: Option<[usize; 2]>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (exponents, records) = (exponents()?, records());
    for row in &args.rows {
        let is_known = exponents.iter().any(|exponent| exponent.name.starts_with(row));
        ensure!(is_known, "no exponent's name begins with {row:?}");
    }
    let is_chosen = |exponent: &&Exponent| {
        args.rows.is_empty() || args.rows.iter().any(|row| exponent.name.starts_with(row))
    };
    let mut comparison = Comparison::read(docs())?;
    let all = vec![Column::Default, Column::Temporaries, Column::Level, Column::Long];
    for column in args.only.map_or(all, |only| vec![only]) {
        for exponent in exponents.iter().filter(is_chosen) {
            let row = comparison.row(exponent);
            let trails = row.default.is_none_or(|length| length > exponent.published);
            let length = |options, limits| measure(exponent, options, &limits, &records).map(Some);
            match column {
                Column::Default => row.default = length(Options::default(), Limits::default())?,
                _ if exponent.tools.is_none() => {}
                Column::Temporaries => {
                    let options = Options::default().with_max_temporaries(FEW_TEMPORARIES);
                    row.few_temporaries =
                        length(options.with_effort(Effort::Quick), Limits::default())?;
                }
                Column::Level => row.level = least_level(exponent, args.effort)?,
                Column::Long if trails || args.beyond_published => {
                    let options = Options::default().with_effort(Effort::UntilTimeLimit);
                    let start = Instant::now();
                    row.long = length(options, long_limits(exponent, args))?;
                    row.long_seconds = Some((start.elapsed().as_secs() + 1).min(args.time_limit));
                }
                Column::Long => (row.long, row.long_seconds) = (None, None),
            }
            comparison.write(&exponents, &records)?;
        }
    }
    Ok(())
}

/// The least level, up to `highest`, whose chain is as short as the published one.
fn least_level(exponent: &Exponent, highest: u8) -> Result<Option<u8>> {
    let options = Options::default().with_enough_weight(exponent.published as u64);
    for level in 1..=highest {
        let solution = search(&exponent.value, &options.with_level(level), &Limits::default())?;
        if solution.chain().length() <= exponent.published {
            return Ok(Some(level));
        }
    }
    Ok(None)
}

fn long_limits(exponent: &Exponent, args: &Args) -> Limits {
    let limits = Limits::default().with_time_limit(Duration::from_secs(args.time_limit));
    if args.beyond_published {
        return limits;
    }
    let (token, enough) = (CancelToken::default(), exponent.published);
    limits.with_cancel(token.clone()).with_progress(move |progress| {
        if matches!(progress, Progress::Best(length) if length <= enough) {
            token.cancel();
        }
    })
}

/// The length that a search finds. A chain that is shorter than any before is kept.
fn measure(
    exponent: &Exponent,
    options: Options,
    limits: &Limits,
    records: &Records,
) -> Result<usize> {
    let start = Instant::now();
    let solution = search(&exponent.value, &options.with_ops(exponent.ops), limits)?;
    let (length, time) = (solution.chain().length(), start.elapsed());
    // A library's chain is no claim to be the shortest, so beating it is no news.
    let kept = exponent.tools.is_some() && records.offer(exponent, &solution)?;
    eprintln!(
        "{}: {length} steps in {time:.1?}{}",
        exponent.name,
        if kept { ", kept" } else { "" }
    );
    Ok(length)
}

/// The well-known exponents, and then those whose chains libraries ship.
fn exponents() -> Result<Vec<Exponent>> {
    let exponent = |row: &published::Row, length: &str, tools| {
        Ok(Exponent {
            name: row.get("name")?,
            value: parse_target(row.text("exponent"))?,
            ops: if row.text("ops") == "add-sub" { Ops::AddSub } else { Ops::Add },
            published: row.get(length)?,
            tools,
        })
    };
    let known = published::read("published/crypto_exponents")?.into_iter().map(|row| {
        let tools = [row.get("rust_addchain")?, row.get("go_addchain")?];
        exponent(&row, "best_published", Some(tools))
    });
    let shipped = published::read("published/shipped_exponents")?;
    known.chain(shipped.iter().map(|row| exponent(row, "shipped_length", None))).collect()
}

fn records() -> Records {
    Records::new(datasets::directory().join("records"))
}

fn docs() -> PathBuf {
    datasets::directory().with_file_name("docs")
}
