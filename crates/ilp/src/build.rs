//! The rows of both formulations.
//!
//! Three things differ from the paper as printed. Its equation (3) and its cut hold for k ≥ 2 only,
//! x1 is fixed at 1, and the least depth of k is ⌈log2 k⌉, not that of the largest target.

use std::ops::RangeInclusive;

use minchain_core::BigUint;

use crate::{Domain, Formulation, IlpError, Model, Options, Role, Row, RowKind, Sense, Variable};

/// A model of this size takes about half a gigabyte.
const MAX_COEFFICIENTS: u128 = 10_000_000;

impl Model {
    /// The model for `targets`, which may repeat, come in any order and include 1.
    ///
    /// It grows with the square of the largest target. One of more than ten million coefficients
    /// is refused before it is built.
    pub fn new(targets: &[BigUint], options: &Options) -> Result<Self, IlpError> {
        let largest = targets.iter().max().ok_or(IlpError::NoTargets)?;
        if targets.contains(&BigUint::ZERO) {
            return Err(IlpError::ZeroTarget);
        }
        if options.costs.square_weight() == 0 {
            return Err(IlpError::FreeSquarings);
        }
        let least = (largest - 1u8).bits() as usize;
        if let Some(max_depth) = options.max_depth.filter(|&max_depth| max_depth < least) {
            return Err(IlpError::DepthTooSmall { max_depth, least });
        }
        let saturated = |target: &BigUint| u32::try_from(target).unwrap_or(u32::MAX);
        let mut targets: Vec<u32> = targets.iter().map(saturated).collect();
        targets.sort_unstable();
        targets.dedup();
        let largest = saturated(largest);
        // Any model has a step for each of n²/4 pairs, and the step is in three rows.
        check_size(u128::from(largest).pow(2) / 4 * 3)?;

        let mut model =
            Self { targets, options: *options, variables: Vec::new(), rows: Vec::new() };
        let max_depth = model.binding_depth();
        check_size(size(largest, options, max_depth))?;
        model.add_elements(largest);
        match (options.formulation, max_depth) {
            (Formulation::Strong, Some(max_depth)) => model.add_steps_by_level(largest, max_depth),
            (Formulation::Paper, Some(max_depth)) => {
                model.add_steps(largest);
                model.add_depths(largest, max_depth);
            }
            (_, None) => model.add_steps(largest),
        }
        if options.cut {
            for value in 2..=largest {
                let terms = (value.div_ceil(2)..value).map(|other| (element(other), 1));
                model.add_row(RowKind::Cut, terms, Sense::AtLeast, 1);
            }
        }
        Ok(model)
    }

    /// The depth limit, unless no cheapest chain can reach it. Such a chain is no deeper than it is
    /// long; it ascends, and it weighs no more than the binary method's.
    fn binding_depth(&self) -> Option<u32> {
        let costs = self.options.costs;
        let longest =
            costs.weight(&self.binary_chain()) / costs.mul_weight().min(costs.square_weight());
        let deepest = longest.min(u64::from(self.targets[self.targets.len() - 1]) - 1);
        let max_depth = self.options.max_depth? as u64;
        (max_depth <= deepest).then_some(max_depth as u32)
    }

    fn add_elements(&mut self, largest: u32) {
        let weight = match self.options.formulation {
            Formulation::Paper => 0,
            Formulation::Strong => self.options.costs.mul_weight() as i64,
        };
        for value in 1..=largest {
            self.add_variable(
                Role::Element(value),
                Domain::Binary,
                if value > 1 { weight } else { 0 },
            );
            if value == 1 || self.targets.binary_search(&value).is_ok() {
                self.add_row(RowKind::Target, [(element(value), 1)], Sense::Equal, 1);
            }
        }
    }

    /// Σ y(i,j) = xk over i + j = k, with y(i,j) ≤ xi and y(i,j) ≤ xj.
    fn add_steps(&mut self, largest: u32) {
        for value in 2..=largest {
            let mut made = vec![(element(value), -1)];
            for small in 1..=value / 2 {
                let step = self.add_step(small, value - small, None);
                made.push((step, 1));
                for operand in operands(small, value - small) {
                    self.add_row(
                        RowKind::Operand,
                        [(step, 1), (element(operand), -1)],
                        Sense::AtMost,
                        0,
                    );
                }
            }
            self.add_row(RowKind::Made, made, Sense::Equal, 0);
        }
    }

