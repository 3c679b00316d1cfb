//! The widest targets, in bits, whose answers [`Request::find`](crate::Request::find) proves
//! without being asked to. Wider ones get a heuristic's chain. Later releases may raise these.

use minchain_core::Costs;
use minchain_search::priced::quick_bits;

/// The widest target of any engine that declares no limit of its own.
pub(crate) const MOST_BITS: u64 = 16_384;

/// Plain addition chains.
pub const PROVED_BITS: u64 = 32;
/// Star chains.
pub const PROVED_STAR_BITS: u64 = 22;
/// Addition chains at any costs and under any depth limit get a search for a proof. For most,
/// [`weighted_bits`] is more.
pub const PROVED_WEIGHTED_BITS: u64 = 12;
/// Addition-subtraction chains.
pub const PROVED_ADD_SUB_BITS: u64 = 16;
/// Addition-multiplication chains.
pub const PROVED_ADD_MUL_BITS: u64 = minchain_amc::PROVED_BITS;

/// Addition chains at unequal `costs`, or with a depth limit that the cheapest chain breaks. The search
/// ends after a counted amount of work, which suffices for most targets of this width, and for the
/// hardest up to [`quick_bits`]. Wider targets, up to [`PROVED_BITS`], get a far shorter search.
pub fn weighted_bits(costs: Costs, has_depth_limit: bool) -> u64 {
    // What a squaring costs, in quarters of a multiplication, rounded up.
    let quarters = (4 * costs.square_weight()).div_ceil(costs.mul_weight());
    let for_most = match (quarters, has_depth_limit) {
        (2 | 3, true) => 13,
        (4, true) => 14,
        (4, false) => 24,
        _ => PROVED_WEIGHTED_BITS,
    };
    quick_bits(costs, has_depth_limit).max(for_most)
}
