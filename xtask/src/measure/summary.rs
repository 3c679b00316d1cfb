//! Means and ratios of amounts, some of which were estimated or cut off.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::report::figure;

/// A measured amount, or a lower bound on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Value {
    pub(crate) amount: f64,
    pub(crate) exact: bool,
}

impl Value {
    pub(crate) fn exact(amount: f64) -> Self {
        Self { amount, exact: true }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quantity::from(*self).fmt(f)
    }
}

/// How an amount is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Basis {
    Measured,
    AtLeast,
    /// With this standard error, which is not a number if it is unknown.
    Estimated(f64),
}

/// An amount that says how it is known, wherever it is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quantity {
    pub(crate) amount: f64,
    pub(crate) basis: Basis,
}

impl From<Value> for Quantity {
    fn from(Value { amount, exact }: Value) -> Self {
        Self { amount, basis: if exact { Basis::Measured } else { Basis::AtLeast } }
    }
}

impl Quantity {
    pub(crate) fn exact(amount: f64) -> Self {
        Self { amount, basis: Basis::Measured }
    }

    /// This divided by `other`, whose error is taken as independent. A ratio with a lower bound
    /// in it is an estimate of unknown error.
    pub(crate) fn over(self, other: Self) -> Self {
        let amount = self.amount / other.amount;
        let [ours, theirs] = [self, other].map(|side| match side.basis {
            Basis::Measured => 0.0,
            Basis::AtLeast => f64::NAN,
            Basis::Estimated(error) => error / side.amount,
        });
        let basis = match (self.basis, other.basis) {
            (Basis::Measured, Basis::Measured) => Basis::Measured,
            _ => Basis::Estimated(amount * ours.hypot(theirs)),
        };
        Self { amount, basis }
    }

    /// How much less this is than `other`, in percent.
    pub(crate) fn saving(self, other: Self) -> Self {
        let Self { amount, basis } = self.over(other);
        let basis = match basis {
            Basis::Estimated(error) => Basis::Estimated(100.0 * error),
            basis => basis,
        };
        Self { amount: 100.0 * (1.0 - amount), basis }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amount = figure(self.amount);
        match self.basis {
            _ if !self.amount.is_finite() => write!(f, "{amount}"),
            Basis::Measured => write!(f, "{amount}"),
            Basis::AtLeast => write!(f, "≥ {amount}"),
            Basis::Estimated(error) if error.is_nan() => write!(f, "≈ {amount}"),
            Basis::Estimated(error) => {
                // In the amount's last digit, rounded up.
                let decimals = amount.split_once('.').map_or(0, |(_, digits)| digits.len());
                let scale = 10f64.powi(decimals as i32);
                write!(f, "≈ {amount} ± {:.decimals$}", (error * scale).ceil() / scale)
            }
        }
    }
}

/// The relative errors of a kind of estimate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// Their mean, which all estimates may share.
    pub(crate) bias: f64,
    /// Their root mean square.
    pub(crate) scatter: f64,
}

/// One quantity, by target.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    values: BTreeMap<u64, Quantity>,
    /// The relative error that its estimates share.
    bias: f64,
}

impl FromIterator<(u64, Value)> for Series {
    fn from_iter<I: IntoIterator<Item = (u64, Value)>>(values: I) -> Self {
        Self { values: values.into_iter().map(|(n, value)| (n, value.into())).collect(), bias: 0.0 }
    }
}

impl Series {
    /// The same series, with `estimates` for the targets that it did not measure to their end.
    pub(crate) fn or_estimates(
        mut self,
        estimates: impl IntoIterator<Item = (u64, f64)>,
        Accuracy { bias, scatter }: Accuracy,
    ) -> Self {
        for (n, amount) in estimates {
            if !self.is_measured(n) {
                let basis = Basis::Estimated(scatter * amount);
                self.values.insert(n, Quantity { amount, basis });
            }
        }
        Self { bias, ..self }
    }

    pub(crate) fn get(&self, target: u64) -> Option<Quantity> {
        self.values.get(&target).copied()
    }

