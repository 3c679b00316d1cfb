//! Stands between a template and the engine's operators, filters and output.
//!
//! Each guard weighs what goes in, refuses what would come out too large before it is made, lets
//! the engine do the work, and charges the result.

use std::slice;
use std::sync::LazyLock;

use minijinja::value::{Rest, ValueKind};
use minijinja::{
    AutoEscape, Environment, Error, ErrorKind, Expression, Output, State, UndefinedBehavior, Value,
    context, escape_formatter, filters, functions, tests,
};

use super::budget::{ITEM_BYTES, allow, spend, weigh};
use super::numbers;

/// The names under which a rewritten template finds its guards.
pub(super) const OPERATOR: &str = "__minchain_operator";
pub(super) const LITERAL: &str = "__minchain_literal";
pub(super) const SLICE: &str = "__minchain_slice";
pub(super) const SPREAD: &str = "__minchain_spread";
pub(super) const TEXT: &str = "__minchain_text";

/// The most bytes that one byte becomes when it is escaped.
const ESCAPED: usize = 6;

/// Each of `$module`'s functions with its name.
macro_rules! named {
    ($module:ident: $($name:ident)*) => {
        [$((stringify!($name), Value::from_function($module::$name))),*]
    };
}

pub(super) fn install(environment: &mut Environment<'static>) {
    environment.set_formatter(print);
    environment.add_filter(OPERATOR, operator);
    environment.add_filter(TEXT, |state: &State, bytes: usize| {
        spend(state, |budget| budget.write(bytes)).map(|()| false)
    });
    environment.add_function(SLICE, keep);
    environment.add_function(SPREAD, |value: Value| {
        allow(value.len().unwrap_or(0).saturating_mul(ITEM_BYTES)).map(|()| value)
    });
    environment.add_function(LITERAL, |state: &State, value: Value| {
        weigh(slice::from_ref(&value))?;
        keep(state, value)
    });

    // The others only pick a part of a value, or measure it.
    let making = named!(filters: safe escape lower upper title capitalize replace dictsort items
        reverse trim join split lines round int float last min max sort list string batch slice sum
        indent select reject selectattr rejectattr map groupby unique chain zip pprint format);
    let own = named!(numbers: hex binary);
    for (name, filter) in making.into_iter().chain(own) {
        if name == "escape" {
            environment.add_filter("e", guarded(name, filter.clone()));
        }
        environment.add_filter(name, guarded(name, filter));
    }
    for (name, function) in named!(functions: dict namespace debug) {
        environment.add_function(name, guarded(name, function));
    }
    // One `select` may run this for every item of a list.
    environment.add_test("in", |state: &State, item: &Value, list: &Value| {
        spend(state, |_| Ok(()))?;
        tests::is_in(state, item, list)
    });
    environment.add_test("divisibleby", |value: &Value, divisor: &Value| {
        if divisor.as_i64() == Some(0) {
            return Err(Error::new(ErrorKind::InvalidOperation, "nothing is divisible by 0"));
        }
        Ok(tests::is_divisibleby(value, divisor))
    });
}

fn keep(state: &State, value: Value) -> Result<Value, Error> {
    spend(state, |budget| budget.keep(value))
}

fn print(out: &mut Output, state: &State, value: &Value) -> Result<(), Error> {
    let bytes = match value.as_str() {
        Some(text) => text.len(),
        None => weigh(slice::from_ref(value)).map(|_| value.to_string().len())?,
    };
    let growth = if state.auto_escape() == AutoEscape::None { 1 } else { ESCAPED };
    spend(state, |budget| budget.write(bytes * growth))?;
    escape_formatter(out, state, value)
}

/// The engine's own operators, each on the variables `a` and `b`.
static OPERATORS: LazyLock<Vec<(&str, Expression<'static, 'static>)>> = LazyLock::new(|| {
    static PLAIN: LazyLock<Environment<'static>> = LazyLock::new(|| {
        let mut environment = Environment::empty();
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment
    });
    let compile =
        |sign| PLAIN.compile_expression_owned(format!("a {sign} b")).expect("it is an operator");
    ["==", "~", "+", "-", "*", "/", "//", "%", "**", "!=", "<", "<=", ">", ">=", "in", "not in"]
        .map(|sign| (sign, compile(sign)))
        .into()
});

