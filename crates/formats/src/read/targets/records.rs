//! Reads targets from JSON and CBOR.

use ciborium::Value;

use super::cells::{self, is_numeric};
use super::column;
use crate::read::cbor::for_each_record;
use crate::read::json::{Json, has_objects, scalar};
use crate::read::{line_of, significant_lines};
use crate::write::{cell, targets_after_gaps};
use crate::{ReadError, Targets};

/// How far lists and objects may nest around the targets.
const MAX_DEPTH: usize = 8;

/// Whether `text` is JSON lists. Other lists in brackets, such as `[0x10, 2^5]`, are plain text.
pub(super) fn is_json_list(text: &str) -> bool {
    significant_lines(text).next().is_some_and(|line| line.starts_with('['))
        && Json(text).values().all(|value| value.is_ok_and(|it| it.starts_with(['[', '{'])))
}

pub(super) fn from_json(text: &str, wanted: Option<&str>) -> Result<Targets, ReadError> {
    let mut reader = JsonReader { json: Json(text), wanted, targets: Targets::new(), field: None };
    // Several lists at the top are rows, like the lists within a list.
    let are_rows = reader.json.values().nth(1).is_some();
    for value in reader.json.values() {
        reader.value(value?, are_rows, 0)?;
    }
    Ok(reader.targets)
}

struct JsonReader<'a> {
    json: Json<'a>,
    wanted: Option<&'a str>,
    targets: Targets,
    /// The field of the first object. A later one without a telling name must agree.
    field: Option<String>,
}

impl<'a> JsonReader<'a> {
    /// Reads `value`. A list that `is_row` has columns; any other is all targets.
    fn value(&mut self, value: &'a str, is_row: bool, depth: usize) -> Result<(), ReadError> {
        let read = match value.as_bytes()[0] {
            _ if depth > MAX_DEPTH => {
                Err(ReadError::unreadable(format!("the JSON nests deeper than {MAX_DEPTH} levels")))
            }
            b'{' => self.object(value, depth),
            b'[' => self.list(value, is_row, depth),
            _ => column::check_plain_list(self.wanted)
                .and_then(|()| cells::push(&mut self.targets, scalar(value).trim())),
        };
        self.targets.warnings.on_line(|| line_of(self.json.0, value));
        read.map_err(|error| error.at(self.json.0, value))
    }

    fn list(&mut self, list: &'a str, is_row: bool, depth: usize) -> Result<(), ReadError> {
        let items = self.json.items(list)?;
        if is_row && !items.iter().all(|item| item.starts_with(['{', '['])) {
            let numeric: Vec<bool> = items.iter().map(|item| is_numeric(&scalar(item))).collect();
            let item = items[column::choose(&[], &numeric, self.wanted)?];
            return cells::push(&mut self.targets, &scalar(item));
        }
        items.into_iter().try_for_each(|item| self.value(item, true, depth + 1))
    }

    fn object(&mut self, object: &'a str, depth: usize) -> Result<(), ReadError> {
        let fields = self.json.fields(object)?;
        let names: Vec<&str> = fields.iter().map(|(name, _)| name.as_str()).collect();
        let is_named = names.iter().any(|name| column::is_key(name, self.wanted));
        let holds_targets =
            |&(_, value): &(_, &str)| value.starts_with(['[', '{']) || is_numeric(&scalar(value));
        let candidates: Vec<bool> =
            if is_named { Vec::new() } else { fields.iter().map(holds_targets).collect() };
        // An object around the records, such as `{"count": 2, "rows": [{…}, {…}]}`.
        let mut tables = fields
            .iter()
            .filter(|(_, value)| !is_named && value.starts_with('[') && has_objects(value));
        if let (Some(&(_, records)), None) = (tables.next(), tables.next()) {
            return self.value(records, false, depth + 1);
        }
        let (name, value) = &fields[column::choose(&names, &candidates, self.wanted)?];
        if !value.starts_with(['[', '{'])
            && self.field.get_or_insert_with(|| name.clone()) != name
            && !is_named
        {
            return Err(ReadError::unreadable(
                "the objects keep their numbers in different fields; pass --column",
            ));
        }
        // The column is found, and what it holds is not asked for it again.
        let wanted = self.wanted.take();
        let read = self.value(value, false, depth + 1);
        self.wanted = wanted;
        read
    }
}

pub(super) fn from_cbor(bytes: &[u8], wanted: Option<&str>) -> Result<Targets, ReadError> {
    let mut targets = Targets::new();
    for_each_record(bytes, |record: Value| {
        let fields = record.as_map().map_or(&[][..], Vec::as_slice);
        let names: Vec<&str> =
            fields.iter().map(|(name, _)| name.as_text().unwrap_or("")).collect();
        let field = |name| Some(&fields[names.iter().position(|known| *known == name)?].1);
        if let (None, Some(first), Some(Value::Bytes(lengths))) =
            (wanted, field("first"), field("lengths"))
        {
            let Some(Value::Bytes(gaps)) = field("gaps") else {
                return push_table(&mut targets, &cell(first), lengths.len());
            };
            let primes =
                targets_after_gaps(&cell(first), gaps).filter(|it| it.len() == lengths.len());
            let primes =
                primes.ok_or_else(|| ReadError::unreadable("the table's `gaps` are damaged"))?;
            primes.into_iter().for_each(|prime| targets.push_small(prime, prime));
            return Ok(());
        }
        let value = &fields[column::choose(&names, &[], wanted)?].1;
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        items.iter().try_for_each(|item| cells::push(&mut targets, &cell(item)))
    })?;
    Ok(targets)
}

/// Adds the `count` targets of a compact table.
fn push_table(targets: &mut Targets, first: &str, count: usize) -> Result<(), ReadError> {
    let Some(span) = (count as u64).checked_sub(1) else { return Ok(()) };
    let first =
        first.parse::<u64>().ok().filter(|&first| first > 0 && first.checked_add(span).is_some());
    let first =
        first.ok_or_else(|| ReadError::unreadable("the table's `first` is out of range"))?;
    targets.push_small(first, first + span);
    Ok(())
}
