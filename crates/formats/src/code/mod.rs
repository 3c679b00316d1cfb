//! Source code for x^n in Rust, C, Go and Python.

mod c;
mod check;
mod function;
mod go;
mod names;
mod python;
mod rust;
pub(crate) mod statement;

use minchain_core::Solution;

pub(crate) use check::{check_function_name, check_names};
#[cfg(feature = "templates")]
pub(crate) use function::number;
pub use names::CodeNames;
pub(crate) use names::Language;

use function::Function;

/// A file with one function for `solution`, which has no product of exponents. The names have
/// been checked.
pub(crate) fn source(
    language: Language,
    solution: &Solution,
    is_sequence: bool,
    name: &str,
    names: &CodeNames,
) -> String {
    let function = Function::new(language, solution, is_sequence, name, names);
    let lines = match language {
        Language::Rust => rust::lines(&function),
        Language::C => c::lines(&function),
        Language::Go => go::lines(&function),
        Language::Python => python::lines(&function),
    };
    lines.join("\n") + "\n"
}
