//! Reads files as people save them. Their kind is told from their content.

mod cbor;
mod chains;
mod decode;
mod error;
mod json;
mod lines;
mod rows;
mod saved_text;
mod targets;
mod words;

pub use chains::{DeadStep, StoredChain, read_chains, read_chains_given};
pub use decode::check_file_size;
pub use error::ReadError;
pub use targets::read_targets;

use crate::FORMAT_VERSION;
use crate::lexer::is_blank;

/// The lines of `text` that say something, trimmed, and without `#` or `//` comments.
fn significant_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(without_comment).filter(|line| !line.is_empty())
}

fn without_comment(line: &str) -> &str {
    let line = line.split_once('#').map_or(line, |(before, _)| before);
    let line = if line.contains('/') { line.split("//").next().unwrap_or(line) } else { line };
    line.trim_matches(is_blank)
}

/// Where the slice `part` starts in `text`. For any other slice, that is past the end.
fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr().wrapping_sub(text.as_ptr().addr())
}

/// The line of `text`, from 1, on which its slice `part` starts.
fn line_of(text: &str, part: &str) -> Option<usize> {
    let before = text.as_bytes().get(..offset_in(text, part))?;
    Some(1 + before.iter().filter(|&&byte| byte == b'\n').count())
}

/// Refuses a stored result from a later release. One that names no version has the first.
fn check_version(version: Option<u64>) -> Result<(), ReadError> {
    match version {
        Some(version) if version > FORMAT_VERSION => Err(ReadError::unreadable(format!(
            "it has format version {version}, and this minchain reads up to version \
             {FORMAT_VERSION}; use a later release"
        ))),
        _ => Ok(()),
    }
}
