//! The exact search: the fewest multiplications, over sets of orbits.
//!
//! Every element of a chain lies in the orbit of a root or of a product. A product 2^i·a + 2^j·b with
//! i ≥ j lies in the orbit of 2^(i−j)·a + b, which takes the same multiplication. So it is enough to
//! add a member of one orbit to the first member of another.
//!
//! The search lists each set of orbits once. It keeps a list of the orbits that one more
//! multiplication would make. Taking one of them gives up those before it, and adds to the list those
//! that it alone brings within reach, or makes shallower.

use std::cmp::Reverse;

use minchain_core::round::identify;
use minchain_core::round::tree::{self, Flow, Plan, Tree, Visit};
use minchain_core::{Limits, Stop};
use rustc_hash::FxHashMap;

use super::guess::Guesser;
use super::ring::{Product, Ring};

/// The work of the default level.
const STANDARD_WORK: u64 = 150_000_000;
/// After a search of this much work, the next is cut into so many units.
const WORK_TO_CUT: u64 = 50_000;
const UNITS: usize = 512;

/// Raises `lower` and improves the best draft until they meet.
pub(super) fn close_gap(
    ring: &Ring,
    guesser: &mut Guesser,
    lower: &mut u64,
    limits: &Limits,
) -> Result<(), Stop> {
    let problem = guesser.problem();
    let (mut budget, mut units) = (problem.work.budget(STANDARD_WORK), 1);
    // A chain within the depth limit is no larger than a full tree for each target.
    let most = ((1 << ring.max_depth.min(16)) - 1) * ring.targets.len() as u64;
    while *lower < guesser.best().weight() {
        if budget == 0 || *lower > most {
            return Err(Stop::Effort);
        }
        let plan = Plan::new(units).with_budget(Some(budget).filter(|&work| work < u64::MAX));
        let mut searched = tree::run(&Sets { ring, multiplications: *lower }, plan, limits);
        searched.ended?;
        if let Some(products) = searched.findings.pop() {
            ring.draft(problem, &products).iter().for_each(|draft| guesser.offer(draft));
            return Ok(());
        }
        *lower += 1;
        units = if searched.work < WORK_TO_CUT { 1 } else { UNITS };
        budget -= if budget < u64::MAX { searched.work } else { 0 };
    }
    Ok(())
}

/// The sets of orbits that so many multiplications make.
struct Sets<'a> {
    ring: &'a Ring,
    multiplications: u64,
}

impl Sets<'_> {
    fn walker(&self, path: &[usize]) -> Walker<'_> {
        let ring = self.ring;
        let (bases, options, seen, undo, taken) = Default::default();
        let (missing, left, ones) = (ring.missing(), self.multiplications, ring.most_ones());
        let mut walker = Walker { ring, bases, options, seen, undo, taken, missing, left, ones };
        for root in &ring.roots {
            walker.note(root.value, walker.counted(root.depth));
        }
        for root in &ring.roots {
            walker.extend(root.value, walker.counted(root.depth));
        }
        path.iter().for_each(|&place| _ = walker.take(place));
        walker
    }
}

impl Tree for Sets<'_> {
    /// The places in the list of the orbits taken.
    type Node = Vec<usize>;
    type Finding = Vec<Product>;

    fn name(&self) -> String {
        identify("free-classes-1", &(self.ring, self.multiplications))
    }

    fn root(&self) -> Vec<usize> {
        Vec::new()
    }

    fn split(&self, path: &Vec<usize>) -> Option<Vec<Vec<usize>>> {
        let walker = self.walker(path);
        let next = (walker.first_open()..walker.options.len()).filter(|&it| walker.is_useful(it));
        let is_open = walker.missing != 0 && walker.left > 2;
        is_open.then(|| next.map(|place| [path, &[place][..]].concat()).collect())
    }

    fn search(&self, path: &Vec<usize>, visit: &mut Visit<Vec<Product>>) -> Flow {
        self.walker(path).search(visit)
    }
}

/// An orbit that one more multiplication would make.
#[derive(Clone, Copy)]
struct Choice {
    value: u64,
    depth: usize,
    product: Product,
}

struct Walker<'a> {
    ring: &'a Ring,
    /// The orbit and the depth of each root and product.
    bases: Vec<(Vec<u64>, usize)>,
    options: Vec<Choice>,
    /// The least depth of each class that is at hand or was listed, and what it was before.
    seen: FxHashMap<u64, usize>,
    undo: Vec<(u64, Option<usize>)>,
    taken: Vec<usize>,
    missing: u64,
    /// The multiplications that are left.
    left: u64,
    /// The measure that some element must reach.
    ones: u64,
}

