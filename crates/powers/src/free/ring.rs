//! A problem in machine words: its exponents, and their *orbits* under squaring.
//!
//! There are finitely many exponents to consider, whatever the number of squarings: the residues, or
//! without a modulus the numbers up to the largest target.

use minchain_core::BigUint;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::bound::mersenne_bits;
use crate::Problem;
use crate::parts::draft::Draft;

const MOST_BITS: u64 = 62;
/// A modulus that is not 2^n − 1 is at most this, since an orbit may be almost as long.
const MOST_MODULUS: u64 = 1 << 16;
/// The roots times the members of their orbits are at most so many.
const MOST_PAIRS: usize = 1 << 22;
/// Problems of up to so many bits are mostly proved at once.
const SMALL_BITS: u32 = 17;

#[derive(Clone, Copy, Serialize)]
pub(super) struct Root {
    pub(super) value: u64,
    pub(super) depth: usize,
    /// Its index in the chain.
    pub(super) index: usize,
}

/// Exponents are from 1 to `top`.
#[derive(Serialize)]
pub(super) struct Ring {
    top: u64,
    is_modular: bool,
    /// In ascending order, once each.
    pub(super) targets: Vec<u64>,
    pub(super) roots: Vec<Root>,
    pub(super) max_depth: usize,
    /// n, if the modulus is 2^n − 1.
    #[serde(skip)]
    width: Option<u32>,
    /// The least member of each exponent's orbit, for an odd modulus that is small.
    #[serde(skip)]
    classes: Vec<u32>,
    /// For an exponent, a bit for each target in its orbit.
    #[serde(skip)]
    hits: FxHashMap<u64, u64>,
    /// Sets of targets, such that no orbit meets two of them.
    #[serde(skip)]
    families: Vec<u64>,
}

impl Ring {
    /// The ring of a reduced problem, if that is small enough.
    pub(super) fn new(problem: &Problem) -> Option<Self> {
        let word = |value: &BigUint| u64::try_from(value).ok().filter(|it| it >> MOST_BITS == 0);
        let mut targets: Vec<_> = problem.targets.iter().map(word).collect::<Option<_>>()?;
        targets.sort_unstable();
        targets.dedup();
        let top = word(problem.modulus.as_ref().or(problem.targets.iter().max())?)?;
        let width = problem.modulus.as_ref().and_then(mersenne_bits).map(|bits| bits as u32);
        let is_modular = problem.modulus.is_some();
        if targets.len() > 64 || is_modular && width.is_none() && top > MOST_MODULUS {
            return None;
        }
        let roots = problem.usable_roots().into_iter().filter_map(|(index, root)| {
            Some(Root {
                value: word(&root.value).filter(|&it| it <= top)?,
                depth: root.depth,
                index,
            })
        });
        let (roots, max_depth) = (roots.collect(), problem.depth_limit());
        let (classes, hits, families) = Default::default();
        let mut ring =
            Self { top, is_modular, targets, roots, max_depth, width, classes, hits, families };
        let mut pairs = 0;
        for root in &ring.roots {
            pairs += ring.orbit(root.value, usize::MAX).len() * ring.roots.len();
            if pairs > MOST_PAIRS {
                return None;
            }
        }
        ring.list_classes();
        ring.list_hits();
        Some(ring)
    }

    fn list_classes(&mut self) {
        if self.is_cyclic() && self.top <= MOST_MODULUS {
            let mut classes = vec![0; self.top as usize + 1];
            for least in 1..=self.top {
                if classes[least as usize] == 0 {
                    let orbit = self.orbit(least, usize::MAX);
                    orbit.into_iter().for_each(|member| classes[member as usize] = least as u32);
                }
            }
            self.classes = classes;
        }
    }

    fn list_hits(&mut self) {
        for (place, &target) in self.targets.iter().enumerate() {
            let (mut waiting, mut family) = (vec![target], 0);
            while let Some(value) = waiting.pop() {
                let hits = self.hits.entry(value).or_default();
                if *hits >> place & 1 == 0 {
                    *hits |= 1 << place;
                    family |= *hits;
                    let doubles = [Some(value), self.is_modular.then_some(value + self.top)];
                    waiting.extend(
                        doubles.iter().flatten().filter(|it| *it % 2 == 0).map(|it| it / 2),
                    );
                }
            }
            let joined = self.families.extract_if(.., |other| *other & family != 0);
            let family = joined.fold(family, |all, other| all | other);
            self.families.push(family);
        }
    }

    pub(super) fn is_small(&self) -> bool {
        self.top >> SMALL_BITS == 0
    }

    /// Whether squaring can be undone by more squaring.
    pub(super) fn is_cyclic(&self) -> bool {
        self.is_modular && self.top % 2 == 1
    }

    /// The modulus or the largest target, and whether it is the first.
    pub(super) fn top(&self) -> (u64, bool) {
        (self.top, self.is_modular)
    }

