//! `minchain table --summary`.

use anyhow::Result;
use minchain::{LengthTable, Ops, Stop, Summary};
use serde::Serialize;

use crate::printer::Printer;
use crate::session::Session;

/// A row of either part of the summary. They share their fields, so that CSV can hold both.
#[derive(Default, Serialize)]
struct Row {
    kind: &'static str,
    length: Option<u8>,
    least: Option<String>,
    least_of_all: Option<bool>,
    floor_log2: Option<u8>,
    small_steps: Option<u8>,
    count: u64,
    complete: bool,
}

/// Sums up what there is time for of the `count` targets, which `tables` hold unless `stop` came
/// first. Tells why any are left out.
pub(super) fn print(
    session: &mut Session,
    tables: &[LengthTable],
    ops: Ops,
    count: u64,
    stop: Stop,
) -> Result<Stop> {
    let (summary, summed) = Summary::within(tables, ops, &session.output_limits);
    let cut = session.output_limits.check().err().filter(|_| summed < count);
    let (stop, printer) = (cut.unwrap_or(stop), &mut session.printer);
    by_length(printer, &summary)?;
    by_small_steps(printer, &summary)?;
    let Some(text) = printer.text() else {
        if summed < count {
            tracing::warn!(
                "the summary is incomplete ({stop}): it has {summed} of {count} targets"
            );
        }
        return Ok(stop);
    };
    let partial = summary.lengths.iter().any(|class| !class.complete || !class.least_of_all)
        || summary.small_steps.iter().any(|class| !class.complete);
    if partial {
        text.line("\n* Within this table only, which does not exhaust the row.")?;
    }
    text.incomplete(stop, count - summed, cut.is_none())?;
    Ok(stop)
}

fn by_length(printer: &mut Printer, summary: &Summary) -> Result<()> {
    if let Some(text) = printer.text() {
        text.headline("length r    least c(r)    count d(r)")?;
    }
    summary.lengths.iter().try_for_each(|class| {
        let row = Row {
            kind: "length",
            length: Some(class.length),
            least: Some(class.least.to_string()),
            least_of_all: Some(class.least_of_all),
            count: class.count,
            complete: class.complete,
            ..Row::default()
        };
        printer.record(&row, |text| {
            let (least, count) = (mark(class.least_of_all), mark(class.complete));
            text.line(format_args!(
                "{:>8}  {:>12}{least:1} {:>12}{count}",
                class.length, class.least, class.count
            ))
        })
    })
}

fn by_small_steps(printer: &mut Printer, summary: &Summary) -> Result<()> {
    if let Some(text) = printer.text().filter(|_| !summary.small_steps.is_empty()) {
        text.headline("floor(log2 n)  small steps         count")?;
    }
    summary.small_steps.iter().try_for_each(|class| {
        let row = Row {
            kind: "small-steps",
            floor_log2: Some(class.floor_log2),
            small_steps: Some(class.small_steps),
            count: class.count,
            complete: class.complete,
            ..Row::default()
        };
        printer.record(&row, |text| {
            let (log, steps, mark) = (class.floor_log2, class.small_steps, mark(class.complete));
            text.line(format_args!("{log:>13}  {steps:>11}  {:>12}{mark}", class.count))
        })
    })
}

fn mark(holds_for_all_numbers: bool) -> &'static str {
    if holds_for_all_numbers { "" } else { "*" }
}