impl Walker<'_> {
    fn search(&mut self, visit: &mut Visit<Vec<Product>>) -> Flow {
        if self.missing == 0 {
            return visit.decide(self.taken.iter().map(|&it| self.options[it].product).collect());
        }
        let (end, undone, missing) = (self.options.len(), self.undo.len(), self.missing);
        visit.spend(1 + (end - self.first_open()) as u64 / 4)?;
        for place in self.first_open()..end {
            if !self.is_useful(place) {
                continue;
            }
            let work = self.take(place);
            visit.spend(work)?;
            self.search(visit)?;
            for (class, depth) in self.undo.drain(undone..).rev() {
                match depth {
                    Some(depth) => self.seen.insert(class, depth),
                    None => self.seen.remove(&class),
                };
            }
            self.options.truncate(end);
            self.bases.pop();
            self.taken.pop();
            (self.missing, self.left) = (missing, self.left + 1);
        }
        Ok(())
    }

    fn first_open(&self) -> usize {
        self.taken.last().map_or(0, |last| last + 1)
    }

    /// Without a limit, every depth counts as 0.
    fn counted(&self, depth: usize) -> usize {
        if self.ring.max_depth == usize::MAX { 0 } else { depth }
    }

    /// Whether the multiplications after this one may still make every target.
    fn is_useful(&self, place: usize) -> bool {
        let Choice { value, depth, .. } = self.options[place];
        let Some(left) = self.left.checked_sub(1) else { return false };
        // An element's measure at most doubles with each multiplication, and with each level.
        let reaches = |value: u64, depth: usize| {
            let levels = left.min((self.ring.max_depth - depth) as u64).min(8);
            self.ring.ones(value) << levels >= self.ones
        };
        (reaches(value, depth) || self.bases.iter().any(|(orbit, depth)| reaches(orbit[0], *depth)))
            && self.ring.orbits_for(self.missing & !self.ring.hits(value)) <= left
    }

    /// Takes the orbit at `place`, and returns the work.
    fn take(&mut self, place: usize) -> u64 {
        let Choice { value, depth, .. } = self.options[place];
        self.taken.push(place);
        self.missing &= !self.ring.hits(value);
        self.left -= 1;
        self.extend(value, depth)
    }

    /// Adds a base, lists what it brings within reach, and returns the work.
    fn extend(&mut self, value: u64, depth: usize) -> u64 {
        let (ring, new, first) = (self.ring, self.bases.len(), self.options.len());
        self.bases.push((ring.orbit(value, usize::MAX), depth));
        if self.missing == 0 {
            return 1;
        }
        let mut work = 4;
        for other in 0..=new {
            let deeper = depth.max(self.bases[other].1);
            if deeper >= ring.max_depth {
                continue;
            }
            let depth = self.counted(deeper + 1);
            // In a cycle, 2^i·a + b has the orbit of a + 2^(−i)·b.
            let sides = if ring.is_cyclic() || other == new { 1 } else { 2 };
            for (shifted, plain) in [(new, other), (other, new)].into_iter().take(sides) {
                let addend = self.bases[plain].0[0];
                for shift in 0..self.bases[shifted].0.len() {
                    let Some(value) = ring.add(self.bases[shifted].0[shift], addend) else { break };
                    let may_serve = self.left > 1 || ring.hits(value) & self.missing != 0;
                    if may_serve && self.note(value, depth) {
                        let product = [(shifted as u32, shift as u32), (plain as u32, 0)];
                        self.options.push(Choice { value, depth, product });
                    }
                }
                work += self.bases[shifted].0.len() as u64 / if self.left > 1 { 1 } else { 4 };
            }
        }
        self.options[first..].sort_by_key(|it| (Reverse(ring.ones(it.value)), it.depth));
        work
    }

    /// Notes the class of `value` at `depth`, unless it was seen at that depth or less.
    fn note(&mut self, value: u64, depth: usize) -> bool {
        let class = self.ring.class(value);
        let is_new = self.seen.get(&class).is_none_or(|&seen| depth < seen);
        if is_new {
            self.undo.push((class, self.seen.insert(class, depth)));
        }
        is_new
    }
}
