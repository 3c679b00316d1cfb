//! A frontier as cost against depth.

use minchain_core::Solution;

use super::axes::{Axis, extent, frame};
use super::canvas::{Anchor, BLUE, Canvas, INK, MARGIN, TOP, scope, subject, text_width};

const WIDTH: f64 = 520.0;
const BOTTOM: f64 = TOP + 280.0;

pub(crate) fn frontier(rows: &[Solution]) -> String {
    // The axes count in whole numbers, and a cost has up to nine decimals.
    let scale = if rows.iter().all(|row| row.cost().to_integer().is_some()) { 1.0 } else { 1e9 };
    let point = |row: &Solution| {
        let depth = row.max_depth().unwrap_or_else(|| row.costs().depth(row.chain()));
        (depth as i128, (row.cost().to_f64() * scale).round() as i128)
    };
    let mut points: Vec<_> = rows.iter().map(|row| (point(row), row)).collect();
    points.sort_by_key(|&(point, _)| point);

    let (cheapest, dearest) = extent(points.iter().map(|&((_, cost), _)| cost));
    let room = if dearest > cheapest { (dearest - cheapest) / 8 } else { cheapest / 20 };
    let labels = rows.iter().map(|row| text_width(&row.cost().to_string()));
    let left = MARGIN + 24.0 + labels.fold(0.0, f64::max);
    let x = Axis::new(extent(points.iter().map(|&((depth, _), _)| depth)), (left, left + WIDTH));
    let y = Axis::new((cheapest - room, dearest + room), (BOTTOM, TOP + 24.0));
    let is_free = rows.iter().any(|row| row.costs().has_free_squarings());
    let limit = if is_free { "limit on multiplicative depth" } else { "limit on depth" };
    let mut canvas = Canvas::default();
    frame(&mut canvas, (x, y), (limit, "cost"), |cost| (cost as f64 / scale).to_string());

    // A row's chain serves every looser limit too, so the line falls in steps.
    let places: Vec<_> =
        points.iter().map(|&((depth, cost), row)| (x.place(depth), y.place(cost), row)).collect();
    if let Some((x, y, _)) = places.first() {
        let steps: String = places[1..].iter().map(|(x, y, _)| format!("H{x:.1}V{y:.1}")).collect();
        canvas.stroke(&format!("M{x:.1} {y:.1}{steps}"), BLUE, 1.5, "");
    }
    let mut labelled = (f64::MIN, None);
    for (x, y, row) in places {
        canvas.dot((x, y), 4.5, BLUE, row.is_optimal());
        if x > labelled.0 && labelled.1 != Some(row.cost()) {
            let cost = row.cost().to_string();
            canvas.text((x + 6.0, y - 12.0), Anchor::Start, INK, &cost);
            labelled = (x + text_width(&cost), Some(row.cost()));
        }
    }
    let title = rows.first().map_or("An empty frontier".to_owned(), |row| {
        format!("Cost against depth for {}", subject(row))
    });
    let scope = rows.first().map(|row| scope(row, &row.rivals_at_its_depth())).unwrap_or_default();
    let key = format!(
        "A filled point is proved optimal at its depth{scope}; a hollow one is the best found."
    );
    canvas.finish((left + WIDTH, BOTTOM + 32.0), &title, &key)
}
