//! Respells mathematics that was typeset, in LaTeX, HTML or Unicode, as a plain expression.

use std::borrow::Cow;

/// The superscripts, and at the same places the characters that they raise.
const RAISED: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", "0123456789+-()");
/// A mark between groups of digits that never parts two values.
const THIN_SPACE: &str = "\u{2009}";

const SYMBOLS: [(&str, &str); 17] = [
    ("<sup>", "^("),
    ("</sup>", ")"),
    ("&minus;", "−"),
    ("&times;", "*"),
    ("&middot;", "*"),
    ("&sdot;", "*"),
    ("&nbsp;", "\u{a0}"),
    ("{,}", THIN_SPACE),
    ("∗", "*"),
    ("∙", "*"),
    ("÷", "/"),
    ("∕", "/"),
    ("ˆ", "^"),
    ("≪", "<<"),
    ("≫", ">>"),
    ("＋", "+"),
    ("－", "-"),
];

/// What an open brace becomes when it closes.
#[derive(Clone, Copy)]
enum Group {
    /// The text that ends it.
    Closing(&'static str),
    /// The first argument of `\frac`.
    Numerator,
}

/// `line` in plain notation: `$2^{127} - 3$` and `2¹²⁷ - 3` become `2^(127) - 3`.
///
/// Every exponent gets parentheses, so that it cannot run into a digit after it. What is not known
/// stays as it is, for the parser to refuse.
pub(crate) fn plain(line: &str) -> Cow<'_, str> {
    if line.is_ascii() && !line.contains(['\\', '$', '{', '&']) && !line.contains("<sup>") {
        return line.into();
    }
    let line = without_dollars(line);
    let (mut plain, mut rest) = (String::with_capacity(line.len()), &*line);
    let mut groups = Vec::new();
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_exponent = || plain.ends_with(|c: char| c.is_alphanumeric() || c == ')');
        let symbol = SYMBOLS.iter().find_map(|&(from, to)| Some((to, rest.strip_prefix(from)?)));
        let (text, after) = match (symbol, first) {
            (Some(symbol), _) => symbol,
            (_, '\\') => command(after, &plain, &mut groups).unwrap_or((&rest[..1], after)),
            (_, '{') => {
                let [open, close] = match plain.chars().next_back() {
                    Some('^') => ["(", ")"],
                    Some('_') => ["", ""],
                    _ => ["{", "}"],
                };
                groups.push(Group::Closing(close));
                (open, after)
            }
            (_, '}') => match (groups.pop(), after.trim_start().strip_prefix('{')) {
                (Some(Group::Numerator), Some(after)) => {
                    groups.push(Group::Closing("))"));
                    (")/(", after)
                }
                (Some(Group::Closing(close)), _) => (close, after),
                _ => ("}", after),
            },
            _ if lowered(first).is_some() && is_exponent() => {
                let after = rest.trim_start_matches(|c| lowered(c).is_some());
                plain.push_str("^(");
                plain.extend(rest[..rest.len() - after.len()].chars().filter_map(lowered));
                (")", after)
            }
            _ => (&rest[..first.len_utf8()], after),
        };
        plain.push_str(text);
        rest = after;
    }
    plain.into()
}

fn lowered(character: char) -> Option<char> {
    let (raised, lowered) = RAISED;
    let mut pairs = raised.chars().zip(lowered.chars());
    (!character.is_ascii()).then(|| pairs.find(|pair| pair.0 == character))?.map(|pair| pair.1)
}

/// Drops the dollars around formulas, but not those of `$5, $6` or `$a = $b`.
fn without_dollars(line: &str) -> Cow<'_, str> {
    let single = line.replace("$$", " $");
    let parts: Vec<&str> = single.split('$').collect();
    let mut outside = parts.iter().step_by(2).skip(1);
    let are_paired = parts.len() > 1 && parts.len() % 2 == 1;
    match are_paired && !outside.any(|text| text.starts_with(char::is_alphanumeric)) {
        true => parts.concat().into(),
        false => line.into(),
    }
}

/// What the LaTeX command at the start of `text` stands for, and the text after it.
fn command<'a>(text: &'a str, before: &str, groups: &mut Vec<Group>) -> Option<(&'a str, &'a str)> {
    let letters = text.len() - text.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    let (name, after) = text.split_at_checked(letters.max(1))?;
    let mut opening = |text, group| {
        let after = after.trim_start().strip_prefix('{')?;
        groups.push(group);
        Some((text, after))
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let plain = match name {
        "frac" | "dfrac" | "tfrac" => return opening("((", Group::Numerator),
        "mathrm" | "mathsf" | "mathtt" | "num" | "text" | "texttt" => {
            return opening("", Group::Closing(""));
        }
        "," if before.ends_with(is_digit) && after.starts_with(is_digit) => THIN_SPACE,
        "," | ";" | ":" | "!" | " " | "quad" | "(" | ")" | "[" | "]" => " ",
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => "",
        "cdot" | "times" | "ast" => " * ",
        "div" => " / ",
        "ll" => " << ",
        "gg" => " >> ",
        "to" | "rightarrow" | "Rightarrow" | "mapsto" => " → ",
        "mod" | "bmod" | "pmod" => " mod ",
        "{" | "}" | "_" => name,
        "\\" => "\\\\",
        _ => return None,
    };
    Some((plain, after))
}
