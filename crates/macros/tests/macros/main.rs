//! Tests of `power!`.

mod builds;
mod powers;
