//! What a request can be asked to do: one file for each command.

mod all;
mod assess;
mod bounds;
mod find;
mod frontier;
mod rival;
mod sequence;
pub(crate) mod summary;
mod table;
