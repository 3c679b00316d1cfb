//! Makes one number from elements that are at hand, by a beam search down from it.
//!
//! A move halves what is left, takes off an element that lies near it, or takes off a *digit* that
//! leaves zeros at the low end and then halves. Read upwards, that is Horner's rule.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minchain_core::{BigUint, Costs, Limits, Op, Step};

use super::stock::Stock;

/// So many of the elements next to a remainder are tried, and so many of the digits.
const NEIGHBOURS: usize = 6;
const DIGITS: usize = 8;
/// The beam holds this many bits, within the bounds below.
const BEAM_BITS: u64 = 1 << 13;
const BEAM_WIDTHS: (u64, u64) = (2, 48);

/// How a remainder gives the one before it.
#[derive(Clone, Copy)]
enum Move {
    Double,
    Plus(usize),
    Minus(usize),
    /// The remainder is taken from the element.
    From(usize),
}

/// What is left of the target after some moves.
struct Rest {
    value: BigUint,
    weight: u64,
    /// The depth that it may have.
    due: usize,
    /// The last of its moves in the trail.
    last: Option<usize>,
}

/// The elements that a descent may use for nothing.
pub(crate) struct Descent<'a> {
    /// In ascending order, once each.
    elements: Vec<(&'a BigUint, usize, usize)>,
    /// The places in `elements` of the digits, by the zeros at their low ends, with their low words.
    digits: BTreeMap<u64, Vec<(usize, u64)>>,
    costs: Costs,
    subtracts: bool,
    trail: Vec<(Move, Option<usize>)>,
    /// The remainders to go on from, by their bits.
    waiting: BTreeMap<u64, Vec<Rest>>,
    /// Only a lighter way is of interest.
    rival: u64,
    found: Option<(usize, Option<usize>)>,
}

/// Steps that lead from an element up to a target.
pub(crate) struct Ascent(usize, Vec<Move>);

impl<'a> Descent<'a> {
    /// Those of `elements` that have at most `digit_bits` bits are the digits.
    pub(crate) fn new(
        stock: &'a Stock,
        elements: &[usize],
        digit_bits: u64,
        (costs, subtracts): (Costs, bool),
    ) -> Self {
        let described = |&at: &usize| (stock.value(at), stock.draft.depth_of(at), at);
        let mut elements: Vec<_> = elements.iter().map(described).collect();
        elements.sort_unstable();
        elements.dedup_by_key(|element| element.0);
        let mut digits = BTreeMap::<_, Vec<_>>::new();
        for (place, (value, ..)) in elements.iter().enumerate() {
            if value.bits() <= digit_bits {
                let zeros = value.trailing_zeros().unwrap_or(0);
                digits.entry(zeros).or_default().push((place, low_word(value, zeros)));
            }
        }
        let (trail, waiting) = Default::default();
        Self { elements, digits, costs, subtracts, trail, waiting, rival: 0, found: None }
    }

    /// The lightest way found to `target` within depth `due`, if it weighs less than `rival`.
    pub(crate) fn run(
        mut self,
        target: &BigUint,
        due: usize,
        rival: u64,
        limits: &Limits,
    ) -> Option<Ascent> {
        self.rival = rival;
        self.consider(Rest { value: target.clone(), weight: 0, due, last: None });
        let width = (BEAM_BITS / target.bits()).clamp(BEAM_WIDTHS.0, BEAM_WIDTHS.1) as usize;
        while let Some((_, mut rests)) = self.waiting.pop_last().filter(|_| limits.check().is_ok())
        {
            rests.sort_by(|a, b| (&a.value, a.weight).cmp(&(&b.value, b.weight)));
            rests.dedup_by(|a, b| a.value == b.value);
            rests.sort_by_key(|rest| (rest.weight, Reverse(rest.value.trailing_zeros())));
            rests.iter().take(width).for_each(|rest| self.expand(rest));
        }
        let (start, mut last) = self.found?;
        let mut moves = Vec::new();
        while let Some((step, before)) = last.map(|at| self.trail[at]) {
            moves.push(step);
            last = before;
        }
        Some(Ascent(start, moves))
    }

