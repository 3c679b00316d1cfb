//! Checks users' names, so that they stay names in the code that is written, and it compiles.

use std::collections::HashSet;

use minchain_core::Ops;

use super::modifiers;
use super::names::{Callee, CodeNames, Language, Operation, is_identifier, is_numbered};
use super::parts::{Parts, counted};
use super::spelling::{
    Check, IDENTIFIER_RULE, Verdict, element, identifier, needed, operation, package,
    repeated_squaring, reserved,
};
use super::words::{has, words};
use crate::excerpt::excerpt;
use crate::{Format, WriteError};

/// Checks the function's name for `format`, or as a plain identifier for a user's template.
pub(crate) fn check_function_name(name: &str, format: Option<Format>) -> Result<(), WriteError> {
    let verdict = language(format).and_then(|language| {
        if !is_identifier(name) {
            return Err(IDENTIFIER_RULE.to_owned());
        }
        let Some(language) = language else { return Ok(()) };
        // C keeps these shapes for its own types and macros.
        let is_c_shape =
            name.starts_with('_') || name.ends_with("_t") || !name.contains(char::is_lowercase);
        let is_kept = has(words(language).reserved, name) || has(words(language).needed, name);
        if is_kept || language == Language::C && is_c_shape {
            return Err(reserved(language));
        }
        identifier(name, language)
    });
    verdict.map_err(|reason| WriteError::FunctionName { name: excerpt(name), reason })
}

/// Checks `names` for code in `format` that defines `function`. A user's template takes what any
/// of the languages does.
pub(crate) fn check_names(
    names: &CodeNames,
    function: &str,
    format: Option<Format>,
) -> Result<(), WriteError> {
    check_split(names, function, format)?;
    for (role, name, check) in roles(names) {
        let verdict = language(format).and_then(|language| match language {
            Some(language) => check(name, language)?
                .map_or(Ok(()), |looked_up| is_free(&looked_up, language, names, function)),
            None if Language::ALL.iter().any(|&language| check(name, language).is_ok()) => Ok(()),
            None => Err(IDENTIFIER_RULE.to_owned()),
        });
        verdict.map_err(|reason| refusal(role, name, reason))?;
    }
    if let Some(words) = &names.modifiers {
        let verdict =
            language(format).and_then(|language| modifiers::check(words, language, names));
        verdict.map_err(|reason| refusal(MODIFIERS, words, reason))?;
    }
    if let Some(language) = format.and_then(Language::of) {
        check_type_apart(names, language)?;
    }
    match format {
        Some(format @ (Format::Rust | Format::Go))
            if names.has_operation() && names.element.is_none() =>
        {
            Err(WriteError::NoElement(format))
        }
        _ => Ok(()),
    }
}

fn check_split(names: &CodeNames, helper: &str, format: Option<Format>) -> Result<(), WriteError> {
    let mut taken = HashSet::new();
    for name in &names.split {
        check_function_name(name, format)?;
        if name == helper {
            return Err(refusal(SPLIT, name, "the helper has that name".to_owned()));
        } else if !taken.insert(name) {
            return Err(refusal(SPLIT, name, "another target's function has it".to_owned()));
        }
    }
    // The other functions look the helper up, where generic code has a type parameter too.
    match format.and_then(Language::of).filter(|_| !names.split.is_empty()) {
        Some(Language::Go) if helper == "T" => Err(variable(helper)),
        Some(language) => unshadowed(helper, language, names),
        None => Ok(()),
    }
    .map_err(|reason| refusal(HELPER, helper, reason))
}

/// In C and Go a function cannot have the name of a type or of an imported package.
fn check_type_apart(names: &CodeNames, language: Language) -> Result<(), WriteError> {
    let looked_up = |name, check: Check| check(name, language).ok().flatten();
    let element = match (language, names.element.as_deref()) {
        (Language::Rust | Language::Python, _) => return Ok(()),
        (Language::C | Language::Go, Some(name)) => looked_up(name, element),
        (Language::C | Language::Go, None) => Some("MINCHAIN_ELEMENT".to_owned()),
    };
    for (role, name, check) in roles(names).filter(|&(role, ..)| role != ELEMENT) {
        if element.is_some() && !name.contains('.') && looked_up(name, check) == element {
            return Err(refusal(role, name, "the element type needs that name".to_owned()));
        }
    }
    Ok(())
}

