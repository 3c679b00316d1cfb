//! Results with given powers, differences, free squarings or several exponents; tables of primes.

use minchain_core::{BigUint, Chain, Costs, Given, LengthTable, Ops, Scope, Solution, Stop};
use minchain_formats::{Format, read_chains, read_targets};

use crate::support::{assert_says, bytes, listed, unproved};

const DATA: [Format; 3] = [Format::Json, Format::Csv, Format::Cbor];

fn written(format: Format, solution: &Solution) -> Vec<u8> {
    bytes(format, |writer| writer.solution(solution, None))
}

fn text(format: Format, solution: &Solution) -> String {
    String::from_utf8(written(format, solution)).unwrap()
}

fn with_given(made: &[u32], targets: &[u64]) -> Solution {
    let given = vec![Given::new(15u8, 4), Given::new(255u8, 8)];
    let values = [1, 15, 255].iter().chain(made).copied();
    unproved(Chain::from_values_given(given, values, Ops::Add).unwrap(), Ops::Add, targets)
}

fn lucas() -> Solution {
    listed(&[1, 2, 3, 5, 7], Ops::Lucas, &[])
}

fn free_squarings() -> Solution {
    let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add).unwrap();
    let costs = Costs::new(1.into(), 0.into()).unwrap();
    let solution = Solution::new(vec![15u8.into()], Ops::Add, chain, costs, 2, Stop::Proved);
    solution.unwrap().with_max_depth(2).unwrap()
}

fn modular() -> Solution {
    let [targets, exponents] = [[3u8, 17], [16, 4]].map(|it| it.map(BigUint::from).to_vec());
    let solution = listed(&[1, 2, 4, 8, 16], Ops::Add, &[]);
    solution.with_exponents(targets, exponents, 13u8.into()).unwrap()
}

#[test]
fn each_reads_back_from_each_format() {
    let given = [with_given(&[16, 32], &[]), with_given(&[], &[15]), with_given(&[16], &[16, 255])];
    for solution in given.into_iter().chain([lucas(), free_squarings(), modular()]) {
        for format in DATA {
            let stored = read_chains("f", &written(format, &solution)[..], None).unwrap();
            assert_eq!((stored[0].chain(), stored[0].ops()), (solution.chain(), solution.ops()));
        }
        assert!(text(Format::Json, &solution).ends_with(",\"version\":2}\n"));
        assert_eq!(written(Format::Cbor, &solution)[1..10], *b"\x67version\x02");
    }
}

#[test]
fn the_samples_open() {
    let samples: [&[u8]; 2] = [
        include_bytes!("../samples/results-v2.json"),
        include_bytes!("../samples/results-v2.cbor"),
    ];
    let expected = [with_given(&[16, 32], &[]), lucas(), free_squarings(), modular()];
    for sample in samples {
        let stored = read_chains("f", sample, None).unwrap();
        assert!(stored.iter().map(|it| it.chain()).eq(expected.iter().map(Solution::chain)));
    }
    let stored = read_chains("f", &include_bytes!("../samples/result-v2.csv")[..], None).unwrap();
    assert_eq!(stored[0].chain(), lucas().chain());
    let primes = read_targets("f", &include_bytes!("../samples/primes-v2.cbor")[..], None).unwrap();
    assert!(primes.iter().eq(PRIMES.map(BigUint::from)));
}

#[test]
fn a_false_new_field_is_refused() {
    for (solution, true_part, false_part, cause) in [
        (with_given(&[16], &[]), "[4,8]", "[3,8]", "`depth` is given as 5"),
        (with_given(&[16], &[]), "[4,8]", "[4]", "differ in length"),
        (with_given(&[16], &[]), r#""given":["15""#, r#""given":["14""#, "the given power 14"),
        (lucas(), r#""difference":2"#, r#""difference":1"#, "not the difference"),
        (free_squarings(), r#""mul_depth":2"#, r#""mul_depth":1"#, "`mul_depth` is given as 1"),
        (modular(), r#"["16","4"]"#, r#"["16","8"]"#, "not 17 modulo 13"),
    ] {
        let json = text(Format::Json, &solution);
        assert!(json.contains(true_part), "{json}");
        let error = read_chains("f", json.replace(true_part, false_part).as_bytes(), None);
        assert_says(error.unwrap_err(), cause);
    }
}

#[test]
fn a_sum_of_copies_that_was_stored_as_a_multiplication_opens() {
    let stored = "target,squarings,multiplications,depth,chain,steps\n\
                  8,2,3,4,1 2 3 4 4 8,0+0 1+0 2+0 1+1 3+4\n";
    let chain = read_chains("f", stored.as_bytes(), None).unwrap().remove(0).into_chain();
    assert_eq!((chain.squarings(), chain.depth()), (3, 3));
    assert!(read_chains("f", stored.replace("8,2,3", "8,1,4").as_bytes(), None).is_err());
}

#[test]
fn pictures_show_differences_given_powers_and_the_scope() {
    assert_says(text(Format::Dot, &lucas()), "n2 -> n4 [style=dotted]");
    assert_says(text(Format::Svg, &lucas()), "stroke-dasharray");
    assert_says(text(Format::Dot, &with_given(&[16], &[])), "n1 -> n3;");
    assert!(!text(Format::Svg, &with_given(&[16], &[])).contains(">255<"));
    let star = free_squarings().with_scope(Scope::Star);
    assert_says(text(Format::Svg, &star), "among star chains of multiplicative depth at most 2");
    assert_says(text(Format::Json, &star), r#""scope":"star""#);
}

/// The first gap between primes that passes a byte.
const PRIMES: [u64; 3] = [436_273_009, 436_273_291, 436_273_309];

#[test]
fn a_table_of_primes_lists_them_alone() {
    let lengths = vec![43, LengthTable::UNKNOWN, 44];
    let table = LengthTable::of_primes(436_273_008, PRIMES, lengths, Stop::TimeLimit).unwrap();
    let written = |format| bytes(format, |writer| writer.table(&table));
    assert_eq!(written(Format::Csv), b"target,length\n436273009,43\n436273291,\n436273309,44\n");
    assert_eq!(written(Format::Cbor), include_bytes!("../samples/primes-v2.cbor"));
    assert_says(String::from_utf8(written(Format::Svg)).unwrap(), "the primes from 436273009");
}
