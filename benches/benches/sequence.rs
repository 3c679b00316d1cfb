//! Addition sequences: the direct search against the paper's integer program, and its reach.

mod side_by_side;

use criterion::Criterion;
use minchain_core::{BigUint, Costs, Limits};
use minchain_ilp::{Formulation, Model, Solver};
use minchain_sequence::{Options, solve};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use side_by_side::{Runs, measure, on_one_thread};

type Set = Vec<BigUint>;

/// Every 20th of the sets of Abbas and Gustafsson's Figure 1.
fn sample() -> Vec<Set> {
    let rows = include_str!("../../datasets/abbas_gustafsson.csv").lines().skip(1).step_by(20);
    let set = |row: &str| row.split([',', ' ']).skip(1).map(|n| n.parse().unwrap()).collect();
    rows.map(set).collect()
}

fn proves(set: &Set, costs: Costs, limits: &Limits) -> bool {
    solve(set, &Options::new().costs(costs), limits).unwrap().is_optimal()
}

fn against_glpk(criterion: &mut Criterion) {
    let sets = sample();
    let direct = |set| proves(set, Costs::default(), &Limits::default());
    let all = || on_one_thread(|| assert!(sets.iter().all(direct)));
    let Some(fast) = measure(criterion, "sequence/paper's sets, one thread", all) else { return };
    if !Solver::Glpk.is_available() {
        return println!("=> No comparison with GLPK: `glpsol` is not on the PATH.\n");
    }
    let options = minchain_ilp::Options::new().formulation(Formulation::Paper);
    let glpk = Runs::time(&sets, 5.0, |set, limits| {
        Model::new(set, &options).unwrap().solve(Solver::Glpk, limits).unwrap().is_optimal()
    });
    glpk.print("The paper's model on GLPK, every 20th set (floor: 100 times)", Some(fast));
}

fn random_sets(criterion: &mut Criterion) {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    // Ten sets of each size from 1 to 5.
    let set = |index| (0..=index % 5).map(|_| rng.random_range(2..1024u32).into()).collect();
    let sets: Vec<Set> = (0..50).map(set).collect();
    for mul in [1, 2] {
        let costs = Costs::new(mul.into(), 1.into()).unwrap();
        let first = || proves(&sets[2], costs, &Limits::default());
        let name = format!("sequence/below 1024, costs {mul} and 1, first set of three");
        if measure(criterion, &name, first).is_some() {
            let label = format!(
                "Sets of 1 to 5 targets below 1,024, costs {mul} and 1, all threads (floor: 9 in 10)"
            );
            Runs::time(&sets, 10.0, |set, limits| proves(set, costs, limits)).print(&label, None);
        }
    }
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    against_glpk(criterion);
    random_sets(criterion);
}
