//! The exact search for several small targets, with costs and a limit on depth.
//!
//! It works down from the largest element that is needed: it tries each step that makes it, and adds
//! that step's operands and difference to the needs. Those are smaller, so by its turn an element
//! knows how deep it may be. No chain gains from holding a value twice, since the shallower copy
//! serves every use.

use minchain_core::round::identify;
use minchain_core::round::tree::{Flow, Tree, Visit};
use serde::Serialize;

/// Marks a value that is not needed.
const UNNEEDED: u8 = 0;
/// The room of an element whose depth has no limit.
const UNLIMITED: u8 = u8::MAX;

/// Asks for a chain through `targets` whose price is at most `budget`.
#[derive(Serialize)]
pub(super) struct Question<'a> {
    /// They ascend, and the last is at least 2.
    pub(super) targets: Vec<u16>,
    /// Below 254.
    pub(super) max_depth: Option<u8>,
    pub(super) addition: u64,
    pub(super) doubling: u64,
    pub(super) budget: u64,
    /// For each value below the last target, a bound on the price of a chain through that value
    /// and the targets below it.
    pub(super) floors: &'a [u64],
}

#[derive(Clone)]
pub(super) struct Needs {
    /// For each value that has no step yet: [`UNNEEDED`], or one more than the depth it may have.
    room: Vec<u8>,
    /// The steps so far, descending: each is a value and its larger operand.
    steps: Vec<(u16, u16)>,
    spent: u64,
}

impl Question<'_> {
    /// The least price of the step that makes `value`.
    fn least_price(&self, value: usize) -> u64 {
        match value {
            1 => 0,
            2 => self.doubling,
            _ if value % 2 == 1 => self.addition,
            _ => self.addition.min(self.doubling),
        }
    }

    /// The largest value below `bound` that still needs a step.
    fn next(room: &[u8], bound: usize) -> Option<usize> {
        room[..bound].iter().rposition(|&room| room != UNNEEDED).filter(|&value| value > 1)
    }

    /// The larger operands of the steps to `z` that the rules leave, most promising first.
    ///
    /// **Depth.** A step at most doubles, so an element of depth d is at most 2^d.
    ///
    /// **Pivot.** For any needed t, the elements up to t are a chain through t and the targets below
    /// it, and each needed element above t takes a step of its own. Those prices together must fit
    /// the budget.
    ///
    /// **Free step.** A step at the least price that needs nothing new, and nothing shallower than
    /// before, is as good as any other.
    fn options(&self, needs: &Needs, z: usize, sums: &mut Vec<(u64, u64)>) -> Vec<(u64, usize)> {
        let (room, inner) = (&needs.room[..z], inner_room(needs.room[z]));
        let largest = (z - 1).min(1 << inner.saturating_sub(1).min(16));
        let price = |x: usize| if 2 * x == z { self.doubling } else { self.addition };
        let is_met = |part: usize| part <= 1 || (1..=inner).contains(&room[part]);
        let Some(left) = self.budget.checked_sub(needs.spent).filter(|_| inner > 0) else {
            return Vec::new();
        };
        let operands = z.div_ceil(2)..=largest;
        let is_free = |&x: &usize| is_met(x) && is_met(z - x) && is_met(2 * x - z);
        if let Some(x) = operands.clone().filter(is_free).find(|&x| price(x) == self.least_price(z))
        {
            return if price(x) <= left { vec![(0, x)] } else { Vec::new() };
        }
        // For each value v: the prices of the needs above v, and the best bound of a pivot up to v.
        sums.clear();
        sums.resize(z, (0, 0));
        let mut above = 0;
        for value in (1..z).rev() {
            sums[value].0 = above;
            above += if room[value] == UNNEEDED { 0 } else { self.least_price(value) };
        }
        let mut pivot = 0;
        for value in 1..z {
            if room[value] != UNNEEDED {
                pivot = pivot.max(self.floors[value] + sums[value].0);
            }
            sums[value].1 = pivot;
        }
        let mut options = Vec::new();
        for x in operands {
            let (y, difference) = (z - x, 2 * x - z);
            let (mut bound, mut added, mut last) = (pivot, 0, 0);
            for part in [x, y.max(difference), y.min(difference)] {
                if part > 1 && part != last && room[part] == UNNEEDED {
                    bound = bound.max(self.floors[part] + sums[part].0 + added);
                    added += self.least_price(part);
                    bound = bound.max(sums[part].1 + added);
                }
                last = part;
            }
            if bound + price(x) <= left {
                options.push((bound + price(x) + added, x));
            }
        }
        options.sort_unstable();
        options
    }

    /// Makes `z` with the larger operand `x`.
    fn take(&self, needs: &mut Needs, z: usize, x: usize) {
        let inner = inner_room(needs.room[z]);
        for part in [x, z - x, 2 * x - z] {
            let room = &mut needs.room[part];
            *room = if *room == UNNEEDED { inner } else { inner.min(*room) };
        }
        needs.spent += if 2 * x == z { self.doubling } else { self.addition };
        needs.steps.push((z as u16, x as u16));
    }

    fn descend(
        &self,
        needs: &mut Needs,
        sums: &mut Vec<(u64, u64)>,
        visit: &mut Visit<Vec<(u16, u16)>>,
    ) -> Flow {
        visit.spend(1)?;
        let Some(z) = Self::next(&needs.room, needs.bound()) else {
            return visit.decide(needs.steps.clone());
        };
        for (_, x) in self.options(needs, z, sums) {
            let (spent, before) =
                (needs.spent, [x, z - x, 2 * x - z].map(|it| (it, needs.room[it])));
            self.take(needs, z, x);
            self.descend(needs, sums, visit)?;
            before.into_iter().for_each(|(part, room)| needs.room[part] = room);
            needs.spent = spent;
            needs.steps.pop();
        }
        Ok(())
    }
}

impl Needs {
    /// The values from here on have their steps.
    fn bound(&self) -> usize {
        self.steps.last().map_or(self.room.len(), |step| step.0.into())
    }
}

/// The room of the operands of an element that has `room`.
fn inner_room(room: u8) -> u8 {
    if room == UNLIMITED { room } else { room - 1 }
}

impl Tree for Question<'_> {
    type Node = Needs;
    /// Each value, with the larger operand of its step.
    type Finding = Vec<(u16, u16)>;

    fn name(&self) -> String {
        identify("lucas-sequence-1", self)
    }

    fn root(&self) -> Needs {
        let mut room = vec![UNNEEDED; self.floors.len() + 1];
        for &target in self.targets.iter().chain(&[1]) {
            room[usize::from(target)] = self.max_depth.map_or(UNLIMITED, |depth| depth + 1);
        }
        Needs { room, steps: Vec::new(), spent: 0 }
    }

    fn split(&self, needs: &Needs) -> Option<Vec<Needs>> {
        let z = Self::next(&needs.room, needs.bound())?;
        let child = |(_, x)| {
            let mut child = needs.clone();
            self.take(&mut child, z, x);
            child
        };
        Some(self.options(needs, z, &mut Vec::new()).into_iter().map(child).collect())
    }

    fn search(&self, needs: &Needs, visit: &mut Visit<Self::Finding>) -> Flow {
        self.descend(&mut needs.clone(), &mut Vec::new(), visit)
    }
}
