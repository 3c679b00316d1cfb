//! Sees when a list may be the limbs of one large number, as libraries keep their exponents.

use minchain_core::{BigUint, MAX_TARGET_BITS};

use super::source::{without_comments, without_suffixes};
use crate::lexer::{is_blank, is_in_word};
use crate::target::literal::parse_literal;

/// The limbs of the largest target fit in this, with comments.
const MAX_BYTES: usize = 1 << 17;

/// Advice that gives the one number, if `text` may hold its limbs.
pub(super) fn advice(text: &str) -> Option<String> {
    if text.len() > MAX_BYTES {
        return None;
    }
    let code = without_suffixes(&without_comments(text));
    let list =
        code.split(['[', ']', '{', '}', '(', ')']).filter_map(literals).max_by_key(Vec::len)?;
    let limbs: Vec<BigUint> =
        list.iter().map(|it| parse_literal(it).ok()).collect::<Option<_>>()?;
    let is_array = code.contains(['[', '{', '(']);
    // Hexadecimal targets, one a line, are too common to doubt.
    let is_one_run = is_array || code.contains(',') || code.trim().lines().count() == 1;
    let width = width(text, &list, &limbs, is_array).filter(|_| is_one_run)?;
    let join = |number: BigUint, limb: &BigUint| (number << width) + limb;
    let little = limbs.iter().rev().fold(BigUint::ZERO, join);
    let big = limbs.iter().fold(BigUint::ZERO, join);
    (little.bits() <= MAX_TARGET_BITS).then(|| {
        format!(
            "if these {} numbers are the {width}-bit limbs of one, least significant first, give \
             {little:#x} instead; with the most significant first, it is {big:#x}",
            limbs.len()
        )
    })
}

/// The items of `group`, if they are several plain numbers.
fn literals(group: &str) -> Option<Vec<&str>> {
    let items = group.split(|c| c == ',' || is_blank(c)).filter(|item| !item.is_empty());
    let items: Vec<&str> = items.collect();
    let is_literal = |item: &&str| {
        item.starts_with(|c: char| c.is_ascii_digit()) && item.chars().all(is_in_word)
    };
    (items.len() > 1 && items.iter().all(is_literal)).then_some(items)
}

/// The bits in a limb, if the numbers fill them as limbs would, and as targets seldom do.
fn width(text: &str, list: &[&str], limbs: &[BigUint], is_array: bool) -> Option<u64> {
    let most = limbs.iter().map(BigUint::bits).max()?;
    let hex_bits = |item: &&str| {
        let digits = item.strip_prefix("0x").or_else(|| item.strip_prefix("0X"))?;
        Some(4 * digits.bytes().filter(|&byte| byte != b'_').count() as u64)
    };
    let written = list.iter().filter_map(hex_bits).max();
    let declared = declared_width(text).filter(|&width| width >= most);
    let fills = |width: u64| (width - 7..=width).contains(&most) || written == Some(width);
    let full = limbs.iter().filter(|limb| limb.bits() + 7 >= most).count();
    match declared.into_iter().chain([8, 16, 32, 64]).find(|&width| fills(width)) {
        // Radix 2^51 or 2^26, where the spare bits of each word hold carries.
        _ if written.is_some() && is_unsaturated(most) && full >= 4 && written < Some(most + 4) => {
            Some(most)
        }
        Some(width @ (8 | 16)) => {
            let is_long = width * limbs.len() as u64 >= 128;
            (is_long
                && (written == Some(width)
                    || declared == Some(width) && most == width && !limbs.is_sorted()))
            .then_some(width)
        }
        Some(width) if written.is_some() || declared == Some(width) => Some(width),
        Some(64) if is_array && 2 * full >= limbs.len() && limbs.len() <= 16 => Some(64),
        _ => None,
    }
}

fn is_unsaturated(bits: u64) -> bool {
    matches!(bits, 26..=30 | 51..=58)
}

/// The size of the first unsigned type that `text` names.
fn declared_width(text: &str) -> Option<u64> {
    text.split(|c| !is_in_word(c)).find_map(|word| {
        let word = word.to_ascii_lowercase();
        let bits = word.strip_prefix("uint").or_else(|| word.strip_prefix('u'));
        let bits = bits.and_then(|bits| bits.trim_end_matches("_t").parse().ok());
        let bits = bits.filter(|bits| [8, 16, 32, 64, 128].contains(bits));
        bits.or((word == "byte" || word == "bytes").then_some(8))
    })
}
