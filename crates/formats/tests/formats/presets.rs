//! The presets against published exponents, and against what they are meant to compute.

use minchain_core::BigUint;
use minchain_formats::{modulus_hint, parse_target, presets};

fn preset(name: &str) -> BigUint {
    parse_target(name).unwrap()
}

/// The start of each field's names, and its modulus.
fn fields() -> impl Iterator<Item = (&'static str, BigUint)> {
    presets().iter().filter_map(|it| Some((it.name().strip_suffix("_inv")?, it.exponent() + 2u8)))
}

#[test]
#[ignore = "needs the repository's datasets"]
fn match_the_published_exponents() {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../datasets/published/crypto_exponents.csv");
    let mut matched = 0;
    for row in csv::Reader::from_path(path).unwrap().into_records().map(Result::unwrap) {
        let name = row[0].replace("goldilocks448", "ed448").replace("goldilocks64", "goldilocks");
        let name = name.replace("sqrt_pm5d8", "isqrt");
        let name =
            ["_pp1d4", "_pm3d4", "_tm1d2"].iter().fold(name, |name, end| name.replace(end, ""));
        if let Ok(exponent) = parse_target(&name) {
            assert_eq!(exponent, preset(&row[1]), "{name}");
            matched += 1;
        }
    }
    assert_eq!(matched, 28);
    // The order of Ed448's group, as RFC 8032 gives it.
    let order = "2^446 - 13818066809895115352007386748515426880336692474882178609894547503885";
    assert_eq!(preset("Ed448-scalar-inv") + 2u8, preset(order));
    assert_eq!(preset("vesta_field_inv"), preset("pallas_scalar_inv"));
}

#[test]
fn moduli_pass_miller_rabin_and_get_a_hint() {
    assert_eq!(fields().count(), 21);
    for (name, p) in fields() {
        assert_eq!(preset(name), p);
        let minus_one = &p - 1u8;
        let twos = minus_one.trailing_zeros().unwrap();
        for base in [2u32, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37] {
            let start = BigUint::from(base).modpow(&(&minus_one >> twos), &p);
            let squares = std::iter::successors(Some(start.clone()), |x| Some(x * x % &p));
            assert!(
                start == 1u8.into() || squares.take(twos as usize).any(|x| x == minus_one),
                "{name}"
            );
        }
        assert!(modulus_hint(&p).unwrap().contains("p - 2"));
        assert_eq!(modulus_hint(&(p - 2u8)), None);
    }
}

#[test]
fn roots_are_roots() {
    for (name, p) in fields() {
        let twos = (&p - 1u8).trailing_zeros().unwrap();
        let x = BigUint::from(1_234_567u64.pow(2));
        let power = |suffix| x.modpow(&preset(&format!("{name}_{suffix}")), &p);
        // What is left over must be a root of unity of order 2^(twos - 1): 1 for p = 3 mod 4, and
        // a sign for p = 5 mod 8.
        let is_unit =
            |rest: BigUint| rest.modpow(&(BigUint::from(1u8) << (twos - 1)), &p) == 1u8.into();
        if twos <= 2 {
            assert!(is_unit(power("sqrt").pow(2) * power("inv")), "{name}");
            assert!(is_unit(power("isqrt").pow(2) * &x), "{name}");
        } else {
            assert_eq!(((preset(&format!("{name}_sqrt")) * 2u8 + 1u8) << twos) + 1u8, p);
            assert!(is_unit(power("sqrt").pow(2) * &x), "{name}");
        }
    }
}

#[test]
fn formulas_give_the_exponents() {
    for (name, p) in fields() {
        for preset in presets().iter().filter(|preset| preset.name().starts_with(name)) {
            let formula = preset.formula().replace('p', &p.to_string());
            assert_eq!(parse_target(&formula).as_ref(), Ok(preset.exponent()));
        }
    }
}

#[test]
fn a_fifth_root_undoes_a_fifth_power() {
    let (p, x) = (preset("pallas_field"), BigUint::from(1_234_567u32));
    assert_eq!(x.pow(5).modpow(&preset("inv(5, pallas_field - 1)"), &p), x);
}
