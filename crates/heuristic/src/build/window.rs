//! The sliding-window methods, which a search with few temporaries must not lose to.

use std::sync::Arc;

use minchain_core::ChainError;

use super::incumbent::Incumbent;
use super::layout::Layout;
use super::plan::Plan;
use crate::bits::{Bits, width_of};
use crate::dictionary::pattern::Pattern;
use crate::dictionary::{Dictionary, Entry};
use crate::recode::Term;
use crate::score::Weights;

/// The most temporaries that another order of a window's steps is taken to save.
const SCHEDULING_GAIN: usize = 8;

/// The plans of each window whose table may fit in `temporaries`, for the target's plain `layout`.
pub(crate) fn plans(layout: &Arc<Layout>, signed: bool, temporaries: usize) -> Vec<Plan> {
    let number = &layout.head;
    // A table costs more than it saves once it outgrows the number of bits. One of twice as many
    // digits as there are temporaries may still fit, if few of them are used.
    let widest = width_of(number.len().min(temporaries.saturating_mul(4)) as u64).min(11);
    let sums = (1..=widest).flat_map(|width| {
        let signed = signed.then(|| from_low_end(number, width, true));
        [from_top(number, width), from_low_end(number, width, false)].into_iter().chain(signed)
    });
    let plan = |head: Vec<Term>| {
        let mut dictionary = Dictionary::new(Pattern::ONES, signed);
        let largest = head.iter().map(|term| term.key).max().unwrap_or(1);
        for entry in (1..largest).step_by(2).filter_map(|odd| Entry::sum(1, 1, odd, false)) {
            dictionary.insert(entry);
        }
        Plan { head, ..Plan::new(Arc::clone(layout), dictionary) }
    };
    let most = temporaries.saturating_add(temporaries.min(SCHEDULING_GAIN) + 1);
    sums.map(plan).filter(|plan| plan.horner().temporaries() <= most).collect()
}

/// Builds those of `plans` that may beat `best`, the lightest first.
pub(crate) fn offer(
    mut plans: Vec<Plan>,
    weights: Weights,
    best: &mut Incumbent,
) -> Result<(), ChainError> {
    plans.sort_by_key(|plan| plan.weight(weights));
    for plan in plans {
        // While the total is within the table, its steps may be the table's own.
        let shared = width_of(2 * plan.dictionary.entries().len() as u64);
        if plan.weight(weights).saturating_sub(weights.of(shared, shared)) < best.weight() {
            best.build(&plan)?;
        }
    }
    Ok(())
}

/// Windows of `width` bits that each begin at the highest one that is left.
fn from_top(number: &Bits, width: usize) -> Vec<Term> {
    let (mut terms, mut end) = (Vec::new(), number.len());
    while let Some(top) = (0..end).rfind(|&at| number.bit(at)) {
        end = (top + 1).saturating_sub(width);
        let window = number.field(end, top + 1 - end);
        let zeros = window.trailing_zeros();
        terms.push(Term { key: window >> zeros, position: end + zeros as usize, negative: false });
    }
    terms
}

/// Digits of `width` bits from the low end. If `signed` they have a sign besides, as in a
/// width-w non-adjacent form.
pub(super) fn from_low_end(number: &Bits, width: usize, signed: bool) -> Vec<Term> {
    let (mut terms, mut next) = (Vec::new(), number.skip_zeros(0, 0));
    while let Some((position, borrow)) = next {
        let low = (number.window(position) as i64).wrapping_sub(borrow);
        let negative = signed && low >> width & 1 == 1;
        let digit = (low & ((1 << width) - 1)) - (i64::from(negative) << width);
        terms.push(Term { key: digit.unsigned_abs(), position, negative });
        next = number.skip_zeros(position, borrow + digit);
    }
    terms.reverse();
    terms
}
