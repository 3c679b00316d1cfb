//! Which flags each command takes.
//!
//! This is the coarse table, which also shapes each command's help. What depends on the engine or
//! on the kind of chain is decided by [`minchain::Request::check`].

use super::Command::{self, All, Bounds, Count, Find, Presets, Sequence, Table, Verify};

/// The commands that take `--flag`.
pub(super) fn commands_with(flag: &str) -> &'static [Command] {
    match flag {
        "input" | "ops" => &[Find, Sequence, All, Count, Table, Bounds, Verify],
        "column" => &[Find, Sequence, All, Count, Table, Bounds],
        "exact" | "time-limit" | "threads" | "engine" | "stats" => {
            &[Find, Sequence, All, Count, Table]
        }
        "star" | "vertical" | "slant" => &[Find, All, Count],
        "alpha" | "start" => &[Find],
        "modulo" | "max-temporaries" => &[Find, Verify],
        "mul-cost" | "square-cost" | "max-depth" | "template" | "name" => &[Find, Sequence, Verify],
        "element" | "mul" | "square" | "square-n" | "div" | "package" => &[Find, Sequence, Verify],
        "square-n-mul" | "modifiers" | "check" => &[Find, Sequence, Verify],
        "split" => &[Sequence, Verify],
        "frontier" | "seed" | "solver" | "write-model" => &[Find, Sequence],
        "checkpoint" | "slurm" | "sbatch-arg" | "slurm-worker" => &[Find, Sequence, Count, Table],
        "target" => &[Verify],
        "length" => &[Bounds],
        "summary" => &[Table],
        "format" => &[Find, Sequence, All, Count, Table, Bounds, Verify, Presets],
        _ => Command::ALL,
    }
}
