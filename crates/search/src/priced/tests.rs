//! The rules against the direct search, which shares no code with them, and against their absence.

use minchain_core::{Chain, Costs, Limits, Stats};
use minchain_sequence::Effort;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Options;
use super::chain::assemble;
use super::meter::End;
use super::prover::Prover;
use super::prune::Pruner;
use super::question::{Prices, Question};
use super::rules::{Rule, Rules};
use super::state::State;
use super::walk::Walk;
use crate::graph::Solver;

/// Multiplications and squarings, on both sides of each ratio at which an exchange stops paying.
const PRICES: [(u64, u64); 10] =
    [(1, 1), (5, 4), (2, 1), (3, 1), (50, 1), (100, 99), (5, 6), (2, 3), (1, 2), (2, 7)];
const SPARE_DEPTHS: [Option<usize>; 4] = [None, Some(0), Some(1), Some(2)];

#[derive(Clone, Copy, Debug)]
struct Case {
    target: u64,
    costs: Costs,
    max_depth: Option<usize>,
}

impl Case {
    fn new(target: u64, (mul, square): (u64, u64), spare_depth: Option<usize>) -> Self {
        let least = target.next_power_of_two().ilog2() as usize;
        let costs = Costs::new(mul.into(), square.into()).unwrap();
        Self { target, costs, max_depth: spare_depth.map(|spare| least + spare) }
    }

    /// The least weight by `rules`, with no help from a known chain or length, and the cuts made.
    fn weight(self, graph: &Solver, rules: Rules) -> (u64, Stats) {
        let options = Options::new().costs(self.costs).max_depth(self.max_depth).below(u64::MAX);
        let limits = Limits::default();
        let prover = Prover::new(graph, self.target, &options, &limits).unwrap();
        let solution = prover.for_test(rules).solve().unwrap();
        assert!(solution.is_optimal(), "{self:?}");
        assert!(self.max_depth.is_none_or(|depth| solution.chain().depth() <= depth), "{self:?}");
        (solution.lower_weight(), solution.stats().clone())
    }

    fn check_against_the_direct_search(self, graph: &Solver) {
        let options = minchain_sequence::Options::new().costs(self.costs).effort(Effort::Exact);
        let options = options.max_depth(self.max_depth);
        let direct = minchain_sequence::solve(&[self.target.into()], &options, &Limits::default());
        let weight = self.weight(graph, Rules::default()).0;
        assert_eq!(weight, direct.unwrap().lower_weight(), "{self:?}");
    }
}

/// A solver whose tables have grown, so that the completion filter acts on small targets too.
fn warm_solver() -> Solver {
    let graph = Solver::new();
    graph.solve(1_176_431, None, &Limits::default()).unwrap();
    graph
}

/// Runs `check` on one thread: a pool would only slow the tiny rounds down.
fn alone(check: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(check);
}

/// Checks every target up to `cheap` at each price and depth, but where squarings are dear only up
/// to `dear`, since the direct search is slow there.
fn check_all_up_to(cheap: u64, dear: u64) {
    let graph = warm_solver();
    for prices @ (mul, square) in PRICES {
        for target in 1..=if square > mul { dear } else { cheap } {
            for spare_depth in SPARE_DEPTHS {
                Case::new(target, prices, spare_depth).check_against_the_direct_search(&graph);
            }
        }
    }
}

#[test]
fn small_targets_cost_what_the_direct_search_says() {
    alone(|| check_all_up_to(128, 48));
}

#[test]
#[ignore = "slow"]
fn more_targets_cost_what_the_direct_search_says() {
    alone(|| check_all_up_to(256, 56));
}

