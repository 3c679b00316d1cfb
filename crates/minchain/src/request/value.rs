//! The kinds of value that options take, and how each is read.

use std::sync::Arc;
use std::time::Duration;

use minchain_core::{BigUint, Chain, Cost, Given, MAX_GIVEN, MAX_GIVEN_DEPTH, Ops};

use super::choices::{BoundingSequence, Engine, MaxDepth};
use crate::search::merge;

/// What a front end must turn its user's words into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// [`Value::Switch`].
    Switch,
    /// [`Value::Text`]: one of the option's [choices](crate::OptionInfo::choices), in either case.
    Choice,
    /// [`Value::Text`]: a whole number below 2^64.
    Whole,
    /// [`Value::Text`]: a whole number, or `min`.
    Depth,
    /// [`Value::Text`]: a decimal, as [`Cost`] reads it.
    Cost,
    /// [`Value::Text`]: a number of seconds.
    Seconds,
    /// [`Value::Number`], which users write as they write a target.
    Number,
    /// [`Value::Chain`].
    Chain,
    /// [`Value::Given`]. The option may be set again, to add another.
    Given,
}

/// A value for [`Request::set`](crate::Request::set). Text serves for every kind but a chain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`ValueKind` says which option takes which")]
pub enum Value {
    Text(String),
    Switch(bool),
    Number(BigUint),
    Chain(Chain),
    Given(Given),
}

macro_rules! value_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
value_from!(&str => Text, String => Text, bool => Switch, BigUint => Number, Chain => Chain, Given => Given);

impl Value {
    /// The value as a user would have typed it.
    pub(super) fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Switch(is_on) => is_on.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Given(given) => format!("{}@{}", given.value, given.depth),
            // By the indices of its operands, since its values leave the costs and depth open.
            Self::Chain(chain) => (chain.steps().iter())
                .map(|step| format!("{}{}{}", step.left, step.op.symbol(), step.right))
                .collect::<Vec<_>>()
                .join(","),
        }
    }
}

/// The type of a field of [`Settings`](crate::Settings).
pub(super) trait Field: Default {
    const KIND: ValueKind;

    fn choices() -> Vec<String> {
        Vec::new()
    }

    fn is_given(&self) -> bool;

    /// Takes `value`, or says why not.
    fn read(&mut self, value: &Value) -> Result<(), String>;

    /// The value as a checkpoint names it, if one was given.
    fn text(&self) -> Option<String>;
}

impl Field for bool {
    const KIND: ValueKind = ValueKind::Switch;

    fn is_given(&self) -> bool {
        *self
    }

    fn read(&mut self, value: &Value) -> Result<(), String> {
        *self = value.text().parse().map_err(|_| "it is either true or false")?;
        Ok(())
    }

    fn text(&self) -> Option<String> {
        self.then(|| "true".into())
    }
}

impl Field for Vec<Given> {
    const KIND: ValueKind = ValueKind::Given;

    fn is_given(&self) -> bool {
        !self.is_empty()
    }

    fn read(&mut self, value: &Value) -> Result<(), String> {
        let text = value.text();
        let (value, depth) = text.split_once('@').unwrap_or((&text, "0"));
        let value = value.parse().ok().filter(|value: &BigUint| value.bits() > 0);
        let value = value.ok_or("a given power is a positive whole number")?;
        let depth = depth.parse().ok().filter(|&depth| depth <= MAX_GIVEN_DEPTH);
        let depth = depth.ok_or(format!("a depth is a whole number up to {MAX_GIVEN_DEPTH}"))?;
        add_given(self, Given::new(value, depth));
        if self.len() > MAX_GIVEN {
            return Err(format!("at most {MAX_GIVEN} powers may be given"));
        }
        Ok(())
    }

    fn text(&self) -> Option<String> {
        let each = self.iter().map(|given| Value::from(given.clone()).text());
        self.is_given().then(|| each.collect::<Vec<_>>().join(","))
    }
}

