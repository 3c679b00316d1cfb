//! Tables of lengths. They run to millions of rows, so the rows are put together from bytes.

use std::io::{self, Write};

use minchain_core::{LengthTable, Stop};
use serde::{Serialize, Serializer};

use crate::Format;

/// Rows are handed to the output in blocks of about this many bytes.
const BLOCK: usize = 1 << 16;
/// The table is read in pieces of this many targets.
const PIECE: usize = 1 << 10;

/// Writes a row for each proved length. The first unknown one is marked, and the others left out.
pub(super) fn rows(out: &mut impl Write, table: &LengthTable, format: Format) -> io::Result<()> {
    let [before, between, after] = match format {
        Format::Json => ["{\"target\":\"", "\",\"length\":", "}\n"],
        Format::Csv => ["", ",", "\n"],
        _ => ["", " ", "\n"],
    };
    let mut block = Vec::new();
    let mut digits = itoa::Buffer::new();
    let mut marked = false;
    for (index, lengths) in table.lengths().chunks(PIECE).enumerate() {
        // A stopped search leaves long stretches unknown. This form of the test is vectorized.
        if marked
            && lengths.iter().fold(u8::MAX, |all, &length| all & length) == LengthTable::UNKNOWN
        {
            continue;
        }
        let first = table.first().saturating_add((index * PIECE) as u64);
        for (target, &length) in (first..=u64::MAX).zip(lengths) {
            if length != LengthTable::UNKNOWN {
                block.extend_from_slice(before.as_bytes());
                block.extend_from_slice(digits.format(target).as_bytes());
                block.extend_from_slice(between.as_bytes());
                block.extend_from_slice(digits.format(length).as_bytes());
                block.extend_from_slice(after.as_bytes());
            } else if !marked {
                marked = true;
                block.extend_from_slice(gap(format, target, table.stop()).as_bytes());
            }
        }
        if block.len() >= BLOCK {
            out.write_all(&block)?;
            block.clear();
        }
    }
    out.write_all(&block)
}

fn gap(format: Format, target: u64, stop: Stop) -> String {
    match format {
        Format::Json => {
            format!("{{\"target\":\"{target}\",\"length\":null,\"stop\":\"{stop}\"}}\n")
        }
        Format::Csv => format!("{target},\n"),
        _ => format!("# incomplete ({stop}): from {target} on, unproved lengths are left out\n"),
    }
}

/// A table in CBOR: one byte for each target from `first` on.
#[derive(Serialize)]
pub(super) struct CompactTable<'a> {
    first: String,
    stop: Stop,
    #[serde(serialize_with = "as_bytes")]
    lengths: &'a [u8],
}

impl<'a> CompactTable<'a> {
    pub(super) fn new(table: &'a LengthTable) -> Self {
        Self { first: table.first().to_string(), stop: table.stop(), lengths: table.lengths() }
    }
}

fn as_bytes<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}
