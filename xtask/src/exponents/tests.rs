use std::fs;

use minchain_core::{Chain, Costs, Ops, Solution, Stop};

use super::*;

fn fifteen(published: usize) -> Exponent {
    let (name, value) = ("fifteen".into(), 15u8.into());
    Exponent { name, value, ops: Ops::Add, published, tools: Some([9, 8]) }
}

fn solution(values: &[u32]) -> Solution {
    let chain = Chain::from_values(values.iter().copied(), Ops::Add).unwrap();
    let targets = vec![chain.target().clone()];
    Solution::new(targets, Ops::Add, chain, Costs::default(), 4, Stop::Effort).unwrap()
}

#[test]
fn every_record_is_a_chain_that_beats_the_published_length() {
    let mut verified = 0;
    for exponent in exponents().unwrap() {
        if let Some(length) = records().length(&exponent).unwrap() {
            assert!(length < exponent.published, "{}", exponent.name);
            verified += 1;
        }
    }
    let files = fs::read_dir(datasets::directory().join("records")).unwrap();
    let scripts = files.filter(|file| file.as_ref().unwrap().file_name() != "README.md");
    assert_eq!(scripts.count(), verified, "a file is named after no exponent");
    assert!(verified > 0);
}

#[test]
fn the_table_shows_the_stored_figures() {
    let page = Comparison::read(docs()).unwrap().page(&exponents().unwrap(), &records()).unwrap();
    assert_eq!(page, fs::read_to_string(docs().join(comparison::PAGE)).unwrap());
}

#[test]
fn only_a_shorter_chain_becomes_the_record() {
    let folder = tempfile::tempdir().unwrap();
    let records = Records::new(folder.path().into());
    let (six, five) = (solution(&[1, 2, 3, 6, 7, 14, 15]), solution(&[1, 2, 3, 6, 12, 15]));
    assert!(!records.offer(&fifteen(6), &six).unwrap());
    let kept = [&six, &six, &five, &six].map(|chain| records.offer(&fifteen(7), chain).unwrap());
    assert_eq!(kept, [true, false, true, false]);
    assert_eq!(records.length(&fifteen(7)).unwrap(), Some(5));

    let misnamed = Exponent { value: 17u8.into(), ..fifteen(7) };
    assert!(records.length(&misnamed).unwrap_err().to_string().ends_with("does not end in 0x11"));
}

#[test]
fn a_column_is_replaced_without_the_other() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join(comparison::PAGE);
    fs::copy(docs().join(comparison::PAGE), &page).unwrap();
    fs::create_dir(folder.path().join("heuristic")).unwrap();
    fs::write(folder.path().join("heuristic/lengths.csv"), "").unwrap();
    let exponents = [fifteen(7), Exponent { name: "shipped".into(), tools: None, ..fifteen(6) }];
    let measured = |change: fn(&mut comparison::Measured)| {
        let mut comparison = Comparison::read(folder.path().into()).unwrap();
        exponents.iter().for_each(|exponent| change(comparison.row(exponent)));
        comparison.write(&exponents, &Records::new(folder.path().into())).unwrap();
        fs::read_to_string(&page).unwrap()
    };
    let text = measured(|row| row.default = Some(6));
    assert!(text.contains("| `fifteen` | 4 | 9 | 8 | 7 | 6 | – |"));
    assert!(text.contains("| `shipped` | 4 | add | 6 | 6 |"));
    let text = measured(|row| (row.long, row.long_seconds) = (Some(5), Some(12)));
    assert!(text.contains("| 7 | 6 | – | 5 in 12 s |"));
}