    #[inline]
    pub(super) fn add(&self, a: u64, b: u64) -> Option<u64> {
        if a + b <= self.top { Some(a + b) } else { self.is_modular.then(|| a + b - self.top) }
    }

    /// `value` and its doublings until they repeat, but at most `most` of those.
    pub(super) fn orbit(&self, value: u64, most: usize) -> Vec<u64> {
        let lead_in = if self.is_modular { self.top.trailing_zeros() as usize } else { usize::MAX };
        let (mut orbit, mut last) = (Vec::with_capacity(most.min(64) + 1), value);
        orbit.push(value);
        while let Some(next) = self.add(last, last).filter(|_| orbit.len() <= most) {
            if orbit.get(lead_in) == Some(&next) {
                break;
            }
            orbit.push(next);
            last = next;
        }
        orbit
    }

    /// Two exponents have the same class only if they have the same orbit.
    #[inline]
    pub(super) fn class(&self, value: u64) -> u64 {
        match (self.classes.get(value as usize), self.width) {
            (Some(&class), _) => class.into(),
            (None, Some(n)) => {
                (1..n).map(|by| (value << by | value >> (n - by)) & self.top).fold(value, u64::min)
            }
            (None, None) => value,
        }
    }

    /// The same for all members of an orbit.
    pub(super) fn kin(&self, value: u64) -> u64 {
        match self.is_modular {
            true if self.is_cyclic() => self.class(value),
            true => 0,
            false => value >> value.trailing_zeros(),
        }
    }

    /// A bit for each target that squarings make from `value`.
    #[inline]
    pub(super) fn hits(&self, value: u64) -> u64 {
        self.hits.get(&value).copied().unwrap_or(0)
    }

    /// A bit for each target that squarings do not make from a root.
    pub(super) fn missing(&self) -> u64 {
        let all = u64::MAX >> (64 - self.targets.len());
        self.roots.iter().fold(all, |missing, root| missing & !self.hits(root.value))
    }

    /// The fewest multiplications for the `missing` targets: each makes one orbit.
    #[inline]
    pub(super) fn orbits_for(&self, missing: u64) -> u64 {
        self.families.iter().filter(|&family| family & missing != 0).count() as u64
    }

    /// The [measure](super::bound) of `value`, or 1 where there is none.
    #[inline]
    pub(super) fn ones(&self, value: u64) -> u64 {
        if self.is_modular && self.width.is_none() { 1 } else { value.count_ones().into() }
    }

    /// The greatest measure of a target.
    pub(super) fn most_ones(&self) -> u64 {
        self.targets.iter().map(|&target| self.ones(target)).max().unwrap_or(1)
    }

    /// The exponent of each element of `draft`, or 0 if it is too large.
    pub(super) fn values(&self, draft: &Draft) -> Vec<u64> {
        let mut values = vec![0; draft.roots()];
        self.roots.iter().for_each(|root| values[root.index] = root.value);
        for step in draft.steps() {
            let (left, right) = (values[step.left], values[step.right]);
            values.push(self.add(left, right).filter(|_| left.min(right) > 0).unwrap_or(0));
        }
        values
    }

    /// The draft for `problem` that takes these multiplications, if it reaches every target. Each
    /// adds two *bases* with their shifts: the roots in their order, and then what those before made.
    pub(super) fn draft(&self, problem: &Problem, products: &[Product]) -> Option<Draft> {
        let mut draft = problem.draft();
        let mut bases: Vec<_> = self.roots.iter().map(|root| root.index).collect();
        for product in products {
            let mut operand = |(base, shift): (u32, u32)| {
                Some(draft.shift(*bases.get(base as usize)?, shift.into()))
            };
            let (left, right) = (operand(product[0])?, operand(product[1])?);
            bases.push(draft.add(left, right));
        }
        let mut order: Vec<_> = problem.targets.iter().enumerate().collect();
        order.sort_by_key(|&(_, target)| target);
        draft.outputs = vec![0; order.len()];
        for (place, target) in order {
            let (target, values) = (u64::try_from(target).ok()?, self.values(&draft));
            let bit = 1 << self.targets.binary_search(&target).ok()?;
            let sources = (0..values.len()).filter(|&at| {
                self.hits(values[at]) & bit != 0 && draft.depth_of(at) <= self.max_depth
            });
            let elements: FxHashMap<_, _> = sources.rev().map(|at| (values[at], at)).collect();
            let starts = bases.iter().filter(|&&base| elements.contains_key(&values[base]));
            let nearest = starts.filter_map(|&base| {
                let orbit = self.orbit(values[base], usize::MAX);
                let end = orbit.iter().position(|&value| value == target)?;
                (0..=end).rev().find_map(|at| Some((end - at, *elements.get(&orbit[at])?)))
            });
            let (shift, element) = nearest.min()?;
            draft.outputs[place] = draft.shift(element, shift as u64);
        }
        Some(draft)
    }
}

/// A multiplication: for each operand, its base and its squarings.
pub(super) type Product = [(u32, u32); 2];
