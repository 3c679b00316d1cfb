//! A C89 function, for elements that are arrays as well as for those that are not.

use super::function::{Function, Results};
use super::modifiers;
use super::names::{Callee, CodeNames, Language, Operation, Passing, c_element};
use super::statement::{Place, listed};

/// The default must not be quiet. With `typedef uint64_t fe[4]`, a function for `uint64_t` takes the
/// library's operations without a warning, and they overrun its temporaries.
const ELEMENT_MACRO: &str = r#"#ifndef MINCHAIN_ELEMENT
#ifdef _MSC_VER
#pragma message("Define MINCHAIN_ELEMENT as your element type. The default, uint64_t, is too small for an array.")
#else
#warning "Define MINCHAIN_ELEMENT as your element type. The default, uint64_t, is too small for an array."
#endif
#define MINCHAIN_ELEMENT uint64_t
#endif
"#;

/// The most that every C compiler's `int` holds.
const MAX_INT: usize = 32_767;

/// The element's type, and how the code passes it.
#[derive(Clone, Copy)]
struct Element<'a> {
    name: &'a str,
    passing: Passing,
    /// Libraries take an array as it is and a struct by pointer. Only `void *` converts to both.
    is_untyped: bool,
}

impl<'a> Element<'a> {
    fn of(names: &'a CodeNames) -> Self {
        let (name, passing) = c_element(names.element.as_deref().unwrap_or("MINCHAIN_ELEMENT"));
        Self { name, passing, is_untyped: passing == Passing::Unknown && names.has_operation() }
    }

    /// The type of an operation's parameter, up to where its name goes.
    fn parameter(self) -> String {
        format!("{} {}", self.name, if self.passing == Passing::Array { "" } else { "*" })
    }

    fn pointer(self, place: Place) -> String {
        if self.is_untyped || self.passing == Passing::Array {
            place.to_string()
        } else {
            place.address()
        }
    }

    /// Before C23, a pointer to an array does not convert to a pointer to a constant array.
    fn casts(self, place: Place) -> bool {
        self.passing == Passing::Unknown && !self.is_untyped && !place.is_input()
    }

    fn operand(self, place: Place) -> String {
        if self.casts(place) {
            format!("(operand){}", self.pointer(place))
        } else if self.is_untyped && place.is_input() {
            // Nor does `const void *`.
            format!("(void *){place}")
        } else {
            self.pointer(place)
        }
    }
}

pub(super) fn comment(lines: &[String]) -> String {
    format!("/* {}\n */", lines.join("\n * "))
}

/// The file's includes, and its element type if none was named.
pub(super) fn opening(names: &CodeNames) -> String {
    // C89 has no `stdint.h`, so there it is left out unless the element may be one of its types.
    const STDINT: &str = "#include <stdint.h>";
    const IF_C99: &str = "#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L";
    let name = Element::of(names).name;
    let is_word = name.trim_start_matches('u').starts_with("int") && name.ends_with("_t");
    match names.element {
        None => format!("{STDINT}\n#include <string.h>\n\n{ELEMENT_MACRO}"),
        Some(_) if is_word => format!("{STDINT}\n#include <string.h>\n"),
        Some(_) => format!("{IF_C99}\n{STDINT}\n#endif\n#include <string.h>\n"),
    }
}

pub(super) fn function(function: &Function) -> Vec<String> {
    let element = Element::of(function.names);
    let place = match function.results {
        Results::One => "out. out and x may overlap",
        Results::List => "out[0] and on. out and x may overlap",
        Results::Several => "out0 and on",
    };
    let mut sentences = vec![format!("Raises x to {}, into {place}.", function.powers())];
    if element.is_untyped {
        sentences
            .push(format!("They point to {}, which may be an array or a struct.", element.name));
    }
    sentences.push("Each operation writes its result to its first argument.".to_owned());
    sentences.push(function.sharing_rule());
    sentences.extend(function.notes());

    let mut lines = vec![comment(&sentences), signature(function, element), "{".to_owned()];
    let body = [declarations, calls, copies].into_iter().flat_map(|it| it(function, element));
    lines.extend(body.map(|line| format!("    {line}")));
    lines.push("}".to_owned());
    lines
}

