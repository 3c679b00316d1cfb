//! Reads a chain that is written step by step: in numbered rows, or as equations such as `3 = 2 + 1`.

use std::collections::HashMap;

use minchain_core::{BigUint, Chain, ChainError, MAX_STEPS, Op, Ops, Step};

use super::verifier::{Refusal, Verifier, parse_value, refusal_after};
use super::{StoredChain, labels, list};
use crate::ReadError;
use crate::excerpt::{excerpt, shorten_numbers};
use crate::lexer::{is_blank, tokens};
use crate::read::significant_lines;

/// A value, and the operands and the operator that are said to make it.
#[derive(Clone, Copy)]
struct Item<'a> {
    value: &'a str,
    formula: Option<[&'a str; 3]>,
}

/// `None` means that `text` is in neither form.
pub(super) fn read(text: &str, verifier: &Verifier) -> Option<Result<StoredChain, ReadError>> {
    let is_title =
        |line: &&str| labels::is_title(line) && numbered(line).is_none() || is_rule(line);
    let titles = significant_lines(text).take_while(is_title);
    let rows = significant_lines(text).skip(titles.count()).filter(|line| !is_rule(line));
    let rows: Vec<&str> = rows.take(MAX_STEPS + 2).collect();
    let items = numbered_items(text, &rows).or_else(|| equations(text, &rows))?;
    Some(items.and_then(|items| {
        let stored = verified(&items, verifier)
            .map_err(|(error, item)| error.at(text, items[item.unwrap_or(0)].value))?;
        let mut titles = significant_lines(text).take_while(is_title);
        titles.try_for_each(|title| {
            check_title(title, stored.chain()).map_err(|it| it.at(text, title))
        })?;
        Ok(stored)
    }))
}

fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|: ".contains(c))
}

/// minchain prints `Chain: 1, 2, 3` above the equations, and the two must agree.
fn check_title(title: &str, chain: &Chain) -> Result<(), ReadError> {
    let (mut values, (_, after)) = (Vec::new(), labels::split(title));
    list::Splitter::default().split(after, &mut values);
    let parsed = values.iter().map(|value| parse_value(value).ok());
    if after != title && values.len() > 1 && !parsed.eq(chain.values().iter().cloned().map(Some)) {
        return Err(ReadError::invalid("these values are not those of the steps below"));
    }
    Ok(())
}

type Items<'a> = Result<Vec<Item<'a>>, ReadError>;

/// The items of rows that count on from 0 or 1. Read as a plain list, such rows would hold 0, or
/// else 1 or 2 twice.
fn numbered_items<'a>(text: &str, rows: &[&'a str]) -> Option<Items<'a>> {
    let (first, opening) = numbered(rows.first()?).filter(|(first, _)| *first <= 1)?;
    let item = |(expected, row): (usize, &&'a str)| {
        numbered(row).filter(|(number, _)| *number == expected).map(|(_, item)| item)
    };
    let items: Vec<Item> = (first..).zip(rows).map_while(item).collect();
    let opens_chain = matches!(opening.value, "1" | "2") || opening.formula.is_some();
    match rows.get(items.len()) {
        _ if !opens_chain || items.len() < 2 && opening.formula.is_none() => None,
        None => Some(Ok(items)),
        Some(row) => Some(Err(ReadError::unreadable(format!(
            "the rows above are numbered steps, so this one must hold the number {} and one value",
            first + items.len()
        ))
        .at(text, row))),
    }
}

/// The number and the item of `3 6`, `3. 6`, `Step 3: 6 = 3 + 3`, `a[3] = 6` or `| 3 | 6 |`.
fn numbered(row: &str) -> Option<(usize, Item<'_>)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (name, rest) = row.split_at(row.find(is_digit)?);
    let name = name.trim_matches(|c| "_([|=".contains(c) || is_blank(c));
    if name.chars().count() > 1 && !name.eq_ignore_ascii_case("step") {
        return None;
    }
    let after = rest.trim_start_matches(is_digit);
    let item = after.trim_start_matches(|c| ")].:=|,;→".contains(c) || is_blank(c));
    if matches!(&after[..after.len() - item.len()], "" | ".") {
        return None;
    }
    Some((rest[..rest.len() - after.len()].parse().ok()?, Item::of(item)?))
}

/// The items of rows that hold equations, one a row or several.
fn equations<'a>(text: &str, rows: &[&'a str]) -> Option<Items<'a>> {
    let pieces = |&row: &&'a str| {
        // A bare comma may mark thousands, unless it must part equations.
        let has_several = row.matches('=').count() > 1 && !row.contains(", ");
        let pieces = row.split(move |c| ";→".contains(c) || has_several && c == ',');
        pieces
            .flat_map(|piece| piece.split(", "))
            // minchain prints the difference of a Lucas step, which is found anew.
            .filter(|piece| !piece.trim().is_empty() && !piece.starts_with("difference "))
    };
    let pieces = || rows.iter().flat_map(pieces).take(MAX_STEPS + 2);
    // Only 1 and given powers can stand before the first equation.
    let mut opening = pieces().map(Item::of).map_while(|item| item);
    if !rows.iter().any(|row| row.contains('=')) || !opening.any(|item| item.formula.is_some()) {
        return None;
    }
    let item = |piece: &'a str| {
        Item::of(piece).ok_or_else(|| {
            let message =
                format!("`{}` is not one step, such as `3 = 2 + 1`", excerpt(piece.trim()));
            ReadError::unreadable(message).at(text, piece)
        })
    };
    Some(pieces().map(item).collect())
}

