//! Short chains without a proof.

mod beam;
pub(crate) mod repair;

use minchain_core::{BigUint, Chain, Limits};
use num_traits::{One, Zero};

use crate::assemble::{Prefer, assemble, rank, trim};
use crate::{LucasError, Options};

/// Primes whose own chains take fewer steps a bit than the beam does.
const CHEAP_PRIMES: [u32; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 29];
/// A beam this narrow is quick at any size, and leaves a fair chain if a limit stops a wider one.
const NARROW_BEAM: usize = 3;

/// The width of beam that the effort of `options` gives `target`, when `sharing` targets share it.
pub(crate) fn width(target: &BigUint, options: &Options, sharing: usize) -> usize {
    let bits = target.bits();
    let width = options.scaled(1 << 18) / (bits.max(128) * (1 + bits / 2048) * sharing as u64);
    width.min(options.scaled(bits * bits)).max(NARROW_BEAM as u64) as usize
}

/// The best chain that beams of up to `width` find for `target`, at any depth.
pub(crate) fn chain(
    target: &BigUint,
    options: &Options,
    width: usize,
    limits: &Limits,
) -> Result<Chain, LucasError> {
    let (prefer, targets) = (Prefer::Cheap(options.costs), std::slice::from_ref(target));
    let mut best: Option<Chain> = None;
    let mut offer = |values: Vec<BigUint>| {
        let chain = assemble(values, prefer)?;
        // A continued-fraction chain keeps even an element that a doubling makes needless.
        let chain = if options.continued_fraction { chain } else { trim(chain, targets)? };
        best = best.take().into_iter().chain([chain]).min_by_key(|it| rank(it, options.costs));
        Ok::<(), LucasError>(())
    };
    if options.continued_fraction {
        // There is no ladder to fall back on, so the first beam outlasts the limits.
        let narrow = beam::search(target, options, NARROW_BEAM, &Limits::default());
        narrow
            .into_iter()
            .chain(beam::search(target, options, width, limits))
            .try_for_each(offer)?;
        return best.ok_or(LucasError::ContinuedFractionTooLong);
    }
    let (head, rest) = cheap_factors(target, options);
    let scale = &head[head.len() - 1];
    let after_head = |tail: Vec<BigUint>| {
        head.iter().cloned().chain(tail.into_iter().map(|value| value * scale)).collect()
    };
    offer(after_head(ladder(&rest)))?;
    for width in (width > 16 * NARROW_BEAM).then_some(NARROW_BEAM).into_iter().chain([width]) {
        beam::search(&rest, options, width, limits).map(after_head).map_or(Ok(()), &mut offer)?;
    }
    Ok(best.expect("the ladder is always offered"))
}

/// A chain for the part of `target` that [`CHEAP_PRIMES`] make, and the other part.
fn cheap_factors(target: &BigUint, options: &Options) -> (Vec<BigUint>, BigUint) {
    let (mut head, mut rest) = (vec![BigUint::one()], target.clone());
    // Each factor starts with a doubling, so where those are dear the beam does better.
    let is_dear = options.costs.square_weight() > options.costs.mul_weight();
    for prime in CHEAP_PRIMES.into_iter().filter(|&prime| !is_dear && (target % prime).is_zero()) {
        let own = beam::search(&prime.into(), options, 32, &Limits::default());
        let mut own = own.unwrap_or_else(|| ladder(&prime.into()));
        own.sort_unstable();
        while (&rest % prime).is_zero() {
            let scale = head[head.len() - 1].clone();
            head.extend(own.iter().map(|value| value * &scale));
            rest /= prime;
        }
    }
    (head, rest)
}

/// The values of Montgomery's ladder: `target` halved again and again, rounded both ways. Its depth
/// is the least possible.
pub(crate) fn ladder(target: &BigUint) -> Vec<BigUint> {
    let below = target - 1u8;
    let halved = |shift: u64| [target >> shift, (&below >> shift) + 1u8];
    (0..target.bits()).flat_map(halved).chain([BigUint::one()]).collect()
}
