//! Finds the fields of stored results in JSON, CBOR and CSV.

use std::borrow::Cow;
use std::collections::BTreeMap;

use ciborium::Value;
use minchain_core::{Op, Step};
use serde::Deserialize;

use super::claims::{Claims, LISTS, SCALARS, from_name, malformed};
use super::list::Splitter;
use super::verifier::parse_value;
use super::{StoredChain, Verifier};
use crate::ReadError;
use crate::read::cbor::for_each_record;
use crate::read::json::{Json, scalar};
use crate::read::rows::{self, Mark, Row};
use crate::write::cell;

type Chains = Result<Vec<StoredChain>, ReadError>;

/// The rows among which a table's header is looked for.
const TITLE_ROWS: usize = 10;

fn scalar_name(name: &str) -> Option<&'static str> {
    SCALARS.into_iter().find(|known| *known == name)
}

fn list_name(name: &str) -> Option<&'static str> {
    LISTS.into_iter().find(|known| *known == name)
}

pub(super) fn from_json(text: &str, verifier: &mut Verifier) -> Chains {
    let json = Json(text);
    let mut chains = Vec::new();
    for value in json.values() {
        let value = value?;
        for object in if value.starts_with('[') { json.items(value)? } else { vec![value] } {
            let mut claims = json_claims(json, object).map_err(|error| error.at(text, object))?;
            chains.push(claims.verify(verifier).map_err(|(error, element)| {
                let value = element.and_then(|index| claims.list("chain")?.get(index));
                error.at(text, value.map_or(object, |value| value)).at(text, object)
            })?);
        }
    }
    Ok(chains)
}

fn json_claims<'a>(json: Json<'a>, object: &'a str) -> Result<Claims<'a>, ReadError> {
    let list = |value| json.items(value).map(|items| items.into_iter().map(scalar).collect());
    let mut claims = Claims::default();
    for (name, value) in json.fields(object)?.into_iter().filter(|&(_, value)| value != "null") {
        let is_repeated = match (list_name(&name), scalar_name(&name)) {
            // Another program's `given` or `exponents` may be anything.
            (Some(name), _) if value.starts_with('[') || matches!(name, "chain" | "targets") => {
                let is_repeated = claims.list(name).is_some();
                claims.lists.push((name, list(value)?));
                is_repeated
            }
            _ if name == "steps" => claims.steps.replace(json_steps(json, value)?).is_some(),
            (_, Some(name)) => {
                let is_repeated = claims.scalars.iter().any(|(known, _)| *known == name);
                claims.scalars.push((name, scalar(value)));
                is_repeated
            }
            _ => false,
        };
        if is_repeated {
            return Err(ReadError::unreadable(format!("`{name}` is given twice")));
        }
    }
    Ok(claims)
}

/// Reads steps as minchain writes them, or else as another program may have saved them again.
fn json_steps<'a>(json: Json<'a>, list: &'a str) -> Result<Vec<Step>, ReadError> {
    let respelled = |object| {
        let fields = json.fields(object).ok()?;
        let field = |wanted| Some(scalar(fields.iter().find(|(name, _)| name == wanted)?.1));
        let index = |name| usize::try_from(parse_value(&field(name)?).ok()?).ok();
        let step = Step::new(from_name(&field("op")?)?, index("left")?, index("right")?);
        match field("difference").filter(|it| !matches!(&**it, "" | "null")) {
            Some(_) => Some(step.with_difference(index("difference")?)),
            None => Some(step),
        }
    };
    json.parse(list).or_else(|error| {
        json.items(list)?.into_iter().map(respelled).collect::<Option<_>>().ok_or(error)
    })
}

