//! A Go file: generic over values, or in place on a library's own type.

use super::function::{Function, address, value};
use super::names::{Callee, GoElement};
use super::statement::{self, Operation};

pub(super) fn lines(function: &Function) -> Vec<String> {
    let mut lines = function.header("//");
    lines.push(format!("package {}\n", function.names.package.as_deref().unwrap_or("minchain")));
    match &function.names.element {
        Some(element) => in_place(function, &GoElement::new(element), &mut lines),
        None => generic(function, &mut lines),
    }
    lines.push("}".to_owned());
    lines
}

fn generic(function: &Function, lines: &mut Vec<String>) {
    let name = function.name;
    let parameters: String = function
        .parameters()
        .map(|operation| {
            let operands = if operation == Operation::Square { "T" } else { "T, T" };
            format!(", {} func({operands}) T", operation.name())
        })
        .collect();
    let result = if function.is_sequence { "[]T" } else { "T" };
    lines.push(format!(
        "// {name} raises x to {}.\n\
         //\n\
         // The operations must return a new value and must not change their arguments.\n\
         // Do not pass methods that work in place, such as z.Mul(x, y): every temporary\n\
         // would then be z, and the result wrong. For those, generate this function with\n\
         // minchain's --element, --mul and --square.\n\
         func {name}[T any](x T{parameters}) {result} {{",
        function.powers()
    ));
    for statement in &function.statements {
        let call = function.call(statement);
        let sign = if statement.declares { ":=" } else { "=" };
        let expression = call.expression(|each| each.to_string(), value);
        lines.push(repeated(call.repeats, &format!("{} {sign} {expression}", statement.dest)));
    }
    let outputs = function.program.outputs().iter().map(ToString::to_string);
    lines.push(format!("\treturn {}", results(function, result, outputs)));
}

fn in_place(function: &Function, element: &GoElement, lines: &mut Vec<String>) {
    lines.extend(element.path.map(|path| match element.is_renamed {
        true => format!("import {} \"{path}\"\n", GoElement::RENAMED),
        false => format!("import \"{path}\"\n"),
    }));
    let (name, element) = (function.name, &element.name);
    let parameters: String = function
        .parameters()
        .map(|operation| {
            let operands = if operation == Operation::Square { "x" } else { "x, y" };
            format!(", {} func(z, {operands} *{element})", operation.name())
        })
        .collect();
    let (result, destination) = if function.is_sequence {
        let array = format!("[{}]{element}", function.program.outputs().len());
        (array.clone(), format!("z *{array}"))
    } else {
        (element.clone(), "z".to_owned())
    };
    lines.push(format!(
        "// {name} sets z to x raised to {}, and returns z.\n\
         // z and x may overlap. Each operation must allow its result to be an operand.\n\
         func {name}({destination}, x *{element}{parameters}) *{result} {{",
        function.powers()
    ));
    if function.program.temporaries() > 0 {
        let temporaries = statement::temporaries(&function.program).join(", ");
        lines.push(format!("\tvar {temporaries} {element}"));
    }
    for statement in &function.statements {
        let call = function.call(statement);
        let (dest, arguments) = (statement.dest, call.arguments(0, address));
        let line = match call.callee {
            Callee::Method(method) => format!("{dest}.{method}({arguments})"),
            Callee::Function(name) | Callee::Operator(name) => {
                format!("{name}(&{dest}, {arguments})")
            }
        };
        lines.push(repeated(call.repeats, &line));
    }
    let outputs = function.program.outputs().iter().copied().map(value);
    lines.push(format!("\t*z = {}\n\treturn z", results(function, &result, outputs)));
}

fn repeated(repeats: usize, line: &str) -> String {
    match repeats {
        1 => format!("\t{line}"),
        _ => format!("\tfor i := 0; i < {repeats}; i++ {{\n\t\t{line}\n\t}}"),
    }
}

/// The one output, or a literal of the type `list` that holds them all.
fn results(function: &Function, list: &str, outputs: impl Iterator<Item = String>) -> String {
    let outputs = outputs.collect::<Vec<_>>().join(", ");
    if function.is_sequence { format!("{list}{{{outputs}}}") } else { outputs }
}
