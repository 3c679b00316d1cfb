//! Named exponents, derived from the moduli of common fields and groups.

use std::sync::LazyLock;

use minchain_core::BigUint;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::lexer::{Function, Lexer};
use crate::target::plain;

/// A prime: the start of its presets' names, what it is, and its value in hexadecimal.
struct Modulus(&'static str, &'static str, &'static str);

const MODULI: &[Modulus] = &[
    Modulus(
        "curve25519_field",
        "the Curve25519 base field",
        "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed",
    ),
    Modulus(
        "curve25519_scalar",
        "the Curve25519 scalar field",
        "1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3ed",
    ),
    Modulus(
        "ed448_field",
        "the Ed448 base field",
        "ffffffffffffffffffffffffffffffffffffffffffffffff\
         fffffffeffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
    ),
    Modulus(
        "ed448_scalar",
        "the Ed448 scalar field",
        "3fffffffffffffffffffffffffffffffffffffffffffffff\
         ffffffff7cca23e9c44edb49aed63690216cc2728dc58f552378c292ab5844f3",
    ),
    Modulus(
        "p256_field",
        "the P-256 base field",
        "ffffffff00000001000000000000000000000000ffffffffffffffffffffffff",
    ),
    Modulus(
        "p256_scalar",
        "the P-256 scalar field",
        "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
    ),
    Modulus(
        "p384_field",
        "the P-384 base field",
        "ffffffffffffffffffffffffffffffff\
         fffffffffffffffffffffffffffffffeffffffff0000000000000000ffffffff",
    ),
    Modulus(
        "p384_scalar",
        "the P-384 scalar field",
        "ffffffffffffffffffffffffffffffff\
         ffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973",
    ),
    Modulus(
        "p521_field",
        "the P-521 base field",
        "1ff\
         ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff\
         ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
    ),
    Modulus(
        "p521_scalar",
        "the P-521 scalar field",
        "1ff\
         fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffa\
         51868783bf2f966b7fcc0148f709a5d03bb5c9b8899c47aebb6fb71e91386409",
    ),
    Modulus(
        "secp256k1_field",
        "the secp256k1 base field",
        "fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f",
    ),
    Modulus(
        "secp256k1_scalar",
        "the secp256k1 scalar field",
        "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141",
    ),
    Modulus(
        "bls12_381_field",
        "the BLS12-381 base field",
        "1a0111ea397fe69a4b1ba7b6434bacd7\
         64774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab",
    ),
    Modulus(
        "bls12_381_scalar",
        "the BLS12-381 scalar field",
        "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001",
    ),
    Modulus(
        "bn254_field",
        "the BN254 base field",
        "30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47",
    ),
    Modulus(
        "bn254_scalar",
        "the BN254 scalar field",
        "30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001",
    ),
    Modulus(
        "pallas_field",
        "the Pallas base field",
        "40000000000000000000000000000000224698fc094cf91b992d30ed00000001",
    ),
    Modulus(
        "pallas_scalar",
        "the Pallas scalar field",
        "40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001",
    ),
    Modulus(
        "vesta_field",
        "the Vesta base field",
        "40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001",
    ),
    Modulus(
        "vesta_scalar",
        "the Vesta scalar field",
        "40000000000000000000000000000000224698fc094cf91b992d30ed00000001",
    ),
    Modulus("goldilocks_field", "the 64-bit Goldilocks field", "ffffffff00000001"),
];

static PRIMES: LazyLock<Vec<BigUint>> = LazyLock::new(|| {
    let parse = |Modulus(_, _, hex): &Modulus| BigUint::parse_bytes(hex.as_bytes(), 16);
    MODULI.iter().map(|modulus| parse(modulus).expect("the moduli are hexadecimal")).collect()
});

static PRESETS: LazyLock<Vec<Preset>> =
    LazyLock::new(|| MODULI.iter().zip(&*PRIMES).flat_map(|(about, p)| derive(about, p)).collect());

/// A named exponent. It holds no chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preset {
    name: String,
    description: String,
    formula: String,
    exponent: BigUint,
}

impl Preset {
    /// The name, which stands for the exponent wherever a target does.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the power computes, and in which field.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The exponent in terms of the modulus `p`.
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// The exponent.
    pub fn exponent(&self) -> &BigUint {
        &self.exponent
    }
}

