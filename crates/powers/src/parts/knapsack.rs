//! The least depth of every small number, as a knapsack problem.
//!
//! Unfold a chain of depth D into a tree. By Kraft's inequality its leaves, each a root at some depth
//! d, have a *load* Σ 2^d of at most 2^D. Conversely, leaves with such a load add up within depth D
//! if the two shallowest are always joined. So the least load of a number gives its least depth.

/// The table has at most so many entries, and takes at most so many turns to fill.
const MOST_ENTRIES: u64 = 1 << 22;
const MOST_WORK: u64 = 1 << 26;

/// For each number up to a bound, or each residue, the least load of leaves that add up to it.
pub(crate) struct Knapsack {
    /// The value and the load of each kind of leaf.
    leaves: Vec<(usize, u32)>,
    loads: Vec<u32>,
    is_modular: bool,
}

impl Knapsack {
    /// Whether a table up to `top` for so many kinds of leaf is small enough.
    pub(crate) fn suits(leaves: usize, top: u64) -> bool {
        top <= MOST_ENTRIES && top * leaves as u64 <= MOST_WORK
    }

    /// The table up to `top`, or modulo `top`. Each leaf is a value and a depth, and 1 at depth 0 is
    /// among them. There is no table if it would be too large.
    pub(crate) fn new(leaves: &[(u64, usize)], top: u64, is_modular: bool) -> Option<Self> {
        if !Self::suits(leaves.len(), top) {
            return None;
        }
        let size = top as usize + usize::from(!is_modular);
        // The leaf 1 keeps every entry below the load that deep leaves are capped at.
        let leaf = |&(value, depth): &(u64, usize)| {
            let value = if is_modular { value % top } else { value.min(top + 1) };
            (value as usize, 1u32 << depth.min(30))
        };
        let leaves: Vec<_> = leaves.iter().map(leaf).collect();
        let mut loads: Vec<u32> = (0..size as u32).collect();
        for &(value, load) in leaves.iter().filter(|(value, load)| (*load as usize) < *value) {
            if !is_modular {
                (value..size).for_each(|to| loads[to] = loads[to].min(loads[to - value] + load));
                continue;
            }
            // Twice around each cycle passes all of it after its least entry.
            let cycles = num_integer::gcd(value, size);
            for mut from in 0..cycles {
                for _ in 0..2 * (size / cycles) {
                    let to = if from + value < size { from + value } else { from + value - size };
                    loads[to] = loads[to].min(loads[from] + load);
                    from = to;
                }
            }
        }
        Some(Self { leaves, loads, is_modular })
    }

    /// The least load of what `part` leaves of `whole`. Without a modulus, it is at most `whole`.
    pub(crate) fn load_of_rest(&self, whole: u64, part: u64) -> u64 {
        let size = self.loads.len() as u64;
        let rest = if self.is_modular { (whole + size - part % size) % size } else { whole - part };
        self.loads[rest as usize].into()
    }

    /// How often each kind of leaf occurs in a lightest sum for `target`. It has at least one leaf.
    pub(crate) fn counts(&self, target: u64) -> Vec<u64> {
        let mut counts = vec![0; self.leaves.len()];
        let mut taken = 0;
        loop {
            let fitting = (self.leaves.iter().enumerate())
                .filter(|(_, leaf)| self.is_modular || taken + leaf.0 as u64 <= target);
            let total = |&(value, load): &(usize, u32)| {
                u64::from(load) + self.load_of_rest(target, taken + value as u64)
            };
            // Among equals the last is taken, which is a given power rather than 1.
            let Some((kind, leaf)) = fitting.rev().min_by_key(|(_, leaf)| total(leaf)) else {
                return counts;
            };
            counts[kind] += 1;
            taken += leaf.0 as u64;
            if self.load_of_rest(target, taken) == 0 {
                return counts;
            }
        }
    }
}
