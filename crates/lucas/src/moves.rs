//! Short stretches of chain, as linear maps.
//!
//! A *state* is a pair (a, b) whose sum is made too. A *move* is a few steps that lead from any state
//! to another. Chains that are made of moves are only ever offered: no proof rests on this list.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::growth::FIBONACCI;

/// The most steps of a move.
pub(crate) const MOVE_STEPS: usize = 5;

/// [i, j] stands for i·a + j·b.
pub(crate) type Form = [u32; 2];

const START: [Form; 3] = [[1, 0], [0, 1], [1, 1]];

#[derive(Clone, Debug)]
pub(crate) struct Move {
    /// The new state.
    pub(crate) to: [Form; 2],
    /// What each step makes.
    pub(crate) made: Vec<Form>,
    pub(crate) doublings: usize,
}

impl Move {
    pub(crate) fn steps(&self) -> usize {
        self.made.len()
    }

    /// Orders moves by their steps, and then by the most doublings.
    fn price(&self) -> usize {
        16 * self.steps() - self.doublings
    }

    pub(crate) fn determinant(&self) -> i64 {
        let [[p, q], [r, s]] = self.to.map(|form| form.map(i64::from));
        p * s - q * r
    }

    /// Whether it keeps near enough to Fibonacci's growth to be of use.
    fn grows(&self) -> bool {
        let [i, j] = sum(self.to[0], self.to[1]);
        let golden_power = FIBONACCI[self.steps() + 1] + FIBONACCI[self.steps() - 1];
        5 * u64::from(i.max(j)) >= 2 * golden_power
    }
}

/// The moves of all chains, or of continued-fraction chains. Each comes with its mirror image.
pub(crate) fn moves(continued_fraction: bool) -> &'static [Move] {
    static MOVES: OnceLock<Vec<Move>> = OnceLock::new();
    let all = MOVES.get_or_init(derive);
    if continued_fraction { &all[..all.partition_point(|it| it.steps() == 1)] } else { all }
}

/// The moves that are not two cheaper ones in a row, cheapest first.
fn derive() -> Vec<Move> {
    let mut states = BTreeMap::new();
    reach(&mut START.to_vec(), 0, &mut states);
    let mut by_price: Vec<&Move> = states.values().filter(|it| it.steps() > 0).collect();
    by_price.sort_by_key(|it| it.price());
    let mut kept: Vec<Move> = Vec::new();
    for &candidate in by_price.iter().filter(|it| it.determinant() != 0 && it.grows()) {
        let is_composed = kept.iter().any(|second| {
            let spare = candidate.price().saturating_sub(second.price());
            by_price.iter().take_while(|first| first.price() <= spare).any(|first| {
                let [u, v] = first.to;
                let [p, q] = second.to.map(|[i, j]| [i * u[0] + j * v[0], i * u[1] + j * v[1]]);
                [p.min(q), p.max(q)] == candidate.to
            })
        });
        if !is_composed {
            kept.push(candidate.clone());
        }
    }
    kept
}

/// Enters the cheapest move to each state that goes on from `made`.
fn reach(made: &mut Vec<Form>, doublings: usize, states: &mut BTreeMap<[Form; 2], Move>) {
    let (count, last) = (made.len(), made[made.len() - 1]);
    let price = 16 * (count - START.len()) - doublings;
    for (i, j) in (0..count).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let (x, y) = (made[i], made[j]);
        let (next, to) = (sum(x, y), [x.min(y), x.max(y)]);
        if next == last && states.get(&to).is_none_or(|known| price < known.price()) {
            states.insert(to, Move { to, made: made[START.len()..].to_vec(), doublings });
        }
        let has_difference = || made.iter().any(|&d| sum(d, y) == x || sum(d, x) == y);
        if count < START.len() + MOVE_STEPS && (i == j || has_difference()) && !made.contains(&next)
        {
            made.push(next);
            reach(made, doublings + usize::from(i == j), states);
            made.pop();
        }
    }
}

fn sum(x: Form, y: Form) -> Form {
    [x[0] + y[0], x[1] + y[1]]
}
