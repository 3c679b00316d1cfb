//! A beam search over [moves](crate::moves), for a target of any size.
//!
//! In the state (a, b) the target is u·a + v·b. It starts at a = b = 1 with u near n/φ, as
//! Montgomery's PRAC does, and each move shrinks the weights (u, v) until both are 1. The first half
//! of the way is all Fibonacci steps. For the second half, the beam keeps the smallest weights that
//! each number of steps can leave.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::rc::Rc;

use minchain_core::{BigUint, Costs, Limits, MAX_STEPS};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashSet;

use crate::Options;
use crate::growth::log2;
use crate::moves::{MOVE_STEPS, Move, moves};

/// The leading bits of the weights by which a move is judged before it is made.
const LEADING_BITS: u64 = 52;

/// The moves that led to a state, last first. States share the starts of their trails.
struct Trail {
    last: &'static Move,
    before: Option<Rc<Trail>>,
}

impl Drop for Trail {
    /// A trail may be too long to drop by recursion.
    fn drop(&mut self) {
        while let Some(mut trail) = self.before.take().and_then(Rc::into_inner) {
            self.before = trail.before.take();
        }
    }
}

struct State {
    weights: [BigUint; 2],
    steps: usize,
    doublings: usize,
    trail: Option<Rc<Trail>>,
}

/// A move that is yet to be made.
struct Offer {
    score: i64,
    from: Rc<State>,
    by: &'static Move,
}

/// The values, in any order and with repeats, of the best chain that a beam of `width` finds.
pub(super) fn search(
    target: &BigUint,
    options: &Options,
    width: usize,
    limits: &Limits,
) -> Option<Vec<BigUint>> {
    if target.is_one() {
        return Some(vec![BigUint::one()]);
    }
    let costs = options.costs;
    let rank = |state: &State| {
        let additions = (state.steps - state.doublings) as u64 * costs.mul_weight();
        (additions + state.doublings as u64 * costs.square_weight(), Reverse(state.doublings))
    };
    let judge = Judge::new(moves(options.continued_fraction), costs);
    // A ladder takes two steps a bit, but it is no continued fraction.
    let most_steps =
        if options.continued_fraction { MAX_STEPS } else { 2 * target.bits() as usize };
    let mut waiting: VecDeque<Vec<Offer>> = (0..MOVE_STEPS).map(|_| Vec::new()).collect();
    let (mut states, mut best) = (starts(target, width), None::<State>);
    for _ in 0..most_steps {
        limits.check().ok()?;
        for state in states {
            if best.as_ref().is_some_and(|best| rank(best) <= rank(&state)) {
                continue;
            }
            match state.weights.iter().all(One::is_one) {
                true => best = Some(state),
                false => judge.offer(&Rc::new(state), &mut waiting),
            }
        }
        if waiting.iter().all(Vec::is_empty) {
            break;
        }
        waiting.push_back(Vec::new());
        states = choose(waiting.pop_front()?, width);
    }
    best.map(|state| replay(&state))
}

/// Up to `width` coprime weights that add up to `target`, nearest to the golden ratio first.
fn starts(target: &BigUint, width: usize) -> Vec<State> {
    let golden: BigUint = ((target * target * 5u8).sqrt() - target) >> 1;
    let near = (0u64..).map_while(|distance| {
        let below = (golden > distance.into()).then(|| &golden - distance);
        let above = Some(&golden + distance + 1u8).filter(|above| above < target);
        (below.is_some() || above.is_some()).then(|| below.into_iter().chain(above))
    });
    let coprime = near.flatten().filter(|u| u.gcd(target).is_one());
    let state = |u| State { weights: [target - &u, u], steps: 1, doublings: 1, trail: None };
    coprime.take(width).map(state).collect()
}

/// Scores moves by what they leave to do.
struct Judge {
    moves: &'static [Move],
    /// A multiple of every move's determinant.
    modulus: u32,
    /// What a doubling in place of an addition adds to a score, in which 4096 is one bit.
    per_doubling: i64,
}

