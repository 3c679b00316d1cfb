//! The axes of a plot.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

/// With more different values than this, each cannot have a tick of its own.
const MOST_TICKS: usize = 14;

/// A linear axis over values or over their logarithms.
pub(super) struct Axis {
    span: RangedCoordf64,
    /// Without any, the ticks are at round values.
    ticks: Vec<f64>,
}

impl Axis {
    /// With a tick at each of `values`, unless there are too many.
    pub(super) fn at(values: impl Iterator<Item = f64>) -> Self {
        let mut ticks: Vec<f64> = values.collect();
        ticks.sort_by(f64::total_cmp);
        ticks.dedup();
        let (low, high) = ends(ticks.iter().copied());
        let margin = if high > low { (high - low) * 0.07 } else { 1.0 };
        if ticks.len() > MOST_TICKS {
            ticks.clear();
        }
        Self { span: (low - margin..high + margin).into(), ticks }
    }

    /// From zero, so that heights compare.
    pub(super) fn linear(values: impl Iterator<Item = f64>) -> Self {
        let (_, high) = ends(values);
        Self { span: (0.0..if high > 0.0 { high * 1.06 } else { 1.0 }).into(), ticks: Vec::new() }
    }

    /// Over whole decades.
    pub(super) fn logarithmic(logarithms: impl Iterator<Item = f64>) -> Self {
        let (low, high) = ends(logarithms);
        let (low, high) = (low.floor(), high.floor() + 1.0);
        Self {
            span: (low..high).into(),
            ticks: (low as i32..=high as i32).map(f64::from).collect(),
        }
    }
}

fn ends(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.map(|v| (v, v)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        self.span.map(value, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match self.ticks.is_empty() {
            true => self.span.key_points(hint.max_num_points().min(10)),
            false => self.ticks.clone(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.span.range()
    }
}

/// The text at a tick.
pub(super) fn label(value: f64) -> String {
    format!("{value:.9}").trim_end_matches('0').trim_end_matches('.').into()
}
