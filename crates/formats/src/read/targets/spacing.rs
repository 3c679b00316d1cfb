//! Checks that the cells of a row are not the pieces of one expression.

use super::cells::is_numeric;
use crate::excerpt::excerpt;
use crate::lexer::{is_in_word, mask_calls, tokens};
use crate::read::rows::Row;
use crate::read::words::words;
use crate::target::literal::is_digits;
use crate::target::{Doubt, Problem, Warnings};
use crate::{ReadError, presets};

/// Refuses `p + 2` and `7 mod 5`, which would pass for a name and a number, or for two numbers.
pub(super) fn check_operators(row: &Row) -> Result<(), ReadError> {
    if row.cells.len() < 2 {
        return Ok(());
    }
    let pieces: Vec<&str> = row.raw.split_whitespace().collect();
    for triple in pieces.windows(3).filter(|triple| is_numeric(triple[2])) {
        let (left, operator) = (triple[0].trim_start_matches(['(', '[']), triple[1]);
        let is_name = left.starts_with(char::is_alphabetic) && left.chars().all(is_in_word);
        let message = match operator {
            "mod" | "(mod" if is_numeric(left) => Problem::Mod.to_string(),
            "%" | "x" | "&" if left.contains(['^', '*', ')']) && !row.raw.ends_with('\\') => {
                format!(
                    "`{}` is not one expression; a product is written a*b, and a remainder a%m",
                    excerpt(row.raw)
                )
            }
            "+" | "*" | "/" | "^" | "**" | "<<" | ">>"
                if is_name && !presets::starts_expression(left) =>
            {
                format!(
                    "`{0}` has no value; define it on a line above, as in `{0} = 1019`",
                    excerpt(left)
                )
            }
            _ => continue,
        };
        return Err(ReadError::unreadable(message));
    }
    Ok(())
}

/// Refuses `2^4 3^3 - 1`, which is how papers print a product, and doubts `2^4 3^3`.
pub(super) fn check_products(row: &Row, warnings: &mut Warnings) -> Result<(), ReadError> {
    if row.cells.len() < 2 || !row.raw.contains(['^', '*', '(']) {
        return Ok(());
    }
    // A comma inside a call parts nothing.
    let masked = mask_calls(row.raw);
    for run in masked.split([',', ';', '|', '\t', '"', '[', ']', '{', '}']) {
        let cells = words(run);
        let shapes: Vec<Shape> = cells.iter().map(|cell| Shape::of(cell)).collect();
        let mut has_factors = false;
        for pair in shapes.windows(2) {
            let (left, right) = (&pair[0], &pair[1]);
            // `2^16 2^32 - 1` is a list, since nobody writes a product so.
            let may_multiply = !left.is_sum && (left.base.is_none() || left.base != right.base);
            has_factors = may_multiply && (has_factors && left.is_small || left.base.is_some());
            let run = || excerpt(run.trim());
            if has_factors && right.is_sum {
                return Err(ReadError::unreadable(format!(
                    "`{}` is ambiguous: a space may multiply or part two targets; put `*` between \
                     factors, or a comma between targets",
                    run()
                )));
            }
            let are_powers = left.base.is_some() && right.base.is_some();
            let is_multiple = shapes.len() == 2 && left.is_small && right.base.is_some();
            if may_multiply
                && (are_powers || is_multiple || left.is_bracketed || right.opens_bracket)
            {
                warnings.add(Doubt::Product, || {
                    format!("`{}` is read as several targets; a product needs `*`", run())
                });
            }
        }
    }
    Ok(())
}

/// What tells a factor from a target of its own.
struct Shape<'a> {
    /// The base, if it opens with a power.
    base: Option<&'a str>,
    /// Whether it adds or subtracts, outside any parentheses.
    is_sum: bool,
    /// Whether parentheses hold all of it.
    is_bracketed: bool,
    opens_bracket: bool,
    is_small: bool,
}

impl<'a> Shape<'a> {
    fn of(cell: &'a str) -> Self {
        let (mut depth, mut outer) = (0, Vec::new());
        for (_, token) in tokens(cell) {
            outer.extend((depth == 0).then_some(token));
            depth += i64::from(token == "(") - i64::from(token == ")");
        }
        Self {
            base: (outer.get(1) == Some(&"^")).then(|| outer[0]),
            is_sum: outer.iter().skip(1).any(|token| matches!(*token, "+" | "-")),
            is_bracketed: outer == ["("],
            opens_bracket: cell.starts_with('('),
            is_small: cell.len() <= 2 && is_digits(cell),
        }
    }
}

/// Doubts `0x400 | 1` and `1024 | 1`, which were read as a list.
pub(super) fn check_bars(row: &Row, warnings: &mut Warnings) {
    let raw = row.raw.trim();
    // A bar at one end alone may lead on to another line.
    let runs_on = raw.starts_with('|') != raw.ends_with('|');
    if !runs_on && (row.cells.len() < 2 || !raw.trim_matches('|').contains('|')) {
        return;
    }
    // Whoever joins numbers with `|` keeps their bits apart.
    let mut bits = 0;
    let mut overlaps = |value: u128| {
        let overlaps = bits & value != 0;
        bits |= value;
        overlaps
    };
    let mut values = row.cells.iter().map(|cell| cell.parse().ok());
    if !values.any(|value| value.is_some_and(&mut overlaps)) {
        warnings.add(Doubt::BarAsSeparator, || {
            "`|` is read as parting targets; for a bitwise or, put the expression in parentheses, \
             on one line"
                .into()
        });
    }
}
