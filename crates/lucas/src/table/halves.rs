//! The first and the second halves of chains that are made of [moves](crate::moves).
//!
//! A *head* is a state (a, b). A *tail* is the pair of weights (u, v) with which some moves lead from
//! any state to the end u·a + v·b.

use std::collections::hash_map::Entry;

use minchain_core::{Limits, Stop};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::growth::FIBONACCI;
use crate::moves::{MOVE_STEPS, Move, moves};

#[derive(Clone, Copy)]
pub(super) struct Half {
    pub(super) pair: [u32; 2],
    pub(super) steps: u8,
    pub(super) doublings: u8,
    /// The half that is one move shorter, and that move. The first half is its own parent.
    parent: u32,
    by: u8,
}

/// The halves whose steps add up to one length, and the shorter ones that they come from.
pub(super) struct Halves {
    moves: &'static [Move],
    /// A head ends with the move that takes it to this many steps or beyond.
    pub(super) middle: usize,
    pub(super) heads: Vec<Half>,
    pub(super) tails: Vec<Half>,
}

impl Halves {
    pub(super) fn new(length: usize, continued: bool, limits: &Limits) -> Result<Self, Stop> {
        let (moves, middle) = (moves(continued), (length - 1) / 2);
        // In hundredths, how far below Fibonacci's growth a half may fall.
        let slack = 170 + length as u64 * 3 / 2 + if continued { 60 } else { 0 };
        let heads = grow(moves, Side::Head, middle, slack, limits)?;
        let tails = grow(moves, Side::Tail, length - middle, slack, limits)?;
        Ok(Self { moves, middle, heads, tails })
    }

    /// Puts into `values` the ascending chain of two halves that end at `end`.
    pub(super) fn chain(&self, head: u32, tail: u32, end: u64, values: &mut Vec<u64>) {
        values.clear();
        values.extend([1, 2]);
        let mut state = self.replay(head, values);
        let mut half = &self.tails[tail as usize];
        while half.steps > 0 {
            // Tails are kept one way round only, so turn the state to match.
            if dot(half.pair, state) != end {
                state.reverse();
            }
            state = self.apply(half.by, state, values);
            half = &self.tails[half.parent as usize];
        }
        values.sort_unstable();
        values.dedup();
    }

    fn replay(&self, head: u32, values: &mut Vec<u64>) -> [u64; 2] {
        let Half { parent, by, .. } = self.heads[head as usize];
        if head == 0 { [1, 1] } else { self.apply(by, self.replay(parent, values), values) }
    }

    fn apply(&self, by: u8, state: [u64; 2], values: &mut Vec<u64>) -> [u64; 2] {
        let by = &self.moves[usize::from(by)];
        values.extend(by.made.iter().map(|&form| dot(form, state)));
        by.to.map(|form| dot(form, state))
    }
}

#[inline(always)]
pub(super) fn dot(weights: [u32; 2], state: [u64; 2]) -> u64 {
    u64::from(weights[0]) * state[0] + u64::from(weights[1]) * state[1]
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Head,
    Tail,
}

/// Extends the halves of fewer than `open` steps by every move. Each pair is kept at its fewest
/// steps, and there with its most doublings. Pairs with a common factor are left to the products.
fn grow(
    moves: &[Move],
    side: Side,
    open: usize,
    slack: u64,
    limits: &Limits,
) -> Result<Vec<Half>, Stop> {
    let is_head = side == Side::Head;
    let most = if is_head { open + MOVE_STEPS - 1 } else { open };
    // A head starts with the step from 1 to 2.
    let start = u8::from(is_head);
    let first = Half { pair: [1, 1], steps: start, doublings: start, parent: 0, by: 0 };
    let mut waiting = vec![Vec::new(); most + 1];
    waiting[usize::from(start)].push(first);
    let (mut halves, mut places) = (Vec::<Half>::new(), FxHashMap::<u64, usize>::default());
    for steps in 0..=most {
        limits.check()?;
        let fresh = halves.len();
        for half in std::mem::take(&mut waiting[steps]) {
            let [p, q] = half.pair.map(u64::from);
            match places.entry(p.max(q) << 32 | p.min(q)) {
                Entry::Vacant(entry) => {
                    entry.insert(halves.len());
                    halves.push(half);
                }
                Entry::Occupied(entry) => {
                    let known = &mut halves[*entry.get()];
                    if known.steps == half.steps && known.doublings < half.doublings {
                        *known = half;
                    }
                }
            }
        }
        for (parent, half) in halves.iter().enumerate().skip(fresh).filter(|_| steps < open) {
            let [p, q] = half.pair.map(u64::from);
            let turns = if is_head { &[[p, q]][..] } else { &[[p, q], [q, p]] };
            for (index, by) in
                moves.iter().enumerate().take_while(|it| steps + it.1.steps() <= most)
            {
                let ([u, v], total) = (by.to, steps + by.steps());
                let forms = if is_head { [u, v] } else { [[u[0], v[0]], [u[1], v[1]]] };
                let ideal = 13 * FIBONACCI[total + 2] + 8 * FIBONACCI[total + 1];
                for &turn in turns {
                    let [x, y] = forms.map(|form| dot(form, turn));
                    let (c, b) = if is_head { (x + y, x.max(y)) } else { (x.max(y), x.min(y)) };
                    // The pair before was coprime, so a common factor divides the determinant.
                    let has_factor = || {
                        let determinant = by.determinant().unsigned_abs();
                        determinant > 1
                            && determinant.gcd(&(x % determinant)).gcd(&(y % determinant)) > 1
                    };
                    if (13 * c + 8 * b) * slack >= 100 * ideal && !has_factor() {
                        waiting[total].push(Half {
                            pair: [x as u32, y as u32],
                            steps: total as u8,
                            doublings: half.doublings + by.doublings as u8,
                            parent: parent as u32,
                            by: index as u8,
                        });
                    }
                }
            }
        }
    }
    Ok(halves)
}
