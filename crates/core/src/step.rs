//! What makes the elements of a chain: steps, and powers that are given.

use std::fmt;
use std::marker::PhantomData;

use num_bigint::BigUint;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::Op;

/// A power of x that is at hand for nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Given {
    /// Its exponent.
    pub value: BigUint,
    /// The depth that it already has.
    pub depth: usize,
}

impl Given {
    /// x^`value`, at `depth`.
    pub fn new(value: impl Into<BigUint>, depth: usize) -> Self {
        Self { value: value.into(), depth }
    }
}

/// Makes one element of a chain from earlier ones, which it names by index.
///
/// A difference is serialized only where there is one, so it needs a format that names its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The operation.
    pub op: Op,
    /// The index of the first operand; the chain's leading 1 has index 0.
    pub left: usize,
    /// The index of the second operand.
    pub right: usize,
    /// In a Lucas chain, the index of the operands' difference. A doubling has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<usize>,
}

impl Step {
    /// The step `left op right`.
    pub fn new(op: Op, left: usize, right: usize) -> Self {
        Self { op, left, right, difference: None }
    }

    /// The same step, with the element `difference` as the difference of its operands.
    #[must_use]
    pub fn with_difference(self, difference: usize) -> Self {
        Self { difference: Some(difference), ..self }
    }

    /// Whether the step adds an element to itself, which squares a power. In a
    /// [`Chain`](crate::Chain), every sum of two equal values does.
    pub fn is_squaring(self) -> bool {
        self.op == Op::Add && self.left == self.right
    }

    /// The elements that the step reads: both operands, even if they are one, then any difference.
    pub fn operands(self) -> impl Iterator<Item = usize> + Clone {
        [self.left, self.right].into_iter().chain(self.difference)
    }

    /// The same step, with `index` applied to each element that it reads.
    #[must_use]
    pub fn renumbered(self, index: impl Fn(usize) -> usize) -> Self {
        let (left, right) = (index(self.left), index(self.right));
        Self { left, right, difference: self.difference.map(index), ..self }
    }
}

#[derive(Deserialize)]
struct Fields {
    op: Op,
    left: usize,
    right: usize,
    difference: Option<usize>,
}

impl From<Step> for Fields {
    fn from(Step { op, left, right, difference }: Step) -> Self {
        Self { op, left, right, difference }
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { op, left, right, difference } = step_or_fields(deserializer)?;
        Ok(Self { op, left, right, difference })
    }
}

/// Reads a `T` from named fields. A format without names, such as postcard, holds the three fields
/// of a plain step and no more.
pub(crate) fn step_or_fields<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + From<Step>,
{
    struct Either<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de> + From<Step>> Visitor<'de> for Either<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("struct Step")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
            let (op, left, right) = Deserialize::deserialize(SeqAccessDeserializer::new(items))?;
            Ok(Step::new(op, left, right).into())
        }

        fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<T, A::Error> {
            T::deserialize(MapAccessDeserializer::new(fields))
        }
    }

    deserializer.deserialize_struct("Step", &["op", "left", "right"], Either(PhantomData))
}
