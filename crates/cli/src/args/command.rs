//! The commands, and their help.

use std::fmt;

use clap::{Arg, value_parser};
use clap_complete::Shell;
use minchain::Task;

/// The id of every command's positional argument.
pub(super) const OPERANDS: &str = "operands";

const TARGET_HELP: &str = "A number (12509, 0xff, 1_000), an expression ('2^255 - 21'), a preset's \
                           name or an inclusive range (1..100)";

pub(super) const EXAMPLES: &str = "\
minchain 12509                              a proved shortest chain; short for `find`
minchain find '2^255 - 21' --format rust    source code for x^n
minchain sequence 23 41 67 --max-depth 7    one chain through several targets
minchain table '1..2^20' --format bfile     l(n) for a whole range
minchain help find                          a command's flags and examples";

pub(super) const EXIT_CODES: &str = "\
0    an answer was printed
1    the answer is no: the chain is invalid, or no chain meets the constraints
2    bad usage or input, or a failure to read, write or run something
3    the time limit cut short --exact, count, all or table
130  interrupted; the best so far was printed";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Find,
    Sequence,
    All,
    Count,
    Table,
    Bounds,
    Verify,
    Presets,
    Completions,
    Man,
}

impl Command {
    pub(super) const ALL: &[Self] = &[
        Self::Find,
        Self::Sequence,
        Self::All,
        Self::Count,
        Self::Table,
        Self::Bounds,
        Self::Verify,
        Self::Presets,
        Self::Completions,
        Self::Man,
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|command| command.to_string() == name)
    }

    /// What it asks of a request, if anything.
    pub(super) fn task(self) -> Option<Task> {
        Some(match self {
            Self::Find => Task::Find,
            Self::Sequence => Task::Sequence,
            Self::All => Task::All,
            Self::Count => Task::Count,
            Self::Table => Task::Table,
            Self::Bounds => Task::Bounds,
            Self::Verify => Task::Assess,
            Self::Presets | Self::Completions | Self::Man => return None,
        })
    }

    pub(super) fn about(self) -> &'static str {
        match self {
            Self::Find => {
                "Find a shortest chain for each target, or a short one for a large target"
            }
            Self::Sequence => "Find one cheapest chain through several targets",
            Self::All => "List every shortest chain for each target",
            Self::Count => "Count the shortest chains for each target",
            Self::Table => "Compute the length of a shortest chain for a whole range",
            Self::Bounds => "Print proved bounds on the length, and the bounding sequences",
            Self::Verify => "Check a chain; with --format, convert it",
            Self::Presets => "List the named cryptographic exponents",
            Self::Completions => "Print a shell's completion script",
            Self::Man => "Print the manual page",
        }
    }

    pub(super) fn examples(self) -> &'static str {
        match self {
            Self::Find => {
                "minchain find 12509\n\
                 minchain find '2^255 - 21' --square-cost 0.8 --format rust\n\
                 minchain find p256_field_inv -f c --element 'fe[]' --mul fe_mul --square fe_sqr\n\
                 minchain find --exact 6490123999 --checkpoint run\n\
                 minchain find 62 --modulo 66 --max-depth min\n\
                 minchain find p256_scalar_inv --start inverse.acc --max-temporaries 10\n\
                 minchain find --ops add-mul 281\n\
                 minchain find --input targets.csv --format json"
            }
            Self::Sequence => {
                "minchain sequence 23 41 67 --max-depth 7\n\
                 minchain sequence 49 54 59 --mul-cost 2 --frontier\n\
                 minchain sequence 49 54 59 --engine ilp --write-model model.lp"
            }
            Self::All => "minchain all 29\nminchain all 29 --star --format json",
            Self::Count => "minchain count 1..100\nminchain count 607 --engine thurber --stats",
            Self::Table => {
                "minchain table '1..2^20' --format bfile --output lengths.txt\n\
                 minchain table '1..2^16' --summary\n\
                 minchain table 1..1000 --ops add-sub"
            }
            Self::Bounds => "minchain bounds '2^255 - 21'\nminchain bounds 191 --length 11",
            Self::Verify => {
                "minchain verify inverse.acc --target p256_field_inv\n\
                 minchain verify inverse.acc --format go --name invert\n\
                 minchain verify steps.acc --target 23 --target 41 --target 67 --format c\n\
                 echo 1 2 3 6 12 15 | minchain verify -"
            }
            Self::Presets => "minchain presets\nminchain presets --format csv",
            Self::Completions => "source <(minchain completions bash)",
            Self::Man => "minchain man | man -l -",
        }
    }

    pub(super) fn operands(self) -> Option<Arg> {
        let arg = Arg::new(OPERANDS);
        Some(match self {
            Self::Presets | Self::Man => return None,
            Self::Completions => {
                arg.value_name("SHELL").required(true).value_parser(value_parser!(Shell))
            }
            Self::Verify => arg
                .value_name("FILE")
                .value_hint(clap::ValueHint::FilePath)
                .num_args(1..)
                .help("A .acc script, minchain's JSON or CBOR, or a list of values; `-` is standard input"),
            _ => arg.value_name("TARGET").num_args(1..).help(TARGET_HELP),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
