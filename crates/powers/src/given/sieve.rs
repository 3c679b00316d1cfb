//! Decides whether a sum of multiples of roots has a chain within a weight and a depth.
//!
//! Run a chain for Σ c·g backwards, and it is a chain from 1 through the factors c, with as many
//! squarings and one multiplication fewer for each term but the first. So a sum whose factors have
//! no such chain has none, and that is far quicker to decide.

use minchain_core::round::tree::{Halt, Visit};
use minchain_core::{Op, Step};
use rustc_hash::FxHashMap;

use super::goals::Numbers;
use super::lanes::Lanes;
use super::question::{Finding, Question};
use super::rules::{Need, Rules};
use super::walk::{Element, Operands, Walker};
use crate::parts::doublings;
use crate::parts::draft::Draft;

/// Forgets what it has decided at this many sets of factors.
const MOST_REMEMBERED: usize = 1 << 18;
const ONE: [Element; 1] = [Element { value: 1, depth: 0, index: 0 }];

/// Lower bounds for a chain from 1 through `factors`, which ascend and may repeat.
#[inline]
pub(super) fn need(factors: &[u64]) -> Need {
    let (mut need, mut previous) = (Need::default(), 1);
    for &factor in factors {
        let for_ones = doublings(1, factor.count_ones().into());
        // Knuth and Thurber: more than 2^m one bits need more than m small steps, for m up to 3.
        let alone = u64::from(factor.ilog2()) + for_ones.min(4);
        need.steps = alone.max(need.steps + doublings(previous, factor));
        need.multiplications = need.multiplications.max(for_ones);
        previous = factor;
    }
    need
}

pub(super) struct Sieve<'a> {
    question: &'a Question,
    /// The rules for factors. Their chain may square where the sum's does not, so a squaring must not
    /// be the dearer step.
    pub(super) relaxed: Rules,
    weight: u64,
    /// For a set of factors and then a weight, a chain through them.
    chains: FxHashMap<Vec<u64>, Option<Operands>>,
}

impl<'a> Sieve<'a> {
    pub(super) fn new(question: &'a Question, weight: u64) -> Self {
        let rules = question.rules;
        let relaxed = Rules { square: rules.lightest(), max_depth: None, ..rules };
        Self { question, relaxed, weight, chains: FxHashMap::default() }
    }

    /// Halts with a chain for the sum of `terms` if it has one. `factors` are theirs, in order.
    pub(super) fn examine(
        &mut self,
        terms: &[(Element, u64)],
        factors: &[u64],
        visit: &mut Visit<Finding>,
    ) -> Result<(), Halt> {
        let mut key: Vec<_> = factors.iter().copied().filter(|&factor| factor > 1).collect();
        key.dedup();
        key.push(self.weight - (terms.len() as u64 - 1) * self.relaxed.mul);
        visit.spend(4)?;
        if !self.chains.contains_key(&key) {
            if self.chains.len() == MOST_REMEMBERED {
                self.chains.clear();
            }
            let chain = self.through(&key[..key.len() - 1], key[key.len() - 1], visit)?;
            self.chains.insert(key.clone(), chain);
        }
        let Some(chain) = &self.chains[&key] else { return Ok(()) };
        let Question { rules, first, .. } = *self.question;
        if let Some(chain) = self.backwards(terms, chain) {
            return visit.decide(Finding::Chain(chain));
        }
        let Some((goal, roots)) = Lanes::new(terms, self.question.load()) else {
            visit.report(Finding::Gap);
            return Ok(());
        };
        match Walker::new(&goal, rules, &roots, first, self.weight).search(visit)? {
            Some(chain) => visit.decide(Finding::Chain(chain)),
            None => Ok(()),
        }
    }

    fn through(
        &self,
        factors: &[u64],
        weight: u64,
        visit: &mut Visit<Finding>,
    ) -> Result<Option<Operands>, Halt> {
        if factors.is_empty() {
            return Ok(Some(Vec::new()));
        }
        Walker::new(&Numbers::new(factors, &ONE, None), self.relaxed, &ONE, 1, weight).search(visit)
    }

    /// The chain for the sum that `chain` gives, if that is sure to keep to the true rules.
    fn backwards(&self, terms: &[(Element, u64)], chain: &Operands) -> Option<Operands> {
        let Question { rules, first, .. } = *self.question;
        if rules.square > rules.mul {
            return None;
        }
        let steps: Vec<_> =
            chain.iter().map(|&[a, b]| Step::new(Op::Add, a as usize, b as usize)).collect();
        let mut values = vec![1];
        steps.iter().for_each(|step| values.push(values[step.left] + values[step.right]));
        let (mut depths, mut multiples) = (vec![0; first as usize], Vec::new());
        for &(root, factor) in terms {
            depths[root.index as usize] = root.depth as usize;
            multiples.push((root.index as usize, values.binary_search(&factor).ok()?));
        }
        let mut draft = Draft::new(depths, false);
        let sum = draft.transposed_sum(&multiples, &steps);
        let fits = rules.max_depth.is_none_or(|limit| draft.depth_of(sum) <= limit as usize);
        fits.then(|| draft.steps().iter().map(|it| [it.left as u32, it.right as u32]).collect())
    }
}
