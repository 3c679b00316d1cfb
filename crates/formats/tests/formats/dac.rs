//! CTIDH's arrays.

use minchain_core::Ops;
use minchain_formats::{Format, Writer};

use crate::support::{assert_says, listed};

/// The numbers are those that the library has for these primes.
#[test]
fn steps_become_bits_from_the_lowest_on() {
    let mut writer = Writer::new(Vec::new(), Format::Dac);
    let chains: [&[u64]; 4] =
        [&[1, 2, 3], &[1, 2, 3, 5, 7], &[1, 2, 3, 5, 8, 11], &[1, 2, 3, 5, 7, 12, 17]];
    for values in chains {
        writer.solution(&listed(values, Ops::Lucas, &[]), None).unwrap();
    }
    let code = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert_says(&code, "primes[4] = {\n    3, 7, 11, 17,\n};");
    assert_says(&code, "primes_dac[4] = {\n    0, 2, 4, 10,\n};");
    assert_says(&code, "primes_daclen[4] = {\n    0, 2, 3, 4,\n};");
}

#[test]
fn other_chains_are_refused() {
    for (values, ops, reason) in [
        (&[1, 2, 3, 6][..], Ops::Lucas, "for 6: it is no continued-fraction chain"),
        (&[1, 2], Ops::Lucas, "start with 1, 2, 3"),
        (&[1, 2, 3], Ops::Add, "--ops lucas"),
    ] {
        let mut writer = Writer::new(Vec::new(), Format::Dac);
        assert_says(writer.solution(&listed(values, ops, &[]), None).unwrap_err(), reason);
    }
}
