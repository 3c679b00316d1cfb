//! Times the proofs under costs and depth, for `docs/costs-and-depth.md`.
//!
//! ```sh
//! cargo run --release -p minchain-search --example priced_times -- KIND SQUARE_COST BITS COUNT SECONDS
//! ```
//!
//! KIND is `any` for any depth, `frontier` for all depths of a target together, or `each` for each
//! depth on its own. It takes COUNT seeded targets of BITS bits, or with a COUNT of 0 all up to that
//! size. Each request starts with no tables and with the plain proof, and has SECONDS in all.

use std::error::Error;
use std::time::{Duration, Instant};

use minchain_core::{Costs, Limits};
use minchain_search::{SearchError, graph, priced};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// How long a request took, or nothing if it ran out of time, and how long its plain proof took.
type Times = (Option<Duration>, Duration);

/// Proves `target` at each of `depths`, which descend.
fn time(
    target: u64,
    costs: Costs,
    depths: &[Option<usize>],
    limit: Duration,
) -> Result<Times, SearchError> {
    let (start, limits) = (Instant::now(), Limits::default().with_time_limit(limit));
    let graph = graph::Solver::new();
    let plain = graph.solve(target, None, &limits)?;
    let plain_time = start.elapsed();
    let mut options = priced::Options::new().costs(costs).min_length(plain.lower_weight());
    let mut best = plain.chain().clone();
    for &depth in depths {
        options = options.known(best).max_depth(depth);
        let solution = priced::solve(&graph, target, &options, &limits)?;
        if !solution.is_optimal() {
            return Ok((None, plain_time));
        }
        (best, options) = (solution.chain().clone(), options.lower_weight(solution.lower_weight()));
    }
    Ok((Some(start.elapsed()), plain_time))
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [kind, square, bits, count, seconds] = &arguments[..] else {
        return Err("expected KIND SQUARE_COST BITS COUNT SECONDS".into());
    };
    let costs = Costs::new(1.into(), square.parse()?)?;
    let (end, limit) = (1u64 << bits.parse::<u32>()?, Duration::from_secs(seconds.parse()?));
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let targets: Vec<u64> = match count.parse()? {
        0 => (2..end).collect(),
        count => (0..count).map(|_: usize| rng.random_range(end / 2..end)).collect(),
    };
    let (mut proved, mut plain) = (Vec::new(), Vec::new());
    for target in targets {
        // No shortest chain is deeper than the binary method is long.
        let least = target.next_power_of_two().ilog2() as usize;
        let depths = (least..least + target.count_ones() as usize).rev().map(Some);
        let requests: Vec<Vec<_>> = match kind.as_str() {
            "any" => vec![vec![None]],
            "frontier" => vec![[None].into_iter().chain(depths).collect()],
            "each" => depths.map(|depth| vec![depth]).collect(),
            _ => return Err("KIND is any, frontier or each".into()),
        };
        for depths in requests {
            let (took, plain_time) = time(target, costs, &depths, limit)?;
            proved.extend(took.map(|took| (took, target)));
            plain.push(plain_time);
        }
    }
    proved.sort_unstable();
    plain.sort_unstable();
    let middle = plain.len() / 2;
    println!(
        "{}: {} of {} proved; median {:.3?}, plain {:.3?}; slowest proof and its target {:.3?}",
        arguments.join(" "),
        proved.len(),
        plain.len(),
        proved.get(middle).map(|(took, _)| took),
        plain.get(middle),
        proved.last(),
    );
    Ok(())
}
