//! Respells a chain from a paper or a web page as plain values and equations, on the same lines.

use crate::lexer::tokens;
use crate::read::{lines, significant_lines};
use crate::target::plain;

/// The longer of two that share an end comes first.
const ARROWS: [&str; 9] = ["-->", "->", "==>", "=>", "⇒", "⟶", "⟹", "↦", "➔"];

pub(super) fn values(text: &str) -> String {
    let mut text = lines::joined(text).unwrap_or_else(|| text.to_owned());
    text = lines::oeis_terms(&text).unwrap_or(text);
    text = lines::rewritten(&text, plain).unwrap_or(text);
    text = exponents(&text).unwrap_or(text);
    for arrow in ARROWS.into_iter().chain([" and "]) {
        if text.contains(arrow) {
            text = text.replace(arrow, " → ");
        }
    }
    let mended = lines::rewritten(&text, |line| match lines::without_full_stop(line) {
        line if line.starts_with("1-2-") || line.starts_with("1–2–") => {
            line.replace(['-', '–'], " ").into()
        }
        line => line.into(),
    });
    mended.unwrap_or(text)
}

/// Turns `x, x^2, x^3` into `1, 2, 3`, and `x^3 = x^2 * x` into `3 = 2 + 1`.
fn exponents(text: &str) -> Option<String> {
    let first = significant_lines(text).find(|line| line.contains('^'))?;
    let base = tokens(first.split('^').next()?).last()?.1;
    let is_letter = base.chars().count() == 1 && base.starts_with(char::is_alphabetic);
    let has_square = || {
        let ends = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
        let squares = [format!("{base}^2"), format!("{base}^(2)")];
        squares.iter().any(|square| text.split(square.as_str()).skip(1).any(ends))
    };
    // Above a list of values, `x^15` is a title.
    let has_values = significant_lines(text)
        .any(|line| line.trim_start_matches(['[', '{', '(']).starts_with('1'));
    if !is_letter || has_values || !has_square() {
        return None;
    }
    lines::rewritten(text, |line| {
        let tokens: Vec<&str> = tokens(line).map(|(_, token)| token).collect();
        if !tokens.contains(&base) {
            return line.into();
        }
        let (mut words, mut rest) = (Vec::new(), &tokens[..]);
        while let [token, after @ ..] = rest {
            let word;
            (word, rest) = match (*token, after) {
                (_, ["^", "(", exponent, ")", rest @ ..] | ["^", exponent, rest @ ..])
                    if *token == base =>
                {
                    (*exponent, rest)
                }
                _ if *token == base => ("1", after),
                ("*", _) => ("+", after),
                ("/", _) => ("-", after),
                ("-", [">", rest @ ..]) => ("→", rest),
                _ => (*token, after),
            };
            words.push(word);
        }
        words.join(" ").into()
    })
}
