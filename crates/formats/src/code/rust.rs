//! A Rust function, laid out as rustfmt would.

use super::function::{Function, Results};
use super::modifiers;
use super::names::{Callee, Operation};
use super::statement::{Place, Statement};

/// rustfmt's default widths of a line, and of the items of an array or a call on one line.
const LINE_WIDTH: usize = 100;
const LIST_WIDTH: usize = 60;
/// The most parameters that clippy allows by default.
const MAX_PARAMETERS: usize = 7;

pub(super) fn function(function: &Function) -> Vec<String> {
    let (results, bindings) = (results(function), function.bindings("mut "));
    let arguments = function.passed_on(|operation| {
        format!("{}{}", if function.calls(operation) { "&" } else { "" }, operation.name())
    });
    let mut code = signature(function);
    code.extend(function.helper().map(|helper| {
        // Functions on `Self` stand in an `impl` block.
        let path = if function.names.element.as_deref() == Some("Self") { "Self::" } else { "" };
        match function.body.received.len() {
            1 => format!("    let {bindings} = {path}{helper}({arguments});"),
            _ => format!("    let [{bindings}] = {path}{helper}({arguments});"),
        }
    }));
    code.extend(function.body.statements.iter().flat_map(|it| assignment(function, it)));
    code.push(match function.results {
        Results::One => format!("    {results}"),
        Results::List | Results::Several => format!("    [{results}]"),
    });
    code.push("}".to_owned());

    let mut lines = vec![format!("/// Raises `x` to {}.", function.powers())];
    lines.extend(function.notes().iter().map(|note| format!("/// {note}")));
    lines.extend(allowed_lints(function).map(|lint| format!("#[allow({lint})]")));
    // Very long names and lists are rare, and rustfmt has many ways to break them.
    let call = [&bindings, &arguments].into_iter().filter(|_| function.body.calls_helper());
    let has_long_list = call.chain([&results]).any(|list| list.len() > LIST_WIDTH);
    if has_long_list || code.iter().any(|line| line.len() >= LINE_WIDTH) {
        lines.push("#[rustfmt::skip]".to_owned());
    }
    lines.extend(code);
    lines
}

fn signature(function: &Function) -> Vec<String> {
    let body = &function.body;
    let clones = body.shared_outputs().iter().any(|&(_, shared)| shared);
    let (element, generics) = match &function.names.element {
        Some(element) => (element.as_str(), ""),
        None => ("T", if clones { "<T: Clone>" } else { "<T>" }),
    };
    let mark = |is_unused| if is_unused { "_" } else { "" };
    let inputs = body.inputs.iter().zip(body.unused_inputs());
    let inputs = inputs.map(|(input, is_unused)| format!("{}{input}: &{element}", mark(is_unused)));
    let operation = |&operation: &Operation| {
        let (mark, name) = (mark(function.ignores(operation)), operation.name());
        let operands = vec![format!("&{element}"); function.arity(operation)].join(", ");
        format!("{mark}{name}: impl Fn({operands}) -> {element}")
    };
    let parameters: Vec<String> = inputs.chain(function.parameters.iter().map(operation)).collect();
    let modifiers = modifiers::prefix(function.names, "pub");
    let opening = format!("{modifiers}fn {}{generics}(", function.name);
    let closing = match function.results {
        Results::One => format!(") -> {element} {{"),
        Results::List | Results::Several => format!(") -> [{element}; {}] {{", body.outputs.len()),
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
    let expression = call.expression(Place::address, Place::value);
    let line = format!("    {binding}{} = {expression};", statement.dest);
    match call.repeats {
        1 => vec![line],
        // A `const fn` has no `for`.
        repeats if modifiers::has(function.names, "const") => vec![
            "    let mut i = 0;".into(),
            format!("    while i < {repeats} {{"),
            format!("    {line}"),
            "        i += 1;".into(),
            "    }".into(),
        ],
        repeats => {
            vec![format!("    for _ in 0..{repeats} {{"), format!("    {line}"), "    }".into()]
        }
    }
}

fn results(function: &Function) -> String {
    let result = |(place, shared): (Place, bool)| match (shared, &function.names.element) {
        (false, _) => place.to_string(),
        // A `const fn` cannot clone, so its element must be `Copy`.
        (true, _) if modifiers::has(function.names, "const") => place.value(),
        (true, None) => format!("{place}.clone()"),
        // The element may be `Copy`, and clippy objects to the method then.
        (true, Some(_)) => format!("Clone::clone({})", place.address()),
    };
    function.body.shared_outputs().into_iter().map(result).collect::<Vec<_>>().join(", ")
}

fn allowed_lints(function: &Function) -> impl Iterator<Item = &'static str> {
    let Function { name, body, .. } = function;
    let has_operator =
        body.statements.iter().any(|it| matches!(function.call(it).callee, Callee::Operator(_)));
    let ends_with_let = body.statements.last().map_or(body.received.len() == 1, |it| it.declares);
    [
        (name.contains(char::is_uppercase) || name.contains("__"), "non_snake_case"),
        (function.results == Results::One && ends_with_let, "clippy::let_and_return"),
        // Not every type that has `*` has `*=`.
        (has_operator, "clippy::assign_op_pattern"),
        (
            body.inputs.len() + function.parameters.len() > MAX_PARAMETERS,
            "clippy::too_many_arguments",
        ),
        (
            modifiers::has(function.names, "unsafe"),
            "unsafe_op_in_unsafe_fn, clippy::missing_safety_doc",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, lint)| applies.then_some(lint))
}
