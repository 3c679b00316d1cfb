//! Tests through the public interface.

mod chains;
mod code;
mod dac;
mod drivers;
mod input;
mod libraries;
mod pasted;
mod pictures;
mod presets;
mod stored;
mod support;
mod targets;
#[cfg(feature = "templates")]
mod templates;
mod version_2;
mod writers;
