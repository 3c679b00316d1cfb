//! What the pictures show. Each must be well-formed, and keep its marks on the page.

use minchain_core::{Chain, Costs, LengthTable, Ops, Solution, Stop};
use minchain_formats::{Format, WriteError, Writer, parse_target};
use proptest::prelude::*;

use crate::support::{
    any_chain, assert_current, assert_says, fifteen, listed, seeded, text, unproved, windowed,
};

/// The file that `write` draws, and its lines of text.
fn draw(
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>,
) -> (String, Vec<String>) {
    let svg = text(Format::Svg, write);
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let root = document.root_element();
    for (coordinate, size) in [("x", "width"), ("cx", "width"), ("y", "height"), ("cy", "height")] {
        let size: f64 = root.attribute(size).unwrap().parse().unwrap();
        let mut places = root.children().filter_map(|node| node.attribute(coordinate));
        assert!(places.all(|place| (0.0..size).contains(&place.parse().unwrap())));
    }
    let texts = root.children().filter(|node| node.has_tag_name("text"));
    let texts = texts.map(|node| node.text().unwrap().to_owned()).collect();
    (svg, texts)
}

#[test]
fn the_readmes_picture_is_current() {
    let chain =
        Chain::from_values([1u32, 2, 3, 4, 8, 11, 22, 44, 47, 94, 188, 191], Ops::Add).unwrap();
    let best =
        Solution::new(vec![191u8.into()], Ops::Add, chain, Costs::default(), 11, Stop::Proved);
    assert_current("../../docs/chain.svg", &draw(|writer| writer.solution(&best.unwrap(), None)).0);
}

#[test]
fn a_small_chain_shows_every_value() {
    let values = [1, 2, 4, 8, 16, 15, 30, 31];
    let (svg, texts) =
        draw(|writer| writer.sequence(&listed(&values, Ops::AddSub, &[15, 31]), None));
    assert_eq!(texts[0], "A chain for 15, 31");
    assert_says(texts.join(" "), "not proved optimal");
    assert_says(texts.join(" "), "1 2 4 8 16 15 30 31 depth");
    assert_eq!(svg.matches("stroke-dasharray").count(), 1);
}

#[test]
fn a_long_chain_folds_its_doublings() {
    let (_, texts) =
        draw(|writer| writer.solution(&windowed(&parse_target("2^255 + 3").unwrap()), None));
    let steps: Vec<_> = texts.iter().filter(|text| text.contains('=')).collect();
    assert_eq!(steps[steps.len() - 2..], ["a259 = 8 × 2²⁵²", "a260 = a259 + 3"]);
    assert!(texts.contains(&"0x80000000...00000003 (256 bits)".to_owned()));
}

#[test]
fn a_frontier_marks_what_is_proved() {
    let shallow = listed(&[1, 2, 3, 4, 7, 8, 15], Ops::Add, &[]);
    let rows = [shallow.with_max_depth(4).unwrap(), fifteen().with_max_depth(5).unwrap()];
    let (svg, texts) = draw(|writer| writer.frontier(&rows, None));
    assert_eq!(texts[0], "Cost against depth for 15");
    let is_hollow =
        svg.lines().filter(|line| line.starts_with("<circle")).map(|line| line.contains("#ffffff"));
    assert_eq!(Vec::from_iter(is_hollow), [true, false]);
    assert_eq!(text(Format::Json, |writer| writer.frontier(&rows, None)).lines().count(), 2);
    draw(|writer| writer.frontier(&[], None));
}

#[test]
fn a_table_of_millions_is_small_and_hides_no_length() {
    let mut lengths: Vec<u8> =
        (1..=4_000_000u32).map(|n| (n.ilog2() + n.count_ones() / 3) as u8).collect();
    lengths[3_000_000] = 40;
    lengths[5..8].fill(LengthTable::UNKNOWN);
    let (svg, texts) = draw(|writer| writer.table(&LengthTable::new(1, lengths, Stop::TimeLimit)));
    assert!(svg.len() < 100_000);
    assert!(texts.contains(&"40".to_owned()));
    assert_says(&texts[1], "not proved: 3.");
}

#[test]
fn tables_at_the_edges() {
    let table = |first, lengths: &[u8]| LengthTable::new(first, lengths.to_vec(), Stop::Effort);
    for table in [
        table(1, &[]),
        table(1, &[0]),
        table(9, &[LengthTable::UNKNOWN]),
        table(u64::MAX - 1, &[70, 70]),
    ] {
        draw(|writer| writer.table(&table));
    }
    let apart = [table(1, &[0, 1, 2]), table(1 << 40, &[40])];
    assert_says(&draw(|writer| writer.tables(&apart)).1[0], "from 1 to 1099511627776");
    let mut writer = Writer::new(Vec::new(), Format::Svg);
    writer.table(&apart[0]).unwrap();
    assert_says(writer.table(&apart[1]).unwrap_err(), "only one picture");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_two_values_share_a_place(chain in any_chain()) {
        let (svg, _) = draw(|writer| writer.solution(&unproved(chain, Ops::Add, &[]), None));
        let marks = svg.lines().filter(|line| line.starts_with("<rect") || line.starts_with("<circle"));
        let mut places: Vec<Vec<_>> = marks.map(|line| line.split(' ').take(3).collect()).collect();
        places.sort();
        prop_assert!(places.windows(2).all(|pair| pair[0] != pair[1]));
    }
}
