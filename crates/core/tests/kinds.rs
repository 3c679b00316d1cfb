//! Sums of copies, Lucas chains, given powers, free squarings and tables of primes.

use minchain_core::*;

fn add(left: usize, right: usize) -> Step {
    Step::new(Op::Add, left, right)
}

fn numbers<const N: usize>(values: [u32; N]) -> Vec<BigUint> {
    values.map(BigUint::from).to_vec()
}

fn solution(targets: Vec<BigUint>, chain: Chain, costs: Costs) -> Solution {
    Solution::new(targets, Ops::Add, chain, costs, 0, Stop::Effort).unwrap()
}

#[test]
fn a_sum_of_copies_squares_the_shallower() {
    let chain = Chain::from_steps(vec![add(0, 0), add(1, 0), add(1, 0), add(2, 3)]).unwrap();
    assert_eq!(Costs::new(1.into(), 3.into()).unwrap().of(&chain), 8.into());
    // 4 is made at depth 3, and then at depth 2.
    let steps = vec![add(0, 0), add(1, 0), add(2, 0), add(1, 1), add(3, 4)];
    let chain = Chain::from_steps(steps).unwrap();
    assert_eq!((chain.steps()[4], chain.depths()[5]), (add(4, 4), 3));
}

#[test]
fn every_kind_parses_from_the_name_that_it_stores() {
    for &ops in Ops::ALL {
        assert_eq!(ops.to_string().parse(), Ok(ops));
        assert_eq!(serde_json::to_value(ops).unwrap(), ops.name());
    }
    for &op in Op::ALL {
        assert_eq!(serde_json::to_value(op).unwrap(), op.name());
    }
    assert!("Lucas ".parse::<Ops>().is_err());
}

#[test]
fn a_lucas_step_needs_its_difference() {
    let chain = Chain::from_values([1u32, 2, 3, 5, 7], Ops::Lucas).unwrap();
    assert_eq!(chain.steps()[3], add(3, 1).with_difference(2));
    assert_eq!(chain.steps()[0].difference, None);
    assert!(chain.check_ops(Ops::Add).is_err());
    let plain = chain.clone().into_kind(Ops::Add).unwrap();
    assert_eq!(plain.check_ops(Ops::Lucas), Err(ChainError::UnnamedDifference { step: 2 }));
    assert_eq!(plain.into_kind(Ops::Lucas), Ok(chain));

    let message = "step 3 adds 4 and 1, but their difference 3 does not come before it";
    let values = [1u32, 2, 4, 5, 9];
    assert_eq!(Chain::from_values(values, Ops::Lucas).unwrap_err().to_string(), message);
    let plain = Chain::from_values(values, Ops::Add).unwrap();
    assert_eq!(plain.check_ops(Ops::Lucas).unwrap_err().to_string(), message);
    assert_eq!(plain.into_kind(Ops::Lucas).unwrap_err().to_string(), message);
    let wrong = Chain::from_steps(vec![add(0, 0), add(1, 0).with_difference(1)]);
    assert_eq!(wrong, Err(ChainError::WrongDifference { step: 2, element: 1 }));
}

#[test]
fn a_difference_is_kept_and_counts_towards_depth() {
    let mut builder = ChainBuilder::with_given(&[Given::new(3u8, 9)]);
    let four = builder.shift(Element::ONE, 2);
    let five = builder.add_lucas(four, Element::ONE).unwrap();
    assert_eq!(builder.add_lucas(five, five).map(|ten| builder.add_lucas(ten, four)), Some(None));
    assert_eq!(builder.finish(&[five]).unwrap().depth(), 10);
}

#[test]
fn a_given_power_counts_only_where_it_is_used() {
    let given = [Given::new(15u8, 9), Given::new(7u8, 20), Given::new(15u8, 4)];
    let mut builder = ChainBuilder::with_given(&given);
    let fifteen = builder.find(&15u8.into()).unwrap();
    let at_hand = builder.finish(&[fifteen]).unwrap();
    assert_eq!((at_hand.target(), at_hand.length(), at_hand.depth()), (&15u8.into(), 0, 4));
    let sixteen = builder.add(fifteen, Element::ONE);
    let chain = builder.into_chain(&[sixteen]).unwrap();
    assert_eq!((chain.to_string().as_str(), chain.depth()), ("1, 15, 7, 15, 16", 5));
    assert_eq!(
        Chain::from_values_given(given.to_vec(), [1u8, 15, 7, 15, 16], Ops::Add).unwrap().length(),
        1
    );
    assert!(Chain::from_values_given(given.to_vec(), [1u8, 7, 15, 15], Ops::Add).is_err());
    assert_eq!(solution(numbers([16, 7]), chain, Costs::default()).chain().depth(), 20);
    assert!(Chain::from_steps_given(vec![Given::new(0u8, 0)], Vec::new()).is_err());
    assert!(Chain::from_steps_given(vec![Given::new(2u8, usize::MAX)], Vec::new()).is_err());
}

