//! Every subset of the features, for one target and for several, against a plain search.

use std::collections::BTreeSet;

use minchain::{BigUint, Chain, Error, Limits, Op, Ops, Request, Setting, Solution, Step};
use minchain_core::program::Program;

const FEATURES: [&str; 7] =
    ["ops", "square_cost", "max_depth", "frontier", "modulo", "max_temporaries", "start"];

/// A request with the features whose bits are set in `subset`.
struct Case {
    targets: &'static [u32],
    features: Vec<&'static str>,
    request: Request,
}

impl Case {
    fn new(targets: &'static [u32], start: &[u32], square_cost: &str, subset: usize) -> Self {
        let features: Vec<_> =
            (0..).zip(FEATURES).filter(|(bit, _)| subset >> bit & 1 == 1).map(|it| it.1).collect();
        let request = features.iter().fold(Request::new(), |request, &name| match name {
            "ops" => request.ops(Ops::AddSub),
            "square_cost" => request.set(name, square_cost).unwrap(),
            "max_depth" => request.max_depth(5),
            "modulo" => request.modulo(9u8),
            "max_temporaries" => request.max_temporaries(targets.len() + 1),
            "start" => request.start(Chain::from_values(start.to_vec(), Ops::Add).unwrap()),
            _ => request,
        });
        Self { targets, features, request }
    }

    fn all() -> impl Iterator<Item = Self> {
        (0..1 << FEATURES.len()).flat_map(|subset| {
            [
                Self::new(&[23], &[1, 2, 4, 5, 10, 11, 22, 23], "0.8", subset),
                Self::new(&[15], &[1, 2, 3, 6, 7, 14, 15], "2.5", subset),
                Self::new(&[7, 15], &[1, 2, 3, 6, 7, 14, 15], "0.5", subset),
            ]
        })
    }

    fn solve(&self, request: &Request) -> Result<Vec<Solution>, Error> {
        let (targets, limits) = (self.targets.to_vec(), &Limits::default());
        match (self.features.contains(&"frontier"), self.targets) {
            (true, _) => {
                Ok(request.frontier(targets, limits)?.into_iter().map(|it| it.solution).collect())
            }
            (false, [only]) => Ok(vec![request.find(*only, limits)?]),
            (false, _) => Ok(vec![request.sequence(targets, limits)?]),
        }
    }

    /// Whether `chain` meets the request, within `depth`.
    fn allows(&self, chain: &Chain, depth: Option<usize>) -> bool {
        let settings = self.request.settings();
        let modulus = settings.modulo.clone().unwrap_or(BigUint::from(u64::MAX));
        let serving = |target: &u32| {
            chain.values().iter().find(|&value| value % &modulus == target % &modulus).cloned()
        };
        let Some(outputs) = self.targets.iter().map(serving).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let fits = |most| Program::new(chain, &outputs).unwrap().temporaries() <= most;
        chain.check_ops(settings.ops.unwrap_or_default()).is_ok()
            && depth.is_none_or(|depth| chain.depth() <= depth)
            && settings.max_temporaries.is_none_or(fits)
    }
}

/// Every chain of up to six sums and differences that holds no value twice, with no pruning.
fn walk(values: &mut Vec<u32>, steps: &mut Vec<Step>, chains: &mut Vec<Chain>) {
    // Every case needs an element that is 5 or 6 modulo 9 at the end of its chain, or 7.
    if (5..=7).contains(&(values[steps.len()] % 9)) {
        chains.push(Chain::from_steps(steps.clone()).unwrap());
    }
    let pairs = (0..values.len()).flat_map(|a| (0..=a).map(move |b| (a, b)));
    for (a, b) in pairs.filter(|_| steps.len() < 6).collect::<Vec<_>>() {
        let (a, b) = if values[a] < values[b] { (b, a) } else { (a, b) };
        for (op, value) in [(Op::Add, values[a] + values[b]), (Op::Sub, values[a] - values[b])] {
            if value > 0 && !values.contains(&value) {
                values.push(value);
                steps.push(Step::new(op, a, b));
                walk(values, steps, chains);
                values.pop();
                steps.pop();
            }
        }
    }
}

#[test]
fn every_subset_obeys_its_request_and_has_a_true_bound() {
    let mut chains = Vec::new();
    walk(&mut vec![1], &mut Vec::new(), &mut chains);
    for case in Case::all() {
        let context = format!("{:?} with {:?}", case.targets, case.features);
        let solutions = match case.solve(&case.request) {
            // A frontier covers every depth, so it is the one feature that takes no depth limit.
            Err(Error::Unsupported { setting: Setting::MaxDepth, .. }) => {
                assert!(case.features.contains(&"frontier"), "{context}");
                continue;
            }
            solutions => solutions.expect(&context),
        };
        assert!(!solutions.is_empty(), "{context}");
        for solution in solutions {
            let depth = solution.max_depth().or(case.features.contains(&"max_depth").then_some(5));
            assert!(case.allows(solution.chain(), depth), "{context}: {}", solution.chain());
            let is_below =
                |chain: &&Chain| solution.costs().weight(chain) < solution.lower_weight();
            let below = chains.iter().filter(is_below).find(|chain| case.allows(chain, depth));
            assert_eq!(below, None, "{context}");
            let start = case.request.settings().start.as_deref();
            if let Some(start) = start.filter(|start| case.allows(start, depth)) {
                assert!(solution.cost() <= solution.costs().of(start), "{context}");
            }
        }
    }
}

#[test]
fn exact_is_refused_only_where_no_engine_proves() {
    let mut refused = BTreeSet::new();
    for case in Case::all() {
        let has = |name| case.features.contains(&name);
        if has("frontier") && has("max_depth") {
            continue;
        }
        match case.solve(&case.request.clone().exact(true)) {
            Ok(solutions) => {
                assert!(solutions.iter().all(Solution::is_optimal), "{:?}", case.features)
            }
            Err(error @ Error::Unsupported { setting: Setting::Exact, .. }) => {
                let message = error.in_flags();
                let (_, obstacle) = message.split_once("with ").expect(&message);
                assert!(case.features.iter().any(|it| obstacle.contains(&it.replace('_', "-"))));
                let features: BTreeSet<_> = case.features.iter().copied().collect();
                refused.insert((case.targets.len(), features));
            }
            Err(error) => panic!("{:?}: {error}", case.features),
        }
    }
    let is_least = |(targets, features): &&(usize, BTreeSet<_>)| {
        !refused
            .iter()
            .any(|other| other.0 == *targets && other.1 != *features && other.1.is_subset(features))
    };
    let least: Vec<_> = (refused.iter().filter(is_least))
        .map(|(targets, features)| {
            format!("{targets}: {}", Vec::from_iter(features.clone()).join(" "))
        })
        .collect();
    let expected = [
        "1: frontier ops",
        "1: max_depth ops",
        "1: max_temporaries",
        "1: ops square_cost",
        "2: max_temporaries",
        "2: modulo",
        "2: ops",
    ];
    assert_eq!(least, expected);
}

#[test]
fn a_sequence_shares_its_differences() {
    let solution = Request::new().ops(Ops::AddSub).sequence([31u8, 63], &Limits::default());
    assert_eq!(solution.unwrap().chain().length(), 7);
}

#[test]
fn subtraction_loses_nothing_at_the_least_depth() {
    let request = Request::new().least_depth();
    for request in [request.clone(), request.ops(Ops::AddSub)] {
        assert!(request.find(179u8, &Limits::default()).unwrap().chain().length() <= 10);
    }
}
