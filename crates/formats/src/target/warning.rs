//! What was read in one way, and may have been meant in another.

use super::literal::is_digits;
use crate::excerpt::{excerpt, printable};
use crate::lexer::tokens;

/// A kind of warning. Each is given once, with a count, however long the list is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    BareBinary,
    BarAsSeparator,
    LeadingZero,
    Limbs,
    LostExponent,
    Product,
    SlashesAsComment,
    WrappedDigits,
    LeadingPlus,
    NumberInTitle,
    HashAsName,
    RowAsComment,
    PresetAsName,
    UnevenRows,
}

#[derive(Clone, Debug)]
struct Warning {
    doubt: Doubt,
    message: String,
    file: Option<String>,
    line: Option<usize>,
    repeats: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub(crate) fn add(&mut self, doubt: Doubt, message: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.doubt == doubt) {
            Some(first) => first.repeats += 1,
            None => self.0.push(Warning {
                doubt,
                message: message(),
                file: None,
                line: None,
                repeats: 0,
            }),
        }
    }

    /// Looks at how the numbers of a valid target are spelled.
    pub(super) fn check_spelling(&mut self, text: &str) {
        self.check_leading_zeros(text);
        self.check_binary(text.trim());
        self.check_lost_exponent(text);
    }

    pub(super) fn check_binary(&mut self, text: &str) {
        // Shorter numbers such as 1001 are common in decimal, and so are powers of ten.
        let digits = || text.bytes().filter(|&byte| byte != b'_');
        if text.len() >= 10
            && digits().all(|digit| matches!(digit, b'0' | b'1'))
            && digits().filter(|&digit| digit == b'1').count() > 1
        {
            self.add(Doubt::BareBinary, || {
                let number = excerpt(text);
                format!("`{number}` is read as a decimal number; if it is binary, put 0b before it")
            });
        }
    }

    /// Copied from a PDF or a web page, 2²⁵⁵ − 19 becomes `2255 − 19`.
    fn check_lost_exponent(&mut self, text: &str) {
        const FAMOUS: [&str; 8] = ["127", "130", "224", "255", "256", "384", "448", "521"];
        let mut tokens = tokens(text).map(|(_, token)| token);
        let (Some(first), Some("+" | "-")) = (tokens.next(), tokens.next()) else { return };
        let Some(exponent) = first.strip_prefix('2').filter(|rest| is_digits(rest)) else { return };
        let is_typeset = text.contains('−') && (2..=4).contains(&exponent.len());
        if FAMOUS.contains(&exponent) || is_typeset && !exponent.starts_with('0') {
            self.add(Doubt::LostExponent, || {
                format!(
                    "`{first}` is read as it stands; if copying lost a superscript, write \
                     2^{exponent}"
                )
            });
        }
    }

    /// `010001` is how certificates show 65537, and `010` is 8 in C.
    fn check_leading_zeros(&mut self, text: &str) {
        let tokens = tokens(text).map(|(_, token)| token);
        let mut padded = tokens.filter(|token| token.starts_with('0') && is_digits(token));
        // One digit has the same value in every base.
        if let Some(number) = padded.find(|token| token.trim_start_matches('0').len() > 1) {
            self.add(Doubt::LeadingZero, || {
                let (decimal, number) = (excerpt(number.trim_start_matches('0')), excerpt(number));
                format!(
                    "`{number}` is read as the decimal number {decimal}; if it is hexadecimal, \
                     write 0x{number}, or if octal, 0o{number}"
                )
            });
        }
    }

    /// Blames `line` for the warnings that have none yet.
    pub(crate) fn on_line(&mut self, line: impl Fn() -> Option<usize>) {
        let unplaced = self.0.iter_mut().filter(|warning| warning.line.is_none());
        unplaced.for_each(|warning| warning.line = line());
    }

    pub(crate) fn in_file(&mut self, name: &str) {
        self.0.iter_mut().for_each(|warning| warning.file = Some(printable(name)));
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = String> + '_ {
        self.0.iter().map(|Warning { message, file, line, repeats, .. }| {
            let place = match (file, line) {
                (Some(file), Some(line)) => format!("{file}, line {line}: "),
                (Some(file), None) => format!("{file}: "),
                (None, _) => String::new(),
            };
            match repeats {
                0 => format!("{place}{message}"),
                _ => format!("{place}{message} (and {repeats} more like it)"),
            }
        })
    }
}
