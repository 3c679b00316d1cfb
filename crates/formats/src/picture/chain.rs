//! A chain or a sequence as a graph by depth: across the page if it is small, and else down it.

use minchain_core::{Op, Solution, Step};

use super::canvas::{
    Anchor, BLUE, Canvas, FAINT, GRID, INK, MARGIN, ORANGE, PAPER, TOP, power_of_two, scope, short,
    subject, text_width,
};
use super::lanes::{self, Making, Node, Place};

/// The most depths, and the most bits of a value, that fit across a page.
const MAX_COLUMNS: usize = 17;
const MAX_BITS_ACROSS: u64 = 24;
const DASHED: &str = r#" stroke-dasharray="4 3""#;
const DOTTED: &str = r#" stroke-dasharray="1.5 2.5""#;

pub(crate) fn chain(solution: &Solution) -> String {
    let nodes = lanes::nodes(solution);
    let mut depths: Vec<usize> = nodes.iter().map(|node| node.depth).collect();
    depths.dedup();
    let mut canvas = Canvas::default();
    let is_small = depths.len() <= MAX_COLUMNS
        && nodes.iter().all(|node| node.value.bits() <= MAX_BITS_ACROSS);
    let extent =
        if is_small { across(&mut canvas, &nodes, &depths) } else { down(&mut canvas, &nodes) };
    canvas.finish(extent, &format!("A chain for {}", subject(solution)), &summary(solution))
}

fn summary(solution: &Solution) -> String {
    let chain = solution.chain();
    let mut parts = vec![
        format!("length {}", chain.length()),
        format!("doublings {}", chain.squarings()),
        format!("depth {}", chain.depth()),
    ];
    if solution.cost() != (chain.length() as u64).into() {
        parts.push(format!("cost {}", solution.cost()));
    }
    if solution.costs().has_free_squarings() {
        parts.push(format!("multiplicative depth {}", chain.mul_depth()));
    }
    parts.push(match solution.is_optimal() {
        true => format!("proved optimal{}", scope(solution, &solution.rivals())),
        false => "not proved optimal".to_owned(),
    });
    parts.join(" · ")
}

/// The last stretch of the line from one operand to the node that uses it.
struct Edge {
    from: usize,
    to: usize,
    color: &'static str,
    width: f64,
    dashes: &'static str,
    /// What it does to the operand, unless it adds it.
    label: Option<String>,
}

fn edges(nodes: &[Node]) -> Vec<Edge> {
    let of_node = |(to, node): (usize, &Node)| {
        let plain = |from| Edge { from, to, color: FAINT, width: 1.2, dashes: "", label: None };
        let marked =
            |from, sign: char| Edge { color: ORANGE, label: Some(sign.into()), ..plain(from) };
        match node.making {
            Making::One | Making::Given => vec![],
            Making::Doublings { of, count } => {
                vec![Edge {
                    color: BLUE,
                    width: 2.4,
                    label: Some(format!("×{}", factor(count))),
                    ..plain(of)
                }]
            }
            Making::Step(Step { op, left, right, difference, .. }) => {
                let operands = match (op.is_commutative(), op == Op::Add) {
                    (_, true) => [plain(left), plain(right)],
                    (true, _) => [marked(left, sign(op)), marked(right, sign(op))],
                    (false, _) => [plain(left), Edge { dashes: DASHED, ..marked(right, sign(op)) }],
                };
                let dotted = |from| Edge { color: ORANGE, dashes: DOTTED, ..plain(from) };
                operands.into_iter().chain(difference.map(dotted)).collect()
            }
        }
    };
    nodes.iter().enumerate().flat_map(of_node).collect()
}

fn factor(doublings: u64) -> String {
    if doublings == 1 { "2".to_owned() } else { power_of_two(doublings) }
}

fn lane_count(places: &[Place]) -> usize {
    places.iter().map(|place| place.lane + 1).max().unwrap_or(1)
}

/// A column for each depth, with the values in boxes. Gives the right and bottom edges.
fn across(canvas: &mut Canvas, nodes: &[Node], depths: &[usize]) -> (f64, f64) {
    const LANE: f64 = 38.0;
    const GAP: f64 = 32.0;
    const BOX_HEIGHT: f64 = 24.0;
    let levels = nodes.iter().map(|node| depths.partition_point(|&depth| depth < node.depth));
    let places = lanes::places(nodes, levels);
    let mut widths = vec![28.0f64; depths.len()];
    for (node, place) in nodes.iter().zip(&places) {
        widths[place.level] = widths[place.level].max(text_width(&node.value.to_string()) + 12.0);
    }
    let left =
        |level: usize| MARGIN + 40.0 + widths[..level].iter().map(|width| width + GAP).sum::<f64>();
    let right = |level: usize| left(level) + widths[level];
    let height = |place: Place| TOP + 16.0 + LANE * place.lane as f64;

    for &place in places.iter().filter(|place| place.last_use > place.level + 1) {
        let rail = format!(
            "M{:.1} {:.1}H{:.1}",
            right(place.level),
            height(place),
            right(place.last_use - 1)
        );
        canvas.stroke(&rail, FAINT, 1.2, "");
    }
    for Edge { from, to, color, width, dashes, label } in edges(nodes) {
        let (x, start, end) = (left(places[to].level), height(places[from]), height(places[to]));
        let bend = x - GAP / 2.0;
        let curve = format!(
            "M{:.1} {start:.1}C{bend:.1} {start:.1} {bend:.1} {end:.1} {x:.1} {end:.1}",
            x - GAP
        );
        canvas.stroke(&curve, color, width, dashes);
        // Bends crowd each other, and the color tells a single doubling well enough.
        if let Some(label) = label.filter(|label| start == end || label != "×2") {
            // Beside the line, where it is steepest or else above it.
            let at =
                if start == end { (bend, end - 11.0) } else { (bend - 13.0, (start + end) / 2.0) };
            canvas.text(at, Anchor::Middle, color, &label);
        }
    }
    for (node, &place) in nodes.iter().zip(&places) {
        let (x, y, width) = (left(place.level), height(place), widths[place.level]);
        let (fill, ink) = match node.making {
            _ if node.is_target => (INK, PAPER),
            Making::Given => (GRID, INK),
            _ => (PAPER, INK),
        };
        canvas.add(format_args!(
            r#"<rect x="{x:.1}" y="{:.1}" width="{width:.1}" height="{BOX_HEIGHT}" rx="12" fill="{fill}" stroke="{INK}"/>"#,
            y - BOX_HEIGHT / 2.0
        ));
        canvas.text((x + width / 2.0, y), Anchor::Middle, ink, &node.value.to_string());
    }
    let (axis, end) = (TOP + 4.0 + LANE * lane_count(&places) as f64, right(depths.len() - 1));
    canvas.stroke(&format!("M{MARGIN} {axis}H{end:.1}"), GRID, 1.0, "");
    canvas.text((MARGIN, axis + 13.0), Anchor::Start, FAINT, "depth");
    for (level, depth) in depths.iter().enumerate() {
        let middle = left(level) + widths[level] / 2.0;
        canvas.text((middle, axis + 13.0), Anchor::Middle, FAINT, &depth.to_string());
    }
    (end, axis + 13.0)
}

