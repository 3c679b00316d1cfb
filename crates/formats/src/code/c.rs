//! A C99 function, for elements that are arrays as well as for those that are not.

use minchain_core::program::Variable;

use super::function::{Function, address};
use super::names::{Callee, Language, Passing, c_element};
use super::statement::{self, Operation};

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

/// The element's type, and how the code passes it.
struct Element<'a> {
    name: &'a str,
    passing: Passing,
}

impl Element<'_> {
    /// The type of a parameter, up to where its name goes.
    fn parameter(&self) -> String {
        format!("{} {}", self.name, if self.passing == Passing::Array { "" } else { "*" })
    }
}

pub(super) fn lines(function: &Function) -> Vec<String> {
    let (name, passing) =
        c_element(function.names.element.as_deref().unwrap_or("MINCHAIN_ELEMENT"));
    let element = Element { name, passing };
    // Libraries take an array as it is and a struct by pointer. Only `void *` converts to both.
    let is_untyped = passing == Passing::Unknown && function.names.has_operation();

    let mut lines = function.header("//");
    lines.push("#include <stdint.h>\n#include <string.h>\n".to_owned());
    if function.names.element.is_none() {
        lines.push(ELEMENT_MACRO.to_owned());
    }
    let place = if function.is_sequence { "out[0] and on" } else { "out" };
    lines.push(format!(
        "// Raises x to {}, into {place}. out and x may overlap.",
        function.powers()
    ));
    if is_untyped {
        lines.push(format!("// Both point to {name}, which may be an array or a struct."));
    }
    lines.push(
        "// Each operation writes to its first argument, which may be one of its operands.".into(),
    );
    lines.push(signature(function, &element, is_untyped));
    lines.push("{".to_owned());
    lines.extend(body(function, &element, is_untyped).iter().map(|line| format!("    {line}")));
    lines.push("}".to_owned());
    lines
}

fn signature(function: &Function, element: &Element, is_untyped: bool) -> String {
    let typed = element.parameter();
    let own = if is_untyped { "void *" } else { &typed };
    let is_list_of_arrays = function.is_sequence && element.passing == Passing::Array;
    let mut parameters = vec![
        format!("{own}out{}", if is_list_of_arrays { "[]" } else { "" }),
        format!("const {own}x"),
    ];
    parameters.extend(function.parameters().map(|operation| {
        let operand = format!(", const {}", typed.trim_end());
        let operands = operand.repeat(if operation == Operation::Square { 1 } else { 2 });
        format!("void (*{})({}{operands})", Language::C.parameter(operation), typed.trim_end())
    }));
    match parameters.len() {
        2 => format!("void {}({})", function.name, parameters.join(", ")),
        _ => format!("void {}(\n    {})", function.name, parameters.join(",\n    ")),
    }
}

fn body(function: &Function, element: &Element, is_untyped: bool) -> Vec<String> {
    let Element { name, passing } = *element;
    let pointer = |variable: Variable| {
        if is_untyped || passing == Passing::Array {
            variable.to_string()
        } else {
            address(variable)
        }
    };
    // Before C23, a pointer to an array does not convert to a pointer to a constant array.
    let casts = passing == Passing::Unknown && !is_untyped;
    let operand = |variable| match variable {
        Variable::Temporary(_) if casts => format!("(operand){}", pointer(variable)),
        // Nor does `const void *`.
        Variable::Input if is_untyped => format!("(void *){variable}"),
        _ => pointer(variable),
    };

    let mut lines = Vec::new();
    if casts
        && function.statements.iter().any(|each| [each.left, each.right] != [Variable::Input; 2])
    {
        lines.push(format!("typedef const {name} *operand;"));
    }
    let temporaries = statement::temporaries(&function.program);
    if is_untyped && !temporaries.is_empty() {
        lines.push(format!("{name} store[{}];", temporaries.len()));
        let declare = |(index, temporary)| format!("void *const {temporary} = &store[{index}];");
        lines.extend(temporaries.iter().enumerate().map(declare));
    } else if !temporaries.is_empty() {
        lines.push(format!("{name} {};", temporaries.join(", ")));
    }
    let unused = function.parameters().filter(|&operation| !function.uses(operation));
    lines.extend(unused.map(|operation| format!("(void){};", operation.name())));

    for statement in &function.statements {
        let call = function.call(statement);
        let (Callee::Function(callee) | Callee::Method(callee) | Callee::Operator(callee)) =
            call.callee;
        let line =
            format!("{callee}({}, {});", pointer(statement.dest), call.arguments(0, operand));
        match call.repeats {
            1 => lines.push(line),
            repeats => lines.extend([
                format!("for (int i = 0; i < {repeats}; i++) {{"),
                format!("    {line}"),
                "}".to_owned(),
            ]),
        }
    }

    let mut outputs: Vec<_> = function.program.outputs().iter().copied().enumerate().collect();
    // x is copied first, since `out` may overlap it.
    outputs.sort_by_key(|&(_, variable)| variable != Variable::Input);
    for (index, variable) in outputs {
        let place = match (function.is_sequence, is_untyped) {
            (false, _) => "out".to_owned(),
            (true, false) => format!("&out[{index}]"),
            (true, true) => format!("({name} *)out + {index}"),
        };
        let copy = if variable == Variable::Input { "memmove" } else { "memcpy" };
        lines.push(format!("{copy}({place}, {}, sizeof({name}));", pointer(variable)));
    }
    lines
}
