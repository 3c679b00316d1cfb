//! The facade against published values, and its engines against each other.

use std::ops::ControlFlow;
use std::time::Duration;

use minchain::{
    BigUint, BoundingSequence, Chain, Engine, Error, Limits, Ops, Request, Setting, Stop, Summary,
    Task,
};

use crate::costs;

fn published(name: &str) -> Vec<Vec<u64>> {
    let path = format!("{}/../../datasets/published/{name}", env!("CARGO_MANIFEST_DIR"));
    let rows = csv::Reader::from_path(path).unwrap().into_records().map(Result::unwrap);
    rows.map(|row| row.iter().map_while(|cell| cell.parse().ok()).collect()).collect()
}

#[test]
fn every_exact_engine_proves_the_same_lengths() {
    let limits = Limits::default();
    for (ops, engines) in [
        (
            Ops::Add,
            &[Engine::Auto, Engine::Graph, Engine::Thurber, Engine::BahigKotb, Engine::Search][..],
        ),
        (Ops::AddSub, &[Engine::Auto]),
        (Ops::AddMul, &[Engine::Auto, Engine::Gsamc]),
    ] {
        let table = Request::new().ops(ops).table(1..=130, &limits).unwrap();
        for &engine in engines {
            let request = Request::new().ops(ops).engine(engine);
            for (target, length) in table.iter() {
                let solution = request.find(target, &limits).unwrap();
                assert!(solution.is_optimal(), "{engine} {target}");
                assert_eq!(solution.chain().length(), length.unwrap().into(), "{engine} {target}");
            }
        }
        for (target, length) in table.iter() {
            let bounds = Request::new().ops(ops).bounds(target).unwrap();
            assert!((bounds.lower()..=bounds.upper()).contains(&length.unwrap().into()));
        }
    }
}

#[test]
fn the_shortcuts_for_costs_and_depth_agree_with_the_direct_search() {
    let limits = Limits::default();
    for costs in [costs("1", "1"), costs("2", "2"), costs("1", "0.8"), costs("1", "3")] {
        for depth in [None, Some(7), Some(8)] {
            let request = depth.into_iter().fold(Request::new().costs(costs), Request::max_depth);
            let direct = request.clone().engine(Engine::Search).exact(true);
            for target in (1..=128u32).step_by(7) {
                let found = request.find(target, &limits).unwrap();
                assert!(
                    found.is_optimal() && depth.is_none_or(|depth| found.chain().depth() <= depth)
                );
                assert_eq!(found.cost(), direct.find(target, &limits).unwrap().cost(), "{target}");
            }
        }
    }
}

#[test]
fn a_loose_depth_limit_or_a_lone_target_loses_no_proof() {
    let (limits, target) = (Limits::default(), 196_591u32);
    let plain = Request::new().find(target, &limits).unwrap();
    let loose = Request::new().max_depth(40).find(target, &limits).unwrap();
    let lone = Request::new().sequence([target, 1, target], &limits).unwrap();
    assert!(plain.is_optimal() && loose.is_optimal() && lone.is_optimal());
    assert_eq!((loose.cost(), lone.chain()), (plain.cost(), plain.chain()));
    assert_eq!(lone.targets(), [1, target].map(BigUint::from));
}

#[test]
#[cfg(feature = "ilp")]
fn frontiers_agree() {
    let frontier = |engine| {
        let points =
            Request::new().engine(engine).frontier([7u32, 15], &Limits::default()).unwrap();
        assert!(points.iter().all(|point| point.solution.is_optimal()));
        points
            .iter()
            .map(|point| (point.max_depth, point.solution.chain().length()))
            .collect::<Vec<_>>()
    };
    assert_eq!(frontier(Engine::Ilp), frontier(Engine::Auto));
}

#[test]
fn narrow_passes_follow_the_heuristic_and_prove_nothing() {
    let (target, limits) = (0x1_1040_280Bu64, Limits::default());
    let alone = Request::new().engine(Engine::Heuristic).find(target, &limits).unwrap();
    let found = Request::new().find(target, &limits).unwrap();
    let exact = Request::new().exact(true).find(target, &limits).unwrap();
    assert_eq!((found.cost(), found.lower_bound()), (exact.cost(), alone.lower_bound()));
}

