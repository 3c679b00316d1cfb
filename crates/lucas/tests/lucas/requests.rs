//! Large targets, limits, threads and refusals.

use std::time::Duration;

use minchain_core::{BigUint, Limits, Stop};
use minchain_lucas::{LucasError, Options, Proof, TableOptions, find, sequence};

use crate::{priced, solve, table};

fn stopped() -> Limits {
    Limits::default().with_time_limit(Duration::ZERO)
}

#[test]
fn large_targets_beat_the_ladder_and_have_a_bound_near_fibonacci() {
    let options = Options::default().with_effort(2);
    for base in [3u8, 5, 7] {
        let target = (BigUint::from(base).pow(300) % (BigUint::from(1u8) << 255u8))
            | (BigUint::from(1u8) << 255u8);
        let solution = find(&target, &options, &Limits::default()).unwrap();
        assert!(solution.chain().length() < 410 && solution.chain().values().is_sorted());
        assert!((350..370).contains(&solution.lower_weight()), "{}", solution.lower_weight());
        let shallow = find(&target, &options.with_max_depth(Some(256)), &Limits::default());
        assert_eq!(shallow.unwrap().chain().depth(), 256);
    }
    let smooth = find(&(BigUint::from(3u8) << 300u16), &options, &Limits::default()).unwrap();
    assert_eq!((smooth.chain().length(), smooth.is_optimal()), (302, true));
}

#[test]
fn a_bound_without_a_proof_is_true() {
    let quick = Options::default().with_proof(Proof::None).with_effort(1);
    for (n, length) in table(1..=60_000, false, false).iter().filter(|row| row.0 % 60 < 2) {
        let solution = solve(&[n], &quick);
        let range = solution.lower_weight()..=solution.chain().length() as u64;
        assert!(range.contains(&length.unwrap().into()), "{n}");
    }
    for n in [432_199u64, 6 * 432_199, 16_777_213] {
        let solution = find(&n.into(), &priced(6, 5), &stopped()).unwrap();
        assert_eq!(solution.stop(), Stop::TimeLimit);
        assert!(solution.lower_bound() <= solve(&[n], &priced(6, 5)).cost());
    }
}

#[test]
fn narrow_and_wide_ranges_agree_with_a_table_from_one() {
    for (primes, continued) in [(false, false), (true, false), (false, true), (true, true)] {
        let whole = table(1..=100_000, primes, continued);
        for range in [99_970..=100_000, 60_000..=100_000, 90_000..=90_100, 2..=3, 24..=28, 1..=1] {
            assert_eq!(table(range.clone(), primes, continued), whole.slice(range));
        }
    }
}

#[test]
fn a_stopped_table_of_any_size_says_so() {
    for primes in [false, true] {
        for range in [1..=1000, 1..=1 << 45, 1 << 40..=1 << 41, 1 << 40..=(1 << 40) + 100] {
            let options = TableOptions::default().with_primes(primes);
            let table = minchain_lucas::table(range.clone(), options, &stopped()).unwrap();
            assert_eq!(table.stop(), Stop::TimeLimit, "{range:?}");
            assert!(table.iter().all(|row| range.contains(&row.0)));
        }
    }
}

#[test]
fn threads_change_nothing() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let codes = minchain_lucas::ecm::codes(1..=50_000, &Limits::default()).unwrap();
            let wide = solve(&[4_294_967_291], &Options::default().with_effort(1));
            (codes, wide, solve(&[16_777_213], &priced(6, 5)))
        })
    };
    assert_eq!(on_threads(1), on_threads(3));
}

#[test]
fn a_looser_depth_never_gives_a_longer_sequence() {
    let options = Options::default().with_effort(1);
    let lengths = [12, 13, 14, 16, 30].map(|limit| {
        let solution = solve(&[1, 511, 1000, 2039, 4093], &options.with_max_depth(Some(limit)));
        assert!(solution.chain().depth() <= limit);
        solution.chain().length()
    });
    assert!(lengths.is_sorted_by(|a, b| a >= b) && lengths[0] < 45, "{lengths:?}");
}

#[test]
fn bad_requests_are_refused() {
    let error = |targets: &[u32], options: Options| {
        let targets: Vec<BigUint> = targets.iter().map(|&target| target.into()).collect();
        sequence(&targets, &options, &Limits::default()).unwrap_err()
    };
    let plain = Options::default();
    assert_eq!(error(&[], plain), LucasError::NoTargets);
    assert_eq!(error(&[5, 0], plain), LucasError::Zero);
    assert_eq!(error(&[5], priced(1, 0)), LucasError::FreeDoublings);
    let shallow = LucasError::TooShallow { limit: 4, least: 5 };
    assert_eq!(error(&[17], plain.with_max_depth(Some(4))), shallow);
    let continued = plain.with_continued_fraction(true);
    assert_eq!(error(&[5, 7], continued), LucasError::ContinuedFractionSequence);
    let table = |range| minchain_lucas::table(range, TableOptions::default(), &Limits::default());
    assert_eq!(table(0..=5), Err(LucasError::Zero));
    assert_eq!(table(1..=u64::MAX), Err(LucasError::TableTooLarge));
}
