//! A tree gives the same result however it is cut and wherever it runs.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use minchain_core::round::tree::{self, Flow, Plan, Searched, Tree, Visit};
use minchain_core::round::{self, Outcome, Report, Round, Scheduler};
use minchain_core::{Limits, Stop};

const END: u64 = 300_000;

/// Reports the multiples of 1000 below [`END`], and stops at `goal`.
#[derive(Default)]
struct Multiples {
    goal: Option<u64>,
    visited: AtomicU64,
}

impl Tree for Multiples {
    type Node = Range<u64>;
    type Finding = u64;

    fn name(&self) -> String {
        round::identify("multiples-1", &self.goal)
    }

    fn root(&self) -> Range<u64> {
        0..END
    }

    fn split(&self, node: &Range<u64>) -> Option<Vec<Range<u64>>> {
        let third = node.start + (node.end - node.start) / 3;
        (third > node.start).then(|| vec![node.start..third, third..node.end])
    }

    fn heft(&self, node: &Range<u64>) -> i64 {
        (node.end - node.start) as i64
    }

    fn search(&self, node: &Range<u64>, visit: &mut Visit<u64>) -> Flow {
        for number in node.clone() {
            visit.spend(1)?;
            self.visited.fetch_add(1, Ordering::Relaxed);
            if Some(number) == self.goal {
                return visit.decide(number);
            } else if number % 1000 == 0 {
                visit.report(number);
            }
        }
        Ok(())
    }
}

fn on_threads(threads: usize, goal: Option<u64>, plan: Plan) -> Searched<u64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| tree::run(&Multiples { goal, ..Default::default() }, plan, &Limits::default()))
}

#[test]
fn findings_come_in_order_and_end_at_the_decisive_one() {
    for (threads, units) in [(1, 0), (1, 1), (1, 50), (4, 50), (3, 2000)] {
        let all = on_threads(threads, None, Plan::new(units));
        assert!(all.findings.iter().copied().eq((0..END).step_by(1000)));
        assert_eq!((all.work, all.ended), (END, Ok(())));
        let first = on_threads(threads, Some(2500), Plan::new(units));
        assert_eq!(first.findings, [0, 1000, 2000, 2500]);
        assert_eq!((first.work, first.ended), (2501, Ok(())));
    }
}

#[test]
fn a_budget_ends_at_the_same_place_on_any_threads() {
    for (budget, ended) in [(0, false), (77_777, false), (200_000, false), (200_001, true)] {
        let plan = Plan::new(100).with_budget(Some(budget));
        let alone = on_threads(1, Some(200_000), plan);
        assert_eq!(alone.ended, if ended { Ok(()) } else { Err(Stop::Effort) });
        assert_eq!(alone.work, budget);
        assert!(alone.findings.iter().all(|&number| number < budget));
        (2..6).for_each(|threads| assert_eq!(on_threads(threads, Some(200_000), plan), alone));
    }
}

#[test]
fn a_budget_saves_the_work_beyond_it() {
    let (tree, plan) = (Multiples::default(), Plan::new(100).with_budget(Some(10_000)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| tree::run(&tree, plan, &Limits::default()));
    assert_eq!(tree.visited.into_inner(), 10_000);
}

#[test]
fn a_limit_proves_nothing() {
    let limits = Limits::default().with_time_limit(Duration::ZERO);
    for units in [1, 1000] {
        let searched = tree::run(&Multiples::default(), Plan::new(units), &limits);
        assert_eq!((searched.findings, searched.ended), (vec![], Err(Stop::TimeLimit)));
    }
}

/// Keeps outcomes as a checkpoint does, and runs the missing units from right to left.
#[derive(Default)]
struct Store(Mutex<HashMap<(String, usize), Outcome>>);

impl Scheduler for Store {
    fn run(&self, round: &dyn Round, limits: &Limits) -> Report {
        let (mut report, mut stored) = (Report::new(round.units()), self.0.lock().unwrap());
        for unit in (0..round.units()).rev() {
            let entry = stored.entry((round.name(), unit));
            report.insert(unit, entry.or_insert_with(|| round.run(unit, limits).unwrap()).clone());
        }
        report
    }
}

#[test]
fn stored_outcomes_serve_the_same_plan_only() {
    let limits = Limits::default().with_scheduler(Arc::new(Store::default()));
    for plan in [Plan::new(20), Plan::new(30), Plan::new(30).with_budget(Some(99_999))] {
        let [first, second] = [(); 2].map(|()| Multiples::default());
        assert_eq!(tree::run(&first, plan, &limits), on_threads(2, None, plan));
        assert_eq!(tree::run(&second, plan, &limits), on_threads(2, None, plan));
        assert_eq!((first.visited.into_inner() > 0, second.visited.into_inner()), (true, 0));
    }
}
