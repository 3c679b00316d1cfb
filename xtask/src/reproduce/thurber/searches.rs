//! The searches of the paper's tables, by their names there.

use anyhow::{Context, Result, bail};
use minchain_bounds::Sequence::{A, C, D};
use minchain_core::Limits;
use minchain_search::papers::{Bound, Thurber};

pub(super) fn best_vertical(n: u64) -> Result<Vec<u64>> {
    Thurber::new().best_vertical(n, &Limits::default())?.context("the search for VBEST stopped")
}

/// The search that the paper calls `test`.
pub(super) fn search(test: &str, n: u64) -> Result<Thurber> {
    let slant_c = Bound::Sequence(if n.is_multiple_of(5) { A } else { C });
    let vertical = |sequence| Thurber::new().with_vertical(Bound::Sequence(sequence));
    Ok(match test {
        "no bds" => Thurber::new().with_vertical(Bound::Off).with_slant(Bound::Off),
        "V(A)" => vertical(A).with_slant(Bound::Off),
        "V(C)" => vertical(C).with_slant(Bound::Off),
        "V(D)" => vertical(D).with_slant(Bound::Off),
        "VBEST" => Thurber::new().with_vertical_values(best_vertical(n)?).with_slant(Bound::Off),
        "V/S(A)" => vertical(A).with_slant(Bound::Sequence(A)),
        "V/S(C)" => vertical(C).with_slant(slant_c),
        "V(D)/S(C)" => vertical(D).with_slant(slant_c),
        "VBEST/S(C)" => search("VBEST", n)?.with_slant(slant_c),
        _ => bail!("the paper has no test {test:?}"),
    })
}