#[test]
fn no_rule_changes_a_cost_and_each_one_cuts() {
    alone(|| {
        let (graph, mut rng) = (warm_solver(), ChaCha8Rng::seed_from_u64(15));
        // For each rule: its cuts, the turns that it saved, and the searches in which it cut nothing.
        let mut tallies = [[0i64; 3]; Rule::ALL.len()];
        for index in 0..120 {
            let prices @ (mul, square) = PRICES[index % 10];
            let spare_depth = SPARE_DEPTHS[index / 10 % 4];
            let bits = if square <= mul {
                9
            } else if spare_depth.is_none() {
                7
            } else {
                5
            };
            // Every third target is dense at the top, where the depth binds most.
            let least = if index % 3 == 0 { 15 << (bits - 4) } else { 1 << (bits - 1) };
            let target = rng.random_range(least..1 << bits);
            let case = Case::new(target, prices, spare_depth);
            let (weight, stats) = case.weight(&graph, Rules::default());
            let count = |stats: &Stats, name| stats.get(name).unwrap() as i64;
            for ((rule, name), [cuts, saved, idle]) in Rule::ALL.into_iter().zip(&mut tallies) {
                let without = case.weight(&graph, Rules::default().without(rule));
                assert_eq!((without.0, count(&without.1, name)), (weight, 0), "{case:?}, {name}");
                *cuts += count(&stats, name);
                *saved += count(&without.1, "turns") - count(&stats, "turns");
                *idle += i64::from(count(&stats, name) == 0 && count(&stats, "turns") > 0);
            }
        }
        assert!(tallies.as_flattened().iter().all(|&tally| tally > 0), "{tallies:?}");
    });
}

/// A random chain of about `bits` bits that wastes few steps, so that a search of its cost is short.
/// A `dense` one adds only terms of like depth to its main line, and ends near a power of two.
fn planted(bits: u32, dense: bool, dear: bool, rng: &mut ChaCha8Rng) -> (u64, Chain) {
    let (mut pairs, mut values, mut top) = (Vec::new(), vec![1u64], 1u64);
    let mut aside = 1;
    while top < 1 << (bits - 2) {
        let any = values[rng.random_range(0..values.len())];
        let recent = values[values.len().saturating_sub(rng.random_range(2..4))];
        let pair = match rng.random_range(0..bits) {
            0 => [aside, aside],
            1 | 2 => [aside, any],
            3 if dense => [aside, top],
            3 | 4 if !dense => [top, any],
            _ if dear && rng.random_ratio(1, 2) => [top, recent],
            _ => [top, top],
        };
        let sum = pair[0] + pair[1];
        *if pair[0] == top { &mut top } else { &mut aside } = sum;
        pairs.push(pair);
        values.push(sum);
    }
    // Each further round makes one more leading one bit.
    for _ in 0..if dense { rng.random_range(1..4) } else { 0 } {
        pairs.extend([[aside, top], [top, top]]);
        (aside, top) = (aside + top, 2 * top);
    }
    pairs.push([top, aside]);
    (top + aside, assemble(top + aside, pairs).unwrap())
}

/// Returns how many searches found their chain before their work ran out. None may miss it.
fn find_planted_chains(cases: usize, max_work: u64) -> usize {
    let (graph, limits) = (warm_solver(), Limits::default());
    let mut rng = ChaCha8Rng::seed_from_u64(cases as u64);
    let finds = |&index: &usize| {
        let (mul, square) = PRICES[index % 10];
        let bits = rng.random_range(10..=if square > mul { 14 } else { 24 });
        let (target, chain) = planted(bits, index / 10 % 2 == 0, square > mul, &mut rng);
        let question = Question {
            target,
            prices: Prices { mul, square },
            max_depth: (index / 20 % 3 > 0).then_some(chain.depth() as u32),
            budget: chain.multiplications() as u64 * mul + chain.squarings() as u64 * square,
            min_length: minchain_bounds::lower_bound(&target.into()),
            rules: Rules::default(),
        };
        let pruner = Pruner::new(question);
        let mut walk = Walk::new(&pruner, &limits).with_tables(&graph).with_max_work(max_work);
        let end = walk.descend(&State::root()).break_value();
        matches!(end.unwrap_or_else(|| panic!("{question:?} misses {chain}")), End::Found(_))
    };
    (0..cases).filter(finds).count()
}

#[test]
fn planted_chains_are_found() {
    let found = find_planted_chains(480, 30_000);
    assert!(found > 240, "{found}");
}

#[test]
#[ignore = "slow"]
fn more_planted_chains_are_found() {
    let found = find_planted_chains(1200, 100_000);
    assert!(found > 700, "{found}");
}
