//! The flags of `verify`: its own, and its wording of those that it shares with the searches.

use clap::{Arg, Args};

#[derive(Args, Debug)]
pub(crate) struct VerifyOptions {
    /// Exit with 1 unless the chain computes N: a number, an expression or a preset's name. If it
    /// is repeated, the chain must hold each N, and those become its outputs
    #[arg(long = "target", value_name = "N", help_heading = "Input")]
    pub(crate) targets: Vec<String>,
}

/// `flag` with the help that fits `verify`, which checks what the other commands search for.
pub(super) fn reworded(flag: Arg) -> Arg {
    let help = match flag.get_long().unwrap_or_default() {
        "input" => "One more FILE of chains to check; `-` is standard input",
        "ops" => "The steps allowed [default: a stored result's own; add for a list of values]",
        "max-depth" => {
            "Exit with 1 if a path from 1 has more than D steps; `min` is the least possible"
        }
        "max-temporaries" => "Exit with 1 if the generated code needs more than K temporaries",
        "modulo" => "Assume that x^M = 1, so that any exponent congruent to --target passes",
        "given" => "x^V is at hand for nothing, at depth D or else 0; a list may leave it out",
        _ => return flag,
    };
    flag.help(help)
}
