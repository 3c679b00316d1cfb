//! Chains that are numbered, labelled or written as equations, and what `verify` asks of a chain.

use minchain_core::{BigUint, Costs, Given, Ops};
use minchain_formats::{ReadError, StoredChain, read_chains, read_chains_given};

use crate::support::{assert_says, saved_forms};

fn one(file: &str, ops: Option<Ops>, given: &[Given]) -> Result<StoredChain, ReadError> {
    Ok(read_chains_given("f", file.as_bytes(), ops, given)?.remove(0))
}

fn numbers(values: &[u32]) -> Vec<BigUint> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn every_form_of_one_chain() {
    let files = [
        "1 2\n2 3\n3 6\n4 12\n5 15",
        "0 1\n1 2\n2 3\n3 6\n4 12\n5 15",
        "1 1\n2 2\n3 3\n4 6\n5 12\n6 15",
        "step,value\n1,2\n2,3\n3,6\n4,12\n5,15",
        "Value,note,Step\n\"2\",a,1.0\n3,b,2\n6,c,3\n12,d,4\n15,e,5",
        "value,step\n1,1\n2,2\n3,3\n6,4\n12,5\n15,6",
        "| i | element |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 6 |\n| 4 | 12 |\n| 5 | 15 |",
        "1. 2\n2. 3\n3. 6\n4. 12\n5. 15",
        "Chain for 15\nStep 1: 2\nStep 2: 3\nStep 3: 6\nStep 4: 12\nStep 5: 15",
        "a_0 = 1\na_1 = 2\na_2 = 3\na_3 = 6\na_4 = 12\na_5 = 15",
        "a[0] = 1;\na[1] = 2;\na[2] = 3;\na[3] = 6;\na[4] = 12;\na[5] = 15;",
        "1) 1 + 1 = 2\n2) 2 + 1 = 3\n3) 3 + 3 = 6\n4) 6 + 6 = 12\n5) 12 + 3 = 15",
        "1\t2\t1+1\n2\t3\t2+1\n3\t6\t3+3\n4\t12\t6+6\n5\t15\t12+3",
        "1 2\n3 6\n12 15",
        "Given: 15\n1 2 3 6 12 15",
        "This is 1 of 2\n1 2 3 6 12 15",
        "15: 1 2 3 6 12 15",
        "15:\n1 2 3 6 12 15",
        "2^4 - 1: 1, 2, 3, 6, 12, 15",
        "15 (5 steps): [1, 2, 3, 6, 12, 15]",
        "15 -> 1 2 3 6 12 15",
        "1 2 3 6 12 15.",
        "A chain for 15 is 1, 2, 3, 6, 12 and 15.",
        "1 => 2 => 3 --> 6 ⇒ 12 ⟶ 15",
        "1->2->3->6->12->15",
        "1-2-3-6-12-15",
        r"$1 \to 2 \to 3 \rightarrow 6 \to 12 \to 15$",
        "%S A000000 1,2,3,6,\n%T A000000 12,15",
        "x, x², x³, x⁶, x¹², x¹⁵",
        "x -> x^2 -> x^3 -> x^6 -> x^{12} -> x^{15}",
        "x^2 = x * x\nx^3 = x^2 * x\nx^6 = x^3 * x^3\nx^12 = x^6 * x^6\nx^15 = x^12 * x^3",
        "2 = 1 + 1\n3 = 2 + 1\n6 = 3 + 3\n12 = 6 + 6\n15 = 12 + 3",
        "1+1=2,2+1=3,3+3=6,6+6=12,12+3=15",
        "1, 2 = 1 + 1, 3 = 2 + 1, 6 = 2*3, 12 = 6 << 1, 15 = 12 + 3.",
        "1, 2, 3 = 2 + 1, 6, 12, 15 = 12 + 3",
        "Chain: 1, 2, 3, 6, 12, 15\n 2 = 1 + 1\n 3 = 2 + 1\n 6 = 3 + 3\n12 = 6 + 6\n15 = 12 + 3",
    ];
    let failure = |file: &&str| {
        let read = |form: &Vec<u8>| {
            let chains = read_chains("f", &form[..], None)?;
            Ok(chains.iter().map(|it| it.chain().to_string()).collect::<Vec<_>>().join("; "))
        };
        let is_wrong =
            |found: &Result<String, ReadError>| found.as_deref() != Ok("1, 2, 3, 6, 12, 15");
        Some(format!("{file:?}: {:?}\n", saved_forms(file).iter().map(read).find(is_wrong)?))
    };
    let failures: String = files.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn equations_keep_their_operands_and_operators() {
    let seven = one("2 = 1 + 1\n3 = 2 + 1\n6 = 3 + 3\n7 = 6 + 1", None, &[]).unwrap();
    assert_eq!((seven.chain().length(), seven.targets()), (4, &numbers(&[7])[..]));
    // From its values alone, 4 would be a doubling.
    assert_eq!(one("2 = 1 + 1\n3 = 2 + 1\n4 = 3 + 1", None, &[]).unwrap().chain().depth(), 3);
    assert_eq!(one("2 = 1 + 1\n4 = 2 + 2\n3 = 4 - 1", None, &[]).unwrap().ops(), Ops::AddSub);
    assert_eq!(one("2 = 1 + 1\n3 = 2 + 1\n9 = 3 * 3", None, &[]).unwrap().ops(), Ops::AddMul);
    let table = read_chains("f", &b"1: 1\n2: 1 2\n3: 1 2 3\n4: 1 2 4"[..], None).unwrap();
    assert!(table.iter().map(|it| it.chain().length()).eq([0, 1, 2, 2]));
}

#[test]
fn what_is_wrong_is_named_with_its_line() {
    let cases = [
        ("1 2\n2 3\n3 7", true, 3, "7 is not the sum"),
        ("1 2\n2 3\n4 6", false, 3, "must hold the number 3"),
        ("16: 1 2 3 6 12 15", true, 1, "labelled 16, but computes 15"),
        ("2 = 1 + 1\n4 = 2 + 1", true, 2, "gives 3, not 4"),
        ("2 = 1 + 1\n5 = 3 + 2", true, 2, "uses 3"),
        ("2 = 1 + 1\n4 = 2 + 1 + 1", false, 2, "not one step"),
        ("2 = 1 + 1\n3 = 2 + 1\n\n2 = 1 + 1", false, 4, "another chain"),
        ("Chain: 1, 2, 4\n2 = 1 + 1\n3 = 2 + 1", true, 1, "not those of the steps"),
        ("a = 1 + 1\ng = given 5\nreturn g", false, 2, "must come first"),
    ];
    for (file, is_invalid, line, part) in cases {
        let error = one(file, None, &[]).expect_err(file);
        assert_says(&error, part);
        assert_eq!((error.is_invalid_chain(), error.line()), (is_invalid, Some(line)), "{file}");
    }
}

#[test]
fn several_targets_become_the_outputs() {
    let script = one("a = 2*1\nb = a + 1\nc = 2*b\nreturn a << 2", None, &[]).unwrap();
    let both = script.clone().for_targets("f", &numbers(&[8, 3]), None).unwrap();
    assert_eq!((both.is_sequence(), both.targets()), (true, &numbers(&[8, 3])[..]));
    assert!(
        both.dead_steps().iter().map(|it| (it.line, it.name.as_deref())).eq([(Some(3), Some("c"))])
    );
    assert_says(script.clone().for_targets("f", &numbers(&[8, 5]), None).unwrap_err(), "target 5");
    assert_says(script.for_targets("f", &numbers(&[3]), None).unwrap_err(), "computes 8, not 3");
}

#[test]
fn under_a_modulus_a_congruent_exponent_passes() {
    let (chain, six) = (one("1 2 4 8", None, &[]).unwrap(), BigUint::from(6u8));
    let under = |targets| chain.clone().for_targets("f", &numbers(targets), Some(&six));
    assert_eq!(under(&[14]).unwrap().congruence(), Some((&14u8.into(), &six)));
    assert_eq!(under(&[]).unwrap().congruence(), Some((&8u8.into(), &six)));
    assert!(under(&[4]).unwrap_err().is_invalid_chain());
    let both = under(&[10, 14]).unwrap();
    assert_eq!(both.targets(), numbers(&[4, 8]));
    assert_eq!(both.congruences(), Some((&numbers(&[10, 14])[..], &six)));
    assert_says(under(&[2, 3]).unwrap_err(), "no element of the chain is 3 modulo 6");
    // 2 takes one step.
    assert_says(under(&[14]).unwrap().check_least_depth("f").unwrap_err(), "more than 1");
}

#[test]
fn given_powers_take_no_steps() {
    let given = [Given::new(15u8, 4), Given::new(255u8, 8)];
    let files = [
        "1 15 255 30 285",
        "1 15 30 255 285",
        "30 285",
        "30 = 15 + 15\n285 = 255 + 30",
        "return 2*15 + 255",
        "a = given 0xff\nb = given 15 at 1\nc = given 7\nreturn 2*b + a",
    ];
    for file in files {
        let stored = one(file, None, &given).expect(file);
        assert_eq!(stored.chain().to_string(), "1, 15, 255, 30, 285", "{file}");
        assert_eq!((stored.chain().depth(), stored.dead_steps()), (9, &[][..]), "{file}");
    }
    let own = one("g0 = given 15 at 4\nreturn g0", None, &[]).unwrap();
    assert_eq!((own.targets(), own.chain().depth()), (&numbers(&[15])[..], 4));
    assert_eq!(one("1 15", None, &given).unwrap().targets(), numbers(&[15]));
    assert_eq!(one("a = 2*1\nreturn [1] + 1", None, &given).unwrap().targets(), numbers(&[3]));
    assert_says(one("g = given 7\nreturn 2*g", None, &given).unwrap_err(), "needs x^7");
    assert_eq!(one("1\n15\n30\n47", None, &given).unwrap_err().line(), Some(4));
    let saved = "16: 1 step (0 squarings and 1 multiplication), depth 5\nGiven: 15 at depth 4\nChain: 1, 15, 16";
    assert_eq!(one(saved, None, &[]).unwrap().chain().given(), &given[..1]);
}

#[test]
fn a_lucas_chain_needs_each_difference() {
    let lucas = |file| one(file, Some(Ops::Lucas), &[]);
    let equations = "2 = 1 + 1\n3 = 2 + 1, difference 1\n5 = 3 + 2, difference 1";
    for file in ["1 2 3 5", equations, "a = 2*1\nb = a + 1\nreturn b + a"] {
        assert_eq!(lucas(file).expect(file).chain().steps()[2].difference, Some(0));
    }
    for file in
        ["1\n2\n4\n5", "\n2 = 1 + 1\n4 = 2 + 2\n5 = 4 + 1", "\na = 2*1\nb = 2*a\nreturn b + 1"]
    {
        let error = lucas(file).unwrap_err();
        assert_says(&error, "step 3 adds 4 and 1, but their difference 3");
        assert!(error.is_invalid_chain() && error.line() == Some(4), "{error}");
    }
    // 3 is needed only as the difference of 4 and 1.
    assert_eq!(lucas("2 = 1 + 1\n3 = 2 + 1\n4 = 2 + 2\n5 = 4 + 1").unwrap().dead_steps(), []);
}

#[test]
fn free_squarings_add_no_depth() {
    let free = Costs::new(1.into(), 0.into()).unwrap();
    let balanced = one("1 2 3 6 12 15", None, &[]).unwrap();
    assert_eq!(balanced.check_depth_under("f", None, free), Ok(()));
    assert_says(
        balanced.check_depth_under("f", Some(1), free).unwrap_err(),
        "2 in multiplications",
    );
    let binary = one("1 2 3 6 7 14 15", None, &[]).unwrap();
    assert_says(binary.check_depth_under("f", None, free).unwrap_err(), "more than 2");
    let signed = one("1 2 3 6 12 15", Some(Ops::AddSub), &[]).unwrap();
    assert_says(signed.check_depth_under("f", None, free).unwrap_err(), "more than 1");
}
