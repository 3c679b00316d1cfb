//! The heuristic's tests, in one program so that they link once.

mod common;
mod search;
mod start;
mod study;
mod temporaries;
