//! Why a text is not a target.

use std::fmt;

use minchain_core::{MAX_STEPS, MAX_TARGET_BITS, MAX_VALUE_BITS};

use super::arithmetic::MAX_MODULAR_BITS;
use crate::MAX_NESTING;
use crate::excerpt::excerpt;

/// Why a text is not a target. The message quotes the text, and names the place in it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct TargetError {
    text: String,
    column: Option<usize>,
    problem: Problem,
}

impl TargetError {
    /// A problem with the whole of `text`.
    pub(crate) fn new(text: &str, problem: Problem) -> Self {
        Self { text: excerpt(text), column: None, problem }
    }

    /// A problem at the byte `offset` of `text`.
    pub(super) fn at(text: &str, offset: usize, problem: Problem) -> Self {
        let column = (offset > 0).then(|| text[..offset].chars().count() + 1);
        Self { column, ..Self::new(text, problem) }
    }
}

impl fmt::Display for TargetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, problem) = (&self.text, self.problem.to_string());
        let is_about_all =
            matches!(self.problem, Problem::TooManyTargets | Problem::SequenceTooLarge { .. });
        match self.column {
            _ if is_about_all => f.write_str(&problem),
            Some(column) => write!(f, "target `{text}`, at character {column}: {problem}"),
            None if problem.starts_with(&format!("`{text}` ")) => write!(f, "target {problem}"),
            None => write!(f, "target `{text}`: {problem}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Problem {
    #[error("it is empty; give a positive integer")]
    Empty,
    #[error("zero has no chain; a target must be a positive integer")]
    Zero,
    #[error("it is negative; a target must be a positive integer")]
    Negative,
    #[error("it is negative; a target must be a positive integer, and a range is written {0}")]
    DashedRange(String),
    #[error("`{0}` is a fraction; only whole numbers have chains")]
    Fraction(String),
    #[error(
        "the division leaves a fraction; `/` must divide exactly, `//` rounds down, and \
         inv(a, m) is 1/a modulo m"
    )]
    InexactDivision,
    #[error("division by zero")]
    DivisionByZero,
    #[error("a negative power or shift gives a fraction; inv(a, m) is 1/a modulo m")]
    NegativeExponent,
    #[error("a negative number has no factorial")]
    NegativeFactorial,
    #[error("`!!` may be a double factorial; write (n!)! for the factorial of a factorial")]
    DoubleFactorial,
    #[error(
        "`mod` is not an operator; a%m is a remainder, inv(a, m) is 1/a modulo m, and --modulo \
         allows any congruent exponent"
    )]
    Mod,
    #[error(
        "expected an operator before `{0}`; put `*` between factors, or a comma between targets"
    )]
    Juxtaposed(String),
    #[error(
        "pow would take too long; an expression may have the work of one power whose exponent \
         and modulus have {MAX_MODULAR_BITS} bits"
    )]
    TooMuchWork,
    #[error(
        "`{0}` is in scientific notation, which may have been rounded; write every digit, or an \
         expression such as 10^6"
    )]
    Scientific(String),
    #[error("`{0}` is ambiguous: the point may mark thousands or a fraction; write {1} or {2}")]
    AmbiguousPoint(String, String, String),
    #[error("`{0}` is a fraction; if the point marks thousands, write {1}")]
    PointedThousands(String, String),
    #[error(
        "the commas could mark thousands or part several targets; write `{one}` for one target, \
         or `{several}` for several"
    )]
    AmbiguousCommas { one: String, several: String },
    #[error("`{0}` is not in groups of three digits; put spaces between separate targets")]
    BadGroups(String),
    #[error("`{0}` is not a decimal number; if it is hexadecimal, write 0x{0}")]
    BareHex(String),
    #[error("`{text}` is not a number in base {radix}")]
    BadDigits { text: String, radix: u32 },
    #[error("`{0}` is not a number or a preset's name; `minchain presets` lists those")]
    Word(String),
    #[error("`{word}` is not a number or a preset's name; the nearest are {names}")]
    NearPreset { word: String, names: String },
    #[error("expected {expected}, but found {found}")]
    Syntax { expected: &'static str, found: String },
    #[error(
        "`{0}` beside `+` or `-` needs parentheses, since languages disagree on which comes first; \
         write (1 << 255) - 19, say"
    )]
    ShiftBesideSum(&'static str),
    #[error("{value} has no inverse modulo {modulus}, since both are multiples of {factor}")]
    NoInverse { value: Box<str>, modulus: Box<str>, factor: Box<str> },
    #[error("the modulus of an inverse must be at least 2")]
    SmallModulus,
    #[error("the expression passes the limit of {MAX_NESTING} levels of nesting")]
    TooDeep,
    #[error(
        "the {0} is too large: the limit is {MAX_TARGET_BITS} bits for a target, and \
         {MAX_VALUE_BITS} bits for a value on the way to it"
    )]
    ValueTooLarge(&'static str),
    #[error("it is too large: it has {0} bits, and the limit is {MAX_TARGET_BITS} bits")]
    TargetTooLarge(u64),
    #[error("the range is empty, since its end is below its start")]
    EmptyRange,
    #[error("a range cannot stand here; give one number")]
    UnwantedRange,
    #[error("so many targets pass the limit of {MAX_STEPS} steps for a chain")]
    TooManyTargets,
    #[error("the targets take {needed} MiB, over the limit of {limit} MiB for a sequence")]
    SequenceTooLarge { needed: u64, limit: u64 },
}

impl Problem {
    /// `token` stands where something else belongs.
    pub(crate) fn syntax(expected: &'static str, token: &str) -> Self {
        let found = match token {
            "" => "nothing more".to_owned(),
            _ => format!("`{}`", excerpt(token)),
        };
        Self::Syntax { expected, found }
    }
}
