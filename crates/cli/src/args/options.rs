//! Every flag, declared once. [`super::scope`] says which commands take which.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, ValueHint, value_parser};
use minchain::{
    BigUint, BoundingSequence, Cost, CostError, Costs, Engine, IlpSolver, Ops, Request,
};
use minchain_formats::{TargetError, parse_target};

use super::code::CodeOptions;
use super::format::Format;
use super::verify::VerifyOptions;

const INPUT: &str = "Input";
const CHAIN: &str = "The chain";
const SEARCH: &str = "The search";
const OUTPUT: &str = "Output";
const LONG_RUNS: &str = "Long runs";

/// A time limit that never passes.
const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// A value of `--max-depth`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MaxDepth {
    Steps(usize),
    Least,
}

#[derive(Args, Debug)]
pub(crate) struct Options {
    /// Read targets from a list, a b-file, CSV or JSON; `-` is standard input
    #[arg(short, long, value_name = "FILE", help_heading = INPUT)]
    pub(crate) input: Option<PathBuf>,
    /// The column of --input that holds the targets: its name, or its number from 1
    #[arg(long, help_heading = INPUT)]
    pub(crate) column: Option<String>,
    #[command(flatten)]
    pub(crate) verify: VerifyOptions,

    /// The steps allowed [default: add]
    #[arg(long, value_parser = one_of(&[Ops::Add, Ops::AddSub, Ops::AddMul]), help_heading = CHAIN)]
    pub(crate) ops: Option<Ops>,
    /// Only star chains compete: each step uses the element just before it
    #[arg(long, help_heading = CHAIN)]
    pub(crate) star: bool,
    /// The cost of a step with two different operands [default: 1]
    #[arg(long, value_name = "X", value_parser = cost, help_heading = CHAIN)]
    pub(crate) mul_cost: Option<Cost>,
    /// The cost of a doubling, which squares a power [default: 1]
    #[arg(long, value_name = "X", value_parser = cost, help_heading = CHAIN)]
    pub(crate) square_cost: Option<Cost>,
    /// Allow at most D steps on any path from 1; `min` is the least possible
    #[arg(long, value_name = "D", value_parser = depth, help_heading = CHAIN)]
    pub(crate) max_depth: Option<MaxDepth>,
    /// Allow only chains whose generated code needs at most K temporaries
    #[arg(long, value_name = "K", help_heading = CHAIN)]
    pub(crate) max_temporaries: Option<usize>,
    /// Assume that x^M = 1, so that the chain may end at any exponent congruent to the target
    #[arg(long, value_name = "M", value_parser = modulus, help_heading = CHAIN)]
    pub(crate) modulo: Option<BigUint>,
    /// Print one result a depth, from the least possible to the first with the least cost
    #[arg(long, conflicts_with = "max_depth", help_heading = CHAIN)]
    pub(crate) frontier: bool,
    /// Print the bounding sequences for chains of L steps
    #[arg(long, value_name = "L", help_heading = CHAIN)]
    pub(crate) length: Option<usize>,

    /// Search until the answer is proved, for targets below 2^64
    #[arg(long, help_heading = SEARCH)]
    pub(crate) exact: bool,
    /// Stop after this long on each target, sequence or table, and print what is known. A target
    /// too large to prove is improved until then
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = SEARCH)]
    pub(crate) time_limit: Option<Duration>,
    /// Go on from the chain in FILE, in any form that `verify` reads, and never return a worse one
    #[arg(long, value_name = "FILE", help_heading = SEARCH)]
    pub(crate) start: Option<PathBuf>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=4096))]
    #[arg(help_heading = SEARCH)]
    pub(crate) threads: Option<u16>,
    /// The seed of the heuristics [default: 0]
    #[arg(long, value_name = "N", help_heading = SEARCH)]
    pub(crate) seed: Option<u64>,
    /// The algorithm: graph, thurber, bahig-kotb or heuristic for `add`; gsamc, m-ary or factor
    /// for `add-mul`; search or ilp for sequences, costs and depth [default: auto]
    #[arg(long, value_name = "NAME", value_parser = one_of(Engine::ALL))]
    #[arg(hide_possible_values = true, help_heading = SEARCH)]
    pub(crate) engine: Option<Engine>,
    /// For bahig-kotb: the level down to which the search is breadth first [default: 8]
    #[arg(long, value_name = "LEVEL", help_heading = SEARCH)]
    pub(crate) alpha: Option<usize>,
    /// For thurber and bahig-kotb: the vertical bounds [default: the tightest proved]
    #[arg(long, value_name = "S", value_parser = one_of(BoundingSequence::ALL))]
    #[arg(help_heading = SEARCH)]
    pub(crate) vertical: Option<BoundingSequence>,
    /// For thurber and bahig-kotb: the slant bounds [default: the tightest proved]
    #[arg(long, value_name = "S", value_parser = one_of(BoundingSequence::ALL))]
    #[arg(help_heading = SEARCH)]
    pub(crate) slant: Option<BoundingSequence>,
    /// For ilp: the solver; microlp is built in [default: microlp]
    #[arg(long, value_name = "NAME", value_parser = one_of(IlpSolver::ALL), help_heading = SEARCH)]
    pub(crate) solver: Option<IlpSolver>,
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
    fn costs(&self) -> Result<Costs, CostError> {
        let or_one = |cost: Option<Cost>| cost.unwrap_or(Cost::from(1));
        Costs::new(or_one(self.mul_cost), or_one(self.square_cost))
    }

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
        let time_limit = self.time_limit.map(|_| CENTURY);
        let code = CodeOptions::default();
        Self { output, format: None, template: None, name: None, code, time_limit, ..self }
    }

    /// The request that these flags make, but for `--start`, which names a file.
    pub(crate) fn request(&self) -> Result<Request, CostError> {
        let mut request = Request::new()
            .ops(self.ops.unwrap_or_default())
            .engine(self.engine.unwrap_or_default())
            .star(self.star)
            .exact(self.exact);
        macro_rules! pass_on {
            ($($setting:ident),*) => {$(
                if let Some(value) = self.$setting {
                    request = request.$setting(value);
                }
            )*};
        }
        pass_on!(max_temporaries, time_limit, seed, alpha, vertical, slant, solver);
        request = match self.max_depth {
            Some(MaxDepth::Steps(depth)) => request.max_depth(depth),
            Some(MaxDepth::Least) => request.least_depth(),
            None => request,
        };
        if let Some(modulus) = &self.modulo {
            request = request.modulo(modulus.clone());
        }
        if self.mul_cost.or(self.square_cost).is_some() {
            request = request.costs(self.costs()?);
        }
        Ok(request)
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

fn cost(text: &str) -> Result<Cost, CostError> {
    let cost = text.parse()?;
    Costs::new(cost, cost).map(|_| cost)
}

fn depth(text: &str) -> Result<MaxDepth, &'static str> {
    match text.parse() {
        Ok(steps) => Ok(MaxDepth::Steps(steps)),
        Err(_) if text.eq_ignore_ascii_case("min") => Ok(MaxDepth::Least),
        Err(_) => Err("a depth is a whole number of steps, or `min`"),
    }
}

/// Zero is left to the request, which refuses it as a modulus and not as a target.
fn modulus(text: &str) -> Result<BigUint, TargetError> {
    if text == "0" { Ok(BigUint::ZERO) } else { parse_target(text) }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds.is_finite() && seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        Ok(seconds) if seconds < 0.0 => Err("a time limit cannot be negative"),
        _ => Err("a time limit is a number of seconds, such as 60 or 0.5"),
    }
}
