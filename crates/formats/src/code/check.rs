//! Checks users' names, so that they stay names in the code that is written, and it compiles.

use super::names::{Callee, CodeNames, GoElement, Language, c_element, is_identifier, is_numbered};
use super::statement::Operation;
use crate::excerpt::excerpt;
use crate::{Format, WriteError};

const RUST_KEYWORDS: &str = "Self abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

const C_KEYWORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int linux long nullptr \
    register restrict return short signed sizeof static static_assert struct switch thread_local \
    true typedef typeof typeof_unqual union unix unsigned void volatile while";

/// The functions that a compiler knows without their headers.
const C_LIBRARY: &str = "main abort abs cbrt ceil cos div exit exp exp10 exp2 expf expl ffs floor \
    fma free gamma index ldexp log log10 log2 malloc memchr memcmp memcpy memmove memset pow pow10 \
    powf powl printf puts remainder round sin sqrt sqrtf sqrtl strcat strchr strcmp strcpy strlen \
    strstr tan";

const C_NUMBER_TYPES: &str = "__int128 char double float int long short signed unsigned";

const GO_KEYWORDS: &str = "break case chan const continue default defer else fallthrough for func \
    go goto if import interface map package range return select struct switch type var";

const PYTHON_KEYWORDS: &str = "False None True __debug__ and as assert async await break class \
    continue def del elif else except finally for from global if import in is lambda nonlocal not \
    or pass raise return try while with yield";

/// The words of a language that a user's name must avoid, each list parted by spaces.
struct Words {
    keywords: &'static str,
    /// Names that the generated function may not take.
    reserved: &'static str,
    /// The generated function's own variables, besides the temporaries and the operations.
    locals: &'static str,
}

fn words(language: Language) -> Words {
    let (keywords, reserved, locals) = match language {
        Language::Rust => (RUST_KEYWORDS, "main", "x"),
        Language::C => (C_KEYWORDS, C_LIBRARY, "x out i store operand"),
        Language::Go => (GO_KEYWORDS, "any init main", "x z i"),
        Language::Python => (PYTHON_KEYWORDS, "range", "x"),
    };
    Words { keywords, reserved, locals }
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Why a name is refused.
type Verdict<T = ()> = Result<T, String>;

const IDENTIFIER_RULE: &str = "use ASCII letters, digits and `_`, and start with a letter";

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
        if has(words(language).reserved, name) || language == Language::C && is_c_shape {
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
    let roles: [(_, _, Check); 6] = [
        ("the element type", &names.element, element),
        ("the multiplication", &names.mul, operation),
        ("the squaring", &names.square, operation),
        ("the repeated squaring", &names.square_n, repeated_squaring),
        ("the division", &names.div, operation),
        ("the package", &names.package, package),
    ];
    for (role, name, check) in roles {
        let Some(name) = name else { continue };
        let verdict = language(format).and_then(|language| match language {
            Some(language) => check(name, language)?
                .map_or(Ok(()), |looked_up| unshadowed(&looked_up, language, names, function)),
            None if Language::ALL.iter().any(|&language| check(name, language).is_ok()) => Ok(()),
            None => Err(IDENTIFIER_RULE.to_owned()),
        });
        verdict.map_err(|reason| WriteError::Name { role, name: excerpt(name), reason })?;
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

/// Checks one name, and gives the identifier in it that the function's body looks up, if any.
type Check = fn(&str, Language) -> Verdict<Option<String>>;

fn language(format: Option<Format>) -> Verdict<Option<Language>> {
    let of = |format| Language::of(format).ok_or(format!("the {format} format has no function"));
    format.map(of).transpose()
}

fn reserved(language: Language) -> String {
    format!("it is a keyword or a reserved name in {}", language.format())
}

fn identifier(name: &str, language: Language) -> Verdict {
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

fn element(text: &str, language: Language) -> Verdict<Option<String>> {
    match language {
        Language::Rust if text == "Self" => Ok(None),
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

fn operation(name: &str, language: Language) -> Verdict<Option<String>> {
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

fn repeated_squaring(name: &str, language: Language) -> Verdict<Option<String>> {
    match Callee::new(name, language) {
        Callee::Operator(_) => Err("an operator cannot take the number of squarings".to_owned()),
        _ => operation(name, language),
    }
}

fn package(name: &str, language: Language) -> Verdict<Option<String>> {
    match language {
        Language::Go => identifier(name, language).map(|()| None),
        _ => Err("only go code has a package".to_owned()),
    }
}

/// Checks that the generated code does not use `name` for something of its own.
fn unshadowed(name: &str, language: Language, names: &CodeNames, function: &str) -> Verdict {
    let is_parameter = [Operation::Mul, Operation::Square, Operation::Div]
        .into_iter()
        .any(|operation| names.of(operation).is_none() && language.parameter(operation) == name);
    if name == function {
        Err("the generated function has that name".to_owned())
    } else if is_parameter || is_numbered(name, 't') || has(words(language).locals, name) {
        Err(format!("the generated function has a variable `{name}`"))
    } else {
        Ok(())
    }
}
