//! The fields of each kind of result, shared by the data formats and the templates.

use std::io::{self, Write};

use minchain_core::{BigUint, Chain, Cost, Count, Ops, Scope, Solution, Stats, Step, Stop};
use num_traits::ToPrimitive;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

/// The limits of the readers of version 1.
const VERSION_1_TARGET_BITS: u64 = 16_384;
const VERSION_1_VALUE_BITS: u64 = 32_768;
/// Stands for the values in a row of CSV, which can take gigabytes and so are written on their own.
pub(super) const VALUES_MARK: u8 = b'?';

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
    /// CBOR starts with its version.
    #[serde(rename = "version", skip_serializing_if = "Option::is_none")]
    leading_version: Option<u64>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    exponents: Option<Decimals<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    given: Option<Decimals<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    given_depths: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mul_depth: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scope: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<u64>,
}

impl<'a> SolutionRecord<'a> {
    /// `target` is the solution's one target, unless it is to be written as a sequence.
    pub(super) fn new(
        solution: &'a Solution,
        target: Option<&'a BigUint>,
        seconds: Option<f64>,
    ) -> Self {
        let chain = solution.chain();
        let has_given = chain.inputs() > 1;
        let modular = solution.modulus().map(|_| solution.exponents());
        let is_end = |exponents: &&[BigUint]| matches!(exponents, [it] if it == chain.target());
        let is_large = solution.targets().iter().any(|it| it.bits() > VERSION_1_TARGET_BITS)
            || chain.values().iter().any(|value| value.bits() > VERSION_1_VALUE_BITS);
        Self {
            leading_version: None,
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
            exponent: modular.filter(is_end).map(|_| Decimal(chain.target())),
            modulus: solution.modulus().map(Decimal),
            temporaries: solution.max_temporaries().map(|_| solution.temporaries()),
            exponents: modular.filter(|_| target.is_none()).map(Decimals),
            given: has_given.then(|| Decimals(&chain.values()[1..chain.inputs()])),
            given_depths: has_given.then(|| chain.given().iter().map(|it| it.depth).collect()),
            mul_depth: solution.costs().has_free_squarings().then(|| chain.mul_depth()),
            scope: Some(solution.scope()).filter(|&scope| scope != Scope::All).map(Scope::name),
            version: is_large.then_some(2),
        }
        .with_version_of_fields()
    }

    /// Takes version 2 if a reader of version 1 would misjudge one of the fields.
    fn with_version_of_fields(self) -> Self {
        let is_new = self.ops.takes_difference()
            || self.given.is_some()
            || self.exponents.is_some()
            || self.mul_depth.is_some() && self.max_depth.is_some();
        Self { version: self.version.or(is_new.then_some(2)), ..self }
    }

    /// The record for CBOR, which always names its version.
    pub(super) fn versioned(self) -> Self {
        Self { leading_version: self.version.or(Some(1)), version: None, ..self }
    }

    /// The record for CSV, with a [`VALUES_MARK`] for the values. The steps are one cell, and read
    /// `2+1` for "element 2 plus element 1", or `3+1:2` with element 2 as the difference.
    ///
    /// Every row needs the same columns, so the size of a chain does not decide on `version`.
    pub(super) fn in_cells(self, chain: &Chain) -> Self {
        let mut steps = String::new();
        let mut digits = itoa::Buffer::new();
        for step in chain.steps() {
            steps.push_str(digits.format(step.left));
            steps.push(step.op.symbol());
            steps.push_str(digits.format(step.right));
            if let Some(difference) = step.difference {
                steps.push(':');
                steps.push_str(digits.format(difference));
            }
            steps.push(' ');
        }
        steps.pop();
        let (chain, steps) = (List::Joined(char::from(VALUES_MARK).into()), List::Joined(steps));
        Self { chain, steps, version: None, ..self }.with_version_of_fields()
    }
}

/// Writes the values of `chain` as one cell.
pub(super) fn values_cell(out: &mut impl Write, chain: &Chain) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    out.write_all(b"1")?;
    chain.values()[1..].iter().try_for_each(|value| {
        out.write_all(b" ")?;
        match value.to_u64() {
            Some(small) => out.write_all(digits.format(small).as_bytes()),
            None => out.write_all(value.to_string().as_bytes()),
        }
    })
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
