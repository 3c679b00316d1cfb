//! The goal of one [form](super::forms), with the bounds that prune it.

use super::goals::steps_to;
use super::rules::Need;
use super::walk::{Element, Goal, MOST, Outlook};
use crate::parts::doublings;

/// A sum of multiples of roots, each of which has a lane of bits to itself.
///
/// A value is the vector of its factors, so the chain reaches the sum in just this form.
pub(super) struct Lanes {
    lanes: Vec<Lane>,
    target: u64,
    /// The top bit of each lane, which a factor leaves clear.
    guards: u64,
    /// 2 to the depth limit, or the greatest number.
    room: u64,
}

struct Lane {
    start: u32,
    mask: u64,
    factor: u64,
    root: Element,
}

impl Lanes {
    /// The goal and its roots, if the factors fit into a word.
    pub(super) fn new(terms: &[(Element, u64)], room: u64) -> Option<(Self, Vec<Element>)> {
        let mut terms = terms.to_vec();
        terms.sort_by_key(|&(_, factor)| factor);
        let mut goal = Self { lanes: Vec::new(), target: 0, guards: 0, room };
        let (mut roots, mut start) = (Vec::new(), 0);
        for (root, factor) in terms {
            let bits = factor.ilog2() + 2;
            if start + bits > MOST.ilog2() {
                return None;
            }
            goal.lanes.push(Lane { start, mask: (1 << bits) - 1, factor, root });
            goal.target |= factor << start;
            goal.guards |= 1 << (start + bits - 1);
            roots.push(Element { value: 1 << start, ..root });
            start += bits;
        }
        Some((goal, roots))
    }
}

impl Lanes {
    /// Whether `lane` can still reach its factor within the depth limit, once every step to come has
    /// a part in a higher lane. No element of `stock` has parts in both.
    ///
    /// Such a step has an operand like itself, and its other operand is like that or in the stock.
    fn can_mix(&self, lane: &Lane, stock: &[Element]) -> bool {
        let mut mixed = 0u64;
        for depth in lane.root.depth..self.room.ilog2() {
            let ready = stock.iter().filter(|element| element.depth <= depth);
            let pure = ready.map(|element| element.value >> lane.start & lane.mask).max();
            mixed = mixed.saturating_add(mixed.max(pure.unwrap_or(0)));
        }
        mixed >= lane.factor
    }
}

impl Goal for Lanes {
    /// In each lane, the largest factor of any step.
    type State = u64;

    fn start(&self, _: &[Element]) -> u64 {
        0
    }

    fn outlook(&self, _: &u64) -> Outlook {
        Outlook { aim: self.target, later: 0, cap: self.target }
    }

    /// The steps to come add up multiples of elements. Run backwards, they make the factors, and
    /// take one more step for each multiple but the first. A root that no step has used is such a
    /// multiple, and so is the newest element.
    #[inline]
    fn advance(&self, peaks: &u64, stock: &[Element], made: Element) -> Option<(u64, Need)> {
        if made.value == self.target {
            return Some((0, Need::default()));
        }
        let fits = ((self.target | self.guards) - made.value) & self.guards == self.guards;
        if made.value & self.guards != 0 || !fits {
            return None;
        }
        // Values ascend, so the first step with a part in some lane ends the steps below that lane.
        let is_closed =
            |pair: &&[Lane]| made.value >> pair[1].start > 0 && peaks >> pair[1].start == 0;
        let mut closed = self.lanes.windows(2).filter(is_closed);
        if self.room < u64::MAX && !closed.all(|pair| self.can_mix(&pair[0], stock)) {
            return None;
        }
        let (mut next, mut growth, mut unused, mut begun) = (0, 0, 0, 0);
        let mut load = 1u128 << made.depth.min(64);
        for &Lane { start, mask, factor, root } in &self.lanes {
            let own = made.value >> start & mask;
            let peak = own.max(peaks >> start & mask);
            next |= peak << start;
            growth = growth.max(doublings(peak.max(1), factor));
            unused += u64::from(peak == 0);
            begun |= if peak == 0 { 0 } else { factor << start };
            load += u128::from(factor - own) << root.depth.min(60);
        }
        // Leaving out the unused roots saves a step each, and leaves a chain for the other lanes.
        let growth = growth.max(steps_to(begun, stock, made.value));
        let need = Need { steps: (growth + unused).max(1), multiplications: unused };
        (self.room == u64::MAX || load <= self.room.into()).then_some((next, need))
    }

    /// Two vectors of one value would let a squaring pass for a multiplication.
    fn accepts(&self, stock: &[Element]) -> bool {
        let worth = |element: &Element| -> u128 {
            let factor = |lane: &Lane| u128::from(element.value >> lane.start & lane.mask);
            self.lanes.iter().map(|lane| factor(lane) * u128::from(lane.root.value)).sum()
        };
        let mut values: Vec<_> = stock.iter().map(worth).collect();
        values.sort_unstable();
        values.windows(2).all(|pair| pair[0] != pair[1])
    }
}
