//! `cargo xtask performance`: measures the exact search, and writes the figures into the manual.

mod baseline;
mod cluster;
mod program;
mod release;
mod rules;
mod tables;
mod widths;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::ValueEnum;

use self::program::Program;
use crate::report::hardware;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The parts to measure [default: all]
    parts: Vec<Part>,
    /// The seconds after which one run of the baseline solver is cut off
    #[arg(long, default_value_t = 60)]
    baseline_cap: u64,
    /// The seconds after which one proof in the table by width is cut off
    #[arg(long, default_value_t = 60)]
    width_cap: u64,
    /// The seconds on one core after which a proof in the cluster estimate is cut off
    #[arg(long, default_value_t = 60)]
    cluster_cap: u64,
    /// A target for the cluster estimate; may be repeated [default: the seeded 36-bit targets]
    #[arg(long, default_values_t = widths::targets(36), hide_default_value = true)]
    cluster_target: Vec<u64>,
    /// The command line of an earlier release; without it, that part is left out
    #[arg(long, value_name = "PATH")]
    release_binary: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    Release,
    Baseline,
    Widths,
    Threads,
    Tables,
    Cluster,
    Rules,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let minchain = Program::build_minchain()?;
    for &part in if args.parts.is_empty() { Part::value_variants() } else { &args.parts } {
        let name = format!("{part:?}").to_lowercase();
        eprintln!("measuring: {name}");
        let (page, text) = match part {
            Part::Release => {
                let Some(path) = &args.release_binary else {
                    eprintln!("left out: it needs --release-binary");
                    continue;
                };
                ("performance", release::measure(&minchain, &Program(path.clone()))?)
            }
            Part::Baseline => ("performance", baseline::measure(&minchain, args.baseline_cap)?),
            Part::Widths => ("performance", widths::measure(&minchain, args.width_cap)?),
            Part::Threads => ("performance", widths::measure_threads(&minchain)?),
            Part::Tables => ("performance", tables::measure(&minchain)?),
            Part::Cluster => {
                let cap = Duration::from_secs(args.cluster_cap);
                ("performance", cluster::measure(&args.cluster_target, cap)?)
            }
            Part::Rules => ("algorithms", rules::measure()?),
        };
        println!("{text}");
        replace_block(page, &name, &text)?;
    }
    replace_block("performance", "hardware", &format!("Hardware: {}.\n", hardware::describe()))
}

/// The workspace's folder.
fn root() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), ".."].iter().collect()
}

/// Puts `text` between the marks `<!-- name -->` and `<!-- end -->` in a page of the manual.
fn replace_block(page: &str, name: &str, text: &str) -> Result<()> {
    let path = root().join(format!("docs/{page}.md"));
    let old = fs::read_to_string(&path).with_context(|| format!("cannot read {page}.md"))?;
    let mark = format!("<!-- {name} -->\n");
    let (before, rest) =
        old.split_once(&mark).with_context(|| format!("{page}.md lacks {mark}"))?;
    let end = rest.find("<!-- end -->").with_context(|| format!("{mark} has no end"))?;
    let new = format!("{before}{mark}{text}{}", &rest[end..]);
    fs::write(&path, new).with_context(|| format!("cannot write {page}.md"))
}