    /// ⌈log2 k⌉·xk ≤ dk ≤ D·xk, and di ≤ dk − 1 + (D + 1)(1 − y(i,j)) for each operand i of k.
    fn add_depths(&mut self, largest: u32, max_depth: u32) {
        let first = self.variables.len();
        let depth = |value: u32| first + value as usize - 1;
        for value in 1..=largest {
            self.add_variable(Role::Depth(value), Domain::NonNegative, 0);
            let terms = |factor: u32| {
                let scaled = (factor > 0).then_some((element(value), -i64::from(factor)));
                [(depth(value), 1)].into_iter().chain(scaled)
            };
            let deepest = if value > 1 { max_depth } else { 0 };
            self.add_row(RowKind::Depth, terms(deepest), Sense::AtMost, 0);
            self.add_row(RowKind::Depth, terms(least_depth(value)), Sense::AtLeast, 0);
        }
        let limit = i64::from(max_depth);
        for step in 0..first {
            if let Role::Step { small, large, .. } = self.variables[step].role {
                for operand in operands(small, large) {
                    let terms =
                        [(depth(operand), 1), (depth(small + large), -1), (step, limit + 1)];
                    self.add_row(RowKind::Depth, terms, Sense::AtMost, limit);
                }
            }
        }
    }

    /// Σd z(k,d) = xk and Σ y(i,j,d) = z(k,d), with y(i,j,d) ≤ Σ z(i,e) over e < d, and so for j.
    fn add_steps_by_level(&mut self, largest: u32, max_depth: u32) {
        // For each value, its levels with their variables. The leading 1 is at level 0.
        let mut levels_of = vec![Vec::new(), vec![(0, element(1))]];
        for value in 2..=largest {
            let mut own = Vec::new();
            for level in levels(value, max_depth) {
                let at_level = self.add_variable(Role::Level { value, level }, Domain::Binary, 0);
                own.push((level, at_level));
                let mut made = vec![(at_level, -1)];
                for small in small_operands(value, level) {
                    let step = self.add_step(small, value - small, Some(level));
                    made.push((step, 1));
                    for operand in operands(small, value - small) {
                        let earlier =
                            levels_of[operand as usize].iter().filter(|&&(at, _)| at < level);
                        let terms = earlier.map(|&(_, variable)| (variable, -1)).chain([(step, 1)]);
                        self.add_row(RowKind::Operand, terms, Sense::AtMost, 0);
                    }
                }
                self.add_row(RowKind::Made, made, Sense::Equal, 0);
            }
            let terms =
                own.iter().map(|&(_, variable)| (variable, 1)).chain([(element(value), -1)]);
            self.add_row(RowKind::Depth, terms, Sense::Equal, 0);
            levels_of.push(own);
        }
    }

    /// The strong formulation charges every element as a multiplication, and corrects the squarings.
    /// Its steps need not be integers: once the elements are, the cheapest step takes all the share.
    fn add_step(&mut self, small: u32, large: u32, level: Option<u32>) -> usize {
        let mul = self.options.costs.mul_weight() as i64;
        let weight = if small == large { self.options.costs.square_weight() as i64 } else { mul };
        let role = Role::Step { small, large, level };
        match self.options.formulation {
            Formulation::Paper => self.add_variable(role, Domain::Binary, weight),
            Formulation::Strong => self.add_variable(role, Domain::NonNegative, weight - mul),
        }
    }

    fn add_variable(&mut self, role: Role, domain: Domain, weight: i64) -> usize {
        self.variables.push(Variable { role, domain, weight });
        self.variables.len() - 1
    }

    fn add_row(
        &mut self,
        kind: RowKind,
        terms: impl IntoIterator<Item = (usize, i64)>,
        sense: Sense,
        bound: i64,
    ) {
        self.rows.push(Row { kind, terms: terms.into_iter().collect(), sense, bound });
    }
}

/// The index of the variable x for `value`.
fn element(value: u32) -> usize {
    value as usize - 1
}

fn least_depth(value: u32) -> u32 {
    value.next_power_of_two().ilog2()
}

/// The operands of a step, once each.
fn operands(small: u32, large: u32) -> impl Iterator<Item = u32> {
    [small].into_iter().chain((large > small).then_some(large))
}

fn levels(value: u32, max_depth: u32) -> RangeInclusive<u32> {
    least_depth(value)..=max_depth.min(value - 1)
}

/// The smaller operands of `value` that leave a larger one of at most 2^(`level` − 1).
fn small_operands(value: u32, level: u32) -> RangeInclusive<u32> {
    value.saturating_sub(2u32.saturating_pow(level - 1)).max(1)..=value / 2
}

/// About how many coefficients the model will have.
fn size(largest: u32, options: &Options, max_depth: Option<u32>) -> u128 {
    let of_value = |value: u32| {
        let per_pair = u128::from(options.cut)
            + match (options.formulation, max_depth) {
                (_, None) => 5,
                (Formulation::Paper, Some(_)) => 11,
                (Formulation::Strong, Some(max_depth)) => {
                    // At its n-th level, a step's two operands have about n earlier ones each.
                    let count = levels(value, max_depth).count() as u128;
                    count * (count + 4)
                }
            };
        u128::from(value / 2) * per_pair
    };
    (2..=largest).map(of_value).sum()
}

fn check_size(coefficients: u128) -> Result<(), IlpError> {
    if coefficients > MAX_COEFFICIENTS {
        return Err(IlpError::ModelTooLarge { coefficients, limit: MAX_COEFFICIENTS });
    }
    Ok(())
}
