//! What was read in one way, and may have been meant in another.

use super::literal::is_digits;
use crate::excerpt::{excerpt, printable};
use crate::lexer::Lexer;

/// A kind of warning. Each is given once, with a count, however long the list is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    LeadingZero,
    LeadingPlus,
    NumberInTitle,
    HashAsName,
    RowAsComment,
    PresetAsName,
    UnevenRows,
}

#[derive(Clone, Debug)]
struct Warning {
    doubt: Doubt,
    message: String,
    file: Option<String>,
    line: Option<usize>,
    repeats: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub(crate) fn add(&mut self, doubt: Doubt, message: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.doubt == doubt) {
            Some(first) => first.repeats += 1,
            None => self.0.push(Warning {
                doubt,
                message: message(),
                file: None,
                line: None,
                repeats: 0,
            }),
        }
    }

    /// `010001` is how certificates show 65537, and `010` is 8 in C.
    pub(super) fn check_leading_zeros(&mut self, text: &str) {
        let mut tokens = Lexer::new(text);
        let tokens = std::iter::from_fn(|| Some(tokens.advance()).filter(|it| !it.is_empty()));
        let mut padded = tokens.filter(|token| token.starts_with('0') && is_digits(token));
        // One digit has the same value in every base.
        if let Some(number) = padded.find(|token| token.trim_start_matches('0').len() > 1) {
            self.add(Doubt::LeadingZero, || {
                let (decimal, number) = (excerpt(number.trim_start_matches('0')), excerpt(number));
                format!(
                    "`{number}` is read as the decimal number {decimal}; if it is hexadecimal, \
                     write 0x{number}, or if octal, 0o{number}"
                )
            });
        }
    }

    /// Blames `line` for the warnings that have none yet.
    pub(crate) fn on_line(&mut self, line: impl Fn() -> Option<usize>) {
        let unplaced = self.0.iter_mut().filter(|warning| warning.line.is_none());
        unplaced.for_each(|warning| warning.line = line());
    }

    pub(crate) fn in_file(&mut self, name: &str) {
        self.0.iter_mut().for_each(|warning| warning.file = Some(printable(name)));
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = String> + '_ {
        self.0.iter().map(|Warning { message, file, line, repeats, .. }| {
            let place = match (file, line) {
                (Some(file), Some(line)) => format!("{file}, line {line}: "),
                (Some(file), None) => format!("{file}: "),
                (None, _) => String::new(),
            };
            match repeats {
                0 => format!("{place}{message}"),
                _ => format!("{place}{message} (and {repeats} more like it)"),
            }
        })
    }
}
