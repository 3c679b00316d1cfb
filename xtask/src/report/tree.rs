//! A picture of the first levels of a search tree.

use std::collections::BTreeMap;

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Draws the tree whose paths from the root are `leaves`.
pub(crate) fn tree_svg(leaves: &[Vec<u64>]) -> Result<String> {
    // Each node stands midway between its first leaf and its last.
    let mut spans: BTreeMap<&[u64], (i32, i32)> = BTreeMap::new();
    for (place, leaf) in (0..).zip(leaves) {
        (1..=leaf.len()).for_each(|end| spans.entry(&leaf[..end]).or_insert((place, 0)).1 = place);
    }
    let at =
        |node: &[u64]| (30 + 18 * (spans[node].0 + spans[node].1), 65 * node.len() as i32 - 35);
    let font = TextStyle::from(("sans-serif", 16)).pos(Pos::new(HPos::Center, VPos::Center));
    let mut svg = String::new();
    {
        let size = (24 + 36 * leaves.len() as u32, 320);
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        for node in spans.keys().filter(|node| node.len() > 1) {
            root.draw(&PathElement::new([at(&node[..node.len() - 1]), at(node)], BLACK))?;
        }
        for node in spans.keys() {
            root.draw(&Circle::new(at(node), 14, RGBColor(205, 228, 245).filled()))?;
            root.draw(&Text::new(node[node.len() - 1].to_string(), at(node), &font))?;
        }
        root.present()?;
    }
    Ok(svg)
}
