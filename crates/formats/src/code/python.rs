//! A Python function.

use super::function::{Function, Results};
use super::statement::{Place, listed};

pub(super) fn function(function: &Function) -> Vec<String> {
    let body = &function.body;
    // In quotes, the type need not be defined yet where the function is.
    let hint = function.names.element.as_ref().map(|element| format!(": \"{element}\""));
    let inputs =
        body.inputs.iter().map(|it| format!("{it}{}", hint.as_deref().unwrap_or_default()));
    let operations = function.parameters.iter().map(|operation| operation.name().to_owned());
    let parameters = inputs.chain(operations).collect::<Vec<_>>().join(", ");

    let mut lines = vec![format!("\ndef {}({parameters}):", function.name)];
    let notes: String = function.notes().iter().map(|note| format!("\n    {note}")).collect();
    let notes = if notes.is_empty() { notes } else { format!("\n{notes}\n    ") };
    lines.push(format!("    \"\"\"Raises x to {}.{notes}\"\"\"", function.powers()));
    lines.extend(function.helper().map(|helper| {
        let arguments = function.passed_on(|operation| operation.name().to_owned());
        format!("    {} = {helper}({arguments})", function.bindings(""))
    }));
    let name = |place: Place| place.to_string();
    for statement in &body.statements {
        let call = function.call(statement);
        let assignment = format!("{} = {}", statement.dest, call.expression(name, name));
        lines.push(match call.repeats {
            1 => format!("    {assignment}"),
            repeats => format!("    for _ in range({repeats}):\n        {assignment}"),
        });
    }
    lines.push(match function.results {
        Results::List => format!("    return [{}]", listed(&body.outputs)),
        Results::One | Results::Several => format!("    return {}", listed(&body.outputs)),
    });
    lines
}
