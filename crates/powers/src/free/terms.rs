//! An exponent as a sum of shifted elements, and the multiplications that join them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use minchain_core::{Limits, MAX_STEPS, Op, Step};
use rustc_hash::FxHashMap;

use crate::parts::draft::Draft;

/// Pairing looks at so many terms in all.
const MOST_WORK: usize = 1 << 25;

/// An element, squared `at` times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub(super) at: u64,
    /// The place of its leading digit. Where terms have signs, their digits are those of a
    /// non-adjacent form, so the term with the higher leading digit is the larger.
    pub(super) top: u64,
    pub(super) element: usize,
    pub(super) is_negative: bool,
}

impl Term {
    pub(super) fn new(element: usize, at: u64) -> Self {
        Self { at, top: at, element, is_negative: false }
    }

    /// Where the sum of two terms stands, if `element` is made for it.
    fn beside(self, other: Self, element: usize) -> Self {
        let leader = if self.top > other.top { self } else { other };
        Self { at: self.at.min(other.at), element, ..leader }
    }

    fn join(self, other: Self, draft: &mut Draft) -> Self {
        let (leader, lesser) = if self.top > other.top { (self, other) } else { (other, self) };
        let at = self.at.min(other.at);
        let [left, right] = [leader, lesser].map(|term| draft.shift(term.element, term.at - at));
        let element = match leader.is_negative == lesser.is_negative {
            true => draft.add(left, right),
            false => draft.push(Step::new(Op::Sub, left, right)),
        };
        self.beside(other, element)
    }
}

/// Two neighbours, wherever they stand: the gap, their elements, and whether their signs differ.
type Pair = (u64, usize, usize, bool);

fn pair(low: Term, high: Term) -> Pair {
    (high.at - low.at, low.element, high.element, low.is_negative != high.is_negative)
}

/// Makes the most frequent pair of neighbours an element, again and again while that saves a
/// multiplication and the sums can still have depth `limit`. The terms of each sum ascend.
///
/// This is Larsson and Moffat's Re-Pair. It finds windows, runs and repeats alike.
pub(super) fn pair_up(sums: &mut [Vec<Term>], draft: &mut Draft, limit: usize, limits: &Limits) {
    let (mut work, mut counts) = (0, FxHashMap::<Pair, (usize, usize)>::default());
    while work < MOST_WORK && draft.len() < MAX_STEPS && limits.check().is_ok() {
        counts.clear();
        for terms in &*sums {
            for neighbours in terms.windows(2) {
                // Of two that overlap, only the first counts.
                work += 1;
                let (count, last) = counts.entry(pair(neighbours[0], neighbours[1])).or_default();
                if *count == 0 || *last + 1 < work {
                    (*count, *last) = (*count + 1, work);
                }
            }
        }
        let room = sums.iter().map(|terms| spare_load(terms, draft, limit)).min().unwrap_or(0);
        let fits = |&(_, low, high, _): &Pair, count: usize| {
            let [low, high] = [low, high].map(|it| load(draft.depth_of(it), limit));
            low.abs_diff(high).saturating_mul(count as u128) <= room
        };
        let frequent = counts.iter().filter(|(pair, it)| it.0 > 1 && fits(pair, it.0));
        let Some((&best, _)) = frequent.max_by_key(|(pair, it)| (it.0, Reverse(**pair))) else {
            return;
        };
        let mut made = None;
        for terms in &mut *sums {
            let mut is_fresh = false;
            terms.dedup_by(|high, low| {
                is_fresh = !is_fresh && pair(*low, *high) == best;
                if is_fresh {
                    let element = *made.get_or_insert_with(|| low.join(*high, draft).element);
                    *low = low.beside(*high, element);
                }
                is_fresh
            });
        }
    }
}

/// A term's share of the depth limit, in Kraft's inequality. The whole is 2^64.
fn load(depth: usize, limit: usize) -> u128 {
    (1u128 << 64) >> limit.saturating_sub(depth).min(65)
}

fn spare_load(terms: &[Term], draft: &Draft, limit: usize) -> u128 {
    let loads = terms.iter().map(|term| load(draft.depth_of(term.element), limit));
    (1u128 << 64).saturating_sub(loads.sum())
}

/// The element for the sum of `terms`, unless it takes too many steps.
///
/// Horner's rule takes the fewest squarings. Until that fits the depth `limit`, the shallowest terms
/// are joined first.
pub(super) fn sum(terms: &[Term], draft: &mut Draft, limit: usize) -> Option<usize> {
    let ranked = |term: Term, draft: &Draft| Reverse((draft.depth_of(term.element), term));
    let mut heap: BinaryHeap<_> = terms.iter().map(|&term| ranked(term, draft)).collect();
    loop {
        if heap.len() <= limit.saturating_add(1) {
            let mut terms: Vec<_> =
                heap.iter().map(|Reverse((depth, term))| (*term, *depth)).collect();
            terms.sort_unstable_by(|a, b| b.cmp(a));
            let depth = terms.iter().map(|it| it.1).reduce(|sum, next| sum.max(next) + 1)?;
            if depth <= limit || terms.len() == 1 {
                let total = terms.into_iter().map(|it| it.0).reduce(|a, b| a.join(b, draft))?;
                return Some(draft.shift(total.element, total.at));
            }
        }
        // Far from the limit, it is not worth a look after each join.
        for _ in 0..heap.len() / 64 + 1 {
            let (Reverse((_, a)), Reverse((_, b))) = (heap.pop()?, heap.pop()?);
            heap.push(ranked(a.join(b, draft), draft));
            if draft.len() > MAX_STEPS {
                return None;
            }
        }
    }
}

/// The outputs of `draft`, which only adds, as sums of the elements that have several uses.
pub(super) fn flatten(draft: &Draft) -> Vec<Vec<Term>> {
    let mut uses = vec![0; draft.len()];
    draft.outputs.iter().for_each(|&output| uses[output] += 1);
    for step in draft.steps() {
        uses[step.left] += 1;
        uses[step.right] += usize::from(!step.is_squaring());
    }
    let terms_of = |&output: &usize| {
        let (mut terms, mut waiting) = (Vec::new(), vec![Term::new(output, 0)]);
        while let Some(Term { at, element, .. }) = waiting.pop() {
            match (element >= draft.roots()).then(|| draft.step_of(element)) {
                Some(step) if uses[element] == 1 && step.is_squaring() => {
                    waiting.push(Term::new(step.left, at + 1));
                }
                Some(step) if uses[element] == 1 => {
                    waiting.extend([step.left, step.right].map(|operand| Term::new(operand, at)));
                }
                _ => terms.push(Term::new(element, at)),
            }
        }
        terms.sort_unstable();
        terms
    };
    draft.outputs.iter().map(terms_of).collect()
}
