//! The heuristic's tests, in one program so that they link once.

mod common;
mod published;
mod search;
mod start;
mod temporaries;
