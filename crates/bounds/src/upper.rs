//! Upper bounds on l(n): the classic methods, which read n's bits from the top.

use minchain_core::{BigUint, Chain, ChainBuilder, Element};

/// The length of the binary method's chain, λ(n) + ν(n) − 1; 0 for n = 0.
pub fn binary_bound(n: &BigUint) -> u64 {
    (n.bits() + n.count_ones()).saturating_sub(2)
}

/// Brauer's bound (1939), which is log2 n + (1 + o(1)) · log2 n / log2 log2 n; 0 for n = 0.
///
/// It is the least, over all k, of 2^k − 2 + (k + 1)·⌊λ(n) / k⌋: a table of all digits of k bits, and
/// k doublings and an addition for each digit after the first.
pub fn brauer_bound(n: &BigUint) -> u64 {
    least_over_widths(n, |width, later_digits| (width + 1) * later_digits)
}

/// Yao's bound (1976) on a shortest chain that holds all of `targets`. For r targets up to N, it is
/// log2 N + O(r · log2 N / log2 log2 N).
///
/// The targets share λ(N) doublings. Each then takes the least, over all k, of
/// 2^k − 2 + ⌊λ(n) / k⌋ steps: for d from 2^k − 1 down to 1, one running sum takes in the powers of 2
/// at which n has the digit d, and a second one adds up the first.
///
/// ```
/// let targets = [3u32, 7, 11].map(Into::into);
/// assert_eq!(minchain_bounds::yao_bound(&targets), 3 + 1 + 2 + 3);
/// ```
pub fn yao_bound(targets: &[BigUint]) -> u64 {
    let doublings = targets.iter().map(|n| n.bits().saturating_sub(1)).max().unwrap_or(0);
    let sums = targets.iter().map(|n| least_over_widths(n, |_, later_digits| later_digits));
    doublings + sums.sum::<u64>()
}

/// The least of 2^k − 2 + `steps(k, ⌊λ(n) / k⌋)`.
fn least_over_widths(n: &BigUint, steps: impl Fn(u64, u64) -> u64) -> u64 {
    let lambda = n.bits().saturating_sub(1);
    (1..32).map(|width| (1 << width) - 2 + steps(width, lambda / width)).fold(u64::MAX, u64::min)
}

/// The binary method's chain. There is none for 0, or beyond the size limit of a chain.
pub(crate) fn binary_chain(n: &BigUint) -> Option<Chain> {
    horner(&digits(n, 1))
}

/// The shortest of the m-ary method's chains for m = 2, 4, 8, …, without their unused steps.
///
/// There is none for 0, or beyond the size limit of a chain.
pub fn m_ary_chain(n: &BigUint) -> Option<Chain> {
    shortest_over_widths(n, |width| digits(n, width))
}

/// The shortest of the sliding-window method's chains, over all useful window widths.
///
/// There is none for 0, or beyond the size limit of a chain.
pub fn window_chain(n: &BigUint) -> Option<Chain> {
    shortest_over_widths(n, |width| {
        let mut digits = Vec::new();
        let mut end = n.bits();
        while let Some(top) = (0..end).rfind(|&bit| n.bit(bit)) {
            end = ((top + 1).saturating_sub(width)..top).find(|&bit| n.bit(bit)).unwrap_or(top);
            digits.push((bits_at(n, end, top + 1 - end), end));
        }
        digits
    })
}

/// A digit and its position, which stand for digit · 2^position.
type Term = (usize, u64);

/// The digits of `width` bits that are not 0, from the top.
fn digits(n: &BigUint, width: u64) -> Vec<Term> {
    let positions = (0..n.bits().div_ceil(width)).rev().map(|index| index * width);
    positions.map(|low| (bits_at(n, low, width), low)).filter(|&(digit, _)| digit > 0).collect()
}

fn bits_at(n: &BigUint, low: u64, width: u64) -> usize {
    (0..width).map(|bit| usize::from(n.bit(low + bit)) << bit).sum()
}