/// A row for each node, with the graph at the left and its step in words beside it. Gives the right
/// and bottom edges.
fn down(canvas: &mut Canvas, nodes: &[Node]) -> (f64, f64) {
    const ROW: f64 = 19.0;
    let places = lanes::places(nodes, 0..nodes.len());
    let lanes = lane_count(&places) as f64;
    let lane_width = (400.0 / lanes).clamp(4.0, 14.0);
    let across = |place: Place| MARGIN + 56.0 + lane_width * place.lane as f64;
    let height = |level: usize| TOP + 30.0 + ROW * level as f64;

    let steps: Vec<String> = nodes.iter().map(|node| step(nodes, node)).collect();
    let values: Vec<String> = nodes.iter().map(|node| short(node.value)).collect();
    let widest = |texts: &[String]| texts.iter().map(|text| text_width(text)).fold(40.0, f64::max);
    let depth_column = MARGIN + 36.0;
    let step_column = MARGIN + 68.0 + lane_width * lanes;
    let value_column = step_column + widest(&steps) + 8.0;
    let right = value_column + widest(&values);

    canvas.text((depth_column, TOP + 8.0), Anchor::End, FAINT, "depth");
    canvas.text((step_column, TOP + 8.0), Anchor::Start, FAINT, "step");
    canvas.text((value_column, TOP + 8.0), Anchor::Start, FAINT, "value");
    for (level, node) in nodes.iter().enumerate() {
        let y = height(level);
        if node.is_target || level % 2 == 0 {
            let shade = if node.is_target { "#fff1c2" } else { "#f4f6f8" };
            canvas.stroke(&format!("M{MARGIN} {y}H{right:.1}"), shade, ROW, "");
        }
        if level == 0 || nodes[level - 1].depth != node.depth {
            canvas.text((depth_column, y), Anchor::End, FAINT, &node.depth.to_string());
        }
        let color = if matches!(node.making, Making::Doublings { .. }) { BLUE } else { INK };
        canvas.text((step_column, y), Anchor::Start, color, &steps[level]);
        canvas.text((value_column, y), Anchor::Start, FAINT, &values[level]);
    }
    for &place in places.iter().filter(|place| place.last_use > place.level + 1) {
        let rail =
            format!("M{:.1} {}V{}", across(place), height(place.level), height(place.last_use - 1));
        canvas.stroke(&rail, FAINT, 1.2, "");
    }
    for Edge { from, to, color, width, dashes, .. } in edges(nodes) {
        let (start, end, y) = (across(places[from]), across(places[to]), height(to));
        let curve = format!("M{start:.1} {}Q{start:.1} {y} {end:.1} {y}", y - ROW);
        canvas.stroke(&curve, color, width, dashes);
    }
    for (node, &place) in nodes.iter().zip(&places) {
        canvas.dot((across(place), height(place.level)), 3.0, INK, node.is_target);
    }
    (right, height(nodes.len() - 1))
}

/// The step that makes `node`. A large value is called by its index in the chain, as in `a57`.
fn step(nodes: &[Node], node: &Node) -> String {
    let name = |node: &Node| match node.value.bits() {
        ..=MAX_BITS_ACROSS => node.value.to_string(),
        _ => format!("a{}", node.element),
    };
    match node.making {
        Making::One => "1".to_owned(),
        Making::Given => format!("{} is given", name(node)),
        Making::Doublings { of, count } => {
            format!("{} = {} × {}", name(node), name(&nodes[of]), factor(count))
        }
        Making::Step(Step { op, left, right, difference, .. }) => {
            let [left, right] = [left, right].map(|operand| name(&nodes[operand]));
            let difference = difference.map(|at| format!(", difference {}", name(&nodes[at])));
            format!(
                "{} = {left} {} {right}{}",
                name(node),
                sign(op),
                difference.unwrap_or_default()
            )
        }
    }
}

/// The operator as a typesetter would print it.
fn sign(op: Op) -> char {
    match op.symbol() {
        '-' => '−',
        '*' => '×',
        other => other,
    }
}
