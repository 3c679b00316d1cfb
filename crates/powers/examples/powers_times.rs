//! Times the proofs with known powers and with free squarings, on seeded problems.
//!
//! `cargo run --release -p minchain-powers --example powers_times -- [KIND] [COUNT]`

use std::time::Instant;

use minchain_core::{BigUint, Costs, Given, Limits, Stop};
use minchain_powers::{Problem, Work, free, given};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Maker = fn(&mut ChaCha8Rng) -> Problem;

const KINDS: [(&str, Maker); 9] = [
    ("given", few_given),
    ("given-costs", |rng| few_given(rng).with_costs(costs(["0.5", "0.8"][rng.random_range(0..2)]))),
    ("given-dear", |rng| few_given(rng).with_costs(costs("2"))),
    ("given-depth", |rng| within(few_given(rng), rng.random_range(0..2))),
    ("given-modulo", |rng| few_given(rng).with_modulus(BigUint::from(4098u32))),
    ("given-300", many_given),
    ("free-16", |rng| free_power(rng, 16)),
    ("free-16-depth", |rng| free_power(rng, 16).with_max_depth(4)),
    ("free-24", |rng| free_power(rng, 24)),
];

fn costs(square: &str) -> Costs {
    Costs::new(1.into(), square.parse().expect("a cost")).expect("two costs")
}

fn within(problem: Problem, slack: usize) -> Problem {
    let least = given::least_depth(&problem).expect("a valid problem").attained;
    problem.with_max_depth(least + slack)
}

/// A target of 12 bits, often a hard one, with 1 to 8 powers that are small, large, or multiples.
fn few_given(rng: &mut ChaCha8Rng) -> Problem {
    let hard = [3583, 4095, 3839, 4031, 2731, 3067, 4063, 3967];
    let target: u32 =
        if rng.random() { hard[rng.random_range(0..8)] } else { rng.random_range(2048..4096) };
    let (unit, top) = [(1, 12), (1, 100), (1, 4096), (64, 60), (512, 8)][rng.random_range(0..5)];
    let (count, is_natural) = (rng.random_range(1..=8), rng.random());
    let power = |_| {
        let value: u32 = unit * rng.random_range(1..top);
        let depth =
            if is_natural { value.next_power_of_two().ilog2() } else { rng.random_range(0..8) };
        Given::new(value, depth as usize)
    };
    Problem::new([target]).with_given(&Vec::from_iter((0..count).map(power)))
}

/// A target of 16 bits that five of 300 powers add up to.
fn many_given(rng: &mut ChaCha8Rng) -> Problem {
    let (unit, top) = [(1, 13_000), (1, 4_000), (16, 800)][rng.random_range(0..3)];
    let mut values: Vec<u32> = (0..300).map(|_| unit * rng.random_range(1..top)).collect();
    values[0] |= 7;
    values[1] = 13_000;
    let given: Vec<_> = values.iter().map(|&value| Given::new(value, 0)).collect();
    Problem::new([values[1] + values[..4].iter().sum::<u32>()]).with_given(&given)
}

fn free_power(rng: &mut ChaCha8Rng, bits: u32) -> Problem {
    let modulus = (1u32 << bits) - 1;
    let target =
        rng.random_range(1..=modulus) | if rng.random() { rng.random_range(0..modulus) } else { 0 };
    Problem::new([target]).with_modulus(BigUint::from(modulus)).with_costs(costs("0"))
}

fn main() {
    let only = std::env::args().nth(1);
    let count = std::env::args().nth(2).map_or(100, |count| count.parse().expect("a count"));
    for (name, make) in KINDS.into_iter().filter(|kind| only.as_ref().is_none_or(|it| it == kind.0))
    {
        let search = if name.starts_with("free") { free::search } else { given::search };
        let (mut rng, mut times, mut open) = (ChaCha8Rng::seed_from_u64(1), Vec::new(), 0);
        for _ in 0..count {
            let problem = make(&mut rng).with_work(Work::Level(5));
            let start = Instant::now();
            let answer = search(&problem, &[], &Limits::default()).expect("a valid problem");
            times.push(start.elapsed());
            open += usize::from(answer.stop != Stop::Proved);
        }
        times.sort();
        println!(
            "{name}: median {:.2?}, most {:.2?}, {open} of {count} unproved",
            times[count / 2],
            times[count - 1]
        );
    }
}
