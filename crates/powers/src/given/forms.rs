//! Lists the *forms* of a lone target: the ways to write it as a sum of multiples of roots.
//!
//! Every chain has one, whose factors count the paths from each root to the target. Within a weight
//! the forms are far fewer than the chains, however the roots lie. The [sieve](super::sieve) says
//! which forms may be left out, and decides the rest.

use std::ops::Range;

use minchain_core::round::identify;
use minchain_core::round::tree::{Flow, Tree, Visit};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::question::{Finding, Question};
use super::sieve::{Sieve, need};
use super::walk::{Element, MOST};

/// A last term with a factor up to this is looked up, not sought root by root.
const LISTED_FACTORS: u64 = 4;

/// The forms that may have a chain of at most some weight. Their roots descend.
pub(super) struct Forms<'a> {
    question: &'a Question,
    weight: u64,
    roots: Vec<Root>,
    /// For a value or residue, the small factors and places of the roots that give it.
    multiples: FxHashMap<u64, Vec<(u64, usize)>>,
}

struct Root {
    element: Element,
    /// Under a modulus: the greatest divisor in common with it, and the inverse of the root over that
    /// divisor, modulo the modulus over that divisor.
    divisor: u64,
    inverse: u64,
}

/// A part of the forms.
#[derive(Clone)]
pub(super) enum Part {
    All,
    /// Those with one term, from this root.
    Alone(usize),
    /// Those with more, of which the first has this root and one of these factors.
    Led(usize, Range<u64>),
}

impl<'a> Forms<'a> {
    pub(super) fn new(question: &'a Question, weight: u64) -> Self {
        let root = |&element: &Element| {
            let modulus = i128::from(question.modulus.unwrap_or(1));
            let bezout = i128::from(element.value).extended_gcd(&modulus);
            let inverse = bezout.x.rem_euclid(modulus / bezout.gcd) as u64;
            Root { element, divisor: bezout.gcd as u64, inverse }
        };
        let roots: Vec<_> = question.roots.iter().rev().map(root).collect();
        let mut multiples = FxHashMap::<_, Vec<_>>::default();
        for factor in 1..=LISTED_FACTORS {
            for (place, root) in roots.iter().enumerate() {
                let multiple = factor * root.element.value;
                let key = question.modulus.map_or(multiple, |modulus| multiple % modulus);
                multiples.entry(key).or_default().push((factor, place));
            }
        }
        Self { question, weight, roots, multiples }
    }

    /// The most that the factors from some term on add up to, if that is term number `terms`. There
    /// is none if a form cannot have so many terms.
    ///
    /// Each term but the first takes a multiplication, and each other step at most doubles a factor.
    /// So one more term at least halves what each may be.
    fn reach(&self, terms: usize) -> Option<u64> {
        let rules = self.question.rules;
        let left = self.weight.checked_sub((terms as u64 - 1) * rules.mul)?;
        Some(1 << (left / rules.lightest()).min(MOST.ilog2().into()))
    }

    /// The factors that the root at `place` may have as term number `terms`, if more terms follow.
    /// Together they make `rest`, or at least that much under a modulus.
    fn factors(&self, place: usize, terms: usize, rest: u64) -> Range<u64> {
        let (Some(reach), Some(next)) = (self.reach(terms + 1), self.roots.get(place + 1)) else {
            return 0..0;
        };
        let value = self.roots[place].element.value;
        let least = rest.saturating_sub(reach.saturating_mul(next.element.value)).div_ceil(value);
        let most =
            if self.question.modulus.is_some() { reach } else { reach.min((rest - 1) / value) };
        least.max(1)..most + 1
    }
}

impl Tree for Forms<'_> {
    type Node = Part;
    type Finding = Finding;

    fn name(&self) -> String {
        identify("given-forms-1", &(self.question, self.weight))
    }

    fn root(&self) -> Part {
        Part::All
    }

    fn split(&self, part: &Part) -> Option<Vec<Part>> {
        match part {
            Part::All => {
                let places = 0..self.roots.len();
                let led =
                    |place| Part::Led(place, self.factors(place, 1, self.question.targets[0]));
                Some(places.flat_map(|place| [Part::Alone(place), led(place)]).collect())
            }
            Part::Alone(_) => None,
            Part::Led(_, factors) if factors.is_empty() => Some(Vec::new()),
            Part::Led(place, Range { start, end }) => (end - start > 1).then(|| {
                let middle = start.midpoint(*end);
                vec![Part::Led(*place, *start..middle), Part::Led(*place, middle..*end)]
            }),
        }
    }

    fn search(&self, part: &Part, visit: &mut Visit<Finding>) -> Flow {
        let (sieve, rest) = (Sieve::new(self.question, self.weight), self.question.targets[0]);
        if self.question.modulus.is_some() && self.reach(1) == Some(MOST) {
            visit.report(Finding::Gap);
            return Ok(());
        }
        let mut lister =
            Lister { forms: self, sieve, terms: Vec::new(), factors: Vec::new(), visit };
        let sum = Sum { rest, load: self.question.load() };
        match part {
            Part::All => lister.go_on(0, sum),
            Part::Alone(place) => lister.end_with(*place, sum),
            Part::Led(place, factors) => lister.go_on_with(*place, factors.clone(), sum),
        }
    }
}

