//! What the printer asks before it writes source code or a script.

use anyhow::{Result, bail};
use minchain::Solution;
use minchain_formats::Format::{self as Written, Acc, C, Go, Python, Rust};

use crate::args::{Format, Options};
use crate::content::Content;

/// Refuses a flag for generated code where there is none, or where it could never be used.
pub(crate) fn check_flags(options: &Options, format: Format, content: Content) -> Result<()> {
    let is_code =
        options.template.is_some() || matches!(format, Format::Written(Rust | C | Go | Python));
    // The writer has its own word on a name for its other formats.
    let name = options.name.as_ref().filter(|_| format == Format::Text).map(|_| "name");
    if let Some(flag) = name.or(options.code.first_given()).filter(|_| !is_code) {
        bail!("--{flag} does not apply here: it is for source code, as from --format rust");
    }
    let (names, ops) = (options.code.names(), content.ops().unwrap_or_default());
    if names.div.is_some() && !ops.steps().iter().any(|op| op.divides_powers()) {
        bail!("--div does not apply here: it is for chains that subtract, as from --ops add-sub");
    }
    if !names.split.is_empty() && matches!(content, Content::Frontier { .. }) {
        bail!("--split does not apply to a frontier; choose one of its rows with --max-depth");
    }
    Ok(names.check_ops(ops)?)
}

/// Warns that a script names no target but its last step.
pub(crate) fn warn_of_lost_targets(format: Option<Written>, solution: &Solution) {
    let exponents = solution.exponents();
    let lost = exponents.iter().filter(|&it| it != solution.chain().target()).count();
    if format == Some(Acc) && lost > 0 {
        tracing::warn!(
            "a script has one result, its last step, so it does not name {lost} of the {} targets; \
             give `verify` a --target for each, or keep them with --format json",
            exponents.len()
        );
    }
}
