//! `minchain bounds`.

use std::io::{self, Write};

use anyhow::Result;
use minchain::{BigUint, BoundingValues, Bounds, Ops, Request, Task};
use serde::{Serialize, Serializer};

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::Exit;
use crate::session::Session;
use crate::text::Text;
use crate::{input, words};

#[derive(Serialize)]
struct Record<'a> {
    target: String,
    ops: Ops,
    lower_bound: u64,
    upper_bound: u64,
    #[serde(serialize_with = "as_map")]
    lower_bounds: &'a [(&'static str, u64)],
    #[serde(serialize_with = "as_map")]
    upper_bounds: &'a [(&'static str, u64)],
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<usize>,
    /// A field for each sequence: its values, or nothing where it does not hold.
    #[serde(flatten, serialize_with = "as_map")]
    sequences: Vec<(&'a str, Option<Vec<String>>)>,
}

fn as_map<S: Serializer, T: Serialize>(
    pairs: &[(&str, T)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let (ops, length) = (invocation.options.ops.unwrap_or_default(), invocation.options.length);
    let targets = input::targets(invocation, request, Task::Bounds)?;
    let mut session = Session::start(invocation, Content::Records)?;
    for target in targets.iter() {
        let bounds = request.bounds(target.clone())?;
        let sequences = length.map(|length| request.bounding_sequences(target.clone(), length));
        let sequences = sequences.transpose()?.unwrap_or_default();
        match session.printer.text() {
            Some(text) => {
                write_bounds(text, &target, &bounds)?;
                length.map_or(Ok(()), |length| write_sequences(text, length, &sequences))?;
            }
            None => {
                let record = Record {
                    target: target.to_string(),
                    ops,
                    lower_bound: bounds.lower(),
                    upper_bound: bounds.upper(),
                    lower_bounds: &bounds.lower_bounds,
                    upper_bounds: &bounds.upper_bounds,
                    length,
                    sequences: sequences
                        .iter()
                        .map(|sequence| (&*sequence.name, decimals(sequence)))
                        .collect(),
                };
                session.printer.record(&record, |_| Ok(()))?;
            }
        }
        if session.gives_up() {
            break;
        }
    }
    session.finish()
}

fn decimals(sequence: &BoundingValues) -> Option<Vec<String>> {
    Some(sequence.values.as_ref().ok()?.iter().map(BigUint::to_string).collect())
}

fn write_bounds(text: &mut Text<impl Write>, target: &BigUint, bounds: &Bounds) -> io::Result<()> {
    let (lower, upper) = (bounds.lower(), words::counted(bounds.upper(), "step"));
    let span = if lower == bounds.upper() { "exactly".into() } else { format!("{lower} to") };
    text.headline(format_args!("{}: a shortest chain has {span} {upper}", words::number(target)))?;
    for (side, bounds) in [("at least", &bounds.lower_bounds), ("at most", &bounds.upper_bounds)] {
        for (name, bound) in bounds {
            text.line(format_args!("  {side:<8} {bound:>3}  {}", title(name)))?;
        }
    }
    Ok(())
}

fn write_sequences(
    text: &mut Text<impl Write>,
    length: usize,
    sequences: &[BoundingValues],
) -> io::Result<()> {
    let steps = words::counted(length, "step");
    text.line(format_args!(
        "Bounding sequences, which each element of a chain of {steps} must reach:"
    ))?;
    for sequence in sequences {
        write!(text.out(), "  {}:", sequence.name)?;
        match &sequence.values {
            Ok(values) => {
                values.iter().try_for_each(|value| write!(text.out(), " {value}"))?;
                text.line(remarks(sequence))?;
            }
            Err(reason) => text.line(format_args!(" refused: {reason}"))?,
        }
    }
    Ok(())
}

fn title(name: &str) -> String {
    match name {
        "schonhage" => "Schönhage".into(),
        "m_ary" => "m-ary".into(),
        _ => name.replace('_', " "),
    }
}

fn remarks(sequence: &BoundingValues) -> &'static str {
    match (sequence.proved, sequence.default_vertical, sequence.default_slant) {
        (false, ..) => "  (not proved)",
        (_, true, true) => "  (the default vertical and slant bound)",
        (_, true, false) => "  (the default vertical bound)",
        (_, false, true) => "  (the default slant bound)",
        (_, false, false) => "",
    }
}
