//! Reads the text that `minchain find` and `minchain sequence` print, which people save and pass
//! back in.

use super::{ReadError, significant_lines};
use crate::lexer::SIGNS;
use crate::presets;

/// Opens the line that lists a result's given powers.
pub(super) const GIVEN_LABEL: &str = "Given: ";

/// What is wanted of a saved result.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Targets,
    Chains,
}

/// Passes `text` on as it is, unless it is a saved result: that is cut down to `part`.
///
/// Each line becomes its numbers, or an empty line, so that messages keep their line numbers.
pub(super) fn cut_down(text: String, part: Part) -> Result<String, ReadError> {
    if significant_lines(&text).next().and_then(subject).is_none() {
        return Ok(text);
    }
    let mut kept = String::new();
    for line in text.split('\n').map(str::trim) {
        kept += part.of(line).map_err(|error| error.at(&text, line))?.unwrap_or_default();
        kept.push('\n');
    }
    Ok(kept)
}

impl Part {
    fn of(self, line: &str) -> Result<Option<&str>, ReadError> {
        let labelled = |label| line.strip_prefix(label);
        Ok(match (self, subject(line)) {
            (Self::Targets, Some(subject)) => Some(subject).filter(|it| !it.contains("target")),
            (Self::Chains, Some(_)) => None,
            // Numbers that someone added are not to be lost.
            _ if is_added(line) => Some(line),
            (Self::Targets, None) => labelled("Target: ").or(labelled("Targets: ")),
            (Self::Chains, None) if line.starts_with("Steps, ") => {
                return Err(ReadError::unreadable(
                    "the text of a long chain is for reading only; save it with --format json or acc",
                ));
            }
            (Self::Chains, None) if line.starts_with(GIVEN_LABEL) => Some(line),
            (Self::Chains, None) => labelled("Chain: "),
        })
    }
}

/// What comes before the colon, if `line` is a headline.
fn subject(line: &str) -> Option<&str> {
    let (subject, size) = line.split_once(": ")?;
    (starts_with_digit(subject) && size.contains("), depth ")).then_some(subject)
}

fn is_added(line: &str) -> bool {
    let is_signed_or_wrapped = line.starts_with(SIGNS) || line.starts_with(['(', '[', '"']);
    (starts_with_digit(line) || is_signed_or_wrapped || presets::starts_expression(line))
        && !line.contains(" = ")
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
