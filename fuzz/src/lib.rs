//! What must hold for anything that the readers accept.

use minchain_core::{Costs, Given, MAX_TARGET_BITS, Ops, Solution, Stop};
use minchain_formats::{
    Format, StoredChain, Targets, Writer, parse_target, read_chains, read_chains_given,
    read_targets,
};

/// Longer chains would slow the fuzzer, and reach no other code.
const LONGEST_REWRITTEN: usize = 300;

/// Targets are in range, and read back from decimal.
pub fn check_targets(targets: &Targets) {
    for target in targets.iter().take(20) {
        assert!((1..=MAX_TARGET_BITS).contains(&target.bits()));
        assert!(Some(&target) <= targets.largest());
        assert_eq!(parse_target(&target.to_string()), Ok(target));
    }
}

/// Reads `text` as an argument, of `sequence` and of the other commands.
pub fn check_expression(text: &str) {
    for push in [Targets::push, Targets::push_for_sequence] {
        let mut targets = Targets::new();
        assert_eq!(push(&mut targets, text).is_err(), targets.is_empty());
        check_targets(&targets);
    }
}

/// Reads `file` as a list of targets, with and without a column, and as an argument.
pub fn check_list(file: &[u8]) {
    std::str::from_utf8(file).into_iter().for_each(check_expression);
    for column in [None, Some("2"), Some("value")] {
        if let Ok(targets) = read_targets("file", file, column) {
            check_targets(&targets);
        }
    }
}

/// Reads `file` as chains of its own kind, as Lucas chains, and with given powers.
pub fn check_chains(file: &[u8]) {
    let given = [Given::new(15u8, 4), Given::new(2u8, 0)];
    for (ops, given) in [(None, &[][..]), (Some(Ops::Lucas), &[]), (None, &given)] {
        if let Ok(chains) = read_chains_given("file", file, ops, given) {
            check_chain(&chains[0]);
        }
    }
}

/// The chain is written in every format, and read back where it can be.
fn check_chain(stored: &StoredChain) {
    let chain = stored.chain();
    if chain.length() > LONGEST_REWRITTEN {
        return;
    }
    let (targets, costs) = (stored.targets().to_vec(), Costs::default());
    let solution = Solution::new(targets, stored.ops(), chain.clone(), costs, 0, Stop::Effort);
    let solution = solution.expect("a stored chain holds its targets");
    for format in [Format::Json, Format::Csv, Format::Cbor, Format::Acc, Format::Dot, Format::Rust]
    {
        let mut writer = Writer::new(Vec::new(), format);
        let is_written = writer.solution(&solution, None).is_ok();
        assert_eq!(is_written, format.check_ops(stored.ops()).is_ok());
        if is_written && (format.is_data() || format == Format::Acc) {
            let again = read_chains("file", &writer.into_inner()[..], Some(stored.ops()));
            let again = again.expect("it reads back").remove(0).into_chain();
            assert_eq!((again.values(), again.given()), (chain.values(), chain.given()));
            assert_eq!(again.squarings(), chain.squarings());
            assert!(again.steps() == chain.steps() || stored.ops().takes_difference());
        }
    }
}
