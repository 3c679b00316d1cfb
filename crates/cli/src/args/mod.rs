//! From the words on the command line to an [`Invocation`].

mod code;
mod command;
mod format;
mod options;
mod reorder;
mod request;
mod scope;
mod verify;

use std::ffi::OsString;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use clap::builder::{Resettable, StyledStr, Styles};
use clap::parser::ValueSource;
use clap::{Arg, Args, FromArgMatches};

pub(crate) use command::Command;
pub(crate) use format::Format;
pub(crate) use minchain::MaxDepth;
pub(crate) use options::Options;

use crate::words;

/// What the user asked for.
#[derive(Debug)]
pub(crate) struct Invocation {
    pub(crate) command: Command,
    /// The targets as typed, or the files of `verify`, or the shell of `completions`.
    pub(crate) operands: Vec<OsString>,
    pub(crate) options: Options,
    started: Instant,
}

impl Invocation {
    /// What is left of a time limit that holds for the whole command, from its start and with
    /// `grace` added. The other commands give each target the whole limit.
    pub(crate) fn time_left(&self, grace: Duration) -> Option<Duration> {
        let is_one_task = matches!(self.command, Command::Table | Command::Sequence);
        let limit = self.options.time_limit.filter(|_| is_one_task)?;
        Some(limit.saturating_add(grace).saturating_sub(self.started.elapsed()))
    }
}

/// Reads `words`, which start with the program's name. Help and version come back as clap errors.
pub(crate) fn parse(words: Vec<OsString>) -> Result<Invocation> {
    let flags = flags();
    // Every command reads every flag, so that one out of place gets a message that says so.
    let wants_help = words.iter().any(|word| ["help", "--help", "-h"].iter().any(|it| word == it));
    let parser = program(|command| {
        let flags = flags.iter().map(|flag| flag.clone().hide(!is_shown(command, flag)));
        flags.map(|flag| if wants_help { request::narrowed(flag, command) } else { flag }).collect()
    });
    let words = reorder::command_first(words, &flags, &parser);
    let matches = parser.try_get_matches_from(words)?;
    let Some((Some(command), matches)) =
        matches.subcommand().map(|(name, matches)| (Command::named(name), matches))
    else {
        bail!("no command was given; see `minchain --help`");
    };
    let given = |flag: &&Arg| {
        matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    if let Some(flag) = flags.iter().filter(given).find(|flag| !takes(command, flag)) {
        let flag = flag.get_long().unwrap_or_default();
        let others = scope::commands_with(flag).into_iter().map(|other| format!("`{other}`"));
        bail!("--{flag} does not apply to `{command}`; it is for {}", words::list(others, "and"));
    }
    let operands = matches.try_get_raw(command::OPERANDS).ok().flatten().into_iter().flatten();
    let operands = operands.map(OsString::from).collect();
    let (request, start) = (request::read(matches)?, request::start(matches));
    let options = Options { request, start, ..Options::from_arg_matches(matches)? };
    let options = options.for_this_process();
    Ok(Invocation { command, operands, options, started: Instant::now() })
}

/// The program with only the flags that apply, for completions and the manual page.
pub(crate) fn documented() -> clap::Command {
    let flags = flags();
    // A conflict may name a flag that the command lacks, which clap does not allow.
    let alone = |flag: &Arg| flag.clone().conflicts_with(Resettable::Reset);
    program(|command| {
        let shown = flags.iter().filter(|flag| is_shown(command, flag));
        shown.map(|flag| request::narrowed(alone(flag), command)).collect()
    })
}

fn takes(command: Command, flag: &Arg) -> bool {
    scope::commands_with(flag.get_long().unwrap_or_default()).contains(&command)
}

fn is_shown(command: Command, flag: &Arg) -> bool {
    takes(command, flag) && !flag.is_hide_set()
}

fn flags() -> Vec<Arg> {
    // A negative value reaches its own parser, which has a better message than "unknown flag".
    let lenient = |flag: &Arg| {
        let has_value = flag.get_action().takes_values();
        flag.clone().allow_negative_numbers(has_value).ignore_case(has_value)
    };
    let own = Options::augment_args(clap::Command::new(""));
    let is_input = |flag: &Arg| flag.get_help_heading() == Some(options::INPUT);
    let (input, others): (Vec<_>, Vec<_>) = own.get_arguments().cloned().partition(is_input);
    let all = input.into_iter().chain(request::flags()).chain(others);
    all.enumerate().map(|(place, flag)| lenient(&flag).display_order(place)).collect()
}

fn program(flags_of: impl Fn(Command) -> Vec<Arg>) -> clap::Command {
    let subcommands = Command::ALL.iter().map(|&command| {
        let worded = |flag| if command == Command::Verify { verify::reworded(flag) } else { flag };
        clap::Command::new(command.to_string())
            .about(command.about())
            .args(command.operands())
            .args(flags_of(command).into_iter().map(worded))
            .after_help(sections(&[("Examples", command.examples())]))
    });
    clap::Command::new("minchain")
        .bin_name("minchain")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Shortest addition chains: proved for small targets, short for large ones")
        .override_usage("minchain <COMMAND> [OPTIONS]\n       minchain [OPTIONS] <TARGET>...")
        .subcommands(subcommands)
        .arg_required_else_help(true)
        .max_term_width(100)
        .after_help(sections(&[
            ("Examples", command::EXAMPLES),
            ("Exit codes", command::EXIT_CODES),
        ]))
}

/// Help text under headings, in the style of clap's own.
fn sections(sections: &[(&str, &str)]) -> StyledStr {
    let style = *Styles::default().get_header();
    let section = |(heading, body): &(&str, &str)| {
        format!("{style}{heading}:{style:#}\n  {}", body.replace('\n', "\n  "))
    };
    sections.iter().map(section).collect::<Vec<_>>().join("\n\n").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        documented().debug_assert();
    }

    #[test]
    fn the_examples_use_flags_that_apply() {
        for &command in Command::ALL {
            for line in command.examples().lines() {
                let call = &line[line.find("minchain").unwrap()..];
                let words = call.split([')', '|']).next().unwrap().split_whitespace();
                let invocation = parse(words.map(OsString::from).collect());
                assert_eq!(invocation.expect(line).command, command);
            }
        }
    }
}
