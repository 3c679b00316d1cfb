//! The engines take short cuts, and count some pops that they never make. Here their counters are
//! held to searches that really push and pop each element, as the papers print them.

use minchain_bounds::{Role, Sequence, lower_bound};
use minchain_core::{BigUint, Limits};
use minchain_search::papers::{BahigKotb, Bound, Thurber};

/// The bounds of one round. One that is off is all zeros.
struct Bounds {
    n: u64,
    vertical: Vec<u64>,
    slant: Vec<u64>,
}

impl Bounds {
    fn new(n: u64, length: usize, [vertical, slant]: [Option<Sequence>; 2]) -> Self {
        let values = |sequence: Option<Sequence>| match sequence {
            Some(sequence) => {
                let values = sequence.values(&n.into(), length).unwrap();
                values.iter().map(|value| value.try_into().unwrap()).collect()
            }
            None => vec![0; length + 1],
        };
        Self { n, vertical: values(vertical), slant: values(slant) }
    }

    fn passes_slant(&self, chain: &[u64]) -> bool {
        let (i, length) = (chain.len() - 1, self.slant.len() - 1);
        chain[i] + chain[i - 1] >= self.slant[i + 1] || chain[i] << (length - i) == self.n
    }

    /// The distinct a_j + a_k up to n, for falling j and k.
    fn children(&self, chain: &[u64]) -> Vec<u64> {
        let mut children = Vec::new();
        for j in (0..chain.len()).rev() {
            for sum in (0..=j).rev().map(|k| chain[j] + chain[k]) {
                if sum > chain[chain.len() - 1] && sum <= self.n && !children.contains(&sum) {
                    children.push(sum);
                }
            }
        }
        children
    }
}

fn engine([vertical, slant]: [Option<Sequence>; 2]) -> Thurber {
    let bound = |sequence: Option<Sequence>| sequence.map_or(Bound::Off, Bound::Sequence);
    Thurber::new().with_vertical(bound(vertical)).with_slant(bound(slant))
}

/// Each pair of a vertical and a slant bound that holds for `n`.
fn pairs(n: u64) -> Vec<[Option<Sequence>; 2]> {
    let holding = |role| {
        let sequences = [Sequence::A, Sequence::C, Sequence::D].into_iter();
        let holding = sequences.filter(move |each| each.check(&n.into(), role).is_ok());
        holding.map(Some).chain([None])
    };
    holding(Role::Vertical).flat_map(|v| holding(Role::Slant).map(move |s| [v, s])).collect()
}

/// The pops and the chains of Thurber's loop `find_chains`.
fn thurber(bounds: &Bounds, length: usize) -> (u64, u128) {
    let (mut chain, mut stack, mut pops, mut chains) = (vec![1, 2], Vec::new(), 0, 0);
    let mut is_retained = true;
    loop {
        if is_retained {
            let mut children = bounds.children(&chain);
            children.sort_unstable();
            stack.extend(children.into_iter().map(|child| (chain.len(), child)));
        }
        let Some((level, value)) = stack.pop() else { return (pops, chains) };
        pops += 1;
        chain.truncate(level);
        chain.push(value);
        chains += u128::from(value == bounds.n);
        let ends_segment = level == length || value < bounds.vertical[level];
        if ends_segment {
            stack.retain(|&(own, _)| own < level);
        }
        is_retained = !ends_segment && bounds.passes_slant(&chain);
    }
}

#[test]
fn thurbers_pops_are_those_of_a_real_stack() {
    for n in (5..48).chain([71, 95, 127]) {
        for pair in pairs(n).into_iter().filter(|pair| n < 48 || pair[0].is_some()) {
            let count = engine(pair).count(n, &Limits::default()).unwrap();
            let rounds = lower_bound(&BigUint::from(n)) as usize..=count.length;
            let rounds = rounds.map(|length| thurber(&Bounds::new(n, length, pair), length));
            let expected = rounds.fold((0, 0), |all, round| (all.0 + round.0, all.1 + round.1));
            assert_eq!((count.stats.get("pops").unwrap(), count.chains), expected, "{n} {pair:?}");
        }
    }
}

/// The first chain of Bahig and Kotb's step 2.3, with its pops and its largest stack.
fn bahig_kotb(n: u64, pair: [Option<Sequence>; 2]) -> (Vec<BigUint>, [u64; 2]) {
    let (mut pops, mut largest) = (0, 0);
    for length in lower_bound(&n.into()) as usize.. {
        let (bounds, mut chain, mut stack) = (Bounds::new(n, length, pair), vec![1, 2], Vec::new());
        loop {
            let level = chain.len();
            if bounds.passes_slant(&chain) {
                let least = if level == length { n } else { bounds.vertical[level] };
                let children = bounds.children(&chain).into_iter().filter(|&child| child >= least);
                stack.extend(children.map(|child| (level, child)));
                largest = largest.max(stack.len() as u64);
            }
            let Some((level, value)) = stack.pop() else { break };
            pops += 1;
            chain.truncate(level);
            chain.push(value);
            if value == n {
                return (chain.into_iter().map(BigUint::from).collect(), [pops, largest]);
            }
        }
    }
    unreachable!("some length has a chain")
}

#[test]
fn bahig_and_kotbs_counters_are_those_of_a_real_stack() {
    for n in (5..48).chain([71, 95, 127, 336]) {
        for pair in pairs(n).into_iter().filter(|pair| n < 48 || pair[0].is_some()) {
            let search = BahigKotb::new(engine(pair)).with_alpha(1);
            let found = search.find(n, &Limits::default()).unwrap();
            let counters = ["pops", "stack"].map(|name| found.stats().get(name).unwrap());
            let ours = (found.chain().values().to_vec(), counters);
            assert_eq!(ours, bahig_kotb(n, pair), "{n} {pair:?}");
        }
    }
}
