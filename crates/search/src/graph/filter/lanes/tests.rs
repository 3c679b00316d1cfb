//! Each kernel against its portable twin.

use rand::{Rng, SeedableRng};

use super::*;

/// Which of `PADDING` weights pass alone, and which pass with their ends.
fn passing<W: Weight, L: Lanes<W>>(
    lanes: L,
    [ends, weights]: [&[W]; 2],
    end_slope: W,
    [single, paired]: [Screen<W>; 2],
) -> [u32; 2] {
    (0..PADDING).step_by(L::WIDTH).fold([0, 0], |[alone, with_end], at| {
        let pairs = lanes.passing_pairs(&ends[at..], end_slope, &weights[at..], paired);
        [alone | lanes.passing(&weights[at..], single) << at, with_end | pairs << at]
    })
}

/// Plants a true case among random weights, and passes what the portable kernel makes of it on.
fn with_true_cases<W: Weight>(bits: u32, check: impl Fn([&[W]; 2], W, [Screen<W>; 2], [u32; 2])) {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for _ in 0..30_000 {
        let weight_bits = random.random_range(1..bits);
        let [ends, weights]: [[W; PADDING]; 2] = [(); 2]
            .map(|()| std::array::from_fn(|_| W::low(random.random_range(1..=1 << weight_bits))));
        let [owner, key, divisor] = [(); 3].map(|()| {
            let bits = random.random_range(0..62 - weight_bits);
            let twos = random.random_range(0..=bits);
            random.random_range(1..=1u64 << (bits - twos)) << twos
        });
        let (divisor, lane) = (Divisor::new(divisor), random.random_range(0..PADDING));
        let quotient = random.random_range(1..=1 << weight_bits);
        let part = quotient * divisor.value;
        assert_eq!(divisor.quotient(part), quotient);
        assert!((divisor.floor_or_less(part)..=divisor.floor_or_more(part)).contains(&quotient));
        let rest = weights[lane].into() * key + part;
        let screens = [rest, rest + ends[lane].into() * owner]
            .map(|total| divisor.screen(total, key, quotient));
        let (pairs, end_slope) = ([&ends[..], &weights[..]], divisor.scaled(owner));
        let expected = passing(Portable, pairs, end_slope, screens);
        assert_eq!(expected.map(|bits| bits >> lane & 1), [1, 1]);
        check(pairs, end_slope, screens, expected);
    }
}

#[test]
fn every_screen_equals_its_twin_and_passes_true_cases() {
    for kernel in Kernel::available() {
        with_lanes!(kernel, |lanes| {
            with_true_cases::<u32>(32, |pairs, end_slope, screens, expected| {
                assert_eq!(passing(lanes, pairs, end_slope, screens), expected, "{kernel:?}");
            });
            with_true_cases::<u64>(60, |pairs, end_slope, screens, expected| {
                assert_eq!(passing(lanes, pairs, end_slope, screens), expected, "{kernel:?}");
            });
        });
    }
}

#[test]
fn every_table_kernel_equals_its_twin() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(2);
    for words in (0..20).cycle().take(20_000) {
        let set: Vec<u64> = (0..words).map(|_| random.random()).collect();
        let scale = if random.random_ratio(1, 4) { u32::MAX / 100 } else { 1 };
        let weights: Eight = std::array::from_fn(|_| scale * random.random_range(0..100));
        let line = Line {
            offset: random.random_range(-400..900i32) as u32,
            slope: random.random_range(0..9),
            least: scale * random.random_range(0..30),
        };
        let places =
            weights.map(|w| (u64::from(line.offset) + u64::from(w) * u64::from(line.slope)) as u32);
        let large = weights.iter().take_while(|&&weight| weight >= line.least).count();
        let is_member =
            |place: usize| place < 64 * words && set[place / 64] & 1 << (place % 64) != 0;
        let members: u32 =
            (0..8).filter(|&lane| is_member(places[lane] as usize)).map(|lane| 1 << lane).sum();
        for kernel in Kernel::available() {
            let mut sums = Eight::default();
            let found = with_lanes!(kernel, |lanes| {
                (lanes.sums(&weights, line, &mut sums), lanes.members(&set, &places))
            });
            assert_eq!((sums, found), (places, (large, members)), "{kernel:?}");
        }
    }
}
