//! Tests through the public interface.

mod chains;
mod code;
mod dac;
mod drivers;
mod formulas;
mod generated;
mod input;
mod libraries;
mod pasted;
mod pictures;
mod presets;
mod steps;
mod stored;
mod support;
mod targets;
#[cfg(feature = "templates")]
mod templates;
mod version_2;
mod writers;
