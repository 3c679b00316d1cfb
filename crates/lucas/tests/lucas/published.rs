//! Against the lengths that others computed.

use std::fmt::Write;

use minchain_lucas::Options;
use sha2::{Digest, Sha256};

use crate::{number, rows, solve, table};

#[test]
fn lengths_and_least_numbers_are_those_of_the_oeis() {
    let lengths = table(1..=110_000, false, false);
    for row in rows("lucas_lengths_A105096.csv") {
        assert_eq!(lengths.get(number(&row[0])), Some(number(&row[1]) as u8));
    }
    for row in rows("lucas_least_A104892.csv").iter().filter(|row| number(&row[0]) < 30) {
        let (length, least) = (number(&row[0]) as u8, number(&row[1]));
        let first = lengths.iter().find(|row| row.1 == Some(length)).map(|row| row.0);
        assert_eq!(first, Some(least).filter(|&least| least <= 110_000));
        let solution = solve(&[least], &Options::default());
        assert_eq!((solution.chain().length(), solution.is_optimal()), (length.into(), true));
    }
}

#[test]
fn tables_have_the_digests_of_the_plain_walk() {
    for row in rows("lucas_totals.csv") {
        let (mut lines, mut sum) = (String::new(), 0);
        for (n, length) in table(1..=number(&row[0]), row[1] == "primes", false).iter() {
            writeln!(lines, "{n} {}", length.unwrap()).unwrap();
            sum += u64::from(length.unwrap());
        }
        assert_eq!(
            (sum, format!("{:x}", Sha256::digest(lines))),
            (number(&row[2]), row[4].clone())
        );
    }
}

#[test]
fn single_primes_have_the_most_doublings() {
    let row = &rows("lucas_totals.csv")[1];
    let (mut steps, mut doublings) = (0, 0);
    for (prime, _) in table(1..=number(&row[0]), true, false).iter() {
        let solution = solve(&[prime], &Options::default());
        assert!(solution.is_optimal());
        steps += solution.chain().length() as u64;
        doublings += solution.chain().squarings() as u64;
    }
    assert_eq!((row[1].as_str(), steps, doublings), ("primes", number(&row[2]), number(&row[3])));
}

#[test]
fn ctidh_has_the_shortest_continued_fractions() {
    let options = Options::default().with_continued_fraction(true);
    let (mut steps, mut shorter) = (0, Vec::new());
    for row in rows("lucas_ctidh_512.csv") {
        let (prime, length) = (number(&row[0]), number(&row[2]) as usize + 2);
        let solution = solve(&[prime], &options);
        assert_eq!((solution.chain().length(), solution.is_optimal()), (length, true));
        steps += length;
        if solve(&[prime], &Options::default()).chain().length() < length {
            shorter.push(prime);
        }
    }
    assert_eq!(steps, 759);
    assert!(shorter.starts_with(&[113]), "{shorter:?}");
}
