//! One keyword argument, and the kinds of value that it may have.

use std::fmt::Display;

use pyo3::prelude::*;

use crate::arguments;
use crate::errors::{bad_input, wrong_type};

const MOST_THREADS: usize = 4096;

/// One argument, with the name that its errors call it by.
pub(crate) struct Keyword<'a, 'py> {
    pub(crate) name: &'a str,
    pub(crate) value: &'a Bound<'py, PyAny>,
}

impl Keyword<'_, '_> {
    pub(crate) fn invalid(&self, reason: impl Display) -> PyErr {
        bad_input(format!("invalid value '{}' for {}: {reason}", self.value, self.name))
    }

    pub(crate) fn not(&self, wanted: &str) -> PyErr {
        wrong_type(&format!("{} is {wanted}", self.name), self.value)
    }

    /// Any of `choices`, by the name that it displays.
    pub(crate) fn one_of<T: Copy + Display>(&self, choices: &[T]) -> PyResult<T> {
        let name: String = self.value.extract().map_err(|_| self.not("text"))?;
        let found = choices.iter().find(|choice| choice.to_string().eq_ignore_ascii_case(&name));
        found.copied().ok_or_else(|| {
            let names: Vec<String> = choices.iter().map(T::to_string).collect();
            self.invalid(format_args!("possible values: {}", names.join(", ")))
        })
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self) -> PyResult<T> {
        let integer = arguments::integer(self.value)?.ok_or_else(|| self.not("an integer"))?;
        let whole = u64::try_from(integer).ok().and_then(|word| word.try_into().ok());
        whole.ok_or_else(|| self.invalid("it must be at least 0, and below 2^64"))
    }

    pub(crate) fn switch(&self) -> PyResult<bool> {
        self.value.extract().map_err(|_| self.not("True or False"))
    }

    pub(crate) fn threads(&self) -> PyResult<usize> {
        match self.whole()? {
            threads @ 1..=MOST_THREADS => Ok(threads),
            threads => Err(self.invalid(format_args!("{threads} is not in 1..={MOST_THREADS}"))),
        }
    }
}
