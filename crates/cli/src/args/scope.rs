//! Which flags each command takes.
//!
//! This is the coarse table, which also shapes each command's help. What depends on the engine or
//! on the kind of chain is decided by [`minchain::Request::check`].

use minchain::OptionInfo;

use super::Command::{self, All, Bounds, Count, Find, Presets, Sequence, Table, Verify};

/// The commands that take `--flag`.
pub(super) fn commands_with(flag: &str) -> Vec<Command> {
    let Some(option) = OptionInfo::named(flag) else { return commands_with_own(flag).into() };
    let takes = |command: &Command| command.task().is_some_and(|task| option.tasks.contains(&task));
    Command::ALL.iter().copied().filter(takes).collect()
}

/// The same for a flag that is not an option of the request.
fn commands_with_own(flag: &str) -> &'static [Command] {
    match flag {
        "input" => &[Find, Sequence, All, Count, Table, Bounds, Verify],
        "column" => &[Find, Sequence, All, Count, Table, Bounds],
        "threads" | "stats" => &[Find, Sequence, All, Count, Table],
        "template" | "name" | "modifiers" | "check" => &[Find, Sequence, Verify],
        "element" | "mul" | "square" | "square-n" | "square-n-mul" | "div" | "package" => {
            &[Find, Sequence, Verify]
        }
        "split" => &[Sequence, Verify],
        "frontier" | "write-model" => &[Find, Sequence],
        "checkpoint" | "slurm" | "sbatch-arg" | "slurm-worker" => &[Find, Sequence, Count, Table],
        "target" => &[Verify],
        "length" => &[Bounds],
        "summary" => &[Table],
        "format" => &[Find, Sequence, All, Count, Table, Bounds, Verify, Presets],
        _ => Command::ALL,
    }
}
