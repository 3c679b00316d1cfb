//! The classic methods, against the examples of Knuth's section 4.6.3.

use minchain_bounds::binary_bound;
use minchain_bounds::classic::{ClassicError, Method};
use minchain_core::{BigUint, Chain};

fn chain(method: Method, n: u64) -> Chain {
    let chain = method.chain(&n.into()).unwrap();
    assert_eq!(chain.target(), &n.into(), "{method}");
    chain
}

/// Whether `chain` can go on to `n` in `steps` steps.
fn reaches(chain: &mut Vec<u64>, n: u64, steps: usize) -> bool {
    let last = chain[chain.len() - 1];
    if last >= n || last << steps < n {
        return last == n;
    }
    let mut pairs = (0..chain.len()).flat_map(|j| (0..=j).map(move |k| (j, k)));
    pairs.any(|(j, k)| {
        chain.push(chain[j] + chain[k]);
        let is_found = chain[j] + chain[k] > last && reaches(chain, n, steps - 1);
        chain.pop();
        is_found
    })
}

#[test]
fn each_method_first_fails_where_knuth_says() {
    let failures = |method| {
        let fails = move |&n: &u64| reaches(&mut vec![1], n, chain(method, n).length() - 1);
        (2..).filter(fails)
    };
    assert_eq!(failures(Method::Binary).next(), Some(15));
    assert!(failures(Method::Factor).take(2).eq([23, 33]));
    assert!(failures(Method::PowerTree).take(3).eq([77, 154, 233]));
}

#[test]
fn the_chains_of_the_text() {
    assert_eq!(chain(Method::Binary, 23).to_string(), "1, 2, 4, 5, 10, 11, 22, 23");
    assert_eq!(chain(Method::PowerTree, 23).to_string(), "1, 2, 3, 5, 10, 13, 23");
    assert_eq!(chain(Method::MAry, 15).to_string(), "1, 2, 3, 6, 12, 15");
    assert_eq!([15, 33, 55].map(|n| chain(Method::Factor, n).length()), [5, 7, 8]);
    // The first n for which the power tree loses to the factor method.
    let [tree, factor] = [Method::PowerTree, Method::Factor].map(|it| chain(it, 19_879).length());
    assert_eq!((tree, factor), (19, 18));
}

#[test]
fn each_method_serves_from_1_to_its_limit() {
    for &method in Method::ALL {
        assert_eq!([1, 2].map(|n| chain(method, n).length()), [0, 1]);
        assert_eq!(method.chain(&BigUint::ZERO), Err(ClassicError::Zero));
        let beyond = BigUint::from(1u8) << method.most_bits();
        let message = method.chain(&beyond).unwrap_err().to_string();
        assert!(message.contains(&format!("up to {} bits", method.most_bits())), "{message}");
        let largest = beyond - 1u8;
        let chain = method.chain(&largest).unwrap();
        assert!(chain.target() == &largest && chain.length() as u64 <= binary_bound(&largest));
    }
    // The largest prime of 48 bits.
    chain(Method::Factor, (1 << 48) - 59);
}
