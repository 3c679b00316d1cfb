//! The rules of a walk to one target.

use serde::Serialize;

use super::{Goal, Shape, Step};
use crate::growth::{FIBONACCI, Growth, MAX_LENGTH, fibonacci_end};

/// 1, 3, 7, 17, …: each is twice the one before, plus the one before that, until they saturate.
const PELL: [u64; MAX_LENGTH + 1] = {
    let mut numbers = [1u64; MAX_LENGTH + 1];
    let mut index = 1;
    while index < numbers.len() {
        let twice = numbers[index - 1].saturating_mul(2);
        numbers[index] = twice.saturating_add(numbers[index.saturating_sub(2)]);
        index += 1;
    }
    numbers
};

/// How many doublings a chain must have. The step from 1 to 2 is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) enum Doublings {
    /// A step doubles wherever it can.
    AtLeast(usize),
    /// A step adds wherever it can.
    AtMost(usize),
}

/// The simple chains of one length for one number.
#[derive(Serialize)]
pub(crate) struct Target {
    shape: Shape,
    doublings: Doublings,
    #[serde(skip)]
    growth: &'static Growth,
}

impl Target {
    pub(crate) fn new(n: u64, length: usize, doublings: Doublings, continued: bool) -> Self {
        let shape = Shape { length, continued_fraction: continued, floor: n, ceiling: n };
        Self { shape, doublings, growth: Growth::get() }
    }

    /// Whether growth alone leaves room for such a chain.
    pub(crate) fn is_open(&self) -> bool {
        self.count(0, Step::FIRST).is_some() && self.can_reach(self.shape.length - 1, 1, 2, 1)
    }
}

impl Goal for Target {
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn can_reach(&self, left: usize, doublings: usize, c: u64, b: u64) -> bool {
        let lacking = match self.doublings {
            Doublings::AtLeast(least) => least.saturating_sub(doublings),
            Doublings::AtMost(_) => 0,
        };
        self.growth.end(left, lacking, c, b) >= self.shape.floor
    }

    #[inline(always)]
    fn count(&self, doublings: usize, step: Step) -> Option<usize> {
        match self.doublings {
            Doublings::AtLeast(_) => Some(doublings + usize::from(step.can_double())),
            Doublings::AtMost(most) => {
                Some(doublings + usize::from(!step.can_add())).filter(|&count| count <= most)
            }
        }
    }

    /// Two rules on the *live* elements, those above c/4, where c is the newest.
    ///
    /// A later step z = x + y has x > c/2, and y or the difference d = x − y is at least x/2. So z is
    /// x + y or 2x − d with both terms live or later.
    ///
    /// **Common factor.** Hence what divides all live elements divides the end.
    ///
    /// **Residue.** For any w let ψ(x) be the distance from w·x to the nearest multiple of c, so that
    /// ψ(x ± y) ≤ ψ(x) + ψ(y). Let K be the greatest ψ of a live element. While no step has y ≤ c/4,
    /// the bounds on ψ grow as Fibonacci's numbers do, to K·F(s + 2) after s steps. A step with such
    /// a small y has ψ(z) ≤ 2ψ(x) + ψ(d), which at most doubles that final bound. But it falls short
    /// of the sum of the newest two, c′ + b′, by b′ − y ≥ b′ − c′/4. With b′ ≥ c′/2, that takes a
    /// tenth or more off the Fibonacci bound on the end, so there is room for only a few of them.
    /// And if every step is such a one, the bounds still grow only as [`PELL`].
    ///
    /// The w that makes ψ(b) least makes K tiny. From the middle of the chain on, few targets pass.
    #[inline(always)]
    fn admits(&self, chain: &[u64], left: usize) -> bool {
        let (n, &[.., b, c]) = (self.shape.floor, chain) else { return true };
        let live = || chain.iter().rev().skip(2).take_while(|&&x| 4 * x > c);
        // Runs of doublings leave a common power of 2, which is cheap to see at any depth.
        let twos = |bits: u64| bits.trailing_zeros() > n.trailing_zeros();
        if twos(b | c) && live().all(|&x| twos(x)) {
            return false;
        }
        let (mut spread, mut end) = (FIBONACCI[left + 2], fibonacci_end(left, c, b));
        let widest = PELL[left];
        while spread < widest && end - end / 10 >= n {
            (spread, end) = (spread.saturating_mul(2), end - end / 10);
        }
        spread = spread.min(widest);
        // The test costs more than it saves while most targets would pass.
        if spread > c / 4 {
            return true;
        }
        let (common, w) = inverse(b, c);
        if common > 1 && n % common != 0 && live().all(|x| x % common == 0) {
            return false;
        }
        let distance = |x: u64| {
            let residue = match x.checked_mul(w) {
                Some(product) => product % c,
                None => (u128::from(x) * u128::from(w) % u128::from(c)) as u64,
            };
            residue.min(c - residue)
        };
        let greatest = live().map(|&x| distance(x)).fold(common, u64::max);
        distance(n) <= greatest.saturating_mul(spread)
    }
}

/// gcd(b, c), and a w for which w·b is that or its negative modulo c.
fn inverse(b: u64, c: u64) -> (u64, u64) {
    let (mut large, mut small, mut before, mut w) = (c, b, 0, 1);
    loop {
        // Most quotients are 1 here, and a subtraction is quicker than a division.
        let (quotient, rest) =
            if large - small < small { (1, large - small) } else { (large / small, large % small) };
        if rest == 0 {
            return (small, w);
        }
        (large, small, before, w) = (small, rest, w, before + quotient * w);
    }
}
