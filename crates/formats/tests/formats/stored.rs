//! Files of format version 1 must open for ever, and those of a later release must be refused.

use minchain_core::{Costs, Ops, Solution, Stop};
use minchain_formats::{Format, Writer, read_chains, read_targets};

use crate::support::{assert_says, fifteen};

const RESULT: &[u8] = include_bytes!("../samples/result-v1.cbor");

#[test]
fn version_1_opens() {
    let json = include_bytes!("../samples/result-v1.json");
    for file in [RESULT, json, include_bytes!("../samples/result-v1.csv")] {
        let chains = read_chains("f", file, None).unwrap();
        assert_eq!(chains[0].chain(), fifteen().chain());
    }
    let table = read_targets("f", &include_bytes!("../samples/table-v1.cbor")[..], None).unwrap();
    assert!(table.iter().eq((1..=16u8).map(Into::into)));
}

#[test]
fn a_later_version_is_refused() {
    let cbor = b"\xa2\x67version\x03\x65chain\xf5";
    for file in [&cbor[..], br#"{"chain": true, "version": 3}"#] {
        assert_says(read_chains("f", file, None).unwrap_err(), "format version 3");
        assert_says(read_targets("f", file, None).unwrap_err(), "format version 3");
    }
}

#[test]
fn a_cut_file_is_never_a_chain() {
    for end in 0..RESULT.len() {
        assert!(!read_chains("f", &RESULT[..end], None).unwrap_err().is_invalid_chain());
    }
    let second_cut = [RESULT, &RESULT[..40]].concat();
    assert_says(
        read_chains("f", &second_cut[..], None).unwrap_err(),
        "record 2: the CBOR is cut short",
    );
}

#[test]
fn a_chain_that_goes_past_its_one_target_reads_back() {
    let (chain, targets) = (fifteen().chain().clone(), vec![6u8.into()]);
    let solution = Solution::new(targets, Ops::Add, chain, Costs::default(), 3, Stop::Effort);
    let solution = solution.unwrap();
    let mut writer = Writer::new(Vec::new(), Format::Json);
    writer.solution(&solution, None).unwrap();
    let stored = read_chains("file", &writer.into_inner()[..], None).unwrap();
    assert_eq!((stored[0].chain(), stored[0].targets()), (solution.chain(), solution.targets()));
}
