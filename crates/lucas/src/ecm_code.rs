//! The 64-bit code of one chain.
//!
//! The step (i, j) adds the elements i and j places behind the newest, and F is (0, 1). From the low
//! bits up, a code has three bits for what follows 1, 2, 3, and then a piece for each step but F.
//! After the last piece, F repeats until the prime is reached.

use crate::LucasError;

/// What follows 1, 2, 3.
const OPENINGS: [&[u64]; 8] =
    [&[4, 6], &[4, 5], &[4, 7], &[5, 6], &[5, 7], &[5, 8, 10], &[5, 8, 11], &[5, 8, 13]];
/// GMP-ECM keeps 16 points, one of which is the new one.
const FARTHEST_DIFFERENCE: usize = 14;
/// GMP-ECM has room for this many elements.
const MOST_ELEMENTS: usize = 64;

/// Places behind the newest element.
type Places = (usize, usize);
const F: Places = (0, 1);

/// The steps that no run of F can come before, each with its six bits: t, and above it x.
const RARE: [(Places, u64); 13] = [
    ((2, 2), 0x30),
    ((0, 3), 0x0e),
    ((0, 4), 0x1e),
    ((0, 5), 0x2e),
    ((0, 6), 0x3e),
    ((1, 2), 0x0f),
    ((1, 3), 0x1f),
    ((1, 4), 0x2f),
    ((1, 5), 0x3f),
    ((0, 7), 0x0d),
    ((0, 8), 0x1d),
    ((2, 3), 0x2d),
    ((2, 4), 0x3d),
];

/// What the step `places` makes after `chain`, if GMP-ECM has its difference at hand.
fn take(chain: &[u64], (i, j): Places) -> Option<u64> {
    let behind = |places: usize| chain.len().checked_sub(places + 1).map(|index| chain[index]);
    let (x, y) = (behind(i)?, behind(j)?);
    let mut recent = chain.iter().rev().take(FARTHEST_DIFFERENCE + 1);
    x.checked_add(y).filter(|_| i == j || recent.any(|&element| element == x - y))
}

/// The code of the ascending Lucas chain `chain`, if the format has room for it.
///
/// ```
/// use minchain_lucas::ecm;
///
/// assert_eq!(ecm::encode(&[1, 2, 3, 4, 7, 10, 17]), Some(0xa));
/// assert_eq!(ecm::decode(0xa, 17)?, [1, 2, 3, 4, 7, 10, 17]);
/// assert!(ecm::decode(0xa, 19).is_err());
/// # Ok::<(), minchain_lucas::LucasError>(())
/// ```
pub fn encode(chain: &[u64]) -> Option<u64> {
    let is_sound = chain.len() <= MOST_ELEMENTS && chain.is_sorted_by(|a, b| a < b);
    is_sound.then(|| encode_counting(chain))?.map(|(code, _)| code)
}

/// As [`encode`], with the doublings that GMP-ECM takes for that code.
pub(crate) fn encode_counting(chain: &[u64]) -> Option<(u64, u8)> {
    let rest = chain.strip_prefix(&[1, 2, 3]).filter(|_| chain.len() <= MOST_ELEMENTS)?;
    let opening = OPENINGS.iter().position(|opening| rest.starts_with(opening))?;
    // Of the openings' even elements, only 8 is a sum.
    let mut doublings = 1 + OPENINGS[opening].iter().filter(|&&x| x % 2 == 0 && x != 8).count();
    let (mut code, mut width, mut run) = (opening as u64, 3, 0u64);
    let mut append = |bits: u64, count: u32| {
        if bits != 0 {
            code |= bits.checked_shl(width).filter(|shifted| shifted >> width == bits)?;
        }
        width += count;
        Some(())
    };
    for index in 3 + OPENINGS[opening].len()..chain.len() {
        let makes = |places: Places| take(&chain[..index], places) == Some(chain[index]);
        if makes(F) {
            run += 1;
        } else if makes((1, 1)) || makes((0, 2)) && !makes((2, 2)) {
            let doubles = u64::from(makes((1, 1)));
            while run >= 12 {
                let dozens = (run / 12).min(3);
                append((dozens - 1) << 4, 6)?;
                run -= 12 * dozens;
            }
            match run {
                0..4 => append(1 + 2 * run + doubles, 4)?,
                _ => append((7 + run / 4 * 2 + doubles) | (run % 4) << 4, 6)?,
            }
            (run, doublings) = (0, doublings + doubles as usize);
        } else {
            let &((i, j), bits) = RARE.iter().find(|&&(places, _)| run == 0 && makes(places))?;
            append(bits, 6)?;
            doublings += usize::from(i == j);
        }
    }
    Some((code, doublings as u8))
}

/// The chain that GMP-ECM makes of `code`. It fails unless that is a Lucas chain that ends at `prime`.
pub fn decode(code: u64, prime: u64) -> Result<Vec<u64>, LucasError> {
    replay(code, prime).ok_or(LucasError::WrongCode { code, prime })
}

fn replay(code: u64, prime: u64) -> Option<Vec<u64>> {
    let mut chain = Vec::with_capacity(MOST_ELEMENTS);
    chain.extend([1, 2, 3].iter().chain(OPENINGS[code as usize & 7]));
    let step = |chain: &mut Vec<u64>, places: Places| {
        let value = take(chain, places).filter(|value| Some(value) > chain.last())?;
        (chain.len() < MOST_ELEMENTS).then(|| chain.push(value))
    };
    let mut rest = code >> 3;
    while rest != 0 {
        let (t, x) = (rest as usize & 15, rest as usize >> 4 & 3);
        rest >>= if (1..=8).contains(&t) { 4 } else { 6 };
        let common = Some(if t % 2 == 1 { (0, 2) } else { (1, 1) });
        let (run, last) = match t {
            0 if x == 3 => (0, Some((2, 2))),
            0 => (12 * (x + 1), None),
            1..=8 => ((t - 1) / 2, common),
            9 | 10 => (4 + x, common),
            11 | 12 => (8 + x, common),
            13 => (0, Some([(0, 7), (0, 8), (2, 3), (2, 4)][x])),
            14 => (0, Some((0, 3 + x))),
            _ => (0, Some((1, 2 + x))),
        };
        std::iter::repeat_n(F, run).chain(last).try_for_each(|places| step(&mut chain, places))?;
    }
    while chain.last() < Some(&prime) {
        step(&mut chain, F)?;
    }
    (chain.last() == Some(&prime)).then_some(chain)
}
