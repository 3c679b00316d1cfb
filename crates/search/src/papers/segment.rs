//! The children of one node, in either order. Each is a star sum, or else an *elder*: a sum of
//! earlier elements, which was thus among the children of the node's parent.

/// Merges the star sums of `chain` with `elders` into `segment`, largest first, from below `target`
/// down to `least`. Returns how many there are.
#[inline(always)]
pub(super) fn sorted(
    chain: &[u64],
    elders: &[u64],
    least: u64,
    target: u64,
    segment: &mut [u64],
) -> usize {
    let last = chain[chain.len() - 1];
    let (mut size, mut next) = (0, 0);
    for &addend in chain.iter().rev().skip_while(|&&addend| addend >= target - last) {
        let sum = last + addend;
        let floor = sum.max(least);
        while let Some(&elder) = elders.get(next).filter(|&&elder| elder >= floor) {
            segment[size] = elder;
            size += usize::from(elder != sum);
            next += 1;
        }
        if sum < least {
            break;
        }
        segment[size] = sum;
        size += 1;
    }
    // No elder is left over: the last sum is last + 1, and every elder is at least that.
    size
}

/// The same children in the order in which Bahig and Kotb generate them: the star sums from the
/// largest down, and then the other `elders`, which are in that order already.
#[inline(always)]
pub(super) fn generated(
    chain: &[u64],
    elders: &[u64],
    least: u64,
    target: u64,
    segment: &mut [u64],
) -> usize {
    let last = chain[chain.len() - 1];
    let addends = chain.iter().rev().skip_while(|&&addend| addend >= target - last);
    let mut size = 0;
    for sum in addends.map(|addend| last + addend).take_while(|&sum| sum >= least) {
        segment[size] = sum;
        size += 1;
    }
    let stars = size;
    for &elder in elders {
        if elder >= least && !segment[..stars].contains(&elder) {
            segment[size] = elder;
            size += 1;
        }
    }
    size
}
