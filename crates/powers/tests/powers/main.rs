//! The searches, against plain ones that prune nothing.

mod free;
mod given;
mod plain;
mod trunk;