#[derive(Deserialize)]
struct CborResult {
    chain: Option<Vec<String>>,
    steps: Option<Vec<Step>>,
    targets: Option<Vec<String>>,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

pub(super) fn from_cbor(bytes: &[u8], verifier: &mut Verifier) -> Chains {
    let mut chains = Vec::new();
    for_each_record(bytes, |CborResult { chain, steps, targets, others }| {
        let spelled = [("chain", chain), ("targets", targets)].into_iter();
        let spelled = spelled
            .filter_map(|(name, list)| Some((name, list?.into_iter().map(Cow::Owned).collect())));
        let lists = others.iter().filter_map(|(name, value)| {
            Some((list_name(name)?, value.as_array()?.iter().map(cell).collect()))
        });
        let scalars =
            others.iter().filter_map(|(name, value)| Some((scalar_name(name)?, cell(value))));
        let mut claims =
            Claims { lists: spelled.chain(lists).collect(), steps, scalars: scalars.collect() };
        chains.push(claims.verify(verifier).map_err(|(error, _)| error)?);
        Ok(())
    })?;
    Ok(chains)
}

/// Reads a table whose header has `chain`, with a result in each row, or `value`, with an element
/// in each row. `None` means that `text` is no such table.
pub(super) fn from_table(
    text: &str,
    verifier: &mut Verifier,
) -> Result<Option<Vec<StoredChain>>, ReadError> {
    if !rows::sample(text).take(TITLE_ROWS).any(|line| {
        line.trim_start_matches([',', ';', '"', '#', '|', ' ']).starts_with(char::is_alphabetic)
    }) {
        return Ok(None);
    }
    let delimiter = rows::detect_delimiter(text);
    let mut rows = rows::rows(text, delimiter);
    let names =
        |row: Row| row.cells.iter().map(|name| name.to_lowercase().replace(' ', "_")).collect();
    let may_be_header = |row: &Row| {
        row.mark == Mark::None
            || delimiter.is_some() && (row.mark == Mark::Hash || row.cells[0] == "#")
    };
    let mut headers = rows.by_ref().flatten().filter(may_be_header).take(TITLE_ROWS).map(names);
    let is_key = |name: &String| name == "value" || name == "chain" && delimiter.is_some();
    let Some(header) =
        headers.find(|names: &Vec<String>| names.len() > 1 && names.iter().any(is_key))
    else {
        return Ok(None);
    };
    // A row's name may start with `#`, if its chain or its value comes later.
    let column = header.iter().position(|name| name == "chain");
    let column = column.or_else(|| header.iter().position(is_key)).unwrap_or(0);
    let is_data = |row: &Row| {
        let holds_number = row.cells.get(column).is_some_and(|it| it.starts_with(char::is_numeric));
        row.mark == Mark::None || row.mark == Mark::Hash && delimiter.is_some() && holds_number
    };
    let mut rows = rows.filter(|row| row.as_ref().map_or(true, is_data)).peekable();
    // A title such as `Chain, shortest` is narrower than the list below it.
    let is_list = |row: &Row| row.cells.len() > header.len() && row.cells[..2] == ["1", "2"];
    if rows.peek().is_some_and(|row| row.as_ref().is_ok_and(is_list)) {
        return Ok(None);
    }
    if header.iter().any(|name| name == "chain") {
        return results(text, &header, rows, verifier).map(Some);
    }
    let element =
        |row: Row<'_>| row.cells.into_iter().nth(column).unwrap_or_default().into_owned().into();
    // A table of steps starts at step 1, which makes 2.
    let is = |cell: &str, number: u8| parse_value(cell).is_ok_and(|value| value == number.into());
    let is_step_one = |row: &Row| {
        row.cells.get(column).is_some_and(|it| is(it, 2)) && row.cells.iter().any(|it| is(it, 1))
    };
    let lacks_one = rows.peek().is_some_and(|row| row.as_ref().is_ok_and(is_step_one));
    let (mut lines, mut values): (Vec<&str>, Vec<_>) =
        rows.map(|row| row.map(|row| (row.raw, element(row)))).collect::<Result<_, _>>()?;
    if lines.is_empty() {
        return Ok(Some(Vec::new()));
    }
    if lacks_one {
        lines.insert(0, lines[0]);
        values.insert(0, "1".into());
    }
    let chain = Claims { lists: vec![("chain", values)], ..Claims::default() }.verify(verifier);
    let line = |element: Option<usize>| lines.get(element.unwrap_or(0)).copied().unwrap_or(text);
    chain.map(|chain| Some(vec![chain])).map_err(|(error, element)| error.at(text, line(element)))
}

fn results<'a>(
    text: &str,
    header: &[String],
    rows: impl Iterator<Item = Result<Row<'a>, ReadError>>,
    verifier: &mut Verifier,
) -> Chains {
    let mut chains = Vec::new();
    for row in rows {
        let row = row?;
        // Joined files repeat the header.
        if !row.cells.iter().any(|cell| cell.eq_ignore_ascii_case("chain")) {
            let claims = row_claims(header, &row);
            let chain =
                claims.and_then(|mut claims| claims.verify(verifier).map_err(|(error, _)| error));
            chains.push(chain.map_err(|error| error.at(text, row.raw))?);
        }
    }
    Ok(chains)
}

fn row_claims<'a>(header: &[String], row: &'a Row) -> Result<Claims<'a>, ReadError> {
    if row.cells.len() > header.len() {
        return Err(ReadError::unreadable("the row has more cells than the header"));
    }
    let list = |cell| {
        let mut values = Vec::new();
        Splitter::default().split(cell, &mut values);
        values.into_iter().map(Cow::Borrowed).collect()
    };
    let mut claims = Claims::default();
    for (name, cell) in header.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty()) {
        match list_name(name) {
            Some(name) => claims.lists.push((name, list(cell))),
            None if name == "steps" => {
                claims.steps = Some(cell.split_whitespace().map(step).collect::<Result<_, _>>()?)
            }
            None => claims.scalars.extend(scalar_name(name).map(|name| (name, Cow::from(&**cell)))),
        }
    }
    Ok(claims)
}

/// Reads a step as CSV holds it: two indices around an operator, and any difference after a colon.
fn step(text: &str) -> Result<Step, ReadError> {
    let parse = |&op: &Op| {
        let (left, rest) = text.split_once(op.symbol())?;
        let step = |right: &str| Some(Step::new(op, left.parse().ok()?, right.parse().ok()?));
        match rest.split_once(':') {
            Some((right, difference)) => {
                Some(step(right)?.with_difference(difference.parse().ok()?))
            }
            None => step(rest),
        }
    };
    let step = Op::ALL.iter().find_map(parse);
    step.ok_or_else(|| malformed("steps", text, "a step such as 2+1"))
}