/// A value that is given twice keeps its first place, and its lesser depth.
pub(super) fn add_given(list: &mut Vec<Given>, given: Given) {
    match list.iter_mut().find(|known| known.value == given.value) {
        Some(known) => known.depth = known.depth.min(given.depth),
        None => list.push(given),
    }
}

/// Implements [`Field`] for an optional value, from its kind, its reader and its writer.
macro_rules! field {
    ($type:ty, $kind:ident, $read:expr, $text:expr $(, $choices:expr)?) => {
        impl Field for Option<$type> {
            const KIND: ValueKind = ValueKind::$kind;

            $(fn choices() -> Vec<String> {
                $choices.iter().map(ToString::to_string).collect()
            })?

            fn is_given(&self) -> bool {
                self.is_some()
            }

            fn read(&mut self, value: &Value) -> Result<(), String> {
                let read: fn(&Value) -> Result<$type, String> = $read;
                *self = Some(read(value)?);
                Ok(())
            }

            fn text(&self) -> Option<String> {
                self.as_ref().map($text)
            }
        }
    };
    ($($type:ty),*; choices) => {
        $(field!($type, Choice, |value| one_of(<$type>::ALL, value), ToString::to_string, <$type>::ALL);)*
    };
}

field!(Ops, Engine, BoundingSequence; choices);
#[cfg(feature = "ilp")]
field!(crate::IlpSolver, crate::Formulation; choices);
field!(u64, Whole, whole, ToString::to_string);
field!(usize, Whole, whole, ToString::to_string);
field!(u8, Whole, level, ToString::to_string);
field!(Cost, Cost, |value| value.text().parse().map_err(|e| format!("{e}")), ToString::to_string);
field!(BigUint, Number, number, ToString::to_string);
field!(Duration, Seconds, seconds, |limit| limit.as_secs_f64().to_string());
field!(Arc<Chain>, Chain, chain, |chain| Value::from(Chain::clone(chain)).text());
field!(MaxDepth, Depth, depth, |depth| match depth {
    MaxDepth::Least => "min".into(),
    MaxDepth::Steps(steps) => steps.to_string(),
});

fn one_of<T: Copy + ToString>(choices: &[T], value: &Value) -> Result<T, String> {
    let (names, name) = (choices.iter().map(T::to_string).collect::<Vec<_>>(), value.text());
    let index = names.iter().position(|choice| choice.eq_ignore_ascii_case(&name));
    index.map(|index| choices[index]).ok_or(format!("possible values: {}", names.join(", ")))
}

fn whole<T: std::str::FromStr>(value: &Value) -> Result<T, String> {
    value.text().parse().map_err(|_| "it must be a whole number, from 0 and below 2^64".into())
}

fn level(value: &Value) -> Result<u8, String> {
    let level = value.text().parse().ok().filter(|level| (1..=9).contains(level));
    level.ok_or("it must be a whole number from 1 to 9".into())
}

fn number(value: &Value) -> Result<BigUint, String> {
    value.text().parse().map_err(|_| "it must be a whole number".into())
}

fn depth(value: &Value) -> Result<MaxDepth, String> {
    match value.text() {
        text if text.eq_ignore_ascii_case("min") => Ok(MaxDepth::Least),
        text => (text.parse().map(MaxDepth::Steps))
            .map_err(|_| "a depth is a whole number of steps, or `min`".into()),
    }
}

fn seconds(value: &Value) -> Result<Duration, String> {
    match value.text().parse::<f64>() {
        Ok(..0.0) => Err("a time limit cannot be negative".into()),
        Ok(seconds) if seconds.is_finite() => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("a time limit is a number of seconds, such as 60 or 0.5".into()),
    }
}

fn chain(value: &Value) -> Result<Arc<Chain>, String> {
    let Value::Chain(chain) = value else { return Err("it must be a chain".into()) };
    Ok(Arc::new(merge::without_repeats(chain.clone())))
}
