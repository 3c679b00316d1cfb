//! A search builds only its best plans. These tests build the others too.

use std::sync::Arc;

use minchain_core::{BigUint, Costs};

use super::judge::Goal;
use super::random::Random;
use super::start;
use super::walker::{Leg, Walker};
use crate::Options;
use crate::build::layout::Layout;
use crate::build::plan::Plan;
use crate::dictionary::pattern::LONG;
use crate::score::STEP;

/// Long repeats of one block, each followed by a few random bits.
fn near_repeats(random: &mut Random) -> BigUint {
    let period = *random.pick(&[1, 1, 1, 2, 3, 7, 31, 61]);
    let block = 1 + 2 * random.below(1 << (period - 1).min(30));
    let mut target = BigUint::ZERO;
    for _ in 0..=random.below(3) {
        for _ in 0..(62 + random.below(140)).div_ceil(period) {
            target = (target << period) + block;
        }
        let noise = random.below(24) * random.below(2) * period.min(2);
        target = (target << noise) + random.below(1 << noise.min(30));
    }
    target
}

#[test]
fn every_plan_of_a_hot_walk_makes_the_target_within_its_weight() {
    let mut digits_with_offsets = 0;
    for case in 0..300 {
        let (random, signed) = (&mut Random::new(1, case), case % 3 == 0);
        let target = near_repeats(random);
        let mut layouts = Layout::all(&target, signed);
        let layout = Arc::new(layouts.swap_remove(random.below(layouts.len())));
        let goal = Goal { signed, ..Goal::new(&Options::default(), 0) };
        let dictionary = start::dictionary(&layout, goal, 20, random);
        let mut walker = Walker::new(Plan::new(layout, dictionary));
        for _ in 0..8 {
            let leg = Leg { work: 10_000, temperature: STEP, beam: 16, first_beam: 64 };
            walker.walk(goal, leg, random, || false);
            let plan = &walker.plan;
            let chain = plan.horner().chain().unwrap();
            assert_eq!(chain.target(), &target, "case {case}");
            assert!(Costs::default().weight(&chain) <= plan.weight(goal.weights), "case {case}");
            let has_offset = |key| key >= LONG && plan.dictionary.pattern.count(key).is_none();
            digits_with_offsets += plan.terms().skip(1).filter(|term| has_offset(term.key)).count();
        }
    }
    assert!(digits_with_offsets > 0);
}