#[test]
fn a_given_power_can_be_made_again() {
    let mut builder = ChainBuilder::with_given(&[Given::new(4u8, 9)]);
    builder.forget_given(&4u8.into());
    let four = builder.shift(Element::ONE, 2);
    let best = solution(numbers([4]), builder.finish(&[four]).unwrap(), Costs::default());
    assert_eq!(best.with_max_depth(2).unwrap().chain().positions(&numbers([4])), [Some(3)]);
}

#[test]
fn free_squarings_add_no_cost_and_no_depth() {
    let costs = Costs::new(3.into(), 0.into()).unwrap();
    let chain = Chain::from_values([1u32, 2, 3, 6, 12, 15], Ops::Add).unwrap();
    assert_eq!((costs.of(&chain), costs.depth(&chain), chain.depth()), (6.into(), 2, 5));
    let best = solution(numbers([15]), chain, costs);
    assert!(best.clone().with_max_depth(2).is_ok() && best.with_max_depth(1).is_err());
}

#[test]
fn several_targets_have_congruent_exponents() {
    let chain = Chain::from_values([1u32, 2, 4, 8, 16], Ops::Add).unwrap();
    let best = solution(numbers([16]), chain, Costs::default());
    let modulo = |targets, exponents| best.clone().with_exponents(targets, exponents, 13u8.into());
    assert_eq!(modulo(numbers([3, 17]), numbers([16, 4])).unwrap().exponents(), numbers([16, 4]));
    let both = modulo(numbers([3, 17]), numbers([16, 4])).unwrap();
    let reordered = both.clone().with_target_order(&numbers([17, 3])).unwrap();
    assert_eq!(reordered.exponents(), numbers([4, 16]));
    assert!(both.with_target_order(&numbers([17])).is_err());
    assert!(modulo(numbers([3, 5]), numbers([16, 4])).is_err());
    assert!(modulo(numbers([3]), numbers([3])).is_err());
    assert!(modulo(numbers([3]), numbers([16, 4])).is_err());
}

#[test]
fn chains_serialize_as_they_always_did() {
    let plain = Chain::from_values([1u32, 2, 3], Ops::Add).unwrap();
    let json = r#"[{"op":"add","left":0,"right":0},{"op":"add","left":1,"right":0}]"#;
    assert_eq!(serde_json::to_string(&plain).unwrap(), json);
    let bytes = [2, 0, 0, 0, 0, 1, 0];
    assert_eq!(postcard::to_io(&plain, Vec::new()).unwrap(), bytes);
    assert_eq!(postcard::from_bytes(&bytes), Ok(plain.clone()));

    let given = plain.with_given(&[Given::new(9u8, 7)]).unwrap().with_outputs(&numbers([9]));
    let lucas = given.into_kind(Ops::Lucas).unwrap();
    let read: Chain = serde_json::from_str(&serde_json::to_string(&lucas).unwrap()).unwrap();
    assert_eq!((read.depth(), read), (7, lucas));
}

#[test]
fn a_table_of_primes_finds_each() {
    let primes: Vec<u64> = (90..2000).filter(|n| (2..*n).all(|d| n % d != 0)).collect();
    let lengths = primes.iter().map(|prime| (prime % 200) as u8).collect();
    let table = LengthTable::of_primes(90, primes.clone(), lengths, Stop::Proved).unwrap();
    for n in 0..2100 {
        assert_eq!(table.get(n), primes.contains(&n).then_some((n % 200) as u8));
    }
    assert!(table.iter().map(|(prime, _)| prime).eq(primes));
    assert_eq!(table.slice(100..=107).lengths(), [101, 103, 107]);
    assert_eq!(LengthTable::of_primes(1, [3, 2], vec![2, 1], Stop::Proved), None);
    assert_eq!(LengthTable::of_primes(1, [2], vec![1, 2], Stop::Proved), None);
}
