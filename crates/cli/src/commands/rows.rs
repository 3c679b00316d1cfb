//! Writes a table's rows in pieces, so that the time limit and Ctrl-C hold while it is written.

use anyhow::Result;
use minchain::{LengthTable, Limits, Stop};

use crate::printer::Printer;

/// The targets in a piece. It is written in a few milliseconds.
const PIECE: usize = 1 << 16;
static UNKNOWN_PIECE: [u8; PIECE] = [LengthTable::UNKNOWN; PIECE];
/// A table that is written as one record loses a longer end than this, if none of it is proved.
const MAX_UNKNOWN_END: usize = 1 << 24;

/// Writes what `limits` leave time for, and tells why any rows are missing. `count` targets were
/// asked for, and a table that was stopped may end before the last.
pub(super) fn print(
    printer: &mut Printer,
    table: &LengthTable,
    count: u64,
    limits: &Limits,
) -> Result<Stop> {
    if !printer.has_rows() {
        printer.table(without_long_unknown_end(table).as_ref().unwrap_or(table))?;
        return Ok(table.stop());
    }
    let mut rows = Rows { printer, stop: table.stop(), written: 0, has_gap: false };
    let mut is_cut = false;
    for (index, lengths) in table.lengths().chunks(PIECE).enumerate() {
        let first = table.first() + (index * PIECE) as u64;
        if let (Err(stop), 1..) = (limits.check(), index) {
            (rows.stop, is_cut) = (stop, true);
            rows.mark_gap(first)?;
            break;
        }
        rows.piece(first, lengths)?;
    }
    let missing = count - rows.written;
    if let Some(text) = rows.printer.text() {
        text.incomplete(rows.stop, missing, !is_cut)?;
    }
    Ok(rows.stop)
}

struct Rows<'a> {
    printer: &'a mut Printer,
    stop: Stop,
    written: u64,
    /// Whether a missing row has been marked. The later ones are just left out.
    has_gap: bool,
}

impl Rows<'_> {
    fn piece(&mut self, first: u64, lengths: &[u8]) -> Result<()> {
        if is_unknown(lengths) {
            return self.mark_gap(first);
        }
        let mut offset = 0;
        for run in lengths.split(|&length| length == LengthTable::UNKNOWN) {
            if !run.is_empty() {
                let proved = LengthTable::new(first + offset as u64, run.to_vec(), Stop::Proved);
                self.printer.table(&proved)?;
                self.written += run.len() as u64;
            }
            offset += run.len();
            if offset < lengths.len() {
                self.mark_gap(first + offset as u64)?;
            }
            offset += 1;
        }
        Ok(())
    }

    fn mark_gap(&mut self, target: u64) -> Result<()> {
        if std::mem::replace(&mut self.has_gap, true) {
            return Ok(());
        }
        self.printer.table(&unknown(target, self.stop))
    }
}

/// A table that lacks its one length.
pub(super) fn unknown(target: u64, stop: Stop) -> LengthTable {
    LengthTable::new(target, vec![LengthTable::UNKNOWN], stop)
}

fn is_unknown(piece: &[u8]) -> bool {
    piece == &UNKNOWN_PIECE[..piece.len()]
}

/// `table`, fit to be drawn in time.
pub(super) fn trimmed(table: LengthTable) -> LengthTable {
    without_long_unknown_end(&table).unwrap_or(table)
}

fn without_long_unknown_end(table: &LengthTable) -> Option<LengthTable> {
    let lengths = table.lengths();
    let end: usize = lengths.rchunks(PIECE).take_while(|it| is_unknown(it)).map(<[u8]>::len).sum();
    // One unknown length stays, to show that the table is incomplete.
    let kept = || lengths[..=lengths.len() - end].to_vec();
    (end > MAX_UNKNOWN_END).then(|| LengthTable::new(table.first(), kept(), table.stop()))
}