/// What the terms to come must make, which is positive, and the load that they may have.
#[derive(Clone, Copy)]
struct Sum {
    rest: u64,
    load: u64,
}

struct Lister<'a, 'v> {
    forms: &'a Forms<'a>,
    sieve: Sieve<'a>,
    terms: Vec<(Element, u64)>,
    /// The factors of the terms, in ascending order.
    factors: Vec<u64>,
    visit: &'a mut Visit<'v, Finding>,
}

impl Lister<'_, '_> {
    /// Lists the forms that go on with roots from `first` on.
    fn go_on(&mut self, first: usize, sum: Sum) -> Flow {
        let Forms { roots, multiples, question, .. } = self.forms;
        let Some(reach) = self.forms.reach(self.terms.len() + 1) else { return Ok(()) };
        let is_listed = reach <= LISTED_FACTORS;
        if is_listed {
            let key = if question.modulus == Some(sum.rest) { 0 } else { sum.rest };
            for &(factor, place) in multiples.get(&key).into_iter().flatten() {
                if place >= first && factor <= reach {
                    self.end(place, factor, sum)?;
                }
            }
            if !self.has_room_for(2) {
                return Ok(());
            }
        }
        let too_large = |root: &Root| question.modulus.is_none() && root.element.value > sum.rest;
        let start = first + roots[first..].partition_point(too_large);
        for (place, root) in (start..).zip(&roots[start..]) {
            if reach.saturating_mul(root.element.value) < sum.rest {
                break;
            }
            self.visit.spend(1)?;
            if !is_listed {
                self.end_with(place, sum)?;
            }
            if self.has_room_for(2) {
                let factors = self.forms.factors(place, self.terms.len() + 1, sum.rest);
                self.go_on_with(place, factors, sum)?;
            }
        }
        Ok(())
    }

    /// Lists the forms that go on with this root, one of these factors, and at least one more term.
    fn go_on_with(&mut self, place: usize, factors: Range<u64>, sum: Sum) -> Flow {
        let (root, question) = (self.forms.roots[place].element, self.forms.question);
        for factor in factors {
            self.visit.spend(1)?;
            let Some(load) = lighter(sum.load, root, factor) else { break };
            let rest = match question.modulus {
                None => sum.rest - factor * root.value,
                Some(modulus) => {
                    let taken = u128::from(factor) * u128::from(root.value) % u128::from(modulus);
                    (sum.rest + modulus - taken as u64 - 1) % modulus + 1
                }
            };
            if question.room().is_some_and(|room| room.knapsack.load_of_rest(rest, 0) > load) {
                continue;
            }
            let at = self.push(root, factor);
            if self.has_room_for(1) {
                self.go_on(place + 1, Sum { rest, load })?;
            }
            self.pop(at);
        }
        Ok(())
    }

    /// Lists the forms that end with a multiple of this root.
    fn end_with(&mut self, place: usize, sum: Sum) -> Flow {
        let Root { element, divisor, inverse } = self.forms.roots[place];
        let Some(modulus) = self.forms.question.modulus else {
            let (factor, left) = sum.rest.div_rem(&element.value);
            return if left == 0 { self.end(place, factor, sum) } else { Ok(()) };
        };
        if sum.rest.is_multiple_of(divisor) {
            let (period, reach) = (modulus / divisor, self.forms.reach(self.terms.len() + 1));
            let least = u128::from(sum.rest / divisor) * u128::from(inverse) % u128::from(period);
            let mut factor = if least == 0 { period } else { least as u64 };
            while Some(factor) <= reach && lighter(sum.load, element, factor).is_some() {
                self.end(place, factor, sum)?;
                factor += period;
            }
        }
        Ok(())
    }

    fn end(&mut self, place: usize, factor: u64, sum: Sum) -> Flow {
        let root = self.forms.roots[place].element;
        self.visit.spend(1)?;
        let at = self.push(root, factor);
        if lighter(sum.load, root, factor).is_some() && self.has_room_for(0) {
            self.sieve.examine(&self.terms, &self.factors, self.visit)?;
        }
        self.pop(at);
        Ok(())
    }

    fn push(&mut self, root: Element, factor: u64) -> usize {
        let at = self.factors.partition_point(|&old| old <= factor);
        self.factors.insert(at, factor);
        self.terms.push((root, factor));
        at
    }

    fn pop(&mut self, at: usize) {
        self.factors.remove(at);
        self.terms.pop();
    }

    /// Whether the weight may allow the terms so far, and so many `more`.
    fn has_room_for(&self, more: usize) -> bool {
        let rules = self.sieve.relaxed;
        let joins = (self.terms.len() + more - 1) as u64 * rules.mul;
        joins + rules.weigh(need(&self.factors)) <= self.forms.weight
    }
}

/// What `factor` leaves from `root` leave of `load`, if they fit. The greatest load is no bound.
fn lighter(load: u64, root: Element, factor: u64) -> Option<u64> {
    if load == u64::MAX {
        Some(load)
    } else {
        load.checked_sub(factor.checked_mul(1 << root.depth)?)
    }
}
