//! A start and a limit on temporaries, alone and with the other settings.

use minchain::{BigUint, Chain, Engine, Error, Limits, Op, Ops, Request, Setting, Step, Task};

use crate::costs;

fn chain(values: &[u32], ops: Ops) -> Chain {
    Chain::from_values(values.iter().copied(), ops).unwrap()
}

#[test]
fn the_answer_is_never_dearer_than_the_start() {
    let (target, limits) = (BigUint::from(3u8).pow(15), Limits::default());
    let start = Request::new().find(target.clone(), &limits).unwrap().chain().clone();
    // With no time at all, nothing but the start can be this good.
    let stopped = limits.clone().with_time_limit(std::time::Duration::ZERO);
    let request = Request::new().start(start.clone());
    for request in [
        request.clone(),
        request.clone().exact(true),
        request.clone().engine(Engine::Heuristic),
        request.clone().ops(Ops::AddSub).costs(costs("1", "0.8")),
        request.clone().max_depth(start.depth()).max_temporaries(start.temporaries()),
        request.modulo(&target - 5u8),
    ] {
        let solution = request.find(target.clone(), &stopped).unwrap();
        assert!(solution.cost() <= solution.costs().of(&start), "{}", request.identity());
    }
}

#[test]
fn a_start_loses_no_proof_and_breaks_no_limit() {
    let binary = Request::new().start(chain(&[1, 2, 3, 6, 7, 14, 15], Ops::Add));
    let solution = binary.find(15u8, &Limits::default()).unwrap();
    assert_eq!((solution.chain().length(), solution.is_optimal()), (5, true));
    let shallow = binary.least_depth().find(15u8, &Limits::default()).unwrap();
    assert_eq!((shallow.chain().depth(), shallow.is_optimal()), (4, true));
}

#[test]
fn a_start_that_repeats_a_number_undercuts_no_bound() {
    // 1, 2, 2, 4, 4, 8 costs 13 as it is written, and 15 once each number is held once.
    let steps = [(0, 0), (0, 0), (2, 1), (2, 1), (4, 3)].map(|(a, b)| Step::new(Op::Add, a, b));
    let request = Request::new().costs(costs("1", "5")).max_depth(3);
    let request = request.start(Chain::from_steps(steps.into()).unwrap());
    for request in [request.clone(), request.modulo(100u8)] {
        let solution = request.find(8u8, &Limits::default()).unwrap();
        assert_eq!(solution.chain().to_string(), "1, 2, 4, 8");
        assert_eq!((solution.cost(), solution.is_optimal()), (15.into(), true));
    }
}

#[test]
fn a_wrong_start_is_refused() {
    let request = Request::new().start(chain(&[1, 2, 4, 8, 7], Ops::AddSub));
    let refused = request.check(Task::Find);
    assert!(matches!(refused, Err(Error::Unsupported { setting: Setting::Start, .. })));
    let request = request.ops(Ops::AddSub);
    assert!(matches!(request.find(8u8, &Limits::default()), Err(Error::WrongStart { .. })));
    assert!(request.modulo(10u8).find(17u8, &Limits::default()).is_ok());
}

#[test]
fn a_limit_on_temporaries_holds_and_proves_nothing_of_its_own() {
    let limits = Limits::default();
    for plain in [
        Request::new(),
        Request::new().ops(Ops::AddSub),
        Request::new().costs(costs("1", "0.8")),
        Request::new().max_depth(14),
        Request::new().modulo(3000u32),
    ] {
        for target in [15u32, 191, 2731] {
            let free = plain.find(target, &limits).unwrap();
            for most in 2..=4 {
                let found = plain.clone().max_temporaries(most).find(target, &limits).unwrap();
                assert!(found.temporaries() <= most && found.max_temporaries() == Some(most));
                assert!(found.lower_bound() <= free.cost());
                assert!(free.temporaries() > most || found.cost() <= free.cost(), "{target}");
            }
        }
    }
}

#[test]
fn too_few_temporaries_are_a_no() {
    let error = Request::new().max_temporaries(0).find(5u8, &Limits::default()).unwrap_err();
    assert!(error.is_infeasible() && matches!(error, Error::NoChainFound { max_temporaries: 0 }));
    let exact = Request::new().max_temporaries(3).exact(true).check(Task::Find);
    assert!(matches!(exact, Err(Error::Unsupported { setting: Setting::Exact, .. })));
}
