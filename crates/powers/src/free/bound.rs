//! Lower bounds that hold however many squarings a chain takes.
//!
//! Most rest on a *measure* of exponents that a squaring keeps or lowers, and that is at most the sum
//! of the operands' measures for any other step. A multiplication then at most doubles it.

use minchain_bounds::{naf_weight, nonzero_digits};
use minchain_core::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Problem;
use crate::parts::{doublings, odd_part};

/// The doublings of the roots are followed for so many words in all, and so many from each.
const MOST_WORDS: u64 = 1 << 26;
const MOST_DOUBLINGS: u64 = 1 << 16;

/// n, if `modulus` is 2^n − 1.
pub(super) fn mersenne_bits(modulus: &BigUint) -> Option<u64> {
    Some(modulus.bits()).filter(|&bits| bits == modulus.count_ones())
}

/// No exponent that serves for `value` has a measure below the first number, and `value` itself has
/// none above the second.
fn measure(problem: &Problem, value: &BigUint) -> (u64, u64) {
    let both = |digits| (digits, digits);
    let Some(modulus) = &problem.modulus else { return both(nonzero_digits(value, problem.ops)) };
    let least = problem.least(value);
    match (mersenne_bits(modulus), problem.subtracts()) {
        // Digits wrap around modulo 2^n − 1, and two in one place carry or cancel. That leaves at most
        // one in each place: the residue, or with signs that less the modulus.
        (Some(_), false) => both(least.count_ones()),
        (Some(_), true) => {
            (naf_weight(&least).min(naf_weight(&(modulus - &least))), naf_weight(&least))
        }
        // An even modulus fixes the low bits.
        (None, false) => {
            let zeros = modulus.trailing_zeros().unwrap_or(0);
            both(least.count_ones() - (least >> zeros).count_ones())
        }
        (None, true) => both(0),
    }
}

/// For a problem whose targets are the least: the multiplications that the measure demands, and the
/// depth.
fn by_measure(problem: &Problem) -> (u64, usize) {
    let needed = problem.targets.iter().map(|target| measure(problem, target).0).max().unwrap_or(0);
    let from_root = problem.usable_roots().into_iter().map(|(_, root)| {
        let steps = doublings(measure(problem, &root.value).1.max(1), needed);
        (steps, root.depth + steps as usize)
    });
    from_root.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))).unwrap_or_default()
}

/// No chain has fewer multiplications. The targets are the least.
pub(super) fn multiplications(problem: &Problem) -> u64 {
    let (for_measure, _) = by_measure(problem);
    if problem.modulus.is_some() && for_measure > 0 {
        return for_measure;
    }
    let Shifts { sources, is_complete } = shifts(problem);
    let missing = problem.targets.iter().zip(sources).filter(|it| is_complete && it.1.is_none());
    // Without a modulus, squarings keep the odd part.
    let family = |target| problem.modulus.is_none().then(|| odd_part(target).0);
    let families: FxHashSet<_> = missing.map(|(target, _)| family(target)).collect();
    for_measure.max(families.len() as u64)
}

/// No chain is shallower. The targets are the least.
pub(super) fn depth(problem: &Problem) -> usize {
    by_measure(problem).1.max(usize::from(multiplications(problem) > 0))
}

/// The targets that squarings alone reach.
pub(super) struct Shifts {
    /// For each target, the shallowest root that reaches it, and the squarings.
    pub(super) sources: Vec<Option<(usize, u64)>>,
    /// Whether every doubling of every usable root was looked at.
    is_complete: bool,
}

pub(super) fn shifts(problem: &Problem) -> Shifts {
    let mut roots = problem.usable_roots();
    roots.sort_by_key(|(_, root)| root.depth);
    let Some(modulus) = &problem.modulus else {
        let mut families = FxHashMap::<_, Vec<_>>::default();
        for (index, root) in roots {
            let (odd, zeros) = odd_part(&root.value);
            families.entry(odd).or_default().push((index, zeros));
        }
        let source = |target| {
            let (odd, zeros) = odd_part(target);
            families.get(&odd)?.iter().find_map(|it| Some((it.0, zeros.checked_sub(it.1)?)))
        };
        return Shifts { sources: problem.targets.iter().map(source).collect(), is_complete: true };
    };
    let mut ascending: Vec<_> = problem.targets.iter().map(|target| (target, None)).collect();
    ascending.sort_unstable();
    ascending.dedup();
    // Once the modulus's own twos are passed, the doublings run in a cycle.
    let lead_in = modulus.trailing_zeros().unwrap_or(0);
    let most = MOST_DOUBLINGS.min(MOST_WORDS / (modulus.bits() / 64 + 8) / roots.len() as u64);
    let mut is_complete = true;
    for (index, root) in roots {
        let (mut value, mut first_in_cycle) = (problem.least(&root.value), None);
        is_complete &= (0..=most).any(|shift| {
            if let Ok(place) = ascending.binary_search_by(|it| it.0.cmp(&value)) {
                ascending[place].1.get_or_insert((index, shift));
            }
            if shift == lead_in {
                first_in_cycle = Some(value.clone());
            }
            value = std::mem::take(&mut value) << 1u8;
            if value > *modulus {
                value -= modulus;
            }
            first_in_cycle.as_ref() == Some(&value)
        });
    }
    let source = |target| ascending[ascending.partition_point(|it| it.0 < target)].1;
    Shifts { sources: problem.targets.iter().map(source).collect(), is_complete }
}
