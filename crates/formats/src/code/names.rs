//! The names of a library's type and operations, and how each language reads them.

use crate::Format;

/// An operation on powers of x that code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Mul,
    Square,
    Div,
    /// A run of squarings, and then a multiplication.
    SquareMul,
}

impl Operation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mul => "mul",
            Self::Square => "square",
            Self::Div => "div",
            Self::SquareMul => "square_n_mul",
        }
    }
}

/// What generated code calls a library's own type and operations.
///
/// An operation that has no name here stays a parameter of the function. A plain name is a method
/// in Rust and Go, and a function in C and Python. `.name` is always a method; `name()` and a
/// qualified name are functions; and Rust and Python take the operators `*`, `/`, `+` and `-`.
///
/// ```
/// use minchain_core::{Chain, Costs, Ops, Solution, Stop};
/// use minchain_formats::{CodeNames, Format, Writer};
///
/// let mut names = CodeNames::default();
/// names.element = Some("Fe".into());
/// names.mul = Some("*".into());
/// names.square = Some("square".into());
///
/// let chain = Chain::from_values([1u32, 2, 3], Ops::Add)?;
/// let cube = Solution::new(vec![3u32.into()], Ops::Add, chain, Costs::default(), 2, Stop::Proved)?;
/// let mut writer = Writer::new(Vec::new(), Format::Rust).code_names(names)?;
/// writer.solution(&cube, None)?;
/// let code = String::from_utf8(writer.into_inner())?;
/// assert!(code.contains("pub fn power(x: &Fe) -> Fe {\n    let mut t0 = x.square();"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeNames {
    /// The type of x. In Go it may start with its import path. In C, `fe[]` says that `fe` is an
    /// array and `fe*` that it is passed by pointer; a plain `fe` may be either.
    pub element: Option<String>,
    /// The operation that multiplies two elements.
    pub mul: Option<String>,
    /// The operation that squares an element.
    pub square: Option<String>,
    /// The operation that squares an element n times, with n as its last argument.
    pub square_n: Option<String>,
    /// The operation that divides two elements, for a chain that subtracts.
    pub div: Option<String>,
    /// The package of Go code; `minchain` by default.
    pub package: Option<String>,
    /// The operation `(a, n, b)` that squares a n times, and then multiplies by b.
    pub square_n_mul: Option<String>,
    /// The words before each function, such as `static inline` in C. In Rust they replace `pub`.
    pub modifiers: Option<String>,
    /// A function for each of the solution's targets, in their order. The steps that all of them
    /// need go into a helper, which takes the name that the one function would have.
    pub split: Vec<String>,
}

impl CodeNames {
    pub(super) fn of(&self, operation: Operation) -> Option<&str> {
        match operation {
            Operation::Mul => self.mul.as_deref(),
            Operation::Square => self.square.as_deref(),
            Operation::Div => self.div.as_deref(),
            Operation::SquareMul => self.square_n_mul.as_deref(),
        }
    }

    /// The operations that the caller may have to pass in, since they have no name.
    pub(super) fn parameters(&self) -> impl Iterator<Item = Operation> {
        let operations = [Operation::Mul, Operation::Square, Operation::Div];
        operations.into_iter().filter(|&operation| self.of(operation).is_none())
    }

    /// Each setting that was given but the split, under its name as a variable of a template.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let Self {
            element,
            mul,
            square,
            square_n,
            div,
            package,
            square_n_mul,
            modifiers,
            split: _,
        } = self;
        [
            ("package", package),
            ("element", element),
            ("mul", mul),
            ("square", square),
            ("square_n", square_n),
            ("square_n_mul", square_n_mul),
            ("div", div),
            ("modifiers", modifiers),
        ]
        .into_iter()
        .filter_map(|(role, name)| Some((role, name.as_deref()?)))
    }

    pub(super) fn has_operation(&self) -> bool {
        let names = [&self.mul, &self.square, &self.square_n, &self.square_n_mul, &self.div];
        names.iter().any(|name| name.is_some())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Rust,
    C,
    Go,
    Python,
}

impl Language {
    pub(super) const ALL: [Self; 4] = [Self::Rust, Self::C, Self::Go, Self::Python];

    pub(crate) fn of(format: Format) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.format() == format)
    }

    pub(super) fn format(self) -> Format {
        match self {
            Self::Rust => Format::Rust,
            Self::C => Format::C,
            Self::Go => Format::Go,
            Self::Python => Format::Python,
        }
    }

    /// The parameter that stands for an operation without a name.
    pub(super) fn parameter(self, operation: Operation) -> &'static str {
        match (self, operation) {
            // C's library has a `div`.
            (Self::C, Operation::Div) => "divide",
            _ => operation.name(),
        }
    }
}

/// How an operation is called.
#[derive(Clone, Copy)]
pub(super) enum Callee<'a> {
    Function(&'a str),
    Method(&'a str),
    Operator(&'a str),
}

impl<'a> Callee<'a> {
    pub(super) fn new(name: &'a str, language: Language) -> Self {
        if matches!(name, "*" | "/" | "+" | "-") {
            Self::Operator(name)
        } else if let Some(method) = name.strip_prefix('.') {
            Self::Method(method)
        } else if let Some(function) = name.strip_suffix("()") {
            Self::Function(function)
        } else if name.contains([':', '.']) || matches!(language, Language::C | Language::Python) {
            Self::Function(name)
        } else {
            Self::Method(name)
        }
    }
}

/// How C code hands an element to an operation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    /// As it is, since an array stands for its address.
    Array,
    /// By its address.
    Pointer,
    /// The name does not tell.
    Unknown,
}

/// A C type without its mark, and what that mark says.
pub(super) fn c_element(text: &str) -> (&str, Passing) {
    if let Some(name) = text.strip_suffix("[]") {
        (name.trim_end_matches(' '), Passing::Array)
    } else if let Some(name) = text.strip_suffix('*') {
        (name.trim_end_matches(' '), Passing::Pointer)
    } else {
        // No type of several words, such as `struct fe`, is an array.
        (text, if text.contains(' ') { Passing::Pointer } else { Passing::Unknown })
    }
}

/// A Go type, perhaps written with its import path, as in `filippo.io/edwards25519/field.Element`.
pub(super) struct GoElement<'a> {
    pub(super) path: Option<&'a str>,
    /// Whether the path does not end in its package's name, so that the import must give one.
    pub(super) is_renamed: bool,
    /// The type as code spells it.
    pub(super) name: String,
}

impl<'a> GoElement<'a> {
    pub(super) const RENAMED: &'static str = "field";

    pub(super) fn new(text: &'a str) -> Self {
        let Some((path, name)) = text.rsplit_once('.').filter(|(path, _)| path.contains('/'))
        else {
            return Self { path: None, is_renamed: false, name: text.to_owned() };
        };
        let last = path.rsplit('/').next().unwrap_or(path);
        let is_renamed = is_numbered(last, "v") || !is_identifier(last);
        let package = if is_renamed { Self::RENAMED } else { last };
        Self { path: Some(path), is_renamed, name: format!("{package}.{name}") }
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && name.contains(|c: char| c.is_ascii_alphabetic())
        && !name.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether `name` is `stem` and then a number.
pub(super) fn is_numbered(name: &str, stem: &str) -> bool {
    name.strip_prefix(stem).is_some_and(|number| number.parse::<u64>().is_ok())
}
