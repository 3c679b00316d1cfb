//! Chains and results for the other tests.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use minchain_core::{BigUint, Chain, ChainBuilder, Costs, Element, Op, Ops, Solution, Step, Stop};
use minchain_formats::{CodeNames, Format, WriteError, Writer};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// An unproved result for `targets`, or for the last element if there are none.
pub(crate) fn unproved(chain: Chain, ops: Ops, targets: &[u64]) -> Solution {
    let mut targets: Vec<BigUint> = targets.iter().map(|&target| target.into()).collect();
    if targets.is_empty() {
        targets.push(chain.target().clone());
    }
    Solution::new(targets, ops, chain, Costs::default(), 0, Stop::Effort).unwrap()
}

pub(crate) fn listed(values: &[u64], ops: Ops, targets: &[u64]) -> Solution {
    unproved(Chain::from_values(values.iter().copied(), ops).unwrap(), ops, targets)
}

/// The proved result for 15.
pub(crate) fn fifteen() -> Solution {
    let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add).unwrap();
    Solution::new(vec![15u32.into()], Ops::Add, chain, Costs::default(), 5, Stop::Proved).unwrap()
}

/// A chain for `target` by digits of four bits.
pub(crate) fn windowed(target: &BigUint) -> Solution {
    let mut builder = ChainBuilder::new();
    let mut multiples = vec![Element::ONE];
    for digit in 1..15 {
        multiples.push(builder.add(multiples[digit - 1], Element::ONE));
    }
    let digits = target.to_radix_be(16);
    let mut sum = multiples[usize::from(digits[0]) - 1];
    for &digit in &digits[1..] {
        sum = builder.shift(sum, 4);
        if digit > 0 {
            sum = builder.add(sum, multiples[usize::from(digit) - 1]);
        }
    }
    unproved(builder.finish(&[sum]).unwrap(), Ops::Add, &[])
}

/// Addition chains with runs of doublings, dead steps and repeated values.
pub(crate) fn any_chain() -> impl Strategy<Value = Chain> {
    prop::collection::vec((0..4u8, any::<usize>(), any::<usize>()), 0..90).prop_map(|choices| {
        let step = |(last, (kind, a, b)): (usize, (u8, usize, usize))| match kind {
            0 | 1 => Step::new(Op::Add, last, last),
            2 => Step::new(Op::Add, last, b % (last + 1)),
            _ => Step::new(Op::Add, a % (last + 1), b % (last + 1)),
        };
        Chain::from_steps(choices.into_iter().enumerate().map(step).collect()).unwrap()
    })
}

pub(crate) fn bytes(
    format: Format,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>,
) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), format);
    write(&mut writer).unwrap();
    writer.into_inner()
}

pub(crate) fn text(
    format: Format,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>,
) -> String {
    String::from_utf8(bytes(format, write)).unwrap()
}

/// `text` in the encodings and line ends that other programs save.
pub(crate) fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let mut forms = vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r").into_bytes(),
        text.trim_end().into(),
        format!("# a \"comment, first\n\n{text}\n\n# and last").into_bytes(),
        text.into(),
        marked.into_bytes(),
    ];
    if text.is_ascii() {
        forms.push(windows.encode_utf16().flat_map(u16::to_le_bytes).collect());
    }
    if let (legacy, _, false) = encoding_rs::WINDOWS_1252.encode(&windows) {
        forms.push(legacy.into_owned());
    }
    forms
}

#[track_caller]
pub(crate) fn assert_says(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "`{message}` does not say `{part}`");
}

/// Names from text such as `element=Fe, mul=*`.
pub(crate) fn names(text: &str) -> CodeNames {
    let mut names = CodeNames::default();
    for (role, name) in text.split(", ").filter_map(|pair| pair.split_once('=')) {
        if role == "split" {
            names.split = name.split(',').map(str::to_owned).collect();
            continue;
        }
        *match role {
            "element" => &mut names.element,
            "mul" => &mut names.mul,
            "square" => &mut names.square,
            "square_n" => &mut names.square_n,
            "square_n_mul" => &mut names.square_n_mul,
            "modifiers" => &mut names.modifiers,
            "div" => &mut names.div,
            "package" => &mut names.package,
            _ => panic!("no role is called {role}"),
        } = Some(name.to_owned());
    }
    names
}

/// The code for `solution`, with the function `name` and these [`names`].
pub(crate) fn code(format: Format, solution: &Solution, name: &str, named: &str) -> String {
    let writer = Writer::new(Vec::new(), format).function_name(name).unwrap();
    let mut writer = writer.code_names(names(named)).unwrap();
    writer.solution(solution, None).unwrap();
    String::from_utf8(writer.into_inner()).unwrap()
}

/// The output of a command, which must neither fail nor warn. One of plain words needs no shell.
pub(crate) fn run(command: &str, folder: &Path) -> String {
    let words: Vec<&str> = match command.contains(['*', ';', '&', '\'']) {
        true => vec!["sh", "-c", command],
        false => command.split_whitespace().collect(),
    };
    let program = words[0].strip_prefix("./").map_or(words[0].into(), |name| folder.join(name));
    let output = Command::new(program).args(&words[1..]).current_dir(folder).output().unwrap();
    let [printed, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && errors.is_empty(), "{command}: {printed}{errors}");
    printed.into_owned()
}

/// Checks that the file at `path`, from this crate's folder, holds `content`.
#[track_caller]
pub(crate) fn assert_current(path: &str, content: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if env::var_os("MINCHAIN_UPDATE").is_some() {
        fs::write(&path, content).unwrap();
    }
    let is_current = fs::read_to_string(&path).unwrap() == content;
    assert!(is_current, "{} is stale; run this test with MINCHAIN_UPDATE=1", path.display());
}
