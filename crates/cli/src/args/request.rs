//! The flags that make a request: one for each row of the library's table of options.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use minchain::{BigUint, Error, Ops, OptionInfo, Request, Value, ValueKind};
use minchain_formats::parse_target;

use super::Command;

pub(super) fn flags() -> impl Iterator<Item = Arg> {
    OptionInfo::ALL.iter().map(|option| {
        let flag = Arg::new(option.keyword).long(option.name()).help(option.help);
        let flag = flag.help_heading(option.heading);
        let valued = flag.clone().value_name(option.value_name);
        let checked = |text: &str| value(option, text);
        match option.kind {
            ValueKind::Switch => flag.action(ArgAction::SetTrue),
            ValueKind::Chain => valued.value_parser(value_parser!(PathBuf)),
            ValueKind::Choice => with_choices(valued, option, |_| true),
            ValueKind::Given => valued.value_parser(checked).action(ArgAction::Append),
            _ => valued.value_parser(checked),
        }
    })
}

/// `flag`, whose help offers only the kinds of chain and the engines that `command` has.
pub(super) fn narrowed(flag: Arg, command: Command) -> Arg {
    let option =
        OptionInfo::named(flag.get_id().as_str()).filter(|it| it.kind == ValueKind::Choice);
    let Some((option, task)) = option.zip(command.task()) else { return flag };
    let works = |choice: &str| {
        let requests =
            Ops::ALL.iter().map(|&ops| Request::new().ops(ops).set(option.keyword, choice));
        requests.flatten().any(|request| request.check(task).is_ok())
    };
    // The other choices work only with an engine that is named.
    match option.choices().iter().any(|choice| works(choice)) {
        true => with_choices(flag, option, works),
        false => flag,
    }
}

fn with_choices(flag: Arg, option: &OptionInfo, is_shown: impl Fn(&str) -> bool) -> Arg {
    let choices = option.choices().into_iter().map(|name| (!is_shown(&name), name));
    let choices = choices.map(|(is_hidden, name)| PossibleValue::new(name).hide(is_hidden));
    flag.value_parser(PossibleValuesParser::new(choices).map(Value::Text))
}

/// Reads a flag's value, and has the library check it at once, so that clap names the flag.
fn value(option: &OptionInfo, text: &str) -> Result<Value, String> {
    // Zero is left to the request, which refuses it as a modulus and not as a target.
    let number = |text: &str| match text {
        "0" => Ok(BigUint::ZERO),
        _ => parse_target(text).map_err(|error| error.to_string()),
    };
    let value = match (option.kind, text.rsplit_once('@')) {
        (ValueKind::Given, Some((power, depth))) => format!("{}@{depth}", number(power)?).into(),
        (ValueKind::Given | ValueKind::Number, _) => number(text)?.into(),
        _ => Value::from(text),
    };
    match Request::new().set(option.keyword, value.clone()) {
        Err(Error::InvalidValue { reason, .. }) => Err(reason),
        _ => Ok(value),
    }
}

/// The request that the flags make, but for `--start`, which names a file.
pub(super) fn read(matches: &ArgMatches) -> Result<Request> {
    let mut request = Request::new();
    for option in OptionInfo::ALL {
        let values = match option.kind {
            ValueKind::Switch => vec![matches.get_flag(option.keyword).into()],
            ValueKind::Chain => Vec::new(),
            _ => matches.get_many::<Value>(option.keyword).into_iter().flatten().cloned().collect(),
        };
        for value in values {
            request = request.set(option.keyword, value)?;
        }
    }
    request.prices()?;
    Ok(request)
}

pub(super) fn start(matches: &ArgMatches) -> Option<PathBuf> {
    matches.get_one("start").cloned()
}
