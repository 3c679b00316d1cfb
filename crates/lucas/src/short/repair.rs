//! A local search for several small targets, or for one within a depth.
//!
//! It forgets a few elements of a chain, and builds the targets again from the rest where it can.

use minchain_core::Limits;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::random::Random;

/// What it costs to use an element that is not made yet: one of the last chain, or a new one.
const REMEMBERED: u64 = 3;
const NEW: u64 = 16;

/// The fewest values that it finds for `targets`, which ascend, within the depth `limit` and about
/// `work` trials of a step. It starts from the values `first`. Each target must be at most 2^`limit`.
pub(crate) fn search(
    targets: &[u64],
    first: &[u64],
    limit: u32,
    work: u64,
    limits: &Limits,
) -> Option<Vec<u64>> {
    let mut builder = Builder {
        targets: targets.iter().copied().collect(),
        remembered: FxHashSet::default(),
        depths: FxHashMap::default(),
        known: Vec::new(),
        random: Random(u64::from(limit)),
        most: 0,
        trials: 0,
        work,
    };
    let (mut current, mut best) = (first.to_vec(), None::<Vec<u64>>);
    while builder.trials < work && limits.check().is_ok() {
        let random = &mut builder.random;
        // Neighbours depend on each other, so it forgets a stretch.
        let start = random.below(current.len() as u64) as usize;
        let forgotten = start..start + random.below(8) as usize;
        let kept = current.iter().enumerate().filter(|(index, _)| !forgotten.contains(index));
        let kept: Vec<u64> = kept.map(|(_, &value)| value).collect();
        builder.most = match &best {
            Some(best) => current.len().max(best.len() + usize::from(random.below(16) == 0)),
            None => 2 * first.len() + 8,
        };
        if let Some(values) = builder.build(targets, kept, limit) {
            if best.as_ref().is_none_or(|best| values.len() < best.len()) {
                best = Some(values.clone());
            }
            current = values;
        }
    }
    best
}

struct Builder {
    targets: FxHashSet<u64>,
    remembered: FxHashSet<u64>,
    /// The elements that are made.
    depths: FxHashMap<u64, u32>,
    /// The elements that are made, remembered or targets.
    known: Vec<u64>,
    random: Random,
    /// A chain with more elements is given up.
    most: usize,
    trials: u64,
    work: u64,
}

impl Builder {
    fn build(&mut self, targets: &[u64], kept: Vec<u64>, limit: u32) -> Option<Vec<u64>> {
        self.remembered = kept.into_iter().chain([1]).chain(targets.iter().copied()).collect();
        self.known = self.remembered.iter().copied().collect();
        self.known.sort_unstable();
        self.trials += self.known.len() as u64;
        self.depths.clear();
        self.depths.insert(1, 0);
        targets.iter().try_for_each(|&target| self.make(target, limit).map(drop))?;
        let mut values: Vec<u64> = self.depths.keys().copied().collect();
        values.sort_unstable();
        Some(values)
    }

    /// Makes `z` within the depth `limit`, and gives its depth.
    fn make(&mut self, z: u64, limit: u32) -> Option<u32> {
        if let Some(&depth) = self.depths.get(&z).filter(|&&depth| depth <= limit) {
            return Some(depth);
        }
        let x = self.choose(z, limit).filter(|_| self.trials < self.work)?;
        let mut depth = 0;
        for part in parts(z, x) {
            depth = depth.max(1 + self.make(part, limit - 1)?);
        }
        if self.depths.insert(z, depth).is_none() && !self.remembered.contains(&z) {
            self.known.push(z);
        }
        (self.depths.len() <= self.most).then_some(depth)
    }

    /// The larger operand of a step to `z` that seems to need little.
    fn choose(&mut self, z: u64, limit: u32) -> Option<u64> {
        let largest = (z - 1).min(1 << limit.checked_sub(1)?.min(62));
        // A known element may be the larger operand, the smaller one, or the difference.
        let from_known = (self.known.iter().filter(|&&element| element < z))
            .flat_map(|&element| [element.max(z - element), z.midpoint(element)]);
        let larger = from_known.chain([z.div_ceil(2)]).filter(|&x| 2 * x >= z && x <= largest);
        let mut best = (u64::MAX, None);
        for x in larger {
            let price = |part: u64| match self.depths.get(&part) {
                Some(&depth) if depth < limit => 0,
                None if self.targets.contains(&part) => 0,
                None if self.remembered.contains(&part) => REMEMBERED,
                // A new element near z brings the chain no nearer to those that are made.
                _ => NEW + NEW * part / z * 2 + u64::from(4 * part > 3 * z) * NEW,
            };
            let price = parts(z, x).map(price).sum::<u64>() + self.random.below(NEW / 2);
            best = best.min((price, Some(x)));
            self.trials += 1;
        }
        best.1
    }
}

/// The different elements that the step to `z` with the larger operand `x` needs, smallest first.
fn parts(z: u64, x: u64) -> impl Iterator<Item = u64> {
    let (y, difference) = (z - x, 2 * x - z);
    let (small, middle) = (y.min(difference), y.max(difference));
    let parts = [(small > 0 && small < middle, small), (middle < x, middle), (true, x)];
    parts.into_iter().filter(|part| part.0).map(|part| part.1)
}
