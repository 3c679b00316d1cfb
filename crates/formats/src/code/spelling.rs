//! Checks that one name has a form that its language takes.

use super::names::{Callee, GoElement, Language, c_element, is_identifier};
use super::words::{C_NUMBER_TYPES, has, words};

/// Why a name is refused.
pub(super) type Verdict<T = ()> = Result<T, String>;

pub(super) const IDENTIFIER_RULE: &str =
    "use ASCII letters, digits and `_`, and start with a letter";

/// Checks one name, and gives the identifier in it that the function's body looks up, if any.
pub(super) type Check = fn(&str, Language) -> Verdict<Option<String>>;

pub(super) fn reserved(language: Language) -> String {
    format!("it is a keyword or a reserved name in {}", language.format())
}

pub(super) fn identifier(name: &str, language: Language) -> Verdict {
    if !is_identifier(name) {
        Err(IDENTIFIER_RULE.to_owned())
    } else if has(words(language).keywords, name) {
        Err(reserved(language))
    } else {
        Ok(())
    }
}

/// An identifier, after those of the modules that hold it. Gives the first of them.
fn qualified(name: &str, language: Language) -> Verdict<Option<String>> {
    let parts: Vec<&str> = match language {
        Language::Rust => name.split("::").collect(),
        Language::C => vec![name],
        Language::Go => name.splitn(2, '.').collect(),
        Language::Python => name.split('.').collect(),
    };
    let is_root = |part: &&&str| language == Language::Rust && has("crate self super Self", part);
    let roots = parts[..parts.len() - 1].iter().take_while(is_root).count();
    parts[roots..].iter().try_for_each(|part| identifier(part, language))?;
    Ok(Some(parts[0].to_owned()))
}

pub(super) fn element(text: &str, language: Language) -> Verdict<Option<String>> {
    match language {
        Language::Rust if text == "Self" => Ok(None),
        Language::Rust if has("Clone Fn", text) => Err(needed(text)),
        Language::Rust if text.contains(['<', '[']) => {
            Err("give the type a plain name with `type`, and use that".to_owned())
        }
        Language::C => match c_element(text).0.split(' ').collect::<Vec<_>>()[..] {
            ["struct" | "union", tag] => identifier(tag, language).map(|()| None),
            ref words if words.iter().all(|word| has(C_NUMBER_TYPES, word)) => Ok(None),
            _ => qualified(c_element(text).0, language),
        },
        Language::Go if text.starts_with('*') => Err("name the type without its `*`".to_owned()),
        Language::Go => {
            let element = GoElement::new(text);
            let is_allowed = |c: char| c.is_ascii_alphanumeric() || "/._-~".contains(c);
            if !element.path.unwrap_or_default().chars().all(is_allowed) {
                return Err("an import path has only ASCII letters, digits and `/._-~`".to_owned());
            }
            qualified(&element.name, language)
        }
        _ => qualified(text, language),
    }
}

pub(super) fn operation(name: &str, language: Language) -> Verdict<Option<String>> {
    match (Callee::new(name, language), language) {
        (Callee::Operator(_), Language::C | Language::Go) | (Callee::Method(_), Language::C) => {
            Err(format!(
                "in {} an operation is called by name, and writes in place",
                language.format()
            ))
        }
        (Callee::Operator(_), _) => Ok(None),
        (Callee::Method(name), _) => identifier(name, language).map(|()| None),
        (Callee::Function(name), _) => qualified(name, language),
    }
}

pub(super) fn repeated_squaring(name: &str, language: Language) -> Verdict<Option<String>> {
    match Callee::new(name, language) {
        Callee::Operator(_) => Err("an operator cannot take the number of squarings".to_owned()),
        _ => operation(name, language),
    }
}

pub(super) fn package(name: &str, language: Language) -> Verdict<Option<String>> {
    match language {
        Language::Go => identifier(name, language).map(|()| None),
        _ => Err("only go code has a package".to_owned()),
    }
}

pub(super) fn needed(name: &str) -> String {
    format!("the generated code needs the language's own `{name}`")
}