impl Judge {
    fn new(moves: &'static [Move], costs: Costs) -> Self {
        let modulus = moves.iter().fold(1, |modulus, it| it.determinant().lcm(&modulus)) as u32;
        let (add, double) = (costs.mul_weight() as i64, costs.square_weight() as i64);
        // A bit takes about 1.3 additions and 0.25 doublings. Ties go to the doubling.
        let per_doubling = 4096 * 20 * (double - add) / (26 * add + 5 * double) - 1;
        Self { moves, modulus, per_doubling }
    }

    /// Lists each move that seems to fit `state` under the number of steps that it takes.
    fn offer(&self, state: &Rc<State>, waiting: &mut VecDeque<Vec<Offer>>) {
        let bits = state.weights[0].bits().max(state.weights[1].bits());
        let shift = bits.saturating_sub(LEADING_BITS);
        let small = |value: BigUint| value.to_i64().unwrap_or(0);
        let leading = state.weights.each_ref().map(|weight| small(weight >> shift));
        let residues = state.weights.each_ref().map(|weight| small(weight % self.modulus));
        for by in self.moves {
            let determinant = by.determinant();
            let [[p, q], [r, s]] = by.to.map(|form| form.map(i64::from));
            let solve = |[u, v]: [i64; 2]| [u * s - v * r, v * p - u * q];
            let [x, y] = solve(leading).map(|it| it * determinant.signum());
            if x.min(y) < i64::from(shift == 0)
                || solve(residues).iter().any(|it| it % determinant != 0)
            {
                continue;
            }
            let size = ((13 * x.max(y) + 8 * x.min(y)) / determinant.abs()) as u64;
            let doublings = (state.doublings + by.doublings) as i64;
            let score = 16 * (log2(size) + 256 * shift as i64) + self.per_doubling * doublings;
            waiting[by.steps() - 1].push(Offer { score, from: Rc::clone(state), by });
        }
    }
}

/// Makes the best `width` of `offers` that lead to different weights.
fn choose(mut offers: Vec<Offer>, width: usize) -> Vec<State> {
    offers.sort_by_key(|offer| offer.score);
    let mut seen = FxHashSet::default();
    let states = offers.iter().filter_map(|offer| advance(&offer.from, offer.by)).filter(|state| {
        let [u, v] = state.weights.each_ref().map(|weight| weight.iter_u64_digits().next());
        seen.insert((u.min(v), u.max(v)))
    });
    states.take(width).collect()
}

/// The state after the move `by`, if its weights are positive.
fn advance(state: &State, by: &'static Move) -> Option<State> {
    let ([u, v], [[p, q], [r, s]], determinant) = (&state.weights, by.to, by.determinant());
    let quotient = |plus: BigUint, minus: BigUint| {
        let (plus, minus) = if determinant > 0 { (plus, minus) } else { (minus, plus) };
        let difference = (plus > minus).then(|| plus - minus)?;
        Some(match determinant.unsigned_abs() {
            1 => difference,
            divisor => difference / divisor,
        })
    };
    Some(State {
        weights: [quotient(u * s, v * r)?, quotient(v * p, u * q)?],
        steps: state.steps + by.steps(),
        doublings: state.doublings + by.doublings,
        trail: Some(Rc::new(Trail { last: by, before: state.trail.clone() })),
    })
}

fn replay(end: &State) -> Vec<BigUint> {
    let trail = std::iter::successors(end.trail.as_deref(), |trail| trail.before.as_deref());
    let moves: Vec<&Move> = trail.map(|trail| trail.last).collect();
    let mut state = [BigUint::one(), BigUint::one()];
    let mut values = vec![BigUint::one(), BigUint::from(2u8)];
    for by in moves.into_iter().rev() {
        let value = |[i, j]: [u32; 2]| &state[0] * i + &state[1] * j;
        values.extend(by.made.iter().copied().map(value));
        state = by.to.map(value);
    }
    values
}
