//! GMP-ECM's file `Lchain_codes.dat`: one chain for each prime from 11 up.
//!
//! The file has no header, and a wrong code changes ECM's result in silence. So [`codes`] takes only
//! ranges that hold 11, ends a stopped run before the first prime that lacks a code, and decodes and
//! checks every code that it returns.

pub use crate::ecm_code::{decode, encode};
pub use crate::table::codes::{Codes, codes};
