//! A Rust function, laid out as rustfmt would.

use minchain_core::program::Variable;

use super::function::{Function, address, value};
use super::names::Callee;
use super::statement::{self, Operation, Statement};

/// rustfmt's default widths of a line, and of the items of an array on one line.
const LINE_WIDTH: usize = 100;
const ARRAY_WIDTH: usize = 60;

pub(super) fn lines(function: &Function) -> Vec<String> {
    let results = results(function);
    let mut code = signature(function);
    function.statements.iter().for_each(|statement| code.extend(assignment(function, statement)));
    code.push(if function.is_sequence {
        format!("    [{results}]")
    } else {
        format!("    {results}")
    });
    code.push("}".to_owned());

    let mut lines = function.header("//");
    lines.push(format!("/// Raises `x` to {}.", function.powers()));
    lines.extend(allowed_lints(function).map(|lint| format!("#[allow({lint})]")));
    // Very long names and lists are rare, and rustfmt has many ways to break them.
    if results.len() > ARRAY_WIDTH || code.iter().any(|line| line.len() >= LINE_WIDTH) {
        lines.push("#[rustfmt::skip]".to_owned());
    }
    lines.extend(code);
    lines
}

fn signature(function: &Function) -> Vec<String> {
    let clones = statement::outputs(&function.program).iter().any(|&(_, shared)| shared);
    let (element, generics) = match &function.names.element {
        Some(element) => (element.as_str(), ""),
        None => ("T", if clones { "<T: Clone>" } else { "<T>" }),
    };
    let mut parameters = vec![format!("x: &{element}")];
    parameters.extend(function.parameters().map(|operation| {
        let unused = if function.uses(operation) { "" } else { "_" };
        let second = if operation == Operation::Square { "" } else { &format!(", &{element}") };
        format!("{unused}{}: impl Fn(&{element}{second}) -> {element}", operation.name())
    }));
    let opening = format!("pub fn {}{generics}(", function.name);
    let closing = if function.is_sequence {
        format!(") -> [{element}; {}] {{", function.program.outputs().len())
    } else {
        format!(") -> {element} {{")
    };
    let one_line = [&opening, &parameters.join(", "), &closing].map(String::as_str).concat();
    if one_line.len() <= LINE_WIDTH {
        return vec![one_line];
    }
    let parameters = parameters.iter().map(|parameter| format!("    {parameter},"));
    [opening].into_iter().chain(parameters).chain([closing]).collect()
}

fn assignment(function: &Function, statement: &Statement) -> Vec<String> {
    let call = function.call(statement);
    let binding = match (statement.declares, statement.overwritten) {
        (true, true) => "let mut ",
        (true, false) => "let ",
        (false, _) => "",
    };
    let line = format!("    {binding}{} = {};", statement.dest, call.expression(address, value));
    match call.repeats {
        1 => vec![line],
        repeats => {
            vec![format!("    for _ in 0..{repeats} {{"), format!("    {line}"), "    }".into()]
        }
    }
}

fn results(function: &Function) -> String {
    let result = |(variable, shared): (Variable, bool)| match (shared, &function.names.element) {
        (false, _) => variable.to_string(),
        (true, None) => format!("{variable}.clone()"),
        // The element may be `Copy`, and clippy objects to the method then.
        (true, Some(_)) => format!("Clone::clone({})", address(variable)),
    };
    statement::outputs(&function.program).into_iter().map(result).collect::<Vec<_>>().join(", ")
}

fn allowed_lints(function: &Function) -> impl Iterator<Item = &'static str> {
    let Function { name, statements, is_sequence, .. } = function;
    let has_operator =
        statements.iter().any(|each| matches!(function.call(each).callee, Callee::Operator(_)));
    [
        (name.contains(char::is_uppercase) || name.contains("__"), "non_snake_case"),
        (
            !is_sequence && statements.last().is_some_and(|last| last.declares),
            "clippy::let_and_return",
        ),
        // Not every type that has `*` has `*=`.
        (has_operator, "clippy::assign_op_pattern"),
    ]
    .into_iter()
    .filter_map(|(applies, lint)| applies.then_some(lint))
}
