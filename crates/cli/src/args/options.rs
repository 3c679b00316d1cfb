//! The command line's own flags. Those of a request come from the library: see [`super::request`].
//! [`super::scope`] says which commands take which.

use std::num::NonZeroUsize;
use std::ops::Deref;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, ValueHint, value_parser};
use minchain::{Request, Settings};

use super::code::CodeOptions;
use super::format::Format;
use super::verify::VerifyOptions;

pub(super) const INPUT: &str = "Input";
const CHAIN: &str = "The chain";
const SEARCH: &str = "The search";
const OUTPUT: &str = "Output";
const LONG_RUNS: &str = "Long runs";

/// A time limit that never passes.
const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

#[derive(Args, Debug)]
pub(crate) struct Options {
    /// What the flags of the library's table ask for, but for `--start`.
    #[arg(skip)]
    pub(crate) request: Request,
    /// The file of `--start`.
    #[arg(skip)]
    pub(crate) start: Option<PathBuf>,

    /// Read targets from a list, a b-file, CSV or JSON; `-` is standard input
    #[arg(short, long, value_name = "FILE", help_heading = INPUT)]
    pub(crate) input: Option<PathBuf>,
    /// The column of --input that holds the targets: its name, or its number from 1
    #[arg(long, help_heading = INPUT)]
    pub(crate) column: Option<String>,
    #[command(flatten)]
    pub(crate) verify: VerifyOptions,

    /// Print one result a depth, from the least possible to the first with the least cost
    #[arg(long, conflicts_with = "max_depth", help_heading = CHAIN)]
    pub(crate) frontier: bool,
    /// Print the bounding sequences for chains of L steps
    #[arg(long, value_name = "L", help_heading = CHAIN)]
    pub(crate) length: Option<usize>,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=4096))]
    #[arg(help_heading = SEARCH)]
    pub(crate) threads: Option<u16>,
    /// For ilp: write the model to FILE, which ends in .lp or .mps, and stop
    #[arg(long, value_name = "FILE", help_heading = SEARCH)]
    #[arg(conflicts_with_all = ["format", "template", "name", "output", "stats", "frontier"])]
    #[arg(conflicts_with_all = ["solver", "exact", "time_limit"])]
    #[arg(conflicts_with_all = ["element", "mul", "square", "square_n", "div", "package"])]
    pub(crate) write_model: Option<PathBuf>,

    /// The form of the output [default: text]
    #[arg(short, long, value_name = "NAME", value_parser = one_of(&Format::all()))]
    #[arg(help_heading = OUTPUT)]
    pub(crate) format: Option<Format>,
    /// A minijinja template of your own, in place of a format
    #[arg(long, value_name = "FILE", conflicts_with = "format", help_heading = OUTPUT)]
    pub(crate) template: Option<PathBuf>,
    /// The name of the generated function [default: power]
    #[arg(long, visible_alias = "function", help_heading = OUTPUT)]
    pub(crate) name: Option<String>,
    /// Print the least target and the number of targets of each length, and the small steps
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) summary: bool,
    /// Add the time taken and the engine's counters
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) stats: bool,
    /// Write to FILE, which is replaced only once the output is whole
    #[arg(short, long, value_name = "FILE", help_heading = OUTPUT)]
    pub(crate) output: Option<PathBuf>,
    /// Say more on standard error; repeat for still more
    #[arg(short, long, action = ArgAction::Count, help_heading = OUTPUT)]
    pub(crate) verbose: u8,
    /// Show no progress, hints or warnings
    #[arg(short, long, conflicts_with = "verbose", help_heading = OUTPUT)]
    pub(crate) quiet: bool,

    #[command(flatten)]
    pub(crate) code: CodeOptions,

    /// Keep finished work in DIR, and resume from it
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = LONG_RUNS)]
    #[arg(conflicts_with = "write_model")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// Run the work as Slurm job arrays of this many tasks; DIR must be on a shared file system
    #[arg(long, value_name = "TASKS", requires = "checkpoint", help_heading = LONG_RUNS)]
    pub(crate) slurm: Option<NonZeroUsize>,
    /// Pass ARG on to sbatch, as in --sbatch-arg=--partition=long; may be repeated
    #[arg(long, value_name = "ARG", allow_hyphen_values = true)]
    #[arg(requires = "slurm", help_heading = LONG_RUNS)]
    pub(crate) sbatch_arg: Vec<String>,
    /// Run as a task of --slurm, which sends the targets to standard input
    #[arg(long, hide = true, requires = "slurm")]
    pub(crate) slurm_worker: bool,
}

impl Options {
    /// Whether quick targets may be searched side by side. A clock or a checkpoint follows one
    /// search at a time.
    pub(crate) fn allows_batches(&self) -> bool {
        self.time_limit.is_none() && self.checkpoint.is_none() && !self.stats
    }

    /// Drops what is the driver's alone to do, if this is a Slurm task that runs its command.
    pub(super) fn for_this_process(self) -> Self {
        if !self.slurm_worker {
            return self;
        }
        let output = Some("/dev/null".into());
        // A task must ask for the same rounds as its driver, which depends on there being a limit.
        let limit = self.time_limit.map(|_| CENTURY);
        let request = limit.into_iter().fold(self.request, Request::time_limit);
        let code = CodeOptions::default();
        Self { output, format: None, template: None, name: None, code, request, ..self }
    }
}

impl Deref for Options {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        self.request.settings()
    }
}

/// Reads any of `choices` by the name that it displays, in either letter case.
fn one_of<T>(choices: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + Send + Sync + ToString + 'static,
{
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(T::to_string)).try_map(move |name| {
        let named = |choice: &&T| choice.to_string().eq_ignore_ascii_case(&name);
        choices.iter().find(named).copied().ok_or("unknown name")
    })
}
