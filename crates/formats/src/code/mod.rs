//! Source code for x^n in Rust, C, Go and Python.
//!
//! `parts` gives the programs of a file's functions, `statement` puts each in the form in which code
//! spells it, and `function` adds the user's `names`. One module for each language writes that out.

mod c;
mod check;
mod function;
mod go;
pub(crate) mod header;
mod modifiers;
mod names;
pub(crate) mod parts;
mod python;
mod rust;
mod spelling;
pub(crate) mod statement;
mod words;

use minchain_core::Solution;

pub(crate) use check::{check_function_name, check_names};
pub use names::CodeNames;
pub(crate) use names::Language;

use crate::WriteError;
use function::Function;
use parts::Parts;

/// A file for `solution`, which has no product of exponents and whose chain is `script`. The names
/// have been checked, but not against this solution.
pub(crate) fn source(
    language: Language,
    solution: &Solution,
    script: &str,
    is_sequence: bool,
    name: &str,
    names: &CodeNames,
) -> Result<String, WriteError> {
    let parts = Parts::new(solution, is_sequence, name, names)?;
    check::check_parts(&parts, language)?;
    let header = header::lines(&parts, Some(language.format()), script);
    let functions: Vec<Function> =
        parts.all().map(|part| Function::new(language, &parts, part)).collect();
    let marked = |mark: &str| header.iter().map(|line| format!("{mark} {line}\n")).collect();
    let (header, opening, write): (String, _, fn(&Function) -> Vec<String>) = match language {
        Language::Rust => (marked("//"), None, rust::function),
        Language::C => (c::comment(&header) + "\n", Some(c::opening(names)), c::function),
        Language::Go => (marked("//"), Some(go::opening(names)), go::function),
        Language::Python => (marked("#"), None, python::function),
    };
    let functions = functions.iter().map(|function| write(function).join("\n") + "\n");
    Ok([header].into_iter().chain(opening).chain(functions).collect::<Vec<_>>().join("\n"))
}
