//! The frame of a plot.

use super::canvas::{Anchor, Canvas, FAINT, GRID, INK, text_width};

/// Maps whole numbers, which may be too large for floating point, to places on the page.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    low: i128,
    high: i128,
    start: f64,
    end: f64,
}

impl Axis {
    /// An axis from `start` to `end` that gives each number from `low` to `high` an equal share.
    pub(super) fn new((low, high): (i128, i128), (start, end): (f64, f64)) -> Self {
        Self { low, high, start, end }
    }

    /// The length that one number takes.
    pub(super) fn unit(self) -> f64 {
        (self.end - self.start) / (self.high - self.low + 1) as f64
    }

    pub(super) fn place(self, value: i128) -> f64 {
        self.start + ((value - self.low) as f64 + 0.5) * self.unit()
    }

    /// Round numbers that stand at least `room` apart.
    fn ticks(self, room: f64) -> impl Iterator<Item = i128> {
        let mut steps = (0..36).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i128.pow(power)));
        let step = steps.find(|&step| step as f64 * self.unit().abs() >= room).unwrap_or(1);
        let first = self.low + (-self.low).rem_euclid(step);
        (0..).map(move |index| first + index * step).take_while(move |&tick| tick <= self.high)
    }
}

/// Draws the grid and the numbers of a plot. `names` are those of its axes, and `label` writes the
/// numbers of the upright one.
pub(super) fn frame(
    canvas: &mut Canvas,
    (x, y): (Axis, Axis),
    names: (&str, &str),
    label: impl Fn(i128) -> String,
) {
    for tick in y.ticks(22.0) {
        let height = y.place(tick);
        canvas.stroke(&format!("M{} {height:.1}H{}", x.start, x.end), GRID, 0.7, "");
        canvas.text((x.start - 8.0, height), Anchor::End, FAINT, &label(tick));
    }
    for tick in x.ticks(text_width(&x.high.to_string()) + 24.0) {
        let place = x.place(tick);
        canvas.stroke(&format!("M{place:.1} {}v4", y.start), FAINT, 1.0, "");
        canvas.text((place, y.start + 14.0), Anchor::Middle, FAINT, &tick.to_string());
    }
    canvas.stroke(&format!("M{} {}V{}H{}", x.start, y.end, y.start, x.end), FAINT, 1.0, "");
    canvas.text(((x.start + x.end) / 2.0, y.start + 32.0), Anchor::Middle, INK, names.0);
    canvas.text((x.start, y.end - 12.0), Anchor::Start, INK, names.1);
}

/// The least and the greatest of `values`, or zeros.
pub(super) fn extent(values: impl Iterator<Item = i128>) -> (i128, i128) {
    values
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or_default()
}
