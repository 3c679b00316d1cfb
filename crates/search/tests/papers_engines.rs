//! The papers' engines, against the papers' tables and against a search without bounds.

use std::ops::ControlFlow;
use std::time::Duration;

use minchain_bounds::Sequence::{self, A, C, D, E};
use minchain_bounds::{Role, SequenceError};
use minchain_core::round::Round;
use minchain_core::{Limits, Stop};
use minchain_search::SearchError;
use minchain_search::papers::{BahigKotb, Bound, Stopping, Thurber};

fn engine(vertical: Option<Sequence>, slant: Option<Sequence>) -> Thurber {
    let bound = |sequence: Option<Sequence>| sequence.map_or(Bound::Off, Bound::Sequence);
    Thurber::new().with_vertical(bound(vertical)).with_slant(bound(slant))
}

fn pops(engine: &Thurber, n: u64) -> u64 {
    engine.count(n, &Limits::default()).unwrap().stats.get("pops").unwrap()
}

fn count(engine: &Thurber, n: u64) -> (usize, u128) {
    let count = engine.count(n, &Limits::default()).unwrap();
    (count.length, count.chains)
}

#[test]
fn pops_match_tables_1_and_2() {
    let row = |vertical, slant, targets: &[u64]| -> Vec<u64> {
        targets.iter().map(|&n| pops(&engine(vertical, slant), n)).collect()
    };
    let all = [23, 127, 191, 568, 607, 1015];
    assert_eq!(row(None, None, &all[..3]), [293, 1_890_353, 24_383_588]);
    assert_eq!(
        row(Some(A), None, &all),
        [193, 330_791, 2_805_121, 1_632_557, 63_548_562, 5_901_139]
    );
    assert_eq!(
        row(Some(A), Some(A), &all),
        [155, 241_396, 2_025_178, 964_319, 40_847_534, 3_218_491]
    );
    assert_eq!(row(Some(C), None, &all[2..]), [1_789_703, 1_587_696, 31_649_325, 2_146_835]);
    assert_eq!(row(Some(C), Some(C), &all[2..5]), [1_482_328, 954_573, 24_823_053]);
    assert_eq!(row(Some(C), Some(A), &[1015]), [1_900_148]);
    assert_eq!(row(Some(D), None, &[607]), [25_381_280]);
    assert_eq!(row(Some(D), Some(C), &[607]), [22_486_525]);
}

/// The paper prints slightly higher figures here. `papers_as_printed.rs` gets ours too.
#[test]
fn pops_where_the_paper_differs() {
    assert_eq!(pops(&engine(Some(C), None), 127), 208_317);
    assert_eq!([23, 127].map(|n| pops(&engine(Some(C), Some(C)), n)), [131, 174_785]);
    assert_eq!([23, 127, 191].map(|n| pops(&engine(Some(D), None), n)), [146, 186_497, 1_566_166]);
    assert_eq!(
        [23, 127, 191].map(|n| pops(&engine(Some(D), Some(C)), n)),
        [131, 166_111, 1_383_999]
    );
}

#[test]
fn pops_match_table_4() {
    let table = [
        (10_241, 4_300),
        (10_247, 1_212_209),
        (20_487, 1_682_449),
        (20_494, 2_886_936),
        (40_967, 2_279_240),
        (40_988, 5_286_601),
        (81_927, 3_024_682),
        (81_976, 8_593_425),
    ];
    for (n, expected) in table {
        assert_eq!(pops(&engine(Some(C), Some(C)), n), expected, "{n}");
    }
}

/// Every sequence that accepts `n` must keep every chain that `plain` finds.
fn check_sequences(plain: &Thurber, star: bool, n: u64) {
    let expected = count(&plain.clone().with_star(star), n);
    let holds = |sequence: Sequence, role| sequence.check(&n.into(), role).is_ok();
    for sequence in Sequence::ALL {
        let verticals = holds(sequence, Role::Vertical).then(|| engine(Some(sequence), None));
        let slants = holds(sequence, Role::Slant).then(|| engine(Some(A), Some(sequence)));
        for pruned in verticals.into_iter().chain(slants) {
            assert_eq!(count(&pruned.with_star(star), n), expected, "{n}, {sequence}");
        }
    }
    assert_eq!(count(&Thurber::new().with_star(star), n), expected, "{n}");
}

#[test]
fn no_sequence_loses_a_chain() {
    for n in 1..=160 {
        check_sequences(&engine(None, None), n % 2 == 0, n);
        check_sequences(&engine(Some(A), None), n % 2 == 1, n);
    }
}

#[test]
#[ignore = "slow"]
fn no_sequence_loses_a_chain_of_a_larger_target() {
    (161..=600).for_each(|n| check_sequences(&engine(Some(A), None), false, n));
}