impl CodeNames {
    /// Checks that the names suit any chain of this kind, so that no search is run in vain.
    pub fn check_ops(&self, ops: Ops) -> Result<(), WriteError> {
        let is_operator =
            |name: &&String| matches!(Callee::new(name, Language::Rust), Callee::Operator(_));
        let third = |what| format!("{what} cannot take the difference, which a {ops} step needs");
        if ops.takes_difference() {
            if let Some(name) = self.mul.as_ref().filter(is_operator) {
                return Err(refusal("the multiplication", name, third("an operator")));
            } else if let Some(name) = &self.square_n_mul {
                return Err(refusal(FUSED, name, third("that operation")));
            }
        }
        Ok(())
    }

    /// Checks that a split, if there is one, has a name for each of so many `targets`.
    pub fn check_targets(&self, targets: usize) -> Result<(), WriteError> {
        if self.split.is_empty() || self.split.len() == targets {
            return Ok(());
        }
        let targets = counted(targets, "target", "targets");
        let reason = format!("give one name for each target, and this has {targets}");
        Err(refusal("the functions", &self.split.join(","), reason))
    }
}

/// Checks what depends on the chain: its given powers are variables, and it may divide.
pub(super) fn check_parts(parts: &Parts, language: Language) -> Result<(), WriteError> {
    let names = parts.names;
    if parts.whole.program.inputs().len() > 1 {
        let looked_up = roles(names)
            .filter_map(|(role, name, check)| Some((role, name, check(name, language).ok()??)));
        let helper = parts.helper.iter().map(|it| (HELPER, it.name, it.name.to_owned()));
        let is_given = |word: &str| is_numbered(word, "g") || is_numbered(word, "_g");
        if let Some((role, name, word)) = looked_up.chain(helper).find(|it| is_given(&it.2)) {
            return Err(refusal(role, name, variable(&word)));
        }
    }
    let passes_division =
        names.of(Operation::Div).is_none() && parts.counts(&parts.whole).divisions > 0;
    match &names.modifiers {
        Some(words) if passes_division && modifiers::has(names, "const") => {
            Err(refusal(MODIFIERS, words, modifiers::needs_name("the division")))
        }
        _ => Ok(()),
    }
}

const ELEMENT: &str = "the element type";
const FUSED: &str = "the squarings with a multiplication";
const HELPER: &str = "the helper";
const MODIFIERS: &str = "the function's modifiers";
const SPLIT: &str = "a target's function";

/// Each of the library's names that was given, with what it names and its check.
fn roles(names: &CodeNames) -> impl Iterator<Item = (&'static str, &str, Check)> {
    let roles: [(_, _, Check); 7] = [
        (ELEMENT, &names.element, element),
        ("the multiplication", &names.mul, operation),
        ("the squaring", &names.square, operation),
        ("the repeated squaring", &names.square_n, repeated_squaring),
        (FUSED, &names.square_n_mul, repeated_squaring),
        ("the division", &names.div, operation),
        ("the package", &names.package, package),
    ];
    roles.into_iter().filter_map(|(role, name, check)| Some((role, name.as_deref()?, check)))
}

fn refusal(role: &'static str, name: &str, reason: String) -> WriteError {
    WriteError::Name { role, name: excerpt(name), reason }
}

fn language(format: Option<Format>) -> Verdict<Option<Language>> {
    let of = |format| Language::of(format).ok_or(format!("the {format} format has no function"));
    format.map(of).transpose()
}

/// Checks that the generated code does not use `name` for something of its own.
fn is_free(name: &str, language: Language, names: &CodeNames, function: &str) -> Verdict {
    if name == function || names.split.iter().any(|function| function == name) {
        Err("the generated function has that name".to_owned())
    } else if has(words(language).needed, name) {
        Err(needed(name))
    } else {
        unshadowed(name, language, names)
    }
}

/// Checks that no generated function has a variable `name`.
fn unshadowed(name: &str, language: Language, names: &CodeNames) -> Verdict {
    let words = words(language);
    // Rust marks a parameter that is not used.
    let bare = name.strip_prefix('_').filter(|_| language == Language::Rust).unwrap_or(name);
    let is_taken = names.parameters().any(|operation| language.parameter(operation) == bare)
        || has(words.locals, bare)
        || is_numbered(name, "t")
        || !names.split.is_empty() && words.output.is_some_and(|stem| is_numbered(name, stem))
        || modifiers::has(names, "const") && name == "i";
    if is_taken { Err(variable(name)) } else { Ok(()) }
}

fn variable(name: &str) -> String {
    format!("the generated function has a variable `{name}`")
}
