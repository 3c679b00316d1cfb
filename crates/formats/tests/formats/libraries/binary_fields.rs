//! Inversion in the fields of AES and of GHASH.

use super::{aes_inverse, current, gf128_inverse};

/// The product of two polynomials over GF(2), modulo x^`degree` + `rest`.
const fn product(mut a: u128, mut b: u128, degree: u32, rest: u128) -> u128 {
    let top = 1 << (degree - 1);
    let mut sum = 0;
    while b != 0 {
        sum ^= a * (b & 1);
        a = if a & top == 0 { a << 1 } else { ((a ^ top) << 1) ^ rest };
        b >>= 1;
    }
    sum
}

pub(super) const fn times(a: &u8, b: &u8) -> u8 {
    product(*a as u128, *b as u128, 8, 0x1b) as u8
}

pub(super) const fn squared(a: &u8) -> u8 {
    times(a, a)
}

/// AES's S-box, which the compiler works out through the generated `const fn`.
const S_BOX: [u8; 256] = {
    let (mut table, mut x) = ([0; 256], 0);
    while x < 256 {
        let y = aes_inverse::invert(&(x as u8));
        table[x] =
            y ^ y.rotate_left(1) ^ y.rotate_left(2) ^ y.rotate_left(3) ^ y.rotate_left(4) ^ 0x63;
        x += 1;
    }
    table
};

#[test]
fn the_s_box_of_aes() {
    let names =
        "element=u8, mul=super::times(), square=super::squared(), modifiers=pub(super) const";
    assert_eq!(current("aes_inverse", &["254"], "invert", names).chain().multiplications(), 4);
    // The first and the last row of the table in FIPS 197, and its worked example.
    assert_eq!(S_BOX[..16], 0x637c_777b_f26b_6fc5_3001_672b_fed7_ab76_u128.to_be_bytes());
    assert_eq!(S_BOX[240..], 0x8ca1_890d_bfe6_4268_4199_2d0f_b054_bb16_u128.to_be_bytes());
    assert_eq!(S_BOX[0x53], 0xed);
    assert!((1..=255).all(|x| times(&x, &aes_inverse::invert(&x)) == 1));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gf128(u128);

impl Gf128 {
    pub(super) fn times(&self, other: &Self) -> Self {
        Self(product(self.0, other.0, 128, 0x87))
    }

    pub(super) fn squared(&self) -> Self {
        self.times(self)
    }

    pub(super) fn squared_times(&self, n: u32, other: &Self) -> Self {
        (0..n).fold(*self, |power, _| power.squared()).times(other)
    }
}

#[test]
fn inversion_in_the_field_of_ghash() {
    let names = "element=super::Gf128, mul=times, square=squared, square_n_mul=squared_times, \
                 modifiers=pub(super)";
    let solution = current("gf128_inverse", &["2^128 - 2"], "invert", names);
    assert_eq!(solution.chain().multiplications(), 10);
    for x in [1, 2, 0x87, 3u128.pow(80), u128::MAX].map(Gf128) {
        assert_eq!(x.times(&gf128_inverse::invert(&x)), Gf128(1));
    }
}
