//! Why a file was refused.

use std::fmt;

use super::line_of;
use crate::excerpt::printable;

/// Why a file was refused. The message names the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    file: String,
    place: Place,
    message: String,
    is_invalid_chain: bool,
}

impl ReadError {
    /// Whether the file was understood, and what it says of a chain is false. Otherwise it was
    /// unreadable or over a limit, and no chain was judged.
    pub fn is_invalid_chain(&self) -> bool {
        self.is_invalid_chain
    }

    /// The line at fault, from 1, if the file is text and one line is to blame.
    pub fn line(&self) -> Option<usize> {
        match self.place {
            Place::Line(line) => Some(line),
            _ => None,
        }
    }

    /// A file that could not be understood.
    pub(super) fn unreadable(message: impl ToString) -> Self {
        let (file, message) = (String::new(), message.to_string());
        Self { file, place: Place::Unknown, message, is_invalid_chain: false }
    }

    /// A chain that is wrong.
    pub(super) fn invalid(message: impl ToString) -> Self {
        Self { is_invalid_chain: true, ..Self::unreadable(message) }
    }

    pub(super) fn with_hint(self, hint: &str) -> Self {
        Self { message: format!("{}; {hint}", self.message), ..self }
    }

    /// Blames the line of `text` on which its slice `part` starts, unless a place is known.
    pub(super) fn at(self, text: &str, part: &str) -> Self {
        match line_of(text, part) {
            Some(line) => self.on_line(line),
            None => self,
        }
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        self.placed(Place::Line(line))
    }

    /// Blames a record of a binary file, counted from 1.
    pub(super) fn in_record(self, record: usize) -> Self {
        self.placed(Place::Record(record))
    }

    pub(super) fn in_file(self, file: &str) -> Self {
        Self { file: printable(file), ..self }
    }

    fn placed(self, place: Place) -> Self {
        if self.place == Place::Unknown { Self { place, ..self } } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Unknown,
    Line(usize),
    Record(usize),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, message, .. } = self;
        match self.place {
            Place::Unknown => write!(f, "{file}: {message}"),
            Place::Line(line) => write!(f, "{file}, line {line}: {message}"),
            Place::Record(record) => write!(f, "{file}, record {record}: {message}"),
        }
    }
}
