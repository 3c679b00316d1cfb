//! The widest targets, in bits, whose answers [`Request::find`](crate::Request::find) proves
//! without being asked to. Wider ones get a heuristic's chain. Later releases may raise these.

use minchain_core::Costs;

/// The widest target of any engine that declares no limit of its own.
pub(crate) const MOST_BITS: u64 = 16_384;

/// Plain addition chains.
pub const PROVED_BITS: u64 = 32;
/// Star chains.
pub const PROVED_STAR_BITS: u64 = 22;
/// Addition chains at any costs and under any depth limit. For most, [`weighted_bits`] is more.
pub const PROVED_WEIGHTED_BITS: u64 = 12;
/// Addition-subtraction chains.
pub const PROVED_ADD_SUB_BITS: u64 = 16;
/// Addition-multiplication chains.
pub const PROVED_ADD_MUL_BITS: u64 = minchain_amc::PROVED_BITS;

/// Addition chains at unequal `costs`, or with a depth limit that the cheapest chain breaks. Wider
/// targets, up to [`PROVED_BITS`], get a bounded search for a proof.
pub fn weighted_bits(costs: Costs, has_depth_limit: bool) -> u64 {
    minchain_search::priced::quick_bits(costs, has_depth_limit).max(PROVED_WEIGHTED_BITS)
}