impl<'a> Item<'a> {
    /// Reads `6`, `6 = 3 + 3`, `3 + 3 = 6` or `6 (3 + 3)`.
    fn of(text: &'a str) -> Option<Self> {
        let is_mark = |token: &&str| ["(", ")", "|", ",", ";"].contains(token);
        let tokens = tokens(text).map(|(_, token)| token).filter(|token| !is_mark(token));
        let (value, formula) = match tokens.take(6).collect::<Vec<_>>()[..] {
            [value] => (value, None),
            [value, "=", left, operator, right]
            | [left, operator, right, "=", value]
            | [value, left, operator, right] => (value, Some([left, operator, right])),
            _ => return None,
        };
        let is_number = |token: &str| token.starts_with(|c: char| c.is_ascii_digit());
        let is_step = |[left, operator, right]: [&str; 3]| {
            is_number(left)
                && is_number(right)
                && (matches!(operator, "+" | "-" | "*") || (operator, right) == ("<<", "1"))
        };
        // The commas of `2,3` part two values.
        let is_one = !value.contains(',') || parse_value(value).is_ok();
        (is_number(value) && is_one && formula.is_none_or(is_step))
            .then_some(Self { value, formula })
    }
}

/// The chain of `items`. An error blames one of them.
fn verified(items: &[Item], verifier: &Verifier) -> Result<StoredChain, Refusal> {
    let given = &verifier.given;
    if items.len() > MAX_STEPS + 1 {
        return Err(refusal_after(given, ChainError::TooManySteps));
    }
    let parse =
        |(index, item): (usize, &Item)| parse_value(item.value).map_err(|it| (it, Some(index)));
    let listed = items.iter().enumerate().map(parse).collect::<Result<Vec<_>, _>>()?;
    let (values, origins) =
        list::with_inputs(given, listed, |index| items[index].formula.is_some());
    let placed = |(error, element): Refusal| (error, element.map(|element| origins[element]));
    let made: Vec<Item> = origins[1 + given.len()..].iter().map(|&origin| items[origin]).collect();
    if let Some(again) = (0..made.len()).filter(|&step| made[step].value == "2").nth(1) {
        let error = ReadError::unreadable("another chain starts here; give each a file of its own");
        return Err(placed((error, Some(1 + given.len() + again))));
    }
    // The steps that no equation gives are found from the values.
    let inferred = made.iter().any(|item| item.formula.is_none());
    let ops = verifier.ops.unwrap_or_default();
    let inferred = inferred.then(|| list::infer_given(given, values.clone(), ops));
    let inferred = inferred.transpose().map_err(placed)?;

    let mut index_of: HashMap<&BigUint, usize> = values.iter().zip(0..=given.len()).collect();
    let mut steps = Vec::new();
    for (item, element) in made.iter().zip(1 + given.len()..) {
        let step = match (item.formula, &inferred) {
            (None, Some(chain)) => Ok(chain.steps()[steps.len()]),
            (formula, _) => step(formula.unwrap_or_default(), &index_of, verifier.ops),
        };
        steps.push(step.map_err(|error| placed((error, Some(element))))?);
        index_of.insert(&values[element], element);
    }
    let allows = |ops: &Ops| steps.iter().all(|step| ops.allows(step.op));
    let needed = [Ops::Add, Ops::AddSub, Ops::AddMul].into_iter().find(allows);
    let ops = verifier.ops.or(needed).unwrap_or_default();
    let chain = Chain::new_given(given.clone(), values, steps).and_then(|it| it.into_kind(ops));
    let chain = chain.map_err(|error| placed(refusal_after(given, error)))?;
    Ok(StoredChain::new(chain, None, ops))
}

/// The step that `formula` names. `2 * a` doubles, unless products are allowed.
fn step(
    [left, operator, right]: [&str; 3],
    index_of: &HashMap<&BigUint, usize>,
    ops: Option<Ops>,
) -> Result<Step, ReadError> {
    let multiplies = ops.is_some_and(|ops| ops.allows(Op::Mul));
    let (op, left, right) = match (left, operator, right) {
        (doubled, "<<", _) => (Op::Add, doubled, doubled),
        ("2", "*", doubled) | (doubled, "*", "2") if !multiplies => (Op::Add, doubled, doubled),
        (_, "*", _) => (Op::Mul, left, right),
        (_, "-", _) => (Op::Sub, left, right),
        _ => (Op::Add, left, right),
    };
    let index = |operand| {
        let value = parse_value(operand)?;
        index_of.get(&value).copied().ok_or_else(|| {
            let message = format!("this step uses {value}, which does not come before it");
            ReadError::invalid(shorten_numbers(&message))
        })
    };
    Ok(Step::new(op, index(left)?, index(right)?))
}
