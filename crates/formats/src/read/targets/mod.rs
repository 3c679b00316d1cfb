//! Reads lists of targets.

mod bfile;
mod cells;
mod collector;
mod column;
mod header;
mod layout;
mod marked;
mod records;
mod source;
mod table;

use std::io::Read;

use super::decode::{Content, load};
use super::saved_text::Part;
use super::{ReadError, json};
use crate::Targets;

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
    let is_json = |text: &str| json::has_objects(text) || records::is_json_list(text);
    let mut targets = match load(input, Part::Targets)? {
        Content::Cbor(bytes) => records::from_cbor(&bytes, column)?,
        Content::Text(text) if is_json(&text) => records::from_json(&text, column)?,
        Content::Text(text) => match source::unwrap(&text)? {
            Some(list) if is_json(&list) => records::from_json(&list, column)?,
            list => table::read(&list.unwrap_or(text), name, column)?,
        },
    };
    if targets.is_empty() {
        return Err(ReadError::unreadable("it holds no target"));
    }
    targets.warnings.in_file(name);
    Ok(targets)
}
