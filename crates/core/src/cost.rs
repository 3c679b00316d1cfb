//! Exact decimal costs, so that no proof rests on rounding.

use std::fmt;
use std::str::FromStr;

use num_integer::Integer;

use crate::Chain;

const DECIMALS: usize = 9;
const SCALE: u128 = 10u128.pow(DECIMALS as u32);
/// Keeps the weight of a chain of a million steps within 64 bits.
const MAX_WEIGHT: u128 = 10u128.pow(12);

/// A cost: a decimal number with at most nine places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost {
    billionths: u128,
}

/// Why a cost was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains it")]
pub enum CostError {
    #[error("a cost must be a decimal number, such as 2 or 0.8")]
    NotDecimal,
    #[error("a cost must be greater than zero")]
    NotPositive,
    #[error("a cost may have at most {DECIMALS} decimal places")]
    TooPrecise,
    #[error("a cost may have at most 12 digits before the point")]
    TooLarge,
    #[error("the ratio of the two costs needs more than 12 digits; round them")]
    RatioTooFine,
}

impl Cost {
    /// The cost as an integer, if it is one.
    pub fn to_integer(self) -> Option<u64> {
        self.billionths.is_multiple_of(SCALE).then(|| (self.billionths / SCALE).try_into().ok())?
    }

    /// The cost in floating point, for output.
    pub fn to_f64(self) -> f64 {
        self.billionths as f64 / SCALE as f64
    }
}

impl From<u64> for Cost {
    fn from(whole: u64) -> Self {
        Self { billionths: u128::from(whole) * SCALE }
    }
}

impl FromStr for Cost {
    type Err = CostError;

    fn from_str(text: &str) -> Result<Self, CostError> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|byte| byte.is_ascii_digit()) {
            return Err(CostError::NotDecimal);
        }
        if text.starts_with('-') {
            return Err(CostError::NotPositive);
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        if fraction.len() > DECIMALS {
            return Err(CostError::TooPrecise);
        }
        let billionths = format!("{whole}{fraction:0<DECIMALS$}").parse();
        billionths.map(|billionths| Self { billionths }).map_err(|_| CostError::TooLarge)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{}.{:0DECIMALS$}", self.billionths / SCALE, self.billionths % SCALE);
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// What the two kinds of step cost; 1 each by default.
///
/// Solvers work in *weights*: the coprime integers that have the ratio of the two costs.
///
/// ```
/// use minchain_core::Costs;
///
/// let costs = Costs::new("1".parse()?, "0.8".parse()?)?;
/// assert_eq!((costs.mul_weight(), costs.square_weight()), (5, 4));
/// assert_eq!(costs.of_weight(13).to_string(), "2.6");
/// # Ok::<(), minchain_core::CostError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Costs {
    mul_weight: u64,
    square_weight: u64,
    /// The cost of a weight of 1.
    unit: Cost,
}

impl Default for Costs {
    fn default() -> Self {
        Self { mul_weight: 1, square_weight: 1, unit: Cost::from(1) }
    }
}

impl Costs {
    /// `square` is the cost of adding an element to itself, and `mul` that of any other step.
    /// Only a squaring may cost 0.
    pub fn new(mul: Cost, square: Cost) -> Result<Self, CostError> {
        if mul.billionths == 0 {
            return Err(CostError::NotPositive);
        }
        if mul.max(square).billionths >= MAX_WEIGHT * SCALE {
            return Err(CostError::TooLarge);
        }
        let unit = mul.billionths.gcd(&square.billionths);
        let weight = |cost: Cost| match cost.billionths / unit {
            weight @ ..MAX_WEIGHT => Ok(weight as u64),
            _ => Err(CostError::RatioTooFine),
        };
        let unit = Cost { billionths: unit };
        Ok(Self { mul_weight: weight(mul)?, square_weight: weight(square)?, unit })
    }

    /// The weight of a step that is not a squaring; below 10^12.
    pub fn mul_weight(self) -> u64 {
        self.mul_weight
    }

    /// The weight of a squaring; below 10^12.
    pub fn square_weight(self) -> u64 {
        self.square_weight
    }

    /// Whether every step costs the same, so that the cheapest chains are the shortest.
    pub fn is_uniform(self) -> bool {
        self.mul_weight == self.square_weight
    }

    /// Whether squarings cost nothing, as in a binary field. Then no bound holds that counts them.
    pub fn has_free_squarings(self) -> bool {
        self.square_weight == 0
    }

    /// The depth of `chain` as a limit counts it, which leaves out free squarings.
    pub fn depth(self, chain: &Chain) -> usize {
        if self.has_free_squarings() { chain.mul_depth() } else { chain.depth() }
    }

    /// The total weight of `chain`.
    pub fn weight(self, chain: &Chain) -> u64 {
        chain.squarings() as u64 * self.square_weight
            + chain.multiplications() as u64 * self.mul_weight
    }

    /// The cost that a total weight stands for.
    pub fn of_weight(self, weight: u64) -> Cost {
        Cost { billionths: self.unit.billionths.saturating_mul(weight.into()) }
    }

    /// The cost of `chain`.
    pub fn of(self, chain: &Chain) -> Cost {
        self.of_weight(self.weight(chain))
    }
}
