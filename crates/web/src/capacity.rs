//! What a tab can take, on a phone too. The command line has no such limits.

use minchain::{Ops, Request};
use minchain_formats::Targets;

use crate::refusal::Refusal;

const TARGET_BITS: u64 = 4096;
/// All the targets of a sequence together.
const SEQUENCE_BITS: u64 = 8192;
const EXACT_BITS: u64 = 40;
const LISTING_BITS: u64 = 26;
const TABLE_ROWS: u64 = 1 << 20;
/// The end of a table of addition chains, and of any other kind.
const TABLE_BITS: u64 = 24;
const OTHER_TABLE_BITS: u64 = 20;

fn bits(targets: &Targets) -> u64 {
    targets.largest().map_or(0, |largest| (largest - 1u8).bits())
}

fn at_most(size: u64, most: u64, what: impl FnOnce() -> String) -> Result<(), Refusal> {
    if size <= most {
        Ok(())
    } else {
        Err(Refusal::too_large(format!("a tab has room for {}", what())))
    }
}

pub(crate) fn for_chains(request: &Request, targets: &Targets) -> Result<(), Refusal> {
    let (settings, bits) = (request.settings(), bits(targets));
    let others = settings.given.iter().map(|given| &given.value).chain(&settings.modulo);
    let widest = others.map(|number| number.bits()).fold(bits, u64::max);
    at_most(widest, TARGET_BITS, || format!("numbers of up to {TARGET_BITS} bits"))?;
    let all_bits = bits.max(1).saturating_mul(targets.count());
    at_most(all_bits, SEQUENCE_BITS, || format!("targets of {SEQUENCE_BITS} bits in all"))?;
    let least = settings.modulo.as_ref().map_or(bits, |modulus| modulus.bits().min(bits));
    let is_exact = settings.exact || targets.largest().is_some_and(|it| request.proves(it));
    at_most(if is_exact { least } else { 0 }, EXACT_BITS, || format!("proofs up to 2^{EXACT_BITS}"))
}

pub(crate) fn for_listing(targets: &Targets) -> Result<(), Refusal> {
    at_most(bits(targets), LISTING_BITS, || format!("the chains of numbers up to 2^{LISTING_BITS}"))
}

pub(crate) fn for_table(request: &Request, targets: &Targets) -> Result<(), Refusal> {
    let adds = request.settings().ops.unwrap_or_default() == Ops::Add;
    let most = if adds { TABLE_BITS } else { OTHER_TABLE_BITS };
    at_most(bits(targets), most, || format!("such tables up to 2^{most}"))?;
    at_most(targets.count(), TABLE_ROWS, || format!("tables of {TABLE_ROWS} rows"))
}
