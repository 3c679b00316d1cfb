//! The kernel for AVX2: four moves at a time, without a gather.

#![allow(unsafe_code, reason = "a vector kernel, which its portable twin tests")]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Columns, Far, Kernel, LANES, LONG_MATCH, MIXERS, Moves, NEAR_TOP, Rules};
use crate::recode::link::{self, FIELD, LEFT_SHIFT, Link, ORIGIN};

/// For each set of lanes, the indices of their halves.
static PACKINGS: [[u64; LANES]; 1 << LANES] = {
    let (mut packings, mut set) = ([[0; LANES]; 1 << LANES], 0);
    while set < packings.len() {
        let (mut rest, mut count) = (set, 0);
        while rest > 0 {
            let half = 2 * rest.trailing_zeros() as u64;
            packings[set][count] = half | (half + 1) << 32;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        set += 1;
    }
    packings
};

/// Proof that the machine has the instructions that this file enables.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let has_all = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        has_all.then_some(Self(()))
    }
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn settle(self, moves: Moves, rules: Rules, states: Columns, far: &mut Far) -> usize {
        // SAFETY: `detect` found AVX2.
        unsafe { settle(moves, rules, states, far) }
    }

    #[inline(always)]
    fn pack(
        self,
        (links, borrows): (&[Link; LANES], &[i64; LANES]),
        marks: &[u32; LANES],
        too_many: usize,
        packed: (&mut [Link; LANES], &mut [i64; LANES]),
    ) -> usize {
        // SAFETY: `detect` found AVX2.
        unsafe {
            let left = _mm256_srli_epi64::<{ LEFT_SHIFT as i32 }>(vector(*links));
            let is_seen = _mm256_cmpeq_epi64(vector(marks.map(u64::from)), all(0));
            let chosen =
                signs(_mm256_andnot_si256(is_seen, _mm256_cmpgt_epi64(all(too_many as u64), left)));
            let order = vector(PACKINGS[chosen as usize % PACKINGS.len()]);
            let pack = |lanes| words(_mm256_permutevar8x32_epi32(vector(lanes), order));
            *packed.0 = pack(*links);
            *packed.1 = pack(borrows.map(i64::cast_unsigned)).map(u64::cast_signed);
            chosen.count_ones() as usize
        }
    }

    #[inline(always)]
    fn apart<R>(self, pass: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn run<R>(pass: impl FnOnce() -> R) -> R {
            pass()
        }
        // SAFETY: `detect` found these features.
        unsafe { run(pass) }
    }
}

#[inline(always)]
fn vector(words: [u64; LANES]) -> __m256i {
    // SAFETY: both types are 32 bytes, and any bytes are valid for both.
    unsafe { transmute(words) }
}

#[inline(always)]
fn words(vector: __m256i) -> [u64; LANES] {
    // SAFETY: as in `vector`.
    unsafe { transmute(vector) }
}

#[inline(always)]
fn all(word: u64) -> __m256i {
    vector([word; LANES])
}

