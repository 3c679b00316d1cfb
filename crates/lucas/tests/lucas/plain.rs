//! Against every chain of the definition, with no pruning at all.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use minchain_core::Solution;
use minchain_lucas::{Options, Proof};

use crate::{priced, solve, table};

const LENGTH: u64 = 10;
/// The sets of targets are checked up to this many steps.
const SET_LENGTH: usize = 9;

/// A chain's steps, doublings and depth.
type Facts = BTreeSet<(u64, u64, usize)>;

/// What the chains of up to [`LENGTH`] steps offer for each end, alone or with one or two elements.
static CHAINS: LazyLock<HashMap<Vec<u64>, Facts>> = LazyLock::new(|| {
    let mut all = HashMap::new();
    extend(&mut vec![(1, 0)], 0, &mut all);
    all
});

/// `chain` holds values and their depths.
fn extend(chain: &mut Vec<(u64, usize)>, doublings: u64, all: &mut HashMap<Vec<u64>, Facts>) {
    let (steps, end) = (chain.len() - 1, chain[chain.len() - 1].0);
    let facts = (steps as u64, doublings, chain.iter().map(|it| it.1).max().unwrap());
    all.entry(vec![end]).or_default().insert(facts);
    for (index, &(x, _)) in chain[..steps].iter().enumerate().filter(|_| steps <= SET_LENGTH) {
        // A sample of the sets keeps this quick.
        let smaller = chain[..index].iter().map(|it| vec![it.0, x, end]);
        for set in smaller.chain([vec![x, end]]).filter(|set| is_sampled(set)) {
            all.entry(set).or_default().insert(facts);
        }
    }
    let mut next = BTreeSet::new();
    for (index, &(x, x_depth)) in chain.iter().enumerate().filter(|_| facts.0 < LENGTH) {
        next.insert((2 * x, x_depth + 1, 1));
        for &(y, y_depth) in &chain[..index] {
            if let Some(&(_, depth)) = chain.iter().find(|it| it.0 == x - y) {
                next.insert((x + y, depth.max(x_depth).max(y_depth) + 1, 0));
            }
        }
    }
    for (value, depth, doubles) in next.into_iter().filter(|it| it.0 > end) {
        chain.push((value, depth));
        extend(chain, doublings + doubles, all);
        chain.pop();
    }
}

fn is_sampled(set: &[u64]) -> bool {
    set[set.len() - 1] < 64 && set.iter().fold(0, |hash, x| hash * 67 + x) % 101 == 0
}

/// Holds `solution` to the best of `facts`. Where a longer chain than the plain search knows could
/// be as cheap, it must merely be no worse.
fn compare(solution: &Solution, facts: &Facts, limit: Option<usize>) {
    let (costs, chain) = (solution.costs(), solution.chain());
    let (addition, doubling) = (costs.mul_weight(), costs.square_weight());
    let within = facts.iter().filter(|it| limit.is_none_or(|limit| it.2 <= limit));
    let ranks = within.map(|&(steps, d, _)| ((steps - d) * addition + d * doubling, u64::MAX - d));
    let ours = (costs.weight(chain), u64::MAX - chain.squarings() as u64);
    assert!(solution.is_optimal() && chain.depth() <= limit.unwrap_or(usize::MAX), "{solution:?}");
    assert!(ranks.min().is_none_or(|best| ours <= best), "{solution:?} under {limit:?}");
}

#[test]
fn tables_have_the_plain_lengths() {
    for (n, length) in table(1..=1 << LENGTH, false, false).iter() {
        let plain = CHAINS.get(&vec![n]).and_then(|facts| facts.first()).map(|it| it.0);
        assert_eq!(length.map(u64::from).filter(|&length| length <= LENGTH), plain, "{n}");
    }
}

#[test]
fn no_plain_chain_beats_one_target() {
    for (addition, doubling) in [(1, 1), (6, 5), (3, 1), (2, 3), (1, 4)] {
        for (targets, facts) in CHAINS.iter().filter(|it| it.0.len() == 1) {
            let options = priced(addition, doubling);
            compare(&solve(targets, &options), facts, None);
            let quick = solve(targets, &options.with_proof(Proof::None));
            assert!(quick.lower_bound() <= solve(targets, &options).cost(), "{targets:?}");
        }
    }
}

#[test]
fn no_plain_chain_beats_a_sequence_at_any_depth() {
    let is_tried = |set: &[u64]| set.len() > 1 || set[0] < 128 && set[0] % 6 == 5;
    let mut tried = 0;
    for (targets, facts) in CHAINS.iter().filter(|it| is_tried(it.0)) {
        let least = targets[targets.len() - 1].next_power_of_two().ilog2() as usize;
        let sum = targets.iter().sum::<u64>() as usize;
        let (addition, doubling) = [(1, 1), (1, 1), (5, 3), (2, 3)][sum % 4];
        let limit = [Some(least), Some(least + 1), None][sum / 4 % 3];
        // The least effort leaves the most to the proof.
        let options = priced(addition, doubling).with_max_depth(limit).with_effort(1);
        compare(&solve(targets, &options), facts, limit);
        tried += 1;
    }
    assert!(tried > 100, "{tried}");
}

/// The steps of the continued-fraction chain that ends at the pair (a, b), if they are coprime.
fn euclid(a: u64, b: u64) -> Option<u64> {
    match (a.min(b), a.max(b)) {
        (1, large) => Some(large),
        (0, _) => None,
        (small, large) => Some(large / small + euclid(small, large % small)?),
    }
}

#[test]
fn continued_fractions_are_the_best_of_every_pair() {
    let options = Options::default().with_continued_fraction(true);
    let lengths = table(2..=30_000, false, true);
    for n in (2..=400).chain((20_010..=30_000).step_by(210)).chain([29_989]) {
        let plain = (1..=n / 2).filter_map(|a| euclid(a, n - a)).min().unwrap();
        let solution = solve(&[n], &options);
        assert_eq!((solution.chain().length() as u64, solution.is_optimal()), (plain, true), "{n}");
        assert_eq!(lengths.get(n), Some(plain as u8), "{n}");
    }
}
