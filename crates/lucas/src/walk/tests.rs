//! No rule may turn away a prefix of a real chain.

use super::{Doublings, Goal, Target};
use crate::assemble::is_lucas;
use crate::growth::fibonacci_end;
use crate::random::Random;

/// Every value that one step of the definition adds to `chain`, but for doubling its newest element.
fn simple_steps(chain: &[u64]) -> Vec<u64> {
    let newest = chain[chain.len() - 1];
    let pairs = chain.iter().flat_map(|&x| chain.iter().map(move |&y| (x, y)));
    let legal = pairs.filter(|&(x, y)| x == y || x > y && chain.contains(&(x - y)));
    let mut sums: Vec<u64> = legal.map(|(x, y)| x + y).collect();
    sums.retain(|&sum| newest < sum && sum < 2 * newest);
    sums.sort_unstable();
    sums.dedup();
    sums
}

/// Checks each prefix of `chain`, and counts those at which the residue rule refuses a near miss.
fn check_rules(chain: &[u64]) -> usize {
    let (length, n) = (chain.len() - 1, chain[chain.len() - 1]);
    let doublings = |part: &[u64]| part.iter().filter(|&&x| chain.contains(&(2 * x))).count();
    let goal = |n| Target::new(n, length, Doublings::AtLeast(doublings(chain)), false);
    let refused = (1..length).filter(|&newest| {
        let (prefix, left, c, b) =
            (&chain[..=newest], length - newest, chain[newest], chain[newest - 1]);
        let so_far = prefix.iter().filter(|&&x| prefix.contains(&(2 * x))).count();
        assert!(fibonacci_end(left, c, b) >= n, "{chain:?}");
        assert!(goal(n).can_reach(left, so_far, c, b), "{chain:?} at {newest}");
        assert!(goal(n).admits(prefix, left), "{chain:?} at {newest}");
        !goal(n - n / 97).admits(prefix, left)
    });
    refused.count()
}

#[test]
fn the_rules_admit_every_short_chain() {
    fn extend(chain: &mut Vec<u64>) -> usize {
        let mut refused = check_rules(chain);
        for value in if chain.len() <= 10 { simple_steps(chain) } else { Vec::new() } {
            chain.push(value);
            refused += extend(chain);
            chain.pop();
        }
        refused
    }
    assert!(extend(&mut vec![1, 2]) > 100);
}

#[test]
fn the_rules_admit_long_chains_with_poor_steps() {
    let (mut random, mut refused) = (Random(26), 0);
    for round in 0..1500 {
        let (mut chain, length) = (vec![1, 2], 12 + random.below(55) as usize);
        while chain.len() <= length {
            let steps = simple_steps(&chain);
            // The least step is the likeliest to use a small operand.
            let choice = match random.below(2 + round % 12) {
                0 => 0,
                1 => random.below(steps.len() as u64) as usize,
                _ => steps.len() - 1,
            };
            chain.push(steps[choice]);
        }
        assert!(is_lucas(&chain));
        refused += check_rules(&chain);
    }
    assert!(refused > 5000, "{refused}");
}

#[test]
fn a_missing_difference_is_no_lucas_chain() {
    assert!(is_lucas(&[1, 2, 3, 5, 7]) && !is_lucas(&[1, 2, 4, 5]) && !is_lucas(&[2, 4]));
}
