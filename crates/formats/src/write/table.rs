//! Tables of lengths. They run to millions of rows, so the rows are put together from bytes.

use std::borrow::Cow;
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
        let targets = (index * PIECE..).map_while(|index| table.target_at(index));
        for (&length, target) in lengths.iter().zip(targets) {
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

/// A table in CBOR: one byte for each target from `first` on, or for each that `gaps` lead to.
#[derive(Serialize)]
pub(super) struct CompactTable<'a> {
    version: u64,
    first: String,
    stop: Stop,
    lengths: Bytes<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gaps: Option<Bytes<'a>>,
}

impl<'a> CompactTable<'a> {
    pub(super) fn new(table: &'a LengthTable) -> Self {
        Self {
            version: if table.is_of_primes() { 2 } else { 1 },
            first: table.first().to_string(),
            stop: table.stop(),
            lengths: Bytes(table.lengths().into()),
            gaps: table.is_of_primes().then(|| Bytes(gaps(table).into())),
        }
    }
}

/// A byte of `gaps` that adds to the next one, and names no target.
const CARRY: u8 = u8::MAX;

/// How far each target is past the one before it, and the first past the start of the range.
fn gaps(table: &LengthTable) -> Vec<u8> {
    let (mut gaps, mut before) = (Vec::new(), table.first());
    for (target, _) in table.iter() {
        let gap = target - std::mem::replace(&mut before, target);
        gaps.extend((0..gap / u64::from(CARRY)).map(|_| CARRY));
        gaps.push((gap % u64::from(CARRY)) as u8);
    }
    gaps
}

/// The targets of a stored table of primes, unless one is out of range.
pub(crate) fn targets_after_gaps(first: &str, gaps: &[u8]) -> Option<Vec<u64>> {
    let (mut target, mut targets) = (first.parse().ok().filter(|&it: &u64| it > 0)?, Vec::new());
    for &gap in gaps {
        target = target.checked_add(gap.into())?;
        targets.extend((gap != CARRY).then_some(target));
    }
    Some(targets)
}

struct Bytes<'a>(Cow<'a, [u8]>);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}