fn signature(function: &Function, element: Element) -> String {
    let typed = element.parameter();
    let own = if element.is_untyped { "void *" } else { &typed };
    let mut parameters = match function.results {
        Results::List if element.passing == Passing::Array => vec![format!("{own}out[]")],
        Results::One | Results::List => vec![format!("{own}out")],
        Results::Several => {
            (0..function.body.outputs.len()).map(|k| format!("{own}out{k}")).collect()
        }
    };
    parameters.extend(function.body.inputs.iter().map(|input| format!("const {own}{input}")));
    parameters.extend(function.parameters.iter().map(|&operation| {
        let operands = format!(", const {}", typed.trim_end()).repeat(function.arity(operation));
        format!("void (*{})({}{operands})", parameter(operation), typed.trim_end())
    }));
    let start = format!("{}void {}", modifiers::prefix(function.names, ""), function.name);
    match parameters.len() {
        2 => format!("{start}({})", parameters.join(", ")),
        _ => format!("{start}(\n    {})", parameters.join(",\n    ")),
    }
}

fn parameter(operation: Operation) -> String {
    Language::C.parameter(operation).to_owned()
}

/// The variables, which C89 wants first, and a use of each parameter that has no other.
fn declarations(function: &Function, element: Element) -> Vec<String> {
    let (body, name) = (&function.body, element.name);
    let mut lines = Vec::new();
    if body.statements.iter().flat_map(|it| &it.operands).any(|&place| element.casts(place)) {
        lines.push(format!("typedef const {name} *operand;"));
    }
    if element.is_untyped && !body.temporaries.is_empty() {
        lines.push(format!("{name} store[{}];", body.temporaries.len()));
        let declare = |(index, temporary)| format!("void *const {temporary} = &store[{index}];");
        lines.extend(body.temporaries.iter().enumerate().map(declare));
    } else if !body.temporaries.is_empty() {
        lines.push(format!("{name} {};", listed(&body.temporaries)));
    }
    match function.longest_loop() {
        ..=1 => {}
        2..=MAX_INT => lines.push("int i;".to_owned()),
        _ => lines.push("long i;".to_owned()),
    }
    let inputs = body.inputs.iter().zip(body.unused_inputs()).filter(|&(_, is_unused)| is_unused);
    let operations = function.parameters.iter().filter(|&&operation| function.ignores(operation));
    let unused =
        inputs.map(|(input, _)| input.to_string()).chain(operations.copied().map(parameter));
    lines.extend(unused.map(|name| format!("(void){name};")));
    lines
}

fn calls(function: &Function, element: Element) -> Vec<String> {
    let mut lines = Vec::from_iter(function.helper().map(|helper| {
        let results = function.body.received.iter().map(|it| element.pointer(it.place));
        let results = results.collect::<Vec<_>>().join(", ");
        format!("{helper}({results}, {});", function.passed_on(parameter))
    }));
    for statement in &function.body.statements {
        let call = function.call(statement);
        let (Callee::Function(callee) | Callee::Method(callee) | Callee::Operator(callee)) =
            call.callee;
        let arguments = call.arguments(0, |place| element.operand(place));
        let line = format!("{callee}({}, {arguments});", element.pointer(statement.dest));
        match call.repeats {
            1 => lines.push(line),
            repeats => lines.extend([
                format!("for (i = 0; i < {repeats}; i++) {{"),
                format!("    {line}"),
                "}".to_owned(),
            ]),
        }
    }
    lines
}

fn copies(function: &Function, element: Element) -> Vec<String> {
    let name = element.name;
    let mut outputs: Vec<_> = function.body.outputs.iter().copied().enumerate().collect();
    // x is copied first, since `out` may overlap it.
    outputs.sort_by_key(|&(_, place)| (place != Place::X, !place.is_input()));
    let copy = |(index, place): (usize, Place)| {
        let result = match function.results {
            Results::One => "out".to_owned(),
            Results::List if element.is_untyped => format!("({name} *)out + {index}"),
            Results::List => format!("&out[{index}]"),
            Results::Several => format!("out{index}"),
        };
        let copy = if place.is_input() { "memmove" } else { "memcpy" };
        format!("{copy}({result}, {}, sizeof({name}));", element.pointer(place))
    };
    outputs.into_iter().map(copy).collect()
}
