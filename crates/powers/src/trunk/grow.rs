//! Finishes the targets one by one, each in the cheapest of several ways.

use minchain_core::{BigUint, Chain, Limits};
use minchain_heuristic::{Effort, Options};
use num_integer::Integer;

use super::relate::Relation;
use super::tails;
use crate::Problem;
use crate::parts::best::Best;
use crate::parts::descent::Descent;
use crate::parts::odd_part;
use crate::parts::stock::Stock;

/// The elements of a chain that have at most so many bits are its dictionary.
const DICTIONARY_BITS: u64 = 12;
/// A target is divided by the trunk t, and by t + 1, 2t + 1 and 4t + 1.
const DIVISORS: [(u8, u8); 4] = [(1, 0), (1, 1), (2, 1), (4, 1)];
/// A quotient is worth a chain of its own only if the remainder is this near to a multiple of t.
const NEAR_BITS: u64 = 8;
/// Beyond so many trunks, a target is not related to them again.
const MOST_RELATED: usize = 8;

/// A way to make a target.
enum Way {
    /// By a descent, whose digits have at most so many bits.
    Descent(u64),
    /// By a descent, once an end has been multiplied by the target of this chain.
    FromMultiple(usize, Chain),
    /// As a multiple of this divisor by the target of this chain, plus a remainder.
    Division(BigUint, Chain),
}

pub(super) struct Grower<'a> {
    pub(super) problem: &'a Problem,
    pub(super) stock: Stock,
    /// The elements that the chains for the trunks end at.
    pub(super) ends: Vec<usize>,
    pub(super) limits: &'a Limits,
}

impl Grower<'_> {
    pub(super) fn offer(&mut self, best: &mut Best) {
        let (targets, start) = (&self.problem.targets, self.stock.len());
        let mut order: Vec<usize> = (0..targets.len()).collect();
        order.sort_by_key(|&place| &targets[place]);
        let mut made = Vec::new();
        for &place in &order {
            let Some(element) = self.cheapest(&targets[place], &made) else { break };
            made.push(element);
        }
        if made.len() == order.len() {
            let mut outputs = made.clone();
            order.iter().zip(made).for_each(|(&place, element)| outputs[place] = element);
            best.offer(&self.stock.finish(&outputs));
        }
        if let [end] = self.ends[..] {
            self.stock.truncate(start);
            if let Some(outputs) = tails::search(self.problem, &mut self.stock, end, self.limits) {
                best.offer(&self.stock.finish(&outputs));
            }
        }
    }

    /// Makes `target` in the way that adds the least to the trunks and to what is `made`.
    fn cheapest(&mut self, target: &BigUint, made: &[usize]) -> Option<usize> {
        let (limit, start) = (self.stock.limit, self.stock.len());
        let at_hand = self.stock.find(target).filter(|&it| self.stock.draft.depth_of(it) <= limit);
        if at_hand.is_some() {
            return at_hand;
        }
        let kept = [made, &self.ends].concat();
        let before = self.weight(&kept);
        let mut best: Option<(u64, Way)> = None;
        for way in self.ways(target) {
            let rival = best.as_ref().map_or(u64::MAX, |best| best.0);
            let element = self.make(target, &way, rival);
            let fitting = element.filter(|&it| self.stock.draft.depth_of(it) <= limit);
            let added = fitting.map(|it| self.weight(&[&kept[..], &[it]].concat()) - before);
            if let Some(added) = added.filter(|&added| added < rival) {
                best = Some((added, way));
            }
            self.stock.truncate(start);
        }
        self.make(target, &best?.1, u64::MAX)
    }

    fn weight(&self, outputs: &[usize]) -> u64 {
        self.stock.draft.tally(outputs).weight(self.problem.costs)
    }

    fn ways(&self, target: &BigUint) -> Vec<Way> {
        let mut ways = vec![Way::Descent(DICTIONARY_BITS), Way::Descent(u64::MAX)];
        for &end in self.ends.iter().filter(|_| self.ends.len() <= MOST_RELATED) {
            let trunk = self.stock.value(end);
            let Some(relation) = Relation::between([target, trunk]) else { continue };
            let (odd, _) = odd_part(&relation.factors[0]);
            if odd.bits() > 1 {
                ways.extend(self.chain_for(&odd).map(|chain| Way::FromMultiple(end, chain)));
            }
            // For p − 1 = 2^s·t, the inverse p − 2 is (2^s − 1)·t + (t − 1).
            for (times, plus) in DIVISORS {
                let divisor = trunk * times + plus;
                let (quotient, rest) = target.div_rem(&divisor);
                let above = rest % trunk;
                if quotient.bits() > 2 && above.bits().min((trunk - &above).bits()) <= NEAR_BITS {
                    ways.extend(self.chain_for(&quotient).map(|it| Way::Division(divisor, it)));
                }
            }
        }
        ways
    }

    fn chain_for(&self, factor: &BigUint) -> Option<Chain> {
        let options = Options::default().with_ops(self.problem.ops).with_costs(self.problem.costs);
        let (options, limits) = (options.with_effort(Effort::Quick), self.limits.for_side_search());
        Some(minchain_heuristic::search(factor, &options, &limits).ok()?.chain().clone())
    }

    /// Makes `target`, unless a descent alone would weigh `rival` or more.
    fn make(&mut self, target: &BigUint, way: &Way, rival: u64) -> Option<usize> {
        match way {
            Way::Descent(digit_bits) => self.descend(target, *digit_bits, rival),
            Way::FromMultiple(end, chain) => {
                self.stock.scale(chain, *end);
                self.descend(target, DICTIONARY_BITS, rival)
            }
            Way::Division(divisor, chain) => {
                let unit = self.descend(divisor, DICTIONARY_BITS, rival)?;
                let multiple = self.stock.scale(chain, unit);
                let rest = target - self.stock.value(multiple);
                if rest.bits() == 0 {
                    return Some(multiple);
                }
                let rest = self.descend(&rest, DICTIONARY_BITS, rival)?;
                Some(self.stock.add(multiple, rest))
            }
        }
    }

    fn descend(&mut self, target: &BigUint, digit_bits: u64, rival: u64) -> Option<usize> {
        let (elements, limit) = (Vec::from_iter(0..self.stock.len()), self.stock.limit);
        let rules = (self.problem.costs, self.problem.subtracts());
        let descent = Descent::new(&self.stock, &elements, digit_bits, rules);
        Some(descent.run(target, limit, rival, self.limits)?.build(&mut self.stock, limit))
    }
}