#[test]
fn sequences_that_do_not_hold_are_refused() {
    let refusal = |engine: Thurber, n| engine.find(n, &Limits::default()).unwrap_err();
    assert_eq!(refusal(engine(None, Some(C)), 95), SequenceError::MultipleOfFive(C).into());
    assert_eq!(refusal(engine(Some(D), None), 2), SequenceError::Even(D).into());
    assert_eq!(refusal(Thurber::new(), 0), SearchError::Zero);
}

#[test]
fn unproved_bounds_prove_nothing() {
    let limits = Limits::default();
    let solution = engine(Some(E), None).find(191, &limits).unwrap();
    assert_eq!((solution.chain().length(), solution.lower_weight()), (11, 10));
    assert_eq!(solution.stop(), Stop::Effort);
    assert!(!BahigKotb::new(engine(Some(E), None)).find(568, &limits).unwrap().is_optimal());
    assert_eq!(engine(Some(E), None).count(46, &limits).unwrap().stop, Stop::Effort);

    let too_tight = Thurber::new().with_vertical_values(vec![u64::MAX; 20]);
    assert_eq!(too_tight.find(191, &limits).unwrap().lower_weight(), 10);
    assert_eq!(too_tight.count(191, &limits).unwrap().stop, Stop::Effort);
}

#[test]
fn vbest_keeps_every_chain() {
    let best = Thurber::new().best_vertical(23, &Limits::default()).unwrap().unwrap();
    assert_eq!(best, [1, 2, 3, 5, 9, 13, 23]);
    assert_eq!(count(&Thurber::new().with_vertical_values(best), 23), (6, 4));
}

#[test]
fn all_streams_until_it_is_told_to_stop() {
    let mut chains = Vec::new();
    let count = Thurber::new().all(23, &Limits::default(), |chain| {
        chains.push(chain.to_string());
        if chains.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(chains, ["1, 2, 4, 5, 9, 18, 23", "1, 2, 4, 5, 9, 14, 23"]);
    assert_eq!(count.map(|count| (count.chains, count.stop)), Ok((2, Stop::Interrupted)));
}

#[test]
fn the_queue_of_the_papers_figure() {
    let queue = |alpha| BahigKotb::new(Thurber::new()).with_alpha(alpha).queue(83_303, 20).unwrap();
    assert_eq!([1, 2, 3, 4].map(|alpha| queue(alpha).units()), [1, 2, 6, 25]);
    // Section 3.2 lists the last elements in this order.
    let ends = [16, 12, 10, 9, 12, 10, 8, 7, 10, 9, 7, 6, 8, 12, 9, 8, 7, 10, 8, 7, 6, 8, 7, 6, 5];
    assert_eq!(Vec::from_iter((0..25).map(|unit| queue(4).prefix(unit)[4])), ends);
    assert!(queue(usize::MAX).units() <= 1 << 20);
}

#[test]
fn bahig_kotb_agrees_with_thurber() {
    let limits = Limits::default();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for n in (1..100).chain([191, 568, 1015]) {
        let expected = Thurber::new().find(n, &limits).unwrap();
        for alpha in [0, 1, 5, 1000] {
            let engine = BahigKotb::new(Thurber::new()).with_alpha(alpha);
            let find = |engine: BahigKotb| pool.install(|| engine.find(n, &limits)).unwrap();
            let sorted = find(engine.clone().with_sorted(true));
            assert_eq!(sorted.chain(), expected.chain(), "{n}, {alpha}");
            for stopping in [Stopping::Leftmost, Stopping::FirstToFinish, Stopping::SharedCounter] {
                let found = find(engine.clone().with_stopping(stopping));
                assert_eq!(found.chain().length(), expected.chain().length(), "{n}, {alpha}");
                assert!(found.is_optimal());
            }
        }
    }
}

#[test]
fn the_largest_targets_do_not_overflow() {
    let limits = Limits::default();
    assert_eq!(count(&Thurber::new(), 1 << 63), (63, 1));
    let solution = Thurber::new().find((3 << 62) + 1, &limits).unwrap();
    assert!(solution.is_optimal() && solution.chain().length() == 65);
}

#[test]
fn a_stopped_search_gives_a_chain_and_the_proved_bound() {
    let limits = Limits::default().with_time_limit(Duration::ZERO);
    let parallel = BahigKotb::new(Thurber::new());
    let paper = parallel.clone().with_stopping(Stopping::FirstToFinish);
    let n = u64::MAX;
    for found in
        [Thurber::new().find(n, &limits), parallel.find(n, &limits), paper.find(n, &limits)]
    {
        assert_eq!(found.map(|s| (s.stop(), s.lower_weight())), Ok((Stop::TimeLimit, 68)));
    }
}
