//! Python's numbers as costs, which are decimals.

use minchain::{Cost, CostError, Costs};
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};

use crate::keyword::Keyword;

const MOST_PLACES: u32 = 9;

/// A cost as it was given.
pub(crate) enum Price {
    Exact(Cost),
    /// A numerator and a denominator, which no cost equals.
    Ratio(BigUint, BigUint),
}

impl Price {
    /// A float stands for the decimal that it prints as, so 0.8 is exactly 0.8.
    pub(crate) fn new(keyword: &Keyword) -> PyResult<Self> {
        let value = keyword.value;
        let text = match value.cast::<PyFloat>() {
            Ok(float) => (float.value() + 0.0).to_string(),
            Err(_) => value.str()?.to_string(),
        };
        let ratio = || value.call_method0("as_integer_ratio")?.extract();
        match text.parse() {
            Ok(cost) => Ok(Self::Exact(cost)),
            Err(error) if value.is_instance_of::<PyString>() => Err(keyword.invalid(error)),
            Err(error) => match ratio() {
                Ok((above, below)) if below != BigUint::ZERO => Ok(Self::Ratio(above, below)),
                _ => Err(keyword.invalid(error)),
            },
        }
    }

    /// The nearest cost with so many `places`. One that is not free never becomes so.
    fn rounded(&self, places: u32) -> Result<Cost, CostError> {
        match self {
            Self::Exact(cost) => Ok(*cost),
            Self::Ratio(above, below) => {
                let scale = BigUint::from(10u8).pow(places);
                let least = BigUint::from(u8::from(*above != BigUint::ZERO));
                let units = ((above * &scale * 2u8 + below) / (below * 2u8)).max(least);
                format!("{}.{:0>2$}", &units / &scale, &units % &scale, places as usize).parse()
            }
        }
    }
}

/// The costs of a multiplication and a squaring, with as many places as the solvers can take.
pub(crate) fn rounded(mul: &Price, square: &Price) -> Result<Costs, CostError> {
    let attempt = |places| Costs::new(mul.rounded(places)?, square.rounded(places)?);
    let mut attempts = (0..=MOST_PLACES).rev().map(attempt);
    attempts.find(Result::is_ok).unwrap_or_else(|| attempt(MOST_PLACES))
}
