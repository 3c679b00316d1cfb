//! The words that stand before a function.

use super::names::{CodeNames, Language};

/// A language's words, in groups of which a function takes one at most. Rust wants them in order.
fn groups(language: Language) -> &'static [&'static [&'static str]] {
    match language {
        Language::Rust => {
            &[&["pub", "pub(crate)", "pub(super)", "pub(self)"], &["const"], &["unsafe"]]
        }
        Language::C => &[&["static", "extern"], &["inline", "__inline", "__inline__"]],
        Language::Go | Language::Python => &[],
    }
}

/// Checks `words` for `language`. A user's template takes what any of the languages does.
pub(super) fn check(
    words: &str,
    language: Option<Language>,
    names: &CodeNames,
) -> Result<(), String> {
    match language {
        Some(_) if has(names, "const") && (names.mul.is_none() || names.square.is_none()) => {
            check_words(words, language)?;
            Err(needs_name("the multiplication and the squaring"))
        }
        _ => check_words(words, language),
    }
}

fn check_words(words: &str, language: Option<Language>) -> Result<(), String> {
    let Some(language) = language else {
        let fits = Language::ALL.iter().any(|&it| check_words(words, Some(it)).is_ok());
        return fits.then_some(()).ok_or("use words of Rust or of C".to_owned());
    };
    let (groups, format) = (groups(language), language.format());
    if groups.is_empty() {
        return Err(format!("a {format} function has none"));
    }
    let mut used = Vec::new();
    for word in words.split_whitespace() {
        let Some(group) = groups.iter().position(|group| group.contains(&word)) else {
            return Err(format!("{format} code takes only {}", groups.concat().join(", ")));
        };
        if used.contains(&group) {
            return Err(format!("give at most one of {}", groups[group].join(", ")));
        }
        used.push(group);
    }
    if language == Language::Rust && !used.is_sorted() {
        return Err("the order is `pub`, `const`, `unsafe`".to_owned());
    }
    Ok(())
}

/// Why a `const fn` needs the names of `operations`.
pub(super) fn needs_name(operations: &str) -> String {
    format!("a `const fn` cannot call a closure, so name {operations}")
}

pub(super) fn has(names: &CodeNames, word: &str) -> bool {
    names.modifiers.iter().flat_map(|words| words.split_whitespace()).any(|given| given == word)
}

/// What stands before a function, with a space after each word.
pub(super) fn prefix(names: &CodeNames, default: &str) -> String {
    let words = names.modifiers.as_deref().unwrap_or(default).split_whitespace();
    words.map(|word| format!("{word} ")).collect()
}