fn shortest_over_widths(n: &BigUint, terms: impl Fn(u64) -> Vec<Term>) -> Option<Chain> {
    // A table of 2^width digits costs more than it saves once it outgrows the number of bits.
    let widest = u64::from(n.bits().checked_ilog2()?).clamp(1, 10);
    let narrowest = widest.saturating_sub(3).max(2);
    let widths = [1].into_iter().chain(narrowest..=widest);
    widths.filter_map(|width| horner(&terms(width))).min_by_key(Chain::length)
}

/// Adds up `terms`, which descend by position.
fn horner(terms: &[Term]) -> Option<Chain> {
    let mut builder = ChainBuilder::new();
    let mut table = vec![Element::ONE; 2];
    for digit in 2..=terms.iter().map(|&(digit, _)| digit).max()? {
        let (a, b) = if digit % 2 == 0 { (digit / 2, digit / 2) } else { (digit - 2, 2) };
        table.push(builder.add(table[a], table[b]));
    }
    let (mut total, mut position) = (table[terms[0].0], terms[0].1);
    for &(digit, next) in &terms[1..] {
        let shifted = builder.shift(total, position - next);
        (total, position) = (builder.add(shifted, table[digit]), next);
    }
    let total = builder.shift(total, position);
    builder.finish(&[total]).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower_bound;

    #[test]
    fn chains_reach_the_target_between_the_bounds() {
        let large = (BigUint::from(3u8).pow(200), BigUint::from(u64::MAX));
        for n in (1..600u32).map(BigUint::from).chain([large.0, large.1]) {
            for chain in [m_ary_chain(&n).unwrap(), window_chain(&n).unwrap()] {
                assert_eq!(chain.target(), &n);
                assert!((lower_bound(&n)..=binary_bound(&n)).contains(&(chain.length() as u64)));
            }
        }
        assert_eq!(window_chain(&BigUint::ZERO), None);
    }

    /// The steps of Yao's chain for `targets`, with digits of `width` bits.
    fn yao_length(targets: &[BigUint], width: u64) -> u64 {
        let mut builder = ChainBuilder::new();
        let mut outputs = Vec::new();
        for n in targets {
            let (mut running, mut total) = (None, None);
            for value in (1..1 << width).rev() {
                for (_, position) in digits(n, width).into_iter().filter(|term| term.0 == value) {
                    let power = builder.shift(Element::ONE, position);
                    running = running.into_iter().chain([power]).reduce(|a, b| builder.add(a, b));
                }
                total = total.into_iter().chain(running).reduce(|a, b| builder.add(a, b));
            }
            outputs.extend(total.inspect(|&total| assert_eq!(builder.value(total), n)));
        }
        builder.finish(&outputs).unwrap().length() as u64
    }

    #[test]
    fn real_chains_are_within_the_bounds_of_brauer_and_yao() {
        let ones = |bits: u32| (BigUint::from(1u8) << bits) - 1u8;
        for n in (1..200u32).map(BigUint::from).chain([20, 64, 255].map(ones)) {
            let m_ary = (1..=6).map(|width| horner(&digits(&n, width)).unwrap().length() as u64);
            assert!(m_ary.min().unwrap() <= brauer_bound(&n), "{n}");
            let targets = [n.clone(), n.clone() * 5u8 / 7u8 + 1u8];
            let yao = (1..=6).map(|width| yao_length(&targets, width));
            assert!(yao.min().unwrap() <= yao_bound(&targets), "{n}");
        }
        // Digits of 4 bits are best here.
        assert_eq!(brauer_bound(&ones(256)), 14 + 5 * 63);
        assert_eq!(yao_bound(&[ones(256), ones(256) - 2u8]), 255 + 2 * (14 + 63));
        assert_eq!((brauer_bound(&BigUint::ZERO), yao_bound(&[])), (0, 0));
    }
}
