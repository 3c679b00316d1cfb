//! From a solver's numbers to a verified solution.

use std::collections::BTreeMap;

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Ops, Scope, Solution, Stats, Stop};

use crate::solvers::Answer;
use crate::{Model, Role};

/// A step with a smaller share is taken for rounding noise. Solvers hold integers to 10^-5 or
/// better, and the shares of an element's steps, fewer than 2,000, add up to 1.
const LEAST_SHARE: f64 = 1e-4;
/// Solvers compare objectives to about seven digits, so they cannot tell greater weights apart.
const MAX_PROVED_WEIGHT: u64 = 1_000_000;

impl Model {
    /// The solution that `answer` stands for, or else what is wrong with it.
    pub(crate) fn decode(&self, answer: &Answer) -> Result<Solution, String> {
        let costs = self.options.costs;
        let targets: Vec<BigUint> = self.targets.iter().map(|&target| target.into()).collect();
        let least_steps = targets.iter().map(minchain_bounds::lower_bound).max().unwrap_or(0);
        let least_steps =
            least_steps.max(self.targets.iter().filter(|&&target| target > 1).count() as u64);
        let mut lower = least_steps * costs.mul_weight().min(costs.square_weight());
        let (mut chain, mut scope) = (self.binary_chain(), Scope::All);
        if let Some(values) = &answer.values {
            let decoded = self.chain_of(values)?;
            let weight = costs.weight(&decoded);
            if answer.stop == Stop::Proved && weight <= MAX_PROVED_WEIGHT {
                let terms = self.variables.iter().zip(values);
                let objective: f64 =
                    terms.map(|(variable, value)| variable.weight as f64 * value).sum();
                if (objective - weight as f64).abs() > 0.5 {
                    return Err(format!(
                        "its optimum is {objective}, but its chain weighs {weight}"
                    ));
                }
                (lower, scope) = (weight, Scope::FloatingPoint);
            }
            if weight <= costs.weight(&chain) {
                chain = decoded;
            }
        }
        // Only now: a limit that no cheap chain can reach has no rows, so a dear one may pass it.
        if let Some(limit) = self.options.max_depth.filter(|&limit| chain.depth() > limit) {
            return Err(format!("its chain is deeper than {limit}"));
        }
        let size = [("variables", self.variables.len() as u64), ("rows", self.rows.len() as u64)];
        Solution::new(targets, Ops::Add, chain, costs, lower, answer.stop)
            .map(|solution| solution.with_scope(scope).with_stats(Stats::from_iter(size)))
            .map_err(|error| error.to_string())
    }

    /// The chain that takes, for each element, the cheapest step that has a share.
    fn chain_of(&self, values: &[f64]) -> Result<Chain, String> {
        let mut steps: BTreeMap<u32, (i64, u32)> = BTreeMap::new();
        for (variable, &share) in self.variables.iter().zip(values) {
            if let Role::Step { small, large, .. } = variable.role
                && share > LEAST_SHARE
            {
                let step = (variable.weight, small);
                steps
                    .entry(small + large)
                    .and_modify(|best| *best = step.min(*best))
                    .or_insert(step);
            }
        }
        let mut builder = ChainBuilder::new();
        let find = |builder: &ChainBuilder, value: u32| {
            builder.find(&value.into()).ok_or_else(|| format!("its answer does not make {value}"))
        };
        for (value, (_, small)) in steps {
            builder.add(find(&builder, value - small)?, find(&builder, small)?);
        }
        let outputs = self.targets.iter().map(|&target| find(&builder, target));
        builder.finish(&outputs.collect::<Result<Vec<_>, _>>()?).map_err(|error| error.to_string())
    }

    /// The binary method from the low end, which has the least depth: the answer when a solver has
    /// no better one.
    pub(crate) fn binary_chain(&self) -> Chain {
        let mut builder = ChainBuilder::new();
        let mut outputs = Vec::new();
        for &target in &self.targets {
            let bits = (0..u32::BITS).filter(|bit| target >> bit & 1 == 1);
            let powers: Vec<_> = bits.map(|bit| builder.shift(Element::ONE, bit.into())).collect();
            outputs.extend(powers.into_iter().reduce(|sum, power| builder.add(sum, power)));
        }
        builder.finish(&outputs).expect("the targets of a model are far below a chain's limits")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// Decodes the answer for 15 in which the variables `names` are 1.
    fn decode(options: Options, names: &str, stop: Stop) -> Result<Solution, String> {
        let model =
            Model::new(&[15u8.into()], &options.formulation(crate::Formulation::Paper)).unwrap();
        let is_set = |role: Role| names.split(' ').any(|name| name == role.to_string());
        let values = model.variables.iter().map(|variable| is_set(variable.role).into()).collect();
        model.decode(&Answer { values: Some(values), stop })
    }

    const SHORTEST: &str = "y1_1 y1_2 y3_3 y6_6 y3_12";

    #[test]
    fn feasible_at_the_time_limit_is_not_optimal() {
        let solution =
            decode(Options::new(), "y1_1 y1_2 y3_3 y1_6 y7_7 y1_14", Stop::TimeLimit).unwrap();
        assert_eq!((solution.cost(), solution.lower_weight()), (6.into(), 5));
        assert_eq!(solution.stop(), Stop::TimeLimit);
    }

    #[test]
    fn a_poor_answer_beyond_a_loose_depth_limit_gives_way_to_the_binary_method() {
        let counting: Vec<String> = (1..15).map(|value| format!("y1_{value}")).collect();
        let solution = decode(Options::new().max_depth(7), &counting.join(" "), Stop::TimeLimit);
        assert_eq!(solution.unwrap().chain().depth(), 4);
    }

    #[test]
    fn wrong_answers_are_refused() {
        let right = decode(Options::new(), SHORTEST, Stop::Proved).unwrap();
        assert!(right.is_optimal() && right.scope().is_floating_point());
        let refusal = |options, names: &str| decode(options, names, Stop::Proved).unwrap_err();
        assert!(refusal(Options::new(), "y1_1 y3_3 y6_6 y3_12").contains("does not make 3"));
        assert!(refusal(Options::new(), &format!("{SHORTEST} y2_2")).contains("weighs 5"));
        assert!(refusal(Options::new().max_depth(4), SHORTEST).contains("deeper than 4"));
    }

    #[test]
    fn weights_beyond_floating_point_prove_nothing() {
        let costs = minchain_core::Costs::new(1.into(), "0.999999999".parse().unwrap()).unwrap();
        let solution = decode(Options::new().costs(costs), SHORTEST, Stop::Proved).unwrap();
        assert_eq!(solution.stop(), Stop::Effort);
    }
}
