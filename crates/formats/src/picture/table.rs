//! Tables as lengths and as small steps against n.
//!
//! A long table is drawn as a fixed number of columns, shaded by how many of their targets have
//! each length. So the file stays small, and a length that only one target has still shows.

use std::collections::BTreeMap;

use minchain_core::LengthTable;

use super::axes::{Axis, extent, frame};
use super::canvas::{BLUE, Canvas, MARGIN, ORANGE, TOP};

const MAX_COLUMNS: i128 = 256;
const LEFT: f64 = MARGIN + 32.0;
const WIDTH: f64 = 768.0;
const PANEL: f64 = 280.0;
/// The least share of a column's targets, in percent, for each opacity.
const SHADES: [(u64, f64); 5] = [(60, 1.0), (30, 0.78), (10, 0.56), (1, 0.36), (0, 0.18)];

/// For each column, how many of its targets have each value.
type Counts = Vec<BTreeMap<i128, u64>>;

pub(crate) fn tables(tables: &[LengthTable]) -> String {
    let tables: Vec<_> = tables.iter().filter(|table| !table.lengths().is_empty()).collect();
    let ends = |table: &&LengthTable| {
        [0, table.lengths().len() - 1]
            .into_iter()
            .filter_map(|at| table.target_at(at))
            .map(i128::from)
            .collect::<Vec<_>>()
    };
    let (first, last) = extent(tables.iter().flat_map(ends));
    let columns = Columns { first, targets: last - first + 1 };
    let mut lengths = vec![BTreeMap::new(); columns.count()];
    let mut small_steps = lengths.clone();
    let unknown: u64 =
        tables.iter().map(|table| tally(table, columns, &mut lengths, &mut small_steps)).sum();

    let mut canvas = Canvas::default();
    let x = Axis::new((first, last), (LEFT, LEFT + WIDTH));
    panel(&mut canvas, x, TOP, &lengths, "length, l(n)", BLUE);
    panel(&mut canvas, x, TOP + PANEL, &small_steps, "small steps, l(n) − floor(log₂ n)", ORANGE);
    let mut key = match columns.targets {
        ..=MAX_COLUMNS => "Each mark is one target.".to_owned(),
        _ => "The darker a mark, the larger the share of its column's targets that it stands for."
            .to_owned(),
    };
    if unknown > 0 {
        key.push_str(&format!(" Left out as not proved: {unknown}."));
    }
    let title = match tables.iter().any(|table| table.is_of_primes()) {
        true => format!("Shortest chains for the primes from {first} to {last}"),
        false => format!("Shortest chains from {first} to {last}"),
    };
    canvas.finish((LEFT + WIDTH + MARGIN, TOP + 2.0 * PANEL - 12.0), &title, &key)
}

/// Divides a range of targets into columns, as evenly as it can.
#[derive(Clone, Copy)]
struct Columns {
    first: i128,
    targets: i128,
}

impl Columns {
    fn count(self) -> usize {
        self.targets.min(MAX_COLUMNS) as usize
    }

    /// The column of `target`, and the first target beyond that column.
    fn of(self, target: i128) -> (usize, i128) {
        let count = self.count() as i128;
        let column = (target - self.first) * count / self.targets;
        (column as usize, self.first + ((column + 1) * self.targets + count - 1) / count)
    }
}

/// Adds `table` to the counts, and gives the number of its unknown lengths.
fn tally(
    table: &LengthTable,
    columns: Columns,
    lengths: &mut Counts,
    small_steps: &mut Counts,
) -> u64 {
    let (mut start, mut unknown) = (0, 0);
    // Each piece has one column and one logarithm, so that its bytes need only be counted.
    while let Some(target) = table.target_at(start).map(i128::from) {
        let ((column, beyond), log) = (columns.of(target), target.max(1).ilog2());
        let end = table.count_up_to((beyond.min(2 << log) - 1) as u64);
        let piece = &table.lengths()[start..end];
        let mut counts = [0u64; 256];
        piece.iter().for_each(|&length| counts[usize::from(length)] += 1);
        unknown += std::mem::take(&mut counts[usize::from(LengthTable::UNKNOWN)]);
        for (length, count) in (0..).zip(counts).filter(|&(_, count)| count > 0) {
            *lengths[column].entry(length).or_default() += count;
            *small_steps[column].entry(length - i128::from(log)).or_default() += count;
        }
        start = end;
    }
    unknown
}

fn panel(canvas: &mut Canvas, x: Axis, top: f64, counts: &Counts, name: &str, color: &str) {
    let values = extent(counts.iter().flat_map(|column| column.keys().copied()));
    let y = Axis::new(values, (top + PANEL - 48.0, top + 24.0));
    frame(canvas, (x, y), ("n", name), |value| value.to_string());
    let step = WIDTH / counts.len() as f64;
    let width = step.min(7.0);
    let mut marks = SHADES.map(|_| String::new());
    for (index, column) in counts.iter().enumerate() {
        let (left, total) =
            (LEFT + (index as f64 + 0.5) * step - width / 2.0, column.values().sum::<u64>());
        for (&value, &count) in column {
            let shade =
                SHADES.iter().take_while(|&&(percent, _)| 100 * count < percent * total).count();
            marks[shade].push_str(&format!("M{left:.1} {:.1}h{width:.1}", y.place(value)));
        }
    }
    let height = (0.85 * y.unit().abs()).min(if step > 3.0 { 7.0 } else { 16.0 });
    for (path, (_, opacity)) in marks.iter().zip(SHADES).filter(|(path, _)| !path.is_empty()) {
        canvas.stroke(path, color, height, &format!(r#" stroke-opacity="{opacity}""#));
    }
}
