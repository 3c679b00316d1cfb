//! Any serde record as JSON, CBOR or a CSV row.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use ciborium::Value;
use serde::Serialize;

use crate::WriteError;

pub(super) fn json(out: &mut impl Write, record: &impl Serialize) -> Result<(), WriteError> {
    serde_json::to_writer(&mut *out, record).map_err(|error| match error.is_io() {
        true => WriteError::Io(error.into()),
        false => WriteError::record(error),
    })?;
    Ok(out.write_all(b"\n")?)
}

/// Writes a record that names its own version.
pub(super) fn cbor(out: &mut impl Write, record: &impl Serialize) -> Result<(), WriteError> {
    ciborium::into_writer(record, out).map_err(|error| match error {
        ciborium::ser::Error::Io(error) => WriteError::Io(error),
        ciborium::ser::Error::Value(cause) => WriteError::record(cause),
    })
}

/// Puts the record's map in an empty buffer, with version 1 as its first field.
pub(super) fn cbor_version_1(
    buffer: &mut Vec<u8>,
    record: &impl Serialize,
) -> Result<(), WriteError> {
    // The first byte of a map holds its number of fields, if that is below 24.
    const EMPTY_MAP: u8 = 0xa0;
    const LARGEST_SHORT_MAP: u8 = EMPTY_MAP + 23;
    const OPEN_MAP: u8 = 0xbf;

    // Joining the two maps here, and not with `serde(flatten)`, keeps the length definite, which
    // the simplest decoders need.
    let version = BTreeMap::from([("version", 1)]);
    ciborium::into_writer(&version, &mut *buffer).map_err(WriteError::record)?;
    let start = buffer.len();
    ciborium::into_writer(record, &mut *buffer).map_err(WriteError::record)?;
    buffer[0] = match buffer.remove(start) {
        header @ EMPTY_MAP..LARGEST_SHORT_MAP => header + 1,
        OPEN_MAP => OPEN_MAP,
        _ => return Err(WriteError::record("it must have named fields, and at most 22")),
    };
    Ok(())
}

/// Holds one record back, so that it goes out whole, unless it passes [`Self::MOST`] bytes.
pub(super) struct Held<'a, W> {
    pub(super) buffer: &'a mut Vec<u8>,
    pub(super) out: &'a mut W,
}

impl<W> Held<'_, W> {
    const MOST: usize = 64 << 20;
}

impl<W: Write> Write for Held<'_, W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.len() + bytes.len() > Self::MOST {
            self.flush()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Passes on what is held, but does not flush the output.
    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.buffer).map(|()| self.buffer.clear())
    }
}

/// Writes records as rows, under a header that the first one sets.
#[derive(Default)]
pub(super) struct CsvRows {
    header: Option<Vec<String>>,
}

impl CsvRows {
    pub(super) fn push(
        &mut self,
        buffer: &mut Vec<u8>,
        record: &impl Serialize,
    ) -> Result<(), WriteError> {
        // Unlike a JSON value, a CBOR value keeps its fields in order.
        let value = Value::serialized(record).map_err(WriteError::record)?;
        let fields = value.as_map().ok_or_else(|| WriteError::record("it has no named fields"))?;
        let names = fields.iter().map(|(name, _)| cell(name));
        let mut rows = csv::WriterBuilder::new().buffer_capacity(256).from_writer(buffer);
        if !self
            .header
            .as_ref()
            .is_some_and(|header| names.clone().eq(header.iter().map(String::as_str)))
        {
            if self.header.is_some() {
                return Err(WriteError::record("its fields differ from the CSV header"));
            }
            let header = self.header.insert(names.map(Cow::into_owned).collect());
            rows.write_record(&*header).map_err(WriteError::record)?;
        }
        let cells = fields.iter().map(|(_, value)| inert(cell(value)).into_owned());
        rows.write_record(cells).map_err(WriteError::record)?;
        Ok(rows.flush()?)
    }
}

/// A value as one cell: a list is joined by spaces, and a map is a list of `name=value`.
pub(crate) fn cell(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Text(text) => text.into(),
        Value::Integer(integer) => i128::from(*integer).to_string().into(),
        Value::Float(float) => float.to_string().into(),
        Value::Bool(flag) => flag.to_string().into(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" ").into(),
        Value::Map(fields) => {
            let pairs = fields.iter().map(|(name, value)| [cell(name), cell(value)].join("="));
            pairs.collect::<Vec<_>>().join(" ").into()
        }
        _ => "".into(),
    }
}

/// Keeps a spreadsheet from running text, such as a file's name, as a formula.
fn inert(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}").into() } else { text }
}