impl Serialize for Preset {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Preset", 5)?;
        record.serialize_field("name", &self.name)?;
        record.serialize_field("bits", &self.exponent.bits())?;
        record.serialize_field("formula", &self.formula)?;
        record.serialize_field("description", &self.description)?;
        record.serialize_field("exponent", &self.exponent.to_string())?;
        record.end()
    }
}

/// The inversion and square-root exponents of the common fields and group orders.
pub fn presets() -> &'static [Preset] {
    &PRESETS
}

/// A warning for a target that is one of the presets' moduli, since x^p is just x there.
pub fn modulus_hint(target: &BigUint) -> Option<String> {
    let Modulus(name, title, _) = &MODULI[PRIMES.iter().position(|prime| prime == target)?];
    Some(format!(
        "this target is the modulus p of {title}; for an inverse, p - 2 may be meant, which is the \
         preset {name}_inv"
    ))
}

/// The exponent called `name`, in any letter case, with hyphens or underscores. A name without a
/// purpose stands for the modulus.
pub(crate) fn value(name: &str) -> Option<&'static BigUint> {
    let name = normalized(name)?;
    let moduli = MODULI.iter().map(|modulus| modulus.0).zip(&*PRIMES);
    let exponents = presets().iter().map(|preset| (preset.name(), preset.exponent()));
    exponents.chain(moduli).find(|&(known, _)| known == name).map(|(_, value)| value)
}

/// Whether `text` opens with a preset's name, even a mistyped one, with a call or with LaTeX.
pub(crate) fn starts_expression(text: &str) -> bool {
    if text.starts_with(['$', '\\']) {
        return plain(text).trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(');
    }
    if !text.starts_with(char::is_alphabetic) {
        return false;
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(0));
    let is_curve = |Modulus(field, ..): &Modulus| {
        field.split('_').next().is_some_and(|curve| curve.eq_ignore_ascii_case(name))
    };
    let is_hyphenated = rest.starts_with('-') && !rest.contains(' ');
    (rest.starts_with('_') || is_hyphenated) && MODULI.iter().any(is_curve) || starts_call(text)
}

/// Whether `text` opens with a call. `factorial(n)` is the name of a column instead.
fn starts_call(text: &str) -> bool {
    let mut tokens = Lexer::new(text);
    let [name, bracket, first] = [(); 3].map(|()| tokens.advance());
    let is_variable = || {
        first.starts_with(char::is_alphabetic)
            && value(first).is_none()
            && Function::named(first).is_none()
    };
    bracket == "("
        && match Function::named(name) {
            Some(Function::Inverse) => true,
            Some(Function::Power | Function::Factorial) => !is_variable(),
            None => false,
        }
}

/// The presets of the curve that `word` starts with, if it starts with one.
pub(crate) fn names_like(word: &str) -> Option<String> {
    let word = normalized(word)?;
    let curve = word.split('_').next()?;
    let names = presets().iter().map(Preset::name);
    let names: Vec<_> = names.filter(|name| name.split('_').next() == Some(curve)).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

fn normalized(name: &str) -> Option<String> {
    name.starts_with(char::is_alphabetic).then(|| name.to_ascii_lowercase().replace('-', "_"))
}

/// The exponents for `p`. Which one leads to a square root depends on the power of 2 in p - 1.
fn derive(Modulus(prefix, title, _): &Modulus, p: &BigUint) -> Vec<Preset> {
    let preset = |suffix: &str, purpose: &str, formula: &str, exponent| Preset {
        name: format!("{prefix}_{suffix}"),
        description: format!("{purpose} in {title}"),
        formula: formula.to_owned(),
        exponent,
    };
    let mut presets = vec![preset("inv", "inverse", "p - 2", p - 2u8)];
    match (p - 1u8).trailing_zeros().unwrap_or(0) {
        1 => presets.extend([
            preset("sqrt", "square root", "(p + 1)/4", (p + 1u8) >> 2),
            preset("isqrt", "inverse square root", "(p - 3)/4", (p - 3u8) >> 2),
        ]),
        2 => presets.extend([
            preset("sqrt", "square root, up to sqrt(-1),", "(p + 3)/8", (p + 3u8) >> 3),
            preset("isqrt", "inverse square root, up to sqrt(-1),", "(p - 5)/8", (p - 5u8) >> 3),
        ]),
        twos => {
            let formula = format!("((p - 1)/2^{twos} - 1)/2");
            presets.push(preset(
                "sqrt",
                "start of a Tonelli-Shanks root",
                &formula,
                p >> (twos + 1),
            ));
        }
    }
    presets
}
