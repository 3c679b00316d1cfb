//! The widest targets, in bits, whose answers [`Request::find`](crate::Request::find) proves
//! without being asked to. Wider ones get a heuristic's chain. Later releases may raise these.

/// Plain addition chains.
pub const PROVED_BITS: u64 = 32;
/// Star chains.
pub const PROVED_STAR_BITS: u64 = 22;
/// Addition chains with unequal costs, or with a depth limit that the shortest chain breaks.
/// Somewhat wider targets get a bounded search for a proof.
pub const PROVED_WEIGHTED_BITS: u64 = 12;
/// Addition-subtraction chains.
pub const PROVED_ADD_SUB_BITS: u64 = 16;
/// Addition-multiplication chains.
pub const PROVED_ADD_MUL_BITS: u64 = minchain_amc::PROVED_BITS;

/// Up to this many bits, a proof of the length is cheap enough to serve as a mere bound.
pub(crate) const CHEAP_PROOF_BITS: u64 = 22;