    fn expand(&mut self, rest: &Rest) {
        if rest.due == 0 || rest.weight >= self.rival {
            return;
        }
        let (value, bits) = (&rest.value, rest.value.bits());
        let zeros = value.trailing_zeros().unwrap_or(0);
        if zeros > 0 {
            self.halve(rest);
        }
        let below = self.elements.partition_point(|element| element.0 < value);
        let end = if self.subtracts { below + NEIGHBOURS } else { below };
        for place in below.saturating_sub(NEIGHBOURS)..end.min(self.elements.len()) {
            let (near, depth, element) = self.elements[place];
            if depth < rest.due && near.bits().abs_diff(bits) <= 1 && near != value {
                let (left, how) = match place < below {
                    true => (value - near, Move::Plus(element)),
                    false => (near - value, Move::From(element)),
                };
                if left.bits() < bits && left != *near {
                    let next = self.after(rest, left, how);
                    self.consider(next);
                }
            }
        }
        let low = low_word(value, zeros);
        let mut choices = Vec::new();
        for &(place, word) in self.digits.get(&zeros).into_iter().flatten() {
            let (digit, depth, _) = self.elements[place];
            if place < below && depth < rest.due {
                choices.push((Reverse(low.wrapping_sub(word).trailing_zeros()), place, false));
                if self.subtracts && digit.bits() + 2 <= bits {
                    choices.push((Reverse(low.wrapping_add(word).trailing_zeros()), place, true));
                }
            }
        }
        choices.sort_unstable();
        for &(_, place, is_negative) in choices.iter().take(DIGITS) {
            let (digit, _, element) = self.elements[place];
            let next = match is_negative {
                true => self.after(rest, value + digit, Move::Minus(element)),
                false => self.after(rest, value - digit, Move::Plus(element)),
            };
            if !self.arrives(&next) {
                self.halve(&next);
            }
        }
    }

    fn halve(&mut self, rest: &Rest) {
        if rest.due > 0 {
            let next = self.after(rest, &rest.value >> 1u8, Move::Double);
            self.consider(next);
        }
    }

    fn after(&mut self, rest: &Rest, value: BigUint, how: Move) -> Rest {
        let price = match how {
            Move::Double => self.costs.square_weight(),
            Move::Plus(_) | Move::Minus(_) | Move::From(_) => self.costs.mul_weight(),
        };
        self.trail.push((how, rest.last));
        let last = Some(self.trail.len() - 1);
        Rest { value, weight: rest.weight + price, due: rest.due - 1, last }
    }

    fn consider(&mut self, rest: Rest) {
        if !self.arrives(&rest) {
            self.waiting.entry(rest.value.bits()).or_default().push(rest);
        }
    }

    /// Whether the way ends at `rest`, because it is at hand or is too heavy.
    fn arrives(&mut self, rest: &Rest) -> bool {
        if rest.weight >= self.rival {
            return true;
        }
        let place = self.elements.binary_search_by(|element| element.0.cmp(&rest.value));
        let end = place.ok().map(|place| self.elements[place]).filter(|end| end.1 <= rest.due);
        if let Some((_, _, element)) = end {
            (self.rival, self.found) = (rest.weight, Some((element, rest.last)));
        }
        end.is_some()
    }
}

impl Ascent {
    /// Makes the target, which may have depth `due`.
    pub(crate) fn build(&self, stock: &mut Stock, due: usize) -> usize {
        let dues = (0..self.1.len()).rev().map(|later| due - later);
        self.1.iter().zip(dues).fold(self.0, |last, (how, due)| {
            let step = match *how {
                Move::Double => Step::new(Op::Add, last, last),
                Move::Plus(element) => Step::new(Op::Add, last, element),
                Move::Minus(element) => Step::new(Op::Sub, last, element),
                Move::From(element) => Step::new(Op::Sub, element, last),
            };
            stock.push(step, due)
        })
    }
}

/// The 64 bits of `value` from bit `from` on.
fn low_word(value: &BigUint, from: u64) -> u64 {
    let mut words = value.iter_u64_digits().skip((from / 64) as usize).map(u128::from);
    let (low, high) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
    ((high << 64 | low) >> (from % 64)) as u64
}
