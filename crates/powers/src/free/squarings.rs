//! Among chains with as many multiplications as the best, a counted search for fewer squarings.
//!
//! It first keeps to the orbits of the best chain, which is quick, and then tries all.

use minchain_core::Limits;

use super::guess::Guesser;
use super::ring::{Product, Ring};

/// The work of the default level, and the most at any.
const STANDARD_WORK: u64 = 40_000_000;
const MOST_WORK: u64 = 3 * STANDARD_WORK;
const WORK_PER_POLL: u64 = 1 << 14;
/// Longer chains are out of reach.
const MOST_MULTIPLICATIONS: u64 = 16;

pub(super) fn lower(ring: &Ring, guesser: &mut Guesser, limits: &Limits) {
    let problem = guesser.problem();
    for keeps_orbits in [true, false] {
        let Some(draft) = guesser.best().draft() else { return };
        let (tally, values) = (draft.tally(&draft.outputs), ring.values(draft));
        if tally.multiplications > MOST_MULTIPLICATIONS {
            return;
        }
        let kin = values.iter().filter(|&&value| value > 0).map(|&value| ring.kin(value));
        let mut kin: Vec<_> = kin.collect();
        kin.sort_unstable();
        kin.dedup();
        let base = |value, depth| Base { orbit: ring.orbit(value, usize::MAX), depth, made: 0 };
        let mut search = Search {
            ring,
            limits,
            kin: keeps_orbits.then_some(kin),
            bases: ring.roots.iter().map(|root| base(root.value, root.depth)).collect(),
            products: Vec::new(),
            found: None,
            rival: 0,
            work: problem.work.budget(STANDARD_WORK).min(MOST_WORK) / 2,
        };
        // An orbit may be very long, and is best searched from its start.
        let mut rival = 8;
        while search.found.is_none() && search.rival < tally.squarings as usize && search.work > 0 {
            rival *= 2;
            search.rival = rival.min(tally.squarings as usize);
            search.go_on(tally.multiplications, 0, ring.missing());
        }
        let draft = search.found.and_then(|products| ring.draft(problem, &products));
        draft.iter().for_each(|draft| guesser.offer(draft));
    }
}

/// A root or a product.
struct Base {
    orbit: Vec<u64>,
    depth: usize,
    /// How often it has been squared.
    made: usize,
}

struct Search<'a> {
    ring: &'a Ring,
    limits: &'a Limits,
    /// The orbits that products may lie in, if not all.
    kin: Option<Vec<u64>>,
    bases: Vec<Base>,
    products: Vec<Product>,
    found: Option<Vec<Product>>,
    /// Only fewer squarings than this are of interest.
    rival: usize,
    work: u64,
}

impl Search<'_> {
    fn go_on(&mut self, left: u64, spent: usize, missing: u64) {
        if missing == 0 {
            let total = self.final_squarings().and_then(|more| spent.checked_add(more));
            if let Some(total) = total.filter(|&total| total < self.rival) {
                (self.rival, self.found) = (total, Some(self.products.clone()));
            }
        }
        if left == 0 || !self.may_reach(left, spent) {
            return;
        }
        // The last product for a lone target uses the one before it.
        let is_bound = left == 1 && self.ring.targets.len() == 1 && !self.products.is_empty();
        for a in (if is_bound { self.bases.len() - 1 } else { 0 }..self.bases.len()).rev() {
            let made = self.bases[a].made;
            for i in 0..self.bases[a].orbit.len() {
                let spent = spent + i.saturating_sub(made);
                if spent >= self.rival || self.work == 0 {
                    break;
                }
                self.bases[a].made = made.max(i);
                (0..=a).for_each(|b| self.multiply((a, i), b, (left - 1, spent, missing)));
            }
            self.bases[a].made = made;
        }
    }

    /// Tries each shift of the base `b` as the other operand.
    fn multiply(
        &mut self,
        (a, i): (usize, usize),
        b: usize,
        (left, spent, missing): (u64, usize, u64),
    ) {
        let (ring, made) = (self.ring, self.bases[b].made);
        let depth = self.bases[a].depth.max(self.bases[b].depth) + 1;
        // Products that do not depend on each other come in ascending order.
        let is_free = !self.products.is_empty() && a + 1 < self.bases.len();
        let least = if is_free { self.bases[self.bases.len() - 1].orbit[0] } else { 0 };
        for j in 0..if a == b { i } else { self.bases[b].orbit.len() } {
            let spent = spent + j.saturating_sub(made);
            if spent >= self.rival || depth > ring.max_depth || !self.spend(1) {
                break;
            }
            let Some(value) = ring.add(self.bases[a].orbit[i], self.bases[b].orbit[j]) else {
                break;
            };
            let missing = missing & !ring.hits(value);
            let is_kin = |kin: &Vec<u64>| kin.binary_search(&ring.kin(value)).is_ok();
            if value < least
                || ring.orbits_for(missing) > left
                || !self.kin.as_ref().is_none_or(is_kin)
            {
                continue;
            }
            self.spend(4);
            self.bases[b].made = made.max(j);
            self.bases.push(Base { orbit: ring.orbit(value, self.rival - spent), depth, made: 0 });
            self.products.push([(a as u32, i as u32), (b as u32, j as u32)]);
            self.go_on(left, spent, missing);
            self.products.pop();
            self.bases.pop();
        }
        self.bases[b].made = made;
    }

    /// A step at most doubles the largest exponent, and a multiplication the largest measure.
    fn may_reach(&self, left: u64, spent: usize) -> bool {
        let ring = self.ring;
        let steps = (left + self.rival.saturating_sub(spent + 1) as u64).min(64);
        let largest = self.bases.iter().flat_map(|base| &base.orbit[..=base.made]).max();
        let ones = self.bases.iter().map(|base| ring.ones(base.orbit[0])).max();
        u128::from(*largest.unwrap_or(&1)) << steps >= ring.targets[ring.targets.len() - 1].into()
            && ones.unwrap_or(1) << left >= ring.most_ones()
    }

    /// The squarings that then make the targets, each from the base that needs the fewest.
    fn final_squarings(&self) -> Option<usize> {
        let mut made: Vec<_> = self.bases.iter().map(|base| base.made).collect();
        let mut total = 0;
        for target in &self.ring.targets {
            let ways = self.bases.iter().enumerate().filter_map(|(at, base)| {
                let shift = base.orbit.iter().position(|value| value == target)?;
                Some((shift.saturating_sub(made[at]), at))
            });
            let (more, at) = ways.min()?;
            made[at] += more;
            total += more;
        }
        Some(total)
    }

    fn spend(&mut self, work: u64) -> bool {
        let rest = self.work.saturating_sub(work);
        let is_due = rest / WORK_PER_POLL != self.work / WORK_PER_POLL;
        self.work = if is_due && self.limits.check().is_err() { 0 } else { rest };
        self.work > 0
    }
}
