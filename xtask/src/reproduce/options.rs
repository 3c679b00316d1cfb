//! The command's options, and how much each of them asks for.

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use crate::measure::{Bench, Reuse, Sweep, spread};

/// The part of each time for real runs that `--quick` gets.
const QUICK_SHARE: f64 = 0.1;
const DEFAULT_CAP: f64 = 300.0;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where to write the pages, tables and figures
    #[arg(long, value_name = "DIR", default_value = "target/results")]
    pub(super) out: PathBuf,
    /// Only this paper; may be repeated
    #[arg(long, value_name = "NAME")]
    pub(super) paper: Vec<Paper>,
    /// Only measure this part, for a later --redraw; may be repeated
    #[arg(long, value_name = "NAME", conflicts_with = "paper")]
    pub(super) part: Vec<Part>,
    /// Cut off the run on one target after this long
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_CAP, value_parser = positive)]
    cap: f64,
    /// Multiply the time that a search may take, to be run and not only estimated, by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    budget: f64,
    /// Write the same files from fewer targets, in about a minute
    #[arg(long, conflicts_with = "budget")]
    quick: bool,
    /// Run every target for real, with no caps; implies --resume
    #[arg(long, conflicts_with_all = ["quick", "cap", "budget"])]
    full: bool,
    /// Reuse the measurements that this build left in DIR/.cache
    #[arg(long)]
    resume: bool,
    /// Like --resume, and reuse the measurements of other builds too
    #[arg(long)]
    any_build: bool,
    /// Measure nothing, and write the pages from DIR/.cache
    #[arg(long, conflicts_with_all = ["part", "resume", "any_build"])]
    redraw: bool,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|&number: &f64| number > 0.0 && number.is_finite());
    number.ok_or("it must be a number above 0")
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Paper {
    Thurber,
    BahigKotb,
    BahigMahran,
    AbbasGustafsson,
}

/// Measurements that are made, stored and renewed together.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord, ValueEnum)]
pub(super) enum Part {
    /// Thurber's Tables 1, 2 and 4
    ThurberPops,
    /// VBEST and Thurber's section 10; not timed
    ThurberFindings,
    /// The chains that Bahig and Kotb's searches end at; not timed
    KotbTrees,
    /// Bahig and Kotb's algorithm; needs kotb-trees
    KotbPaper,
    /// Their two parallel loops, and their timed examples
    KotbExamples,
    /// Their experiment on the graph engine
    KotbTuned,
    /// The chains that GSAMC ends at; not timed
    MahranTrees,
    /// Bahig and Mahran's Tables 3 to 8; needs mahran-trees
    MahranTimes,
    /// Their open problems; not timed
    MahranOpen,
    /// Their Lemma 3; not timed
    MahranLemma,
    /// Abbas and Gustafsson's Figure 1
    IlpCut,
    /// Their Tables I to III
    IlpTables,
}

/// The name of `value` on the command line.
pub(super) fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is hidden").get_name().into()
}

impl Args {
    /// Opens the bench of `part`. Call it once in a run, since it may start the part afresh.
    pub(super) fn bench(&self, part: Part) -> Result<Bench> {
        let reuse = if self.redraw || !self.part.is_empty() && !self.part.contains(&part) {
            Reuse::Only
        } else if self.any_build {
            Reuse::AnyBuild
        } else if self.resume || self.full {
            Reuse::SameBuild
        } else {
            Reuse::Nothing
        };
        // Each kind of run has files of its own, which no shorter run starts afresh.
        let file = name(&part) + self.choose(["-quick", "", "-full"]);
        Bench::open(&self.out.join(".cache"), &file, reuse)
    }

    /// The one of these that is for a quick, a default or a full run.
    pub(super) fn choose<T>(&self, [quick, default, full]: [T; 3]) -> T {
        match (self.quick, self.full) {
            (true, _) => quick,
            (_, true) => full,
            _ => default,
        }
    }

    /// All of `items`, unless the run is quick: then `quick_count` of them.
    pub(super) fn pick<I: Clone>(&self, items: &[I], quick_count: usize) -> Vec<I> {
        spread(items, self.choose([quick_count, usize::MAX, usize::MAX]))
    }

    /// A series of one-thread runs under the cap.
    pub(super) fn sweep(&self, name: String) -> Sweep {
        Sweep { name, cap: (!self.full).then_some(self.cap), threads: 1 }
    }

    /// The time that real runs may take, if that is `seconds` by default.
    pub(super) fn allow(&self, seconds: f64) -> f64 {
        seconds * self.choose([QUICK_SHARE, self.budget, f64::INFINITY])
    }

    /// The command that gives these results from the start and in one go.
    pub(super) fn command(&self) -> String {
        let mut command = format!("cargo xtask reproduce-tables --out {}", self.out.display());
        command += self.choose([" --quick", "", " --full"]);
        for (flag, value, default) in [("cap", self.cap, DEFAULT_CAP), ("budget", self.budget, 1.0)]
        {
            if value != default {
                command += &format!(" --{flag} {value}");
            }
        }
        command
    }
}
