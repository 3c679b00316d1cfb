//! A Go function: generic over values, or in place on a library's own type.

use super::function::{Function, Results};
use super::names::{Callee, CodeNames, GoElement, Operation};
use super::statement::{Place, listed};

/// The file's package, and its import.
pub(super) fn opening(names: &CodeNames) -> String {
    let mut opening = format!("package {}\n", names.package.as_deref().unwrap_or("minchain"));
    if let Some(element) = names.element.as_deref().map(GoElement::new) {
        opening.extend(element.path.map(|path| match element.is_renamed {
            true => format!("\nimport {} \"{path}\"\n", GoElement::RENAMED),
            false => format!("\nimport \"{path}\"\n"),
        }));
    }
    opening
}

pub(super) fn function(function: &Function) -> Vec<String> {
    let mut lines = match &function.names.element {
        Some(element) => in_place(function, &GoElement::new(element).name),
        None => generic(function),
    };
    lines.push("}".to_owned());
    lines
}

const GENERIC_WARNING: &str = "//
// The operations must return a new value and must not change their arguments.
// Do not pass methods that work in place, such as z.Mul(x, y): every temporary
// would then be z, and the result wrong. For those, generate this function with
// minchain's --element, --mul and --square.";

fn generic(function: &Function) -> Vec<String> {
    let Function { name, body, .. } = function;
    let parameters =
        parameters(function, |arity| format!("func({}) T", vec!["T"; arity].join(", ")));
    let outputs = listed(&body.outputs);
    let (result, outputs) = match function.results {
        Results::One => ("T".to_owned(), outputs),
        Results::List => ("[]T".to_owned(), format!("[]T{{{outputs}}}")),
        Results::Several => (format!("({})", vec!["T"; body.outputs.len()].join(", ")), outputs),
    };
    let mut lines = vec![format!("// {name} raises x to {}.", function.powers())];
    lines.extend(function.notes().iter().map(|note| format!("// {note}")));
    lines.push(GENERIC_WARNING.to_owned());
    lines.push(format!("func {name}[T any]({} T{parameters}) {result} {{", listed(&body.inputs)));
    lines.extend(function.helper().map(|helper| {
        format!("\t{} := {helper}({})", function.bindings(""), function.passed_on(operation_name))
    }));
    for statement in &body.statements {
        let call = function.call(statement);
        let sign = if statement.declares { ":=" } else { "=" };
        let expression = call.expression(|each| each.to_string(), Place::value);
        lines.push(repeated(call.repeats, &format!("{} {sign} {expression}", statement.dest)));
    }
    lines.push(format!("\treturn {outputs}"));
    lines
}

fn in_place(function: &Function, element: &str) -> Vec<String> {
    let Function { name, body, .. } = function;
    let parameters = parameters(function, |arity| {
        format!("func(z, {} *{element})", ["x", "y", "difference"][..arity].join(", "))
    });
    let joined = |items: Vec<String>| items.join(", ");
    let values = joined(body.outputs.iter().copied().map(Place::value).collect());
    let (results, returned, ending) = match function.results {
        Results::One => {
            ("z".to_owned(), format!(" *{element}"), format!("*z = {values}\n\treturn z"))
        }
        Results::List => {
            let array = format!("[{}]{element}", body.outputs.len());
            let ending = format!("*z = {array}{{{values}}}\n\treturn z");
            (format!("z *{array}"), format!(" *{array}"), ending)
        }
        Results::Several => {
            let each =
                |mark| joined((0..body.outputs.len()).map(|k| format!("{mark}z{k}")).collect());
            (each(""), String::new(), format!("{} = {values}", each("*")))
        }
    };

    let powers = function.powers();
    let mut lines = vec![match function.results {
        Results::Several => format!("// {name} sets {results} to x raised to {powers}."),
        Results::One | Results::List => {
            format!(
                "// {name} sets z to x raised to {powers}, and returns z.\n// z and x may overlap."
            )
        }
    }];
    let notes = [function.sharing_rule()].into_iter().chain(function.notes());
    lines.extend(notes.map(|note| format!("// {note}")));
    let inputs = listed(&body.inputs);
    lines.push(format!("func {name}({results}, {inputs} *{element}{parameters}){returned} {{"));
    if !body.temporaries.is_empty() {
        lines.push(format!("\tvar {} {element}", listed(&body.temporaries)));
    }
    lines.extend(function.helper().map(|helper| {
        let results = joined(body.received.iter().map(|it| it.place.address()).collect());
        format!("\t{helper}({results}, {})", function.passed_on(operation_name))
    }));
    for statement in &body.statements {
        let call = function.call(statement);
        let (dest, arguments) = (statement.dest, call.arguments(0, Place::address));
        let line = match call.callee {
            Callee::Method(method) => format!("{dest}.{method}({arguments})"),
            Callee::Function(name) | Callee::Operator(name) => {
                format!("{name}(&{dest}, {arguments})")
            }
        };
        lines.push(repeated(call.repeats, &line));
    }
    lines.push(format!("\t{ending}"));
    lines
}

/// The operations that the function takes, each after a comma, with its type for so many operands.
fn parameters(function: &Function, type_of: impl Fn(usize) -> String) -> String {
    let parameter = |&it: &Operation| format!(", {} {}", it.name(), type_of(function.arity(it)));
    function.parameters.iter().map(parameter).collect()
}

fn operation_name(operation: Operation) -> String {
    operation.name().to_owned()
}

fn repeated(repeats: usize, line: &str) -> String {
    match repeats {
        1 => format!("\t{line}"),
        _ => format!("\tfor i := 0; i < {repeats}; i++ {{\n\t\t{line}\n\t}}"),
    }
}