fn operator(state: &State, a: Value, sign: &str, b: Value) -> Result<Value, Error> {
    let sign = if sign.starts_with("not") { "not in" } else { sign };
    let is_list = |value: &Value| matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable);
    match sign {
        "*" => {
            for (repeated, times) in [(&a, &b), (&b, &a)] {
                let items = || repeated.len().map(|items| items.max(1) * ITEM_BYTES);
                let bytes = repeated.as_str().map(str::len).or_else(items).unwrap_or(0);
                allow(bytes.saturating_mul(times.as_usize().unwrap_or(0)))?;
            }
        }
        // A list that grows item by item would be weighed again for each. It gets no deeper here,
        // and is weighed by whatever looks inside it.
        "+" if is_list(&a) && is_list(&b) => {}
        "in" | "not in" if a.as_object().is_none() => {}
        _ => drop(weigh(&[a.clone(), b.clone()])?),
    }
    let unknown = || Error::new(ErrorKind::InvalidOperation, "unknown operator");
    let (_, expression) = OPERATORS.iter().find(|(known, _)| *known == sign).ok_or_else(unknown)?;
    // A new error takes its place from the user's template.
    let result = expression.eval(context! { a, b }).map_err(|error| match error.detail() {
        Some(detail) if error.kind() != ErrorKind::UndefinedError => {
            Error::new(error.kind(), detail.to_owned())
        }
        _ => Error::from(error.kind()),
    })?;
    numbers::check_operator(&a, &b, &result)?;
    keep(state, result)
}

fn guarded(
    name: &'static str,
    function: Value,
) -> impl Fn(&State, Rest<Value>) -> Result<Value, Error> + Send + Sync {
    move |state, arguments| {
        let weight = weigh(&arguments)?;
        allow(demand(name, &arguments, weight).unwrap_or(0))?;
        let result = function.call(state, &arguments)?;
        numbers::check_filter(name, &arguments, &result)?;
        keep(state, result)
    }
}

/// For a filter that can make far more than the `weight` of its arguments, a bound on that.
fn demand(name: &str, arguments: &[Value], weight: usize) -> Option<usize> {
    let text = |index: usize| Some(arguments.get(index)?.to_string());
    let count =
        |value: &Value| value.as_usize().or_else(|| value.get_attr("width").ok()?.as_usize());
    let subject = arguments.first()?;
    let (times, each) = match name {
        "escape" | "pprint" | "debug" => (weight, ESCAPED),
        "replace" => (text(0)?.matches(&text(1)?).count(), text(2)?.len()),
        "join" => (subject.len()?, text(1)?.len()),
        "indent" => {
            (text(0)?.lines().count() + 1, arguments[1..].iter().find_map(count).unwrap_or(4))
        }
        "batch" | "slice" => (subject.len()?.saturating_add(count(arguments.get(1)?)?), ITEM_BYTES),
        // Its work, which the clock cannot cut short.
        "trim" => (text(0)?.len(), text(1)?.len() / ITEM_BYTES),
        "format" => return Some(formatted(subject.as_str()?, weight)),
        "lines" => (subject.as_str()?.lines().count(), ITEM_BYTES),
        "split" => match arguments.get(1).and_then(Value::as_str) {
            Some(separator) => (subject.as_str()?.matches(separator).count(), ITEM_BYTES),
            None => (subject.as_str()?.split_whitespace().count(), ITEM_BYTES),
        },
        // These make an item of each character.
        "list" | "sort" | "select" | "reject" | "selectattr" | "rejectattr" | "map" | "groupby"
        | "unique" | "min" | "max" => (subject.as_str()?.len(), ITEM_BYTES),
        _ => return None,
    };
    Some(times.saturating_mul(each))
}

/// A bound on the length of `format` filled in with values of this `weight`.
fn formatted(format: &str, weight: usize) -> usize {
    let field = |field: numbers::Field| {
        let numbers =
            field.flags.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
        let widths = numbers.map(|width| width.parse().unwrap_or(usize::MAX));
        // Fields with a key may all name the same value.
        widths.fold(if field.key.is_some() { weight } else { 0 }, usize::saturating_add)
    };
    numbers::fields(format).map(field).fold(weight, usize::saturating_add)
}
