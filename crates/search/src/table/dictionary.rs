//! Horner's rule with one small dictionary, for a window of numbers at once.
//!
//! A dictionary is a short chain. Multiply its last element by any number of known length; then
//! double again and again, and after any doubling add an element if that helps. The best such chain
//! for n comes from those for numbers near n/2, so a window of numbers needs only a window of half
//! its size, and so on down.

/// Longer than any chain, with room to add to it.
const NONE: u8 = 200;
/// The halves that are doubled together. The compiler makes vectors of them.
const CHUNK: usize = 64;

/// Known lengths for consecutive numbers.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub(super) first: u64,
    pub(super) lengths: &'a [u8],
}

/// The lengths of a window, and those of its halves. Both may have more bytes than lengths.
#[derive(Default)]
pub(super) struct Scratch {
    lengths: Vec<u8>,
    halves: Vec<u8>,
    windows: Vec<(u64, u64)>,
}

/// What `steps` more star steps can make of `start`.
pub(super) fn star_chains(start: &[usize], steps: u32) -> Vec<Vec<usize>> {
    let longer = |chain: &Vec<usize>| -> Vec<Vec<usize>> {
        chain
            .iter()
            .map(|element| [chain, &[chain[chain.len() - 1] + element][..]].concat())
            .collect()
    };
    (0..steps).fold(vec![start.to_vec()], |chains, _| chains.iter().flat_map(longer).collect())
}

/// The dictionaries that `steps` more star steps make of `start`. One that ends in a doubling adds
/// nothing to the one before it.
pub(super) fn extending(start: &[usize], steps: u32) -> impl Iterator<Item = Dictionary> + use<> {
    let chains = star_chains(start, steps).into_iter();
    chains.filter(|chain| !is_double(chain, chain[chain.len() - 1])).map(|it| Dictionary::new(&it))
}

fn is_double(chain: &[usize], element: usize) -> bool {
    element.is_multiple_of(2) && chain.contains(&(element / 2))
}

pub(super) struct Dictionary {
    /// The elements worth adding.
    even: Vec<usize>,
    odd: Vec<usize>,
    last: usize,
    /// The lengths for 0 up to twice the last element and a little more.
    small: Vec<u8>,
    steps: u8,
}

impl Dictionary {
    fn new(chain: &[usize]) -> Self {
        let mut small = vec![NONE; 2 * chain[chain.len() - 1] + 4];
        for n in 1..small.len() {
            let halves = (n % 2 == 0).then_some(n / 2);
            let before = chain.iter().filter_map(|&element| n.checked_sub(element)).chain(halves);
            let steps = before.map(|before| small[before] + 1).fold(NONE, u8::min);
            small[n] = if chain.contains(&n) { chain.len() as u8 - 1 } else { steps };
        }
        let digits = chain.iter().filter(|&&digit| !is_double(chain, digit));
        let (even, odd) = digits.partition(|&digit| digit % 2 == 0);
        Self { even, odd, last: chain[chain.len() - 1], small, steps: chain.len() as u8 - 1 }
    }

    /// The lengths for `first..=last`.
    #[inline(always)]
    pub(super) fn window<'a>(
        &self,
        (mut first, mut last): (u64, u64),
        known: Known<'_>,
        scratch: &'a mut Scratch,
    ) -> &'a [u8] {
        let Scratch { lengths, halves, windows } = scratch;
        let (count, small) = ((last - first) as usize + 1, self.small.len() as u64);
        let room = count + 2 * (self.small.len() + 2 * CHUNK);
        for buffer in [&mut *lengths, &mut *halves] {
            buffer.resize(buffer.len().max(room), NONE);
        }
        // Each window starts at an even number, so that each half gives two lengths.
        let skipped = first as usize % 2;
        loop {
            windows.push((first & !1, last));
            if last < small {
                break;
            }
            (first, last) = (first.max(small) / 2 - self.margin() as u64, last / 2);
        }
        let mut first_half = 0;
        while let Some((first, last)) = windows.pop() {
            std::mem::swap(lengths, halves);
            let listed = &self.small[first.min(small) as usize..];
            lengths[..listed.len()].copy_from_slice(listed);
            if let Some(gap) = last.checked_sub(first.max(small)) {
                let (first, lengths) = (first.max(small), &mut lengths[listed.len()..]);
                self.double(
                    &halves[(first / 2 - first_half) as usize - self.margin()..],
                    gap,
                    lengths,
                );
                self.multiply(first, known, &mut lengths[..=gap as usize]);
            }
            first_half = first;
        }
        &lengths[skipped..][..count]
    }

    /// How far below n/2 the numbers lie that lead to n.
    fn margin(&self) -> usize {
        self.last / 2
    }

    /// Writes `lengths[..=gap]` and some more, from `halves`, which start a margin earlier.
    #[inline(always)]
    fn double(&self, halves: &[u8], gap: u64, lengths: &mut [u8]) {
        let chunks = lengths.as_chunks_mut::<2>().0.as_chunks_mut::<CHUNK>().0;
        for (index, pairs) in chunks[..=gap as usize / (2 * CHUNK)].iter_mut().enumerate() {
            let below =
                |digit: usize| &halves[index * CHUNK + self.margin() - digit / 2..][..CHUNK];
            let (mut even, mut odd) = ([NONE; CHUNK], [NONE; CHUNK]);
            for (least, digits) in [(&mut even, &self.even), (&mut odd, &self.odd)] {
                for &digit in digits {
                    least.iter_mut().zip(below(digit)).for_each(|(a, &b)| *a = b.min(*a));
                }
            }
            for (((pair, half), even), odd) in pairs.iter_mut().zip(below(0)).zip(even).zip(odd) {
                *pair = [half.saturating_add(1).min(even + 2), odd + 2];
            }
        }
    }

    /// Lowers the multiples of the last element among `lengths`, which start at `first`.
    #[inline(always)]
    fn multiply(&self, first: u64, known: Known<'_>, lengths: &mut [u8]) {
        let base = self.last;
        let factor = first.div_ceil(base as u64);
        let factors =
            factor.checked_sub(known.first).and_then(|at| known.lengths.get(at as usize..));
        let offset = (base - (first % base as u64) as usize) % base;
        let multiples = lengths.get_mut(offset..).unwrap_or_default().chunks_mut(base);
        for (multiple, factor) in multiples.zip(factors.unwrap_or_default()) {
            multiple[0] = factor.saturating_add(self.steps).min(multiple[0]);
        }
    }
}
