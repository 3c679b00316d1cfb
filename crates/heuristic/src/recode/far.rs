//! The slow path, for a digit that matches more bits than a kernel looks at.

use super::digits::Digits;
use super::link::{self, Link};
use crate::bits::Bits;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::LONG;

/// A position and a borrow that stand for what the move `link`, whose digit matches many bits,
/// leaves of a state with `borrow`.
pub(super) fn far_move(
    dictionary: &Dictionary,
    digits: &Digits,
    number: &Bits,
    link: Link,
    borrow: i64,
) -> Option<(usize, i64)> {
    let (position, pattern) = (link::position(link), dictionary.pattern);
    let (key, _) = digits.decode(link::digit(link), dictionary);
    let (cut, owed) = if key < LONG {
        (link::left(link) <= position).then_some((0, borrow + digits.odd(link::digit(link))))?
    } else {
        // The digit's offset joins the borrow, and so do the top bits of its repeat that do not match.
        let borrow = borrow + pattern.split(key)?.1;
        let cut = pattern.matched(number, position, borrow).min(pattern.width(key));
        let window = i128::from(number.window(position));
        let carried = (window >> cut.min(64)) - ((window - i128::from(borrow)) >> cut.min(64));
        (cut, carried as i64 + pattern.above(key, cut)?)
    };
    let fits = dictionary.signed || owed as u64 <= number.window(position + cut);
    fits.then_some((position + cut, owed))
}