#[target_feature(enable = "avx2")]
fn settle(moves: Moves, rules: Rules, states: Columns, far: &mut Far) -> usize {
    let (zero, mut least) = (all(0), all(u64::MAX));
    let unsigned = all(u64::from(!rules.signed) << 63);
    let columns = states.links.iter_mut().zip(states.borrows).zip(states.prints);
    for (block, (listed, ((links, borrows), prints))) in
        moves.listed.iter().zip(columns).enumerate()
    {
        let sum = |lane: usize| {
            let [parent, digit] = moves.operands(listed[lane]);
            _mm256_add_epi64(vector(parent.0), vector(digit.0))
        };
        let [rest, owed, link] = transposed([sum(0), sum(1), sum(2), sum(3)]);
        let low = _mm256_and_si256(rest, all((1 << LONG_MATCH) - 1));
        let is_far = _mm256_cmpeq_epi64(low, zero);
        if signs(is_far) != 0 {
            note(far, block, words(link), signs(is_far));
        }
        // The lowest one is a power of two, so as a float its exponent counts the zeros below it.
        let lowest = _mm256_cvtepi32_ps(_mm256_and_si256(low, _mm256_sub_epi64(zero, low)));
        let exponent = _mm256_srli_epi64::<23>(_mm256_castps_si256(lowest));
        let zeros = _mm256_sub_epi64(exponent, all(127));

        let from = _mm256_and_si256(link, all(FIELD));
        let mut height = _mm256_sub_epi64(all(rules.length as u64), from);
        let is_near = _mm256_cmpgt_epi64(all(NEAR_TOP as u64 + 1), height);
        if signs(is_near) != 0 {
            height = _mm256_blendv_epi8(height, widths(rest), is_near);
        }
        let (position, left) = (_mm256_add_epi64(from, zeros), _mm256_sub_epi64(height, zeros));
        let sign = _mm256_cmpgt_epi64(zero, owed);
        let borrow = _mm256_xor_si256(_mm256_srlv_epi64(_mm256_xor_si256(owed, sign), zeros), sign);

        // Each of these is negative where a rule is broken.
        let shortfalls = [
            is_far,
            _mm256_sub_epi64(from, _mm256_srli_epi64::<{ LEFT_SHIFT as i32 }>(link)),
            _mm256_sub_epi64(all(rules.highest_position as u64), position),
            _mm256_sub_epi64(all(rules.bar as u64), left),
            _mm256_andnot_si256(_mm256_add_epi64(rest, owed), _mm256_and_si256(rest, unsigned)),
        ];
        let fails = _mm256_cmpgt_epi64(zero, either(shortfalls));
        let left = _mm256_slli_epi64::<{ LEFT_SHIFT as i32 }>(left);
        let link = either([_mm256_and_si256(link, all(ORIGIN)), position, left, fails]);
        let mut print = all(rules.salt.into());
        for (part, mixer) in [borrow, _mm256_srli_epi64::<32>(borrow), position].iter().zip(MIXERS)
        {
            print = _mm256_add_epi64(print, _mm256_mul_epu32(*part, all(mixer.into())));
        }
        *links = words(link);
        *borrows = words(either([borrow, fails])).map(u64::cast_signed);
        *prints = words(either([print, fails])).map(|print| print as u32);
        // The bits left are within the high half of a link.
        least = _mm256_min_epu32(least, link);
    }
    link::left(words(least).into_iter().fold(u64::MAX, u64::min))
}

/// The first three words of four `rows`, each in one vector.
#[target_feature(enable = "avx2")]
#[inline]
fn transposed([a, b, c, d]: [__m256i; LANES]) -> [__m256i; 3] {
    let even = [_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)];
    let odd = [_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)];
    [
        _mm256_permute2x128_si256::<0x20>(even[0], even[1]),
        _mm256_permute2x128_si256::<0x20>(odd[0], odd[1]),
        _mm256_permute2x128_si256::<0x31>(even[0], even[1]),
    ]
}

#[target_feature(enable = "avx2")]
#[inline]
fn either<const N: usize>(vectors: [__m256i; N]) -> __m256i {
    let mut result = all(0);
    for vector in vectors {
        result = _mm256_or_si256(result, vector);
    }
    result
}

/// The top bit of each lane.
#[target_feature(enable = "avx2")]
#[inline]
fn signs(vector: __m256i) -> i32 {
    _mm256_movemask_pd(_mm256_castsi256_pd(vector))
}

/// The number of bits in the magnitude of each lane, which is not zero.
#[target_feature(enable = "avx2")]
#[inline]
fn widths(values: __m256i) -> __m256i {
    let sign = _mm256_cmpgt_epi64(all(0), values);
    let magnitude = _mm256_sub_epi64(_mm256_xor_si256(values, sign), sign);
    // Half a word in the fraction of a power of two, less that power, is that half as an exact float.
    let float = |half: __m256i, exponent: u64| {
        let power = all((1023 + exponent) << 52);
        let sum = _mm256_castsi256_pd(_mm256_or_si256(half, power));
        _mm256_sub_pd(sum, _mm256_castsi256_pd(power))
    };
    let low = float(_mm256_and_si256(magnitude, all(u32::MAX.into())), 52);
    let high = float(_mm256_srli_epi64::<32>(magnitude), 84);
    let greater = _mm256_castpd_si256(_mm256_max_pd(low, high));
    _mm256_sub_epi64(_mm256_srli_epi64::<52>(greater), all(1022))
}

#[cold]
fn note(far: &mut Far, block: usize, links: [Link; LANES], lanes: i32) {
    let chosen = (0..LANES).filter(|lane| lanes >> lane & 1 == 1);
    far.extend(chosen.map(|lane| (block * LANES + lane, links[lane])));
}
