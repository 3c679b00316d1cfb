//! Reads `.acc` scripts, the format of Michael McLoughlin's `addchain`, with gnark-crypto's `-`.
//!
//! A script may open with its given powers, each on a line such as `g0 = given 11 at 4`.

use minchain_core::{Op, Ops};

use super::StoredChain;
use super::dead::Source;
use super::script::{Script, defined_name};
use super::verifier::{Refusal, Verifier, refusal_after};
use crate::ReadError;
use crate::excerpt::{excerpt, shorten_numbers};
use crate::lexer::Lexer;
use crate::read::{significant_lines, without_comment};

/// A line's number, and its text without comments.
pub(super) type Line<'a> = (usize, &'a str);

/// Whether the first line defines a name or has an operator. `chain = [1, 2, 3]` is a list.
pub(super) fn is_script(text: &str) -> bool {
    let line = significant_lines(text).next().unwrap_or_default();
    let mut tokens = Lexer::new(line);
    let first = [(); 2].map(|()| tokens.advance());
    let has_operator = ["+", "<<", "*", "add", "shl", "dbl"].iter().any(|it| line.contains(it));
    let looks_like_one = match first {
        ["return" | "dbl", _] | [_, "=" | "+" | "add" | "<<" | "shl" | "*"] => true,
        ["(" | "[", _] => has_operator,
        _ => false,
    };
    looks_like_one && !line.contains([',', ':']) && !line.contains("=>")
}

/// Whether `line` gives a name to a value.
pub(super) fn is_definition(line: &str) -> bool {
    defined_name(line).is_some()
}

/// Whether `line` is sound as the first of a script, and takes a step or gives a power.
pub(super) fn can_open(line: &str) -> bool {
    let mut script = Script::new(Vec::new());
    is_script(line) && script.statement(line).is_ok() && script.last() > 0
}

/// The lines of a file that is one script.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).zip(text.split('\n').map(without_comment)).filter(|(_, line)| !line.is_empty())
}

pub(super) fn read<'a>(
    lines: impl IntoIterator<Item = Line<'a>>,
    verifier: &mut Verifier,
) -> Result<StoredChain, ReadError> {
    let mut script = Script::new(verifier.given.clone());
    let mut sources = Vec::new();
    let mut result = None;
    for (number, line) in lines {
        if result.is_some() {
            let message = "the script goes on after its result; only the last line has no `name =`";
            return Err(ReadError::unreadable(message).on_line(number));
        }
        result = script.statement(line).map_err(|error| error.on_line(number))?;
        let name = defined_name(line).map(excerpt);
        sources.push(Source { line: number, name, steps: script.steps.len() });
    }
    let last_line = sources.last().map_or(1, |source| source.line);
    let Some(result) = result else {
        let message = "the script has no result; its last line must be an expression or a `return`";
        return Err(ReadError::unreadable(message).on_line(last_line));
    };
    drop(script.names);
    let given = &script.given;
    let source = |element: usize| Source::of(element.checked_sub(given.len())?, &sources);
    let placed = |(error, element): Refusal| match element.and_then(source) {
        Some(source) => error.on_line(source.line),
        None => error,
    };
    let subtracts = script.steps.iter().any(|step| step.op == Op::Sub);
    let ops = verifier.ops.unwrap_or(if subtracts { Ops::AddSub } else { Ops::Add });
    let chain = verifier.run(given, script.steps).map_err(placed)?;
    let chain = chain.into_kind(ops).map_err(|error| placed(refusal_after(given, error)))?;
    let results = [chain.values()[result].clone()];
    let chain = if chain.length() == 0 { chain.with_outputs(&results) } else { chain };

    let mut stored =
        StoredChain { sources, ..StoredChain::new(chain, None, ops) }.with_dead_steps();
    let (returned, last) = (&stored.chain.values()[result], stored.chain.target());
    stored.warning = (returned != last).then(|| {
        shorten_numbers(&format!(
            "line {last_line} returns {returned}, but a script's result is its last step, which \
             makes {last}; to get {returned}, remove the steps after it"
        ))
    });
    Ok(stored)
}
