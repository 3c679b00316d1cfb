//! A Python module.

use minchain_core::program::Variable;

use super::function::Function;

pub(super) fn lines(function: &Function) -> Vec<String> {
    // In quotes, the type need not be defined yet where the function is.
    let hint = function.names.element.as_ref().map(|element| format!(": \"{element}\""));
    let mut parameters = format!("x{}", hint.unwrap_or_default());
    parameters.extend(function.parameters().map(|operation| format!(", {}", operation.name())));

    let mut lines = function.header("#");
    lines.push(format!("\ndef {}({parameters}):", function.name));
    lines.push(format!("    \"\"\"Raises x to {}.\"\"\"", function.powers()));
    let name = |variable: Variable| variable.to_string();
    for statement in &function.statements {
        let call = function.call(statement);
        let assignment = format!("{} = {}", statement.dest, call.expression(name, name));
        lines.push(match call.repeats {
            1 => format!("    {assignment}"),
            repeats => format!("    for _ in range({repeats}):\n        {assignment}"),
        });
    }
    let results =
        function.program.outputs().iter().copied().map(name).collect::<Vec<_>>().join(", ");
    lines.push(if function.is_sequence {
        format!("    return [{results}]")
    } else {
        format!("    return {results}")
    });
    lines
}
