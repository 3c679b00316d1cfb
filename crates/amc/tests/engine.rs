//! The fast engine, against a plain search, GSAMC and published figures.

mod common;

use std::fmt::Write;
use std::ops::ControlFlow;
use std::time::Duration;

use common::{plain_counts, seeded};
use minchain_amc::{AmcError, Engine, Gsamc, step_kinds};
use minchain_core::{CancelToken, Limits, Stop};
use sha2::{Digest, Sha256};

#[test]
fn counts_equal_a_plain_search_for_every_word_of_up_to_eight_steps() {
    for star_only in [false, true] {
        let engine = Engine::new().star_only(star_only);
        for (target, expected) in plain_counts(8, star_only) {
            let count = engine.count(target, &Limits::default()).unwrap();
            assert_eq!((count.length, count.chains), expected, "{target}, star: {star_only}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn counts_equal_those_of_gsamc_for_longer_chains() {
    let limits = Limits::default();
    for target in seeded(13, 30).into_iter().chain(seeded(16, 8)) {
        let ours = Engine::new().count(target, &limits).unwrap();
        let theirs = Gsamc::new().count(target, &limits).unwrap();
        assert_eq!((ours.length, ours.chains), (theirs.length, theirs.chains), "{target}");
    }
}

#[test]
fn streams_the_same_chains_as_gsamc() {
    for target in (1..=40).chain(seeded(12, 6)) {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        let limits = Limits::default();
        let count = Engine::new().all(target, &limits, |chain| {
            ours.push(chain);
            ControlFlow::Continue(())
        });
        let paper = Gsamc::new().all(target, &limits, |chain| {
            theirs.push(chain);
            ControlFlow::Continue(())
        });
        assert_eq!(ours, theirs);
        assert_eq!(
            (count.unwrap().chains, paper.unwrap().stop),
            (ours.len() as u128, Stop::Proved)
        );
    }
    let count = Engine::new().all(59, &Limits::default(), |_| ControlFlow::Break(())).unwrap();
    assert_eq!((count.chains, count.stop), (1, Stop::Interrupted));
}

#[test]
fn the_table_has_the_digest_of_a230697() {
    let table = Engine::new().lengths(1..=10_000, &Limits::default()).unwrap();
    let mut text = String::new();
    table.iter().for_each(|(n, length)| writeln!(text, "{n} {}", length.unwrap()).unwrap());
    let digest = "a20308786b511f1b3b6e66f0fe15d589204bd3e9173b7c75496f6ef0c4bf9c34";
    assert_eq!(format!("{:x}", Sha256::digest(text)), digest);
}

#[test]
fn least_targets_and_numbers_of_targets_match_a383001() {
    let table = Engine::new().lengths(1..=1 << 16, &Limits::default()).unwrap();
    let with = |length| table.iter().filter(move |entry| entry.1 == Some(length));
    let least = Vec::from_iter((0..12).map(|length| with(length).next().unwrap().0));
    assert_eq!(least, [1, 2, 3, 5, 7, 13, 23, 59, 211, 619, 4282, 25_819]);
    assert_eq!(Vec::from_iter((0..6).map(|length| with(length).count())), [1, 1, 2, 5, 16, 63]);
}

#[test]
fn non_star_targets_match_the_published_list() {
    // The paper has the first six.
    let expected = [
        281, 913, 941, 996, 997, 998, 1012, 1077, 1079, 1542, 1572, 1575, 1589, 1706, 1792, 1795,
        1816, 1864,
    ];
    let range = 1..=expected[expected.len() - 1];
    let [any, star] = [false, true]
        .map(|on| Engine::new().star_only(on).lengths(range.clone(), &Limits::default()).unwrap());
    assert_eq!(range.filter(|&n| any.get(n) != star.get(n)).collect::<Vec<_>>(), expected);
}

#[test]
fn tables_and_single_searches_agree() {
    for (star_only, range) in [(false, 70_000..=70_300), (true, 9_000..=9_400), (false, 281..=281)]
    {
        let engine = Engine::new().star_only(star_only);
        for (target, length) in engine.lengths(range, &Limits::default()).unwrap().iter() {
            let solution = engine.find(target, &Limits::default()).unwrap();
            assert!(solution.is_optimal());
            assert_eq!(Some(solution.chain().length() as u8), length, "{target}");
            assert!(!star_only || step_kinds(solution.chain()).iter().all(|kind| kind.star));
        }
    }
}

#[test]
fn answers_do_not_depend_on_the_thread_count() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let find = |target| Engine::new().find(target, &Limits::default()).unwrap();
        pool.install(|| seeded(20, 8).into_iter().map(find).collect::<Vec<_>>())
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn a_limit_proves_nothing() {
    let token = CancelToken::default();
    token.cancel();
    let cancelled = Limits::default().with_cancel(token);
    assert_eq!(Engine::new().find(25_819, &cancelled).unwrap().stop(), Stop::Interrupted);
    assert_eq!(Engine::new().count(25_819, &cancelled).unwrap().stop, Stop::Interrupted);
    let table = Engine::new().lengths(1..=1000, &cancelled).unwrap();
    assert_eq!((table.stop(), table.get(619)), (Stop::Interrupted, None));
    for target in [u64::MAX - 58, u64::MAX - 82] {
        let brief = || Limits::default().with_time_limit(Duration::from_millis(300));
        assert_eq!(Engine::new().find(target, &brief()).unwrap().stop(), Stop::TimeLimit);
        assert_eq!(Gsamc::new().find(target, &brief()).unwrap().stop(), Stop::TimeLimit);
    }
}

#[test]
fn a_limit_takes_hold_before_a_vast_set_up() {
    let over = Limits::default().with_time_limit(Duration::ZERO);
    let table = Engine::new().lengths(1..=(1 << 26) + 1, &over).unwrap();
    assert_eq!((table.stop(), table.lengths().len()), (Stop::TimeLimit, 1 << 26));
    let wide = common::seeded_wide(512);
    let quick = Engine::new().quick(&wide, &over).unwrap();
    assert_eq!(quick.stop(), Stop::TimeLimit);
    assert_eq!(quick.chain(), minchain_amc::m_ary(&wide).unwrap().chain());
}

#[test]
fn refuses_zero_and_vast_tables() {
    let limits = Limits::default();
    assert_eq!(Engine::new().find(0, &limits), Err(AmcError::Zero));
    assert_eq!(Engine::new().count(0, &limits), Err(AmcError::Zero));
    assert_eq!(Engine::new().lengths(0..=5, &limits), Err(AmcError::Zero));
    let vast = Engine::new().lengths(1..=u64::MAX, &limits);
    assert!(matches!(vast, Err(AmcError::TableTooLarge { .. })));
}