    pub(crate) fn is_measured(&self, target: u64) -> bool {
        self.get(target).is_some_and(|value| value.basis == Basis::Measured)
    }

    /// One target's cell, which is empty if the series lacks it.
    pub(crate) fn cell(&self, target: u64) -> String {
        self.get(target).map(|value| value.to_string()).unwrap_or_default()
    }

    /// The same quantity on the targets that pass `keep`.
    pub(crate) fn only(&self, keep: impl Fn(u64) -> bool) -> Self {
        let values = self.values.iter().filter(|(n, _)| keep(**n));
        Self { values: values.map(|(&n, &value)| (n, value)).collect(), ..*self }
    }

    /// How many targets it has.
    pub(crate) fn count(&self) -> usize {
        self.values.len()
    }

    /// How many targets both series measured.
    pub(crate) fn both_finished(&self, other: &Self) -> usize {
        self.only(|n| self.is_measured(n) && other.is_measured(n)).count()
    }

    /// How many targets were measured to their end, of all.
    pub(crate) fn finished(&self) -> String {
        format!("{} of {}", self.both_finished(self), self.count())
    }

    /// How many targets were not.
    pub(crate) fn unfinished(&self) -> usize {
        self.count() - self.both_finished(self)
    }

    /// The mean, which is an estimate if any of its terms is, or else a lower bound if any is.
    pub(crate) fn mean(&self) -> Quantity {
        let (mut basis, count) = (Basis::Measured, self.count() as f64);
        let (mut estimated, mut variance) = (0.0, 0.0);
        for value in self.values.values() {
            match value.basis {
                Basis::AtLeast if basis == Basis::Measured => basis = Basis::AtLeast,
                Basis::Estimated(error) => {
                    estimated += value.amount;
                    variance += error * error;
                    basis = Basis::Estimated(variance.sqrt().hypot(self.bias * estimated) / count);
                }
                _ => {}
            }
        }
        let sum: f64 = self.values.values().map(|value| value.amount).sum();
        Quantity { amount: sum / count, basis }
    }

    /// Our mean divided by that of `other`, which has the same targets.
    pub(crate) fn ratio(&self, other: &Self) -> Quantity {
        self.mean().over(other.mean())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(values: &[(u64, f64, bool)]) -> Series {
        values.iter().map(|&(target, amount, exact)| (target, Value { amount, exact })).collect()
    }

    #[test]
    fn a_cut_off_run_bounds_a_mean_and_spoils_a_ratio() {
        let slow = series(&[(1, 6.0, true), (2, 4.0, false)]);
        let fast = series(&[(1, 2.0, true), (2, 2.0, true)]);
        assert_eq!((slow.mean().to_string(), slow.finished()), ("≥ 5.00".into(), "1 of 2".into()));
        assert_eq!(slow.ratio(&fast).to_string(), "≈ 2.50");
        assert_eq!(fast.ratio(&fast).to_string(), "1.00");
        assert_eq!(Series::default().mean().to_string(), "–");
    }

    #[test]
    fn estimates_fill_only_the_gaps_and_show_in_all_that_they_enter() {
        let measured = series(&[(1, 8.0, true), (2, 1.0, false)]);
        let estimates = [(1, 99.0), (2, 12.0), (3, 16.0)];
        let filled =
            |bias, scatter| measured.clone().or_estimates(estimates, Accuracy { bias, scatter });
        assert_eq!([1, 2].map(|n| filled(0.0, 0.25).cell(n)), ["8.00", "≈ 12.0 ± 3.0"]);
        assert_eq!(filled(0.0, 0.75).mean().to_string(), "≈ 12.0 ± 5.0");
        assert_eq!(filled(0.75, 0.0).mean().to_string(), "≈ 12.0 ± 7.0");
        let saving = filled(0.0, 0.75).mean().saving(Value::exact(48.0).into());
        assert_eq!(
            (saving.to_string(), filled(0.0, 0.0).unfinished()),
            ("≈ 75.0 ± 10.5".into(), 2)
        );
    }
}
