//! Tells which side of a b-file holds targets: two columns of numbers, with no header.

use minchain_core::BigUint;
use num_traits::{One, ToPrimitive};

use crate::read::rows::Row;
use crate::target::literal::parse_literal;

/// The column of the targets, if `rows` are clearly a b-file.
///
/// Where the values are chain lengths or counts of chains, as minchain writes them, the targets are
/// on the left. In any other sequence that is numbered from 0 or 1, they are its terms.
pub(super) fn column(rows: &[&Row]) -> Option<usize> {
    let pair = |row: &&Row| match &row.cells[..] {
        [n, value] => parse_literal(n).ok().zip(parse_literal(value).ok()),
        _ => None,
    };
    let pairs: Vec<(BigUint, BigUint)> = rows.iter().map(pair).collect::<Option<_>>()?;
    let first = pairs.first()?.0.to_u64();
    let is_numbered = first.is_some_and(|first| {
        (0u64..).zip(&pairs).all(|(offset, (n, _))| *n == BigUint::from(first) + offset)
    });
    // Doubling is the one shortest way to a power of two.
    let mut powers = pairs.iter().filter(|(n, _)| n.count_ones() == 1).peekable();
    let are_counts = is_numbered
        && first != Some(0)
        && powers.peek().is_some()
        && powers.all(|(_, count)| count.is_one());
    if are_counts || pairs.iter().all(|(n, length)| may_be_length(n, length)) {
        Some(0)
    } else {
        (is_numbered && matches!(first, Some(0 | 1)) && pairs.len() > 1).then_some(1)
    }
}

/// Squaring at each step is the quickest way to `n`, and the binary method is never too slow.
fn may_be_length(n: &BigUint, length: &BigUint) -> bool {
    let (Some(log), Some(length)) = (n.bits().checked_sub(1), length.to_u64()) else {
        return false;
    };
    length <= 2 * log && log.checked_ilog2().is_none_or(|least| length > u64::from(least))
}
