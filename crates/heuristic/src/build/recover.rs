//! Recovers a dictionary and its sum from a chain that the caller brings.
//!
//! Each step whose result can be an entry becomes one. The other steps are multiplied out into a
//! sum of those. For a chain by Horner's rule, the plan so has the chain's own steps.

use std::cmp::Reverse;
use std::sync::Arc;

use minchain_core::{BigUint, Chain, Op, Step};
use num_bigint::BigInt;
use num_traits::Signed;

use super::layout::Layout;
use super::plan::Plan;
use super::window::from_low_end;
use crate::bits::Bits;
use crate::dictionary::pattern::{Key, Pattern};
use crate::dictionary::{Dictionary, Entry};
use crate::recode::Term;

/// No target needs a dictionary this large, and a larger one would only slow the search.
const MAX_ENTRIES: usize = 2048;

/// An element of the chain as an entry and a shift, if it is one.
type Form = Option<(Key, usize)>;

/// A plan for each pattern that suits the plain `layout` of the target of `chain`. One whose sum
/// would be longer than the binary method's has none.
pub(crate) fn plans(
    chain: &Chain,
    layout: &Arc<Layout>,
    signed: bool,
) -> impl Iterator<Item = Plan> {
    [&Pattern::ONES].into_iter().chain(&layout.patterns).map(move |&pattern| {
        let mut dictionary = Dictionary::new(pattern, signed);
        let mut forms = vec![Some((1, 0))];
        for &step in chain.steps() {
            forms.push(enter(&mut dictionary, step, &forms));
        }
        let head = sum(chain, &forms, signed).unwrap_or_default();
        Plan { head, ..Plan::new(Arc::clone(layout), dictionary) }
    })
}

/// The form of the result of `step`, whose entry is added to `dictionary`.
fn enter(dictionary: &mut Dictionary, step: Step, forms: &[Form]) -> Form {
    let (mut high, mut low, subtracts) =
        (forms[step.left]?, forms[step.right]?, step.op == Op::Sub);
    if high == low {
        return Some((high.0, high.1 + 1));
    }
    if high.1 < low.1 && !subtracts {
        (high, low) = (low, high);
    }
    let entry =
        Entry::any_sum(dictionary.pattern, high.0, high.1.checked_sub(low.1)?, low.0, subtracts)?;
    if dictionary.entries().len() < MAX_ENTRIES {
        dictionary.insert(entry);
    }
    dictionary.contains(entry.key).then_some((entry.key, low.1))
}

/// The target of `chain` as a sum of the elements that have a form, by descending position.
fn sum(chain: &Chain, forms: &[Form], signed: bool) -> Option<Vec<Term>> {
    let bits = chain.target().bits();
    // How many times the target holds each element, by way of those that have no form.
    let mut factors = vec![BigInt::ZERO; forms.len()];
    factors[chain.length()] = 1.into();
    let mut terms = Vec::new();
    for (element, form) in forms.iter().enumerate().rev() {
        let factor = std::mem::take(&mut factors[element]);
        if factor.bits() > bits + 1 || terms.len() as u64 > bits {
            return None;
        }
        if let &Some((key, shift)) = form {
            let term = |bit: Term| Term {
                key,
                position: bit.position + shift,
                negative: bit.negative != factor.is_negative(),
            };
            terms.extend(powers_of_two(factor.magnitude(), signed).into_iter().map(term));
        } else {
            let step = chain.steps()[element - 1];
            factors[step.left] += &factor;
            factors[step.right] += if step.op == Op::Sub { -factor } else { factor };
        }
    }
    terms.sort_by_key(|term| Reverse(term.position));
    Some(terms)
}

/// The fewest powers of two that add up to `number`.
fn powers_of_two(number: &BigUint, signed: bool) -> Vec<Term> {
    let bits = Bits::new(number);
    std::cmp::min_by_key(from_low_end(&bits, 1, false), from_low_end(&bits, 1, signed), Vec::len)
}
