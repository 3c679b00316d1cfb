//! The fields of each kind of result, shared by the data formats and the templates.

use minchain_core::{BigUint, Chain, Cost, Count, Ops, Solution, Stats, Step, Stop};
use num_traits::ToPrimitive;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

/// An integer as a decimal string, which no reader rounds.
pub(super) struct Decimal<'a>(pub(super) &'a BigUint);

impl Serialize for Decimal<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_u64() {
            Some(small) => serializer.serialize_str(itoa::Buffer::new().format(small)),
            None => serializer.serialize_str(&self.0.to_string()),
        }
    }
}

pub(super) struct Decimals<'a>(&'a [BigUint]);

impl Serialize for Decimals<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Decimal))
    }
}

/// A list, or its items in one text.
#[derive(Serialize)]
#[serde(untagged)]
enum List<T> {
    Listed(T),
    Joined(String),
}

/// A cost as a number: an integer when it is whole.
struct Number(Cost);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_integer() {
            Some(whole) => serializer.serialize_u64(whole),
            None => serializer.serialize_f64(self.0.to_f64()),
        }
    }
}

/// The time that a search took, then its counters.
struct Timed<'a>(f64, &'a Stats);

impl Serialize for Timed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(seconds, counters) = self;
        let mut map = serializer.serialize_map(Some(1 + counters.iter().count()))?;
        map.serialize_entry("seconds", seconds)?;
        counters.iter().try_for_each(|(name, count)| map.serialize_entry(name, &count))?;
        map.end()
    }
}

#[derive(Serialize)]
pub(super) struct SolutionRecord<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<Decimal<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    targets: Option<Decimals<'a>>,
    ops: Ops,
    length: usize,
    cost: Number,
    lower_bound: Number,
    optimal: bool,
    stop: Stop,
    squarings: usize,
    multiplications: usize,
    depth: usize,
    chain: List<Decimals<'a>>,
    steps: List<&'a [Step]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Timed<'a>>,
    // New fields go last, for the readers of CSV who count columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_depth: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exponent: Option<Decimal<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    modulus: Option<Decimal<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    temporaries: Option<usize>,
}

impl<'a> SolutionRecord<'a> {
    /// `target` is the solution's one target, unless it is to be written as a sequence.
    pub(super) fn new(
        solution: &'a Solution,
        target: Option<&'a BigUint>,
        seconds: Option<f64>,
    ) -> Self {
        let chain = solution.chain();
        Self {
            target: target.map(Decimal),
            targets: target.is_none().then(|| Decimals(solution.targets())),
            ops: solution.ops(),
            length: chain.length(),
            cost: Number(solution.cost()),
            lower_bound: Number(solution.lower_bound()),
            optimal: solution.is_optimal(),
            stop: solution.stop(),
            squarings: chain.squarings(),
            multiplications: chain.multiplications(),
            depth: chain.depth(),
            chain: List::Listed(Decimals(chain.values())),
            steps: List::Listed(chain.steps()),
            stats: seconds.map(|seconds| Timed(seconds, solution.stats())),
            max_depth: solution.max_depth(),
            exponent: solution.modulus().map(|_| Decimal(chain.target())),
            modulus: solution.modulus().map(Decimal),
            temporaries: solution.max_temporaries().map(|_| solution.temporaries()),
        }
    }

    /// Makes one cell of the values, and one of the steps, which read `2+1` for "element 2 plus
    /// element 1".
    pub(super) fn in_cells(self, chain: &Chain) -> Self {
        let (mut values, mut steps) = (String::from("1"), String::new());
        let mut digits = itoa::Buffer::new();
        for (value, step) in chain.values()[1..].iter().zip(chain.steps()) {
            values.push(' ');
            match value.to_u64() {
                Some(small) => values.push_str(digits.format(small)),
                None => values.push_str(&value.to_string()),
            }
            steps.push_str(digits.format(step.left));
            steps.push(step.op.symbol());
            steps.push_str(digits.format(step.right));
            steps.push(' ');
        }
        steps.pop();
        Self { chain: List::Joined(values), steps: List::Joined(steps), ..self }
    }
}

#[derive(Serialize)]
pub(super) struct CountRecord<'a> {
    target: String,
    length: usize,
    count: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop: Option<Stop>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Timed<'a>>,
}

impl<'a> CountRecord<'a> {
    /// Only a count that was cut short has `stop`, unless every record needs the `same_fields`.
    pub(super) fn new(count: &'a Count, seconds: Option<f64>, same_fields: bool) -> Self {
        Self {
            target: count.target.to_string(),
            length: count.length,
            count: count.chains.to_string(),
            stop: (same_fields || count.stop != Stop::Proved).then_some(count.stop),
            stats: seconds.map(|seconds| Timed(seconds, &count.stats)),
        }
    }
}
