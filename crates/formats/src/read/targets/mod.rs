//! Reads lists of targets.

mod bfile;
mod cells;
mod collector;
mod column;
mod header;
mod layout;
mod limbs;
mod marked;
mod pasted;
mod records;
mod source;
mod spacing;
mod table;
mod wrapped;

use std::io::Read;

use super::decode::{Content, load};
use super::saved_text::Part;
use super::{ReadError, json};
use crate::Targets;
use crate::target::{Doubt, Warnings, plain};

/// Reads and checks every target in a file, which messages call `name`.
///
/// It takes a plain list, an OEIS b-file, CSV, TSV, JSON, JSON Lines or minchain's output. `column`
/// is a column's name, or its number from 1. Without it, the column is the one named `n`, `target`
/// or `exponent`, or the only numeric one. A file that could be read in two ways is refused, unless
/// one of them is far the likelier: then [`Targets::warnings`] tells of the other.
///
/// ```
/// use minchain_formats::read_targets;
///
/// let file = "Curve;Exponent;Bits\r\nEd25519;2^255 - 21;255\r\nToy;127.0;7\r\n";
/// let targets = read_targets("curves.csv", file.as_bytes(), None)?;
/// assert_eq!(targets.iter().last(), Some(127u32.into()));
///
/// let error = read_targets("list.txt", "127\n1.15792E+77\n".as_bytes(), None).unwrap_err();
/// assert_eq!(error.line(), Some(2));
/// # Ok::<(), minchain_formats::ReadError>(())
/// ```
pub fn read_targets(
    name: &str,
    mut input: impl Read,
    column: Option<&str>,
) -> Result<Targets, ReadError> {
    read(name, &mut input, column).map_err(|error| error.in_file(name))
}

fn read(name: &str, input: &mut dyn Read, column: Option<&str>) -> Result<Targets, ReadError> {
    let mut targets = match load(input, Part::Targets)? {
        Content::Cbor(bytes) => records::from_cbor(&bytes, column)?,
        Content::Text(text) => from_text(text, name, column)?,
    };
    if targets.is_empty() {
        return Err(ReadError::unreadable("it holds no target"));
    }
    targets.warnings.in_file(name);
    Ok(targets)
}

fn is_json(text: &str) -> bool {
    json::has_objects(text) || records::is_json_list(text)
}

/// Reads `text`, and says so if its numbers may be the pieces of one.
fn from_text(mut text: String, name: &str, column: Option<&str>) -> Result<Targets, ReadError> {
    let mut warnings = Warnings::default();
    let read = if is_json(&text) {
        records::from_json(&text, column)
    } else {
        text = pasted::respell(text, column, &mut warnings)?;
        from_plain(&text, name, column)
    };
    let limbs = column.is_none().then(|| limbs::advice(&text)).flatten();
    let mut targets = read.map_err(|error| match &limbs {
        Some(advice) => error.with_hint(advice),
        None => wrapped::explain(&text, &error).unwrap_or(error),
    })?;
    if let Some((line, doubt)) = wrapped::doubt(&text) {
        warnings.add(Doubt::WrappedDigits, || doubt);
        warnings.on_line(|| Some(line));
    }
    if let Some(advice) = limbs {
        warnings.add(Doubt::Limbs, || format!("each number is read as a target; {advice}"));
    }
    targets.warnings.append(warnings);
    Ok(targets)
}

fn from_plain(text: &str, name: &str, column: Option<&str>) -> Result<Targets, ReadError> {
    // The header may have been respelled.
    let column = column.map(|name| if text.contains(name) { name.into() } else { plain(name) });
    match source::unwrap(text)? {
        Some(list) if is_json(&list) => records::from_json(&list, column.as_deref()),
        list => table::read(list.as_deref().unwrap_or(text), name, column.as_deref()),
    }
}
