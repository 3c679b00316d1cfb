//! Searches that try every step, and the check that every answer goes through.

use std::collections::BTreeMap;

use minchain_core::{BigUint, Chain, Costs, Given, Ops};
use minchain_powers::{Answer, Problem};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

pub(crate) fn costs(square: &str) -> Costs {
    Costs::new(1.into(), square.parse().unwrap()).unwrap()
}

pub(crate) fn power(bits: u32) -> BigUint {
    BigUint::from(1u8) << bits
}

pub(crate) fn random(bits: u64, rng: &mut ChaCha8Rng) -> BigUint {
    (1..bits).fold(BigUint::from(1u8), |high, _| high * 2u8 + u8::from(rng.random::<bool>()))
}

/// A small problem.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) targets: Vec<u64>,
    pub(crate) given: Vec<(u64, usize)>,
    pub(crate) modulus: Option<u64>,
    pub(crate) ops: Ops,
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
}

/// The least depth of each value at hand.
type Stock = BTreeMap<u64, usize>;

impl Case {
    pub(crate) fn problem(&self) -> Problem {
        let given: Vec<_> =
            self.given.iter().map(|&(value, depth)| Given::new(value, depth)).collect();
        (Problem::new(self.targets.clone()).with_given(&given).with_ops(self.ops))
            .with_modulus(self.modulus.map(BigUint::from))
            .with_costs(self.costs)
            .with_max_depth(self.max_depth)
    }

    fn least(&self, value: u64) -> u64 {
        self.modulus.map_or(value, |modulus| (value - 1) % modulus + 1)
    }

    /// The chain of `answer`, which must keep to the problem.
    pub(crate) fn checked<'a>(&self, answer: &'a Answer) -> &'a Chain {
        let chain = answer.chain.as_ref().unwrap_or_else(|| panic!("no chain for {self:?}"));
        chain.check_ops(self.ops).unwrap();
        assert!(self.max_depth.is_none_or(|limit| self.costs.depth(chain) <= limit), "{self:?}");
        assert!(chain.positions(&answer.exponents).iter().all(Option::is_some), "{self:?}");
        assert_eq!(answer.exponents.len(), self.targets.len());
        for (exponent, &target) in answer.exponents.iter().zip(&self.targets) {
            match self.modulus {
                Some(modulus) => assert_eq!(exponent % modulus, (target % modulus).into()),
                None => assert_eq!(*exponent, target.into(), "{self:?}"),
            }
        }
        chain
    }

    fn roots(&self) -> Stock {
        let mut stock = Stock::from([(1, 0)]);
        for &(value, depth) in &self.given {
            self.enter(&mut stock, value, depth);
        }
        stock
    }

    /// Adds a value, and where squarings are free all its doublings.
    fn enter(&self, stock: &mut Stock, value: u64, depth: usize) -> bool {
        let is_free = self.costs.has_free_squarings();
        let value = if is_free { self.least(value) } else { value };
        let slack = if self.ops == Ops::Add { 1 } else { 4 };
        let is_too_large =
            self.modulus.is_none() && value > slack * self.targets.iter().max().unwrap();
        let depth = self.max_depth.map_or(0, |_| depth);
        let is_new = !is_too_large
            && self.max_depth.is_none_or(|limit| depth <= limit)
            && stock.get(&value).is_none_or(|&old| depth < old);
        if is_new {
            stock.insert(value, depth);
            _ = is_free && self.enter(stock, 2 * value, depth);
        }
        is_new
    }

    /// Whether some chain weighs at most `weight`.
    pub(crate) fn has_chain(&self, weight: u64) -> bool {
        let mut roots = Stock::new();
        self.roots()
            .into_iter()
            .for_each(|(value, depth)| _ = self.enter(&mut roots, value, depth));
        let mut seen = BTreeMap::new();
        self.reaches(roots, weight, &mut seen)
    }

    fn reaches(&self, stock: Stock, weight: u64, seen: &mut BTreeMap<Stock, u64>) -> bool {
        let holds = |&target: &u64| stock.keys().any(|&it| self.least(it) == self.least(target));
        if self.targets.iter().all(holds) {
            return true;
        }
        if weight == 0 || seen.get(&stock).is_some_and(|&before| before >= weight) {
            return false;
        }
        seen.insert(stock.clone(), weight);
        let mut steps = Vec::new();
        for (&a, &a_depth) in &stock {
            for (&b, &b_depth) in stock.range(..=a) {
                let price =
                    if a == b { self.costs.square_weight() } else { self.costs.mul_weight() };
                let mut values = vec![a + b];
                if self.ops == Ops::AddSub && a != b {
                    values.push(a - b);
                }
                let depth = a_depth.max(b_depth) + 1;
                steps.extend(values.into_iter().map(|value| (value, depth, price)));
            }
        }
        steps.sort_unstable();
        steps.dedup();
        steps.into_iter().filter(|step| (1..=weight).contains(&step.2)).any(
            |(value, depth, price)| {
                let mut next = stock.clone();
                self.enter(&mut next, value, depth) && self.reaches(next, weight - price, seen)
            },
        )
    }

    /// The least depth of a chain that only adds, level by level.
    pub(crate) fn least_depth(&self) -> usize {
        let case = Self { max_depth: Some(usize::MAX), ..self.clone() };
        let mut stock = Stock::new();
        for (value, depth) in case.roots() {
            case.enter(&mut stock, self.least(value), depth);
        }
        (0..)
            .find(|&level| {
                let at_hand: Vec<_> =
                    stock.iter().filter(|it| *it.1 <= level).map(|it| *it.0).collect();
                for (a, b) in at_hand.iter().flat_map(|a| at_hand.iter().map(move |b| (a, b))) {
                    case.enter(&mut stock, self.least(a + b), level + 1);
                }
                self.targets.iter().all(|&target| at_hand.contains(&self.least(target)))
            })
            .unwrap()
    }
}