#[test]
fn star_chains_at_any_size() {
    let (request, limits) = (Request::new().star(true), Limits::default());
    assert_eq!(request.find(12509u32, &limits).unwrap().chain().length(), 18);
    let large = request.find(BigUint::from(3u8).pow(100), &limits).unwrap();
    assert_eq!(large.stop(), Stop::Effort);
    assert!(large.chain().steps().iter().enumerate().all(|(index, step)| step.left == index));
}

#[test]
fn an_unproved_sequence_proves_no_listed_chain() {
    let request = Request::new().engine(Engine::Thurber).vertical(BoundingSequence::E);
    let count = request.all(191u32, &Limits::default(), |solution| {
        assert!(!solution.is_optimal());
        ControlFlow::Continue(())
    });
    assert!(count.is_ok_and(|count| count.chains > 0 && count.stop == Stop::Effort));
}

#[test]
fn the_summary_has_the_published_figures() {
    let table = Request::new().table(1..=5000, &Limits::default()).unwrap();
    let summary = Summary::new([&table], Ops::Add);
    for (class, row) in summary.lengths.iter().zip(published("least_and_count_by_length.csv")) {
        assert_eq!((class.length.into(), class.least, class.least_of_all), (row[0], row[1], true));
        assert_eq!((class.complete, class.count == row[2]), (row[0] <= 12, row[0] <= 12));
    }
    let complete = summary.small_steps.iter().filter(|class| class.complete);
    let ours: Vec<_> =
        complete.map(|c| vec![c.floor_log2.into(), c.small_steps.into(), c.count]).collect();
    let mut theirs = published("small_step_distribution.csv");
    theirs.retain(|row| row[0] < 12 && row[2] > 0);
    assert_eq!(ours, theirs);
}

#[test]
fn a_summary_claims_nothing_beyond_its_table() {
    let summary = |ops, range| {
        Summary::new([&Request::new().ops(ops).table(range, &Limits::default()).unwrap()], ops)
    };
    assert!(
        summary(Ops::Add, 2..=100)
            .lengths
            .iter()
            .all(|class| !class.least_of_all && !class.complete)
    );
    let complete =
        summary(Ops::AddMul, 1..=300).lengths.iter().filter(|class| class.complete).count();
    assert_eq!(complete, 5, "four steps reach 256, and five reach 65536");
}

#[test]
fn refusals_are_typed() {
    let limits = Limits::default();
    let refused = Request::new().alpha(3).check(Task::Find);
    assert!(matches!(refused, Err(Error::Unsupported { setting: Setting::Alpha, .. })));
    assert!(matches!(Request::new().find(0u8, &limits), Err(Error::Zero)));
    let too_large = Request::new().exact(true).find(1u128 << 64, &limits);
    assert!(matches!(too_large, Err(Error::TooLargeForExact { bits: 65 })));
    let too_shallow = Request::new().max_depth(6).sequence([23u8, 67], &limits).unwrap_err();
    assert!(
        too_shallow.is_infeasible() && matches!(too_shallow, Error::DepthTooSmall { least: 7, .. })
    );
}

#[test]
fn the_identity_holds_what_changes_a_result() {
    let plain = Request::new;
    // Checkpoints hold this text.
    assert_eq!(
        plain().costs(costs("1", "0.8")).max_depth(9).seed(2).identity(),
        "ops=add engine=auto star=false mul-cost=1 square-cost=0.8 max-depth=9 seed=2"
    );
    assert_eq!(
        plain().identity(),
        plain().time_limit(Duration::ZERO).exact(true).seed(0).identity()
    );
    for other in [
        plain().star(true),
        plain().ops(Ops::AddMul),
        plain().seed(1),
        plain().max_depth(9),
        plain().least_depth(),
        plain().modulo(66u8),
        plain().max_temporaries(4),
        plain().start(Chain::from_values([1u8, 2], Ops::Add).unwrap()),
        plain().costs(costs("2", "1")),
    ] {
        assert_ne!(plain().identity(), other.identity());
    }
}
