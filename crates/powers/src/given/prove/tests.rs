//! The two exact searches share few rules, so each checks the other beyond a plain search's reach.

use minchain_core::round::tree::Plan;
use minchain_core::{BigUint, Costs, Given, Limits};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Finding, Method, Prover, Question};
use crate::Problem;
use crate::given::{adding, least_depth};

#[test]
fn forms_and_the_walk_agree_at_every_weight() {
    let (mut rng, limits) = (ChaCha8Rng::seed_from_u64(1), &Limits::default());
    for _ in 0..std::env::var("CASES").map_or(300, |count| count.parse().unwrap()) {
        let given = |_| Given::new(rng.random_range(2..90u8), rng.random_range(0..8));
        let given = Vec::from_iter((0..2).map(given));
        let square = ["1", "1", "0.5", "1.5"][rng.random_range(0..4)].parse().unwrap();
        let modulus = rng.random_ratio(1, 5).then(|| BigUint::from(rng.random_range(90..120u8)));
        let problem = (Problem::new([rng.random_range(90..=255u8)]).with_given(&given))
            .with_costs(Costs::new(1.into(), square).unwrap())
            .with_modulus(modulus);
        let depth = least_depth(&problem).unwrap().attained + rng.random_range(0..2);
        let problem = adding(&problem.with_max_depth(depth));
        let Some(question) = &Question::new(&problem) else { continue };
        let prover = Prover { question, methods: Vec::new(), budget: 0, expected: 0, limits };
        for weight in 1.. {
            let [forms, walk] = [(Method::Forms, 1), (Method::Walk, 8)].map(|(method, units)| {
                let searched = prover.run(method, weight, Plan::new(units));
                matches!(searched.findings.last(), Some(Finding::Chain(_)))
            });
            assert_eq!(forms, walk, "weight {weight} for {problem:?}");
            if forms {
                break;
            }
        }
    }
}
