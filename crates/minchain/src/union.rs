//! A chain through several targets, merged from the chains that each would get alone.
//!
//! It wins where runs and windows matter more than the steps that the targets could share.

use std::collections::{BTreeMap, HashSet};

use minchain_core::{BigUint, Chain, ChainBuilder, ChainError, Costs, Element};
use minchain_sequence::least_depth;

use crate::judge::Judge;
use crate::run::Run;
use crate::survey::Survey;
use crate::{Engine, Error, Request};

/// After so many targets, a union is given up if it is on course to weigh twice too much.
const TRIAL_TARGETS: usize = 16;

/// The targets' own searches, from the largest target down, as far as they were needed.
pub(crate) struct Union {
    request: Request,
    surveys: Vec<Survey>,
}

impl Union {
    pub(crate) fn new(request: &Request) -> Self {
        let request = Request { engine: Engine::Auto, exact: false, ..request.clone() };
        Self { request, surveys: Vec::new() }
    }

    /// Offers the union of the own chains within `depth`, unless it weighs `rival` or more.
    pub(crate) fn offer(
        &mut self,
        targets: &[BigUint],
        judge: &mut Judge,
        rival: Option<u64>,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        let (run, rival) = (&run.side(), u128::from(rival.unwrap_or(u64::MAX)));
        let costs = self.request.costs.unwrap_or_default();
        let cheaper_step = u128::from(costs.mul_weight().min(costs.square_weight()));
        let all_bits: u128 = targets.iter().map(|target| u128::from(target.bits())).sum();
        let mut values: HashSet<BigUint> = targets.iter().cloned().chain([1u8.into()]).collect();
        let (first_values, mut bits, mut chains) = (values.len(), 0, Vec::new());
        for (index, target) in targets.iter().rev().enumerate() {
            // The union only grows, and each of its values but 1 takes a step.
            let has_lost = (values.len() as u128 - 1) * cheaper_step >= rival;
            let growth = (values.len() - first_values) as u128 * cheaper_step;
            let is_hopeless = index >= TRIAL_TARGETS && growth * all_bits > 2 * rival * bits;
            if has_lost || is_hopeless || run.is_over() {
                return Ok(());
            }
            if index == self.surveys.len() {
                self.surveys.push(Survey::new(&self.request, std::slice::from_ref(target)));
            }
            let mut own = self.surveys[index].sources().judge();
            self.surveys[index].settle(&mut own, depth, run)?;
            // A chain through all the targets holds a chain for each.
            judge.bound(depth, own.lower(depth));
            judge.bound_length(own.min_length());
            let Some(chain) = own.best(depth) else { return Ok(()) };
            values.extend(chain.values().iter().cloned());
            chains.push(chain.clone());
            bits += u128::from(target.bits());
        }
        for aim in [Aim::Shallow, Aim::Cheap] {
            judge.offer(merge(&chains, costs, aim)?);
        }
        Ok(())
    }

    /// Offers the union for every depth limit.
    pub(crate) fn offer_at_each_depth(
        &mut self,
        targets: &[BigUint],
        judge: &mut Judge,
        run: &Run,
    ) -> Result<(), Error> {
        for depth in least_depth(targets).. {
            self.offer(targets, judge, judge.weight(Some(depth)), Some(depth), run)?;
            let mut last_depth = 0;
            for survey in &mut self.surveys {
                last_depth = survey.last_depth(run)?.max(last_depth);
            }
            if depth >= last_depth || run.is_over() {
                break;
            }
        }
        Ok(())
    }
}

/// Which step a value gets, where the chains make it in several ways.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// The shallowest, so that the union is no deeper than the deepest chain.
    Shallow,
    /// The cheapest, or a squaring that none of them had if that is cheaper still.
    Cheap,
}

/// One chain through the ends of `chains`, which only add.
fn merge(chains: &[Chain], costs: Costs, aim: Aim) -> Result<Chain, ChainError> {
    let mut ways = BTreeMap::new();
    for chain in chains {
        let (values, depths) = (chain.values(), chain.depths());
        for (index, step) in (1..).zip(chain.steps()) {
            let weight =
                if step.is_squaring() { costs.square_weight() } else { costs.mul_weight() };
            let depth = depths[index] as u64;
            let rank = if aim == Aim::Shallow { (depth, weight) } else { (weight, depth) };
            let way = (rank, [&values[step.left], &values[step.right]]);
            let best = ways.entry(&values[index]).or_insert(way);
            *best = way.min(*best);
        }
    }
    let seeks_squarings = aim == Aim::Cheap && costs.square_weight() < costs.mul_weight();
    let mut builder = ChainBuilder::new();
    let made = |builder: &ChainBuilder, value| -> Element {
        builder.find(value).expect("an operand is less than its sum, so it was made before")
    };
    for (value, (_, operands)) in ways {
        let half = (seeks_squarings && !value.bit(0)).then(|| builder.find(&(value >> 1u8)));
        let [left, right] = match half.flatten() {
            Some(half) => [half, half],
            None => operands.map(|operand| made(&builder, operand)),
        };
        builder.add(left, right);
    }
    let ends: Vec<_> = chains.iter().map(|chain| made(&builder, chain.target())).collect();
    builder.finish(&ends)
}
