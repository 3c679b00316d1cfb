//! Turns a file's bytes into text, whatever saved it.

use std::io::Read;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ReadError;
use super::saved_text::{self, Part};

/// A file is checked whole before any work starts, so it must fit in memory.
const MAX_FILE_BYTES: u64 = 1 << 30;
/// How much of a file is looked at to tell what kind it is.
const HEAD_BYTES: u64 = 4096;

pub(super) enum Content {
    Cbor(Vec<u8>),
    /// Every line ends in `\n` alone.
    Text(String),
}

/// Refuses a file of so many `bytes`, which messages call `name`, if the readers would. Where the
/// size is known, this spares them reading up to their limit of 1 GiB.
pub fn check_file_size(name: &str, bytes: u64) -> Result<(), ReadError> {
    if bytes > MAX_FILE_BYTES {
        let error = ReadError::unreadable("it passes the limit of 1 GiB for a file; split it");
        return Err(error.in_file(name));
    }
    Ok(())
}

/// Reads a whole file. Of a result in the text format, only `part` is kept.
pub(super) fn load(input: &mut dyn Read, part: Part) -> Result<Content, ReadError> {
    let failed = |error| ReadError::unreadable(format!("it cannot be read: {error}"));
    let mut input = input.take(HEAD_BYTES);
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(failed)?;
    // A map, then a short text key. No encoding of a list starts so.
    let is_cbor = matches!(bytes[..], [0xa1..=0xb7 | 0xbf, 0x61..=0x77, ..]);
    let wide = if is_cbor { None } else { wide_encoding(&bytes)? };
    if bytes.len() as u64 == HEAD_BYTES {
        input.set_limit(MAX_FILE_BYTES - HEAD_BYTES + 1);
        input.read_to_end(&mut bytes).map_err(failed)?;
    }
    check_file_size("", bytes.len() as u64)?;
    bytes.shrink_to_fit();
    if is_cbor {
        return Ok(Content::Cbor(bytes));
    }
    let text = tidy(decode(bytes, wide));
    check_failed_formulas(&text)?;
    saved_text::cut_down(text, part).map(Content::Text)
}

/// A spreadsheet's error at the start of a row would pass for a comment, and the row be lost.
fn check_failed_formulas(text: &str) -> Result<(), ReadError> {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let comments = text.match_indices('#').filter(|&(at, _)| at == 0 || text[..at].ends_with('\n'));
    for rest in comments.map(|(at, _)| &text[at..]) {
        if let Some(error) = ERRORS.iter().find(|error| rest.starts_with(**error)) {
            let message = format!("`{error}` is a spreadsheet's error, where a value belongs");
            return Err(ReadError::unreadable(message).at(text, rest));
        }
    }
    Ok(())
}

/// The kind of UTF-16, if the file is in one. Files that are not text are refused.
fn wide_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    let zeros =
        |start: usize| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let advice = match head {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "it is a workbook or an archive; save it as CSV or plain text"
        }
        [0x1f, 0x8b, ..] => "it is compressed; unpack it first",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "it is in UTF-32; save it as UTF-8",
        [0xff, 0xfe, ..] => return Ok(Some(UTF_16LE)),
        [0xfe, 0xff, ..] => return Ok(Some(UTF_16BE)),
        // Without a byte-order mark, the zero halves of ASCII characters tell the order.
        _ => match (zeros(0), zeros(1)) {
            (0, 0) => return Ok(None),
            (0, odd) if 4 * odd > head.len() => return Ok(Some(UTF_16LE)),
            (even, 0) if 4 * even > head.len() => return Ok(Some(UTF_16BE)),
            _ => "it is neither text nor minchain's CBOR",
        },
    };
    Err(ReadError::unreadable(advice))
}

/// A wrong guess at a code page cannot change a number, since digits are the same in all of them.
fn decode(bytes: Vec<u8>, wide: Option<&'static Encoding>) -> String {
    match wide {
        // A browser hands over UTF-8 alone, and the tables of all encodings would be a tenth of the page.
        _ if cfg!(target_family = "wasm") => String::from_utf8_lossy(&bytes).into_owned(),
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    }
}

/// Unifies the line ends, and drops byte-order marks, which joined files have in the middle too.
fn tidy(mut text: String) -> String {
    let replacements = [
        ("\u{feff}", ""),
        ("\r\r\n", "\n"),
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\u{85}", "\n"),
        ("\u{2028}", "\n"),
    ];
    if !text.is_ascii() || text.contains('\r') {
        for (from, to) in replacements {
            if text.contains(from) {
                text = text.replace(from, to);
            }
        }
    }
    // The fence of a block that was copied from Markdown becomes a comment.
    if text.contains("\n```") {
        text = text.replace("```", "#");
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text
}
