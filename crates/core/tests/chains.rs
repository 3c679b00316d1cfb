//! The verifier, costs and solutions.

use minchain_core::*;

#[test]
fn names_the_first_bad_step() {
    let error = Chain::from_values([1u32, 2, 4, 7, 100], Ops::Add).unwrap_err();
    assert_eq!(error.to_string(), "step 3: 7 is not the sum of two earlier elements");
    assert_eq!(Chain::from_values([2u32, 4], Ops::Add), Err(ChainError::BadStart));
    assert_eq!(Chain::from_values([0u32; 0], Ops::Add), Err(ChainError::BadStart));
    let forward = Chain::from_steps(vec![Step::new(Op::Add, 1, 0)]);
    assert_eq!(forward, Err(ChainError::ForwardReference { step: 1, operand: 1 }));
    let zero = Chain::from_steps(vec![Step::new(Op::Sub, 0, 0)]);
    assert_eq!(zero, Err(ChainError::NotPositive { step: 1 }));
    let wrong = Chain::new(vec![1u32.into(), 3u32.into()], vec![Step::new(Op::Add, 0, 0)]);
    assert_eq!(wrong.unwrap_err().to_string(), "step 1 gives 2, not 3");
}

#[test]
fn other_operations_need_their_kind() {
    for (values, ops) in [([1u32, 2, 4, 8, 7], Ops::AddSub), ([1, 2, 3, 9, 27], Ops::AddMul)] {
        assert!(Chain::from_values(values, Ops::Add).is_err());
        assert!(Chain::from_values(values, ops).unwrap().check_ops(Ops::Add).is_err());
    }
}

#[test]
fn repeated_products_hit_the_size_limit() {
    let squares = (1..40).map(|index| Step::new(Op::Mul, index, index));
    let steps = [Step::new(Op::Add, 0, 0)].into_iter().chain(squares).collect();
    assert_eq!(Chain::from_steps(steps), Err(ChainError::ValueTooLarge { step: 18 }));
}

#[test]
fn deserializing_verifies() {
    let chain = Chain::from_values([1u32, 2, 3, 5], Ops::Add).unwrap();
    let json = serde_json::to_string(&chain).unwrap();
    assert_eq!(serde_json::from_str::<Chain>(&json).unwrap(), chain);
    assert!(serde_json::from_str::<Chain>(r#"[{"op":"add","left":3,"right":0}]"#).is_err());
}

#[test]
fn costs_are_exact_decimals() {
    for (text, shown) in [("0.80", "0.8"), (".5", "0.5"), ("10", "10"), ("100.", "100"), ("0", "0")]
    {
        assert_eq!(text.parse::<Cost>().unwrap().to_string(), shown);
    }
    for text in ["", ".", "nan", "1e3", "1.2.3"] {
        assert_eq!(text.parse::<Cost>(), Err(CostError::NotDecimal));
    }
    assert_eq!("-1".parse::<Cost>(), Err(CostError::NotPositive));
    assert_eq!("0.1234567891".parse::<Cost>(), Err(CostError::TooPrecise));
    assert_eq!(Costs::new(0.into(), 1.into()), Err(CostError::NotPositive));
}

#[test]
fn only_the_bound_proves() {
    let solution = |target: u32, bound, stop| {
        let chain = Chain::from_values([1u32, 2, 3, 5], Ops::Add).unwrap();
        Solution::new(vec![target.into()], Ops::Add, chain, Costs::default(), bound, stop)
    };
    assert_eq!(solution(5, 2, Stop::Proved).unwrap().stop(), Stop::Effort);
    assert!(solution(5, 3, Stop::TimeLimit).unwrap().is_optimal());
    assert!(solution(5, 4, Stop::Proved).is_err());
    assert!(solution(4, 3, Stop::Proved).is_err());
}

#[test]
fn a_solution_checks_its_modulus_and_limits() {
    let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add).unwrap();
    let of = |target: u8| {
        Solution::new(
            vec![target.into()],
            Ops::Add,
            chain.clone(),
            Costs::default(),
            0,
            Stop::Effort,
        )
        .unwrap()
    };
    let modulo = |solution: Solution, n: u8, m: u8| solution.with_modulus(n.into(), m.into());
    assert_eq!(modulo(of(15), 4, 11).unwrap().exponents(), [15u8.into()]);
    assert!(modulo(of(15), 5, 11).is_err() && modulo(of(15), 15, 0).is_err());
    assert!(of(15).with_max_depth(5).is_ok() && of(15).with_max_depth(4).is_err());
    assert_eq!((chain.temporaries(), of(12).temporaries()), (2, 1));
    assert!(of(15).with_max_temporaries(2).is_ok() && of(15).with_max_temporaries(1).is_err());
    assert!(modulo(of(12).with_max_temporaries(1).unwrap(), 4, 11).is_err());
}
