//! The tokens of target expressions and `.acc` scripts.

use std::borrow::Cow;

use winnow::Parser;
use winnow::combinator::{alt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_while};

/// Marks that stand between groups of three digits: a comma, an apostrophe, or a space that does
/// not break.
pub(crate) const GROUP_MARKS: [char; 6] = [',', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// Plus, and the spellings of minus.
pub(crate) const SIGNS: [char; 6] = ['+', '-', '−', '–', '‐', '‑'];
/// In a file, `//` opens a comment and `|` parts cells. Where they turn out to be operators, the
/// reader respells them as these, which only the lexer knows.
pub(crate) const FLOOR_DIVISION: &str = "⫽";
pub(crate) const BITWISE_OR: &str = "⎮";

/// What an expression can call.
#[derive(Clone, Copy)]
pub(crate) enum Function {
    Inverse,
    Power,
    Factorial,
}

impl Function {
    /// The longer names are Sage's.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let names = [
            ("inv", Self::Inverse),
            ("inverse_mod", Self::Inverse),
            ("pow", Self::Power),
            ("power_mod", Self::Power),
            ("factorial", Self::Factorial),
        ];
        names.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|it| it.1)
    }
}

/// Whether `character` can be part of a number or a name.
pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `token` is a number or a name, and no operator.
pub(crate) fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

/// The tokens of `text`, each with its byte offset.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || {
        Some((lexer.offset(), lexer.advance())).filter(|it| !it.1.is_empty())
    })
}

/// Whether `character` is white space, or an invisible mark that copying and pasting leaves.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}')
}

/// `text` with the arguments of each call blotted out, byte for byte, so that their commas and
/// spaces part nothing.
pub(crate) fn mask_calls(text: &str) -> Cow<'_, str> {
    if !text.contains('(') {
        return text.into();
    }
    let mut masked = String::with_capacity(text.len());
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '(' if depth > 0 || ends_with_function(&text[..at]) => depth += 1,
            ')' if depth > 0 => depth -= 1,
            _ if depth > 0 => {
                masked.extend(std::iter::repeat_n('_', character.len_utf8()));
                continue;
            }
            _ => {}
        }
        masked.push(character);
    }
    masked.into()
}

fn ends_with_function(text: &str) -> bool {
    let text = text.trim_end_matches(is_blank);
    text.rsplit(|c| !is_in_word(c)).next().and_then(Function::named).is_some()
}

/// A cursor over numbers, names and operators. The token is empty at the end of the text.
pub(crate) struct Lexer<'a> {
    token: &'a str,
    rest: &'a str,
    length: usize,
    /// Whether a comma parts arguments, and so never marks thousands, in the tokens still to come.
    pub(crate) in_arguments: bool,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let mut lexer = Self { token: "", rest: text, length: text.len(), in_arguments: false };
        lexer.advance();
        lexer
    }

    /// The token at the cursor, with an operator in its plain spelling.
    pub(crate) fn peek(&self) -> &'a str {
        match self.token {
            "−" | "–" | "‐" | "‑" => "-",
            "×" | "·" | "⋅" => "*",
            "**" => "^",
            FLOOR_DIVISION => "//",
            BITWISE_OR => "|",
            token => token,
        }
    }

    /// Whether `token` follows the one at the cursor.
    pub(crate) fn next_is(&self, token: &str) -> bool {
        Self::new(self.rest).peek() == token
    }

    /// The byte offset of the token at the cursor.
    pub(crate) fn offset(&self) -> usize {
        self.length - self.rest.len() - self.token.len()
    }

    /// Moves to the next token, and returns the one that it leaves.
    pub(crate) fn advance(&mut self) -> &'a str {
        let left = self.peek();
        self.rest = self.rest.trim_start_matches(is_blank);
        let start = self.rest;
        self.token = token(&mut self.rest).unwrap_or_default();
        if let Some(comma @ 1..) = self.in_arguments.then(|| self.token.find(',')).flatten() {
            (self.token, self.rest) = start.split_at(comma);
        }
        left
    }

    /// Moves on if the cursor is at `token`.
    pub(crate) fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }
}

fn token<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    alt((number, word, "<<", ">>", "**", "//", "..=", "..", any.take())).parse_next(input)
}

fn word<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    take_while(1.., is_in_word).parse_next(input)
}

/// Anything that was meant as one number, so that a bad one is explained as a whole.
fn number<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    let start = *input;
    if !start.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
        || start.starts_with("..")
    {
        return Err(EmptyError);
    }
    let digit = || one_of('0'..='9');
    let joint = (alt((one_of(GROUP_MARKS), '.')), digit());
    let text = repeat::<_, _, (), _, _>(1.., alt((word, joint.take()))).take().parse_next(input)?;
    // The sign in 1.5E+7 belongs to the number, but not the one in 0x1E+7.
    let mantissa = text.strip_suffix(['e', 'E']).filter(|rest| !rest.contains(char::is_alphabetic));
    if mantissa.is_some() && input.starts_with(['+', '-']) {
        *input = input[1..].trim_start_matches(|c: char| c.is_ascii_digit());
    }
    Ok(&start[..start.len() - input.len()])
}
