//! The machine's best kernel against the portable one.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::*;
use crate::recode::link::{self, FIELD, REJECTED};

/// Some moves, each with a state and a digit of its own.
#[derive(Clone, Copy)]
struct Case<'a>(Moves<'a>, Rules);

/// The links, borrows and fingerprints; the far moves; the fewest bits left; the packed states.
type Outcome = (Vec<Link>, Vec<i64>, Vec<u32>, Far, usize, Vec<(Link, i64)>);

impl Job for Case<'_> {
    type Output = Outcome;

    fn run(self, kernel: impl Kernel) -> Outcome {
        let (Self(moves, rules), blocks) = (self, self.0.listed.len());
        let (mut links, mut borrows) = (vec![[0; LANES]; blocks], vec![[0; LANES]; blocks]);
        let (mut prints, mut far, mut packed) = (vec![[0; LANES]; blocks], Vec::new(), Vec::new());
        let states = Columns { links: &mut links, borrows: &mut borrows, prints: &mut prints };
        let least = kernel.settle(moves, rules, states, &mut far);
        for block in 0..blocks {
            let (marks, mut out) = (prints[block].map(|print| print % 4), ([0; LANES], [0; LANES]));
            let (states, rooms) = ((&links[block], &borrows[block]), (&mut out.0, &mut out.1));
            let count = kernel.pack(states, &marks, rules.bar, rooms);
            packed.extend(out.0.into_iter().zip(out.1).take(count));
        }
        (links.concat(), borrows.concat(), prints.concat(), far, least, packed)
    }
}

#[test]
fn every_kernel_makes_the_same_states() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut below = |end: u64| random.next_u64() % end;
    let (mut states, mut far, mut packed) = (0, 0, 0);
    for case in 0..2000 {
        let length = [30, 64, 100, 256, 16_384][case % 5];
        let rules = Rules {
            length,
            highest_position: length + below(8) as usize,
            bar: below(2 * length as u64) as usize,
            signed: case % 2 == 0,
            salt: below(1 << 32) as u32,
        };
        let (mut parents, mut digits, mut listed) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..LANES * (case % 9) {
            let lowest = [0, 0, below(61), FIELD][below(4) as usize] as usize;
            let position = below(rules.highest_position as u64 + 1) as usize;
            let [rest, borrow, odd] =
                [(); 3].map(|()| (below(u64::MAX) as i64 >> below(64)) as u64);
            let low = (rest << below(40)).wrapping_add(odd);
            parents.push(Operand([low, borrow, link::new(position, row, 0, 0), 0]));
            digits.push(Operand([odd.wrapping_neg(), odd, link::new(0, 0, row, lowest), 0]));
            listed.push((row << 16 | row) as Move);
        }
        let moves = Moves { listed: listed.as_chunks().0, parents: &parents, digits: &digits };
        let expected = Case(moves, rules).run(Portable);
        assert_eq!(with_best(Case(moves, rules)), expected, "case {case}");
        states += expected.0.iter().filter(|&&link| link != REJECTED).count();
        (far, packed) = (far + expected.3.len(), packed + expected.5.len());
    }
    assert!(states > 3000 && far > 1000 && packed > 1000, "{states}, {far}, {packed}");
}
