//! Checks everything that a stored result says about its chain.

use std::borrow::Cow;
use std::collections::HashSet;

use minchain_core::{BigUint, Chain, ChainError, Ops, Step};
use num_traits::Zero;
use serde::de::DeserializeOwned;
use serde::de::value::{Error as NameError, StrDeserializer};

use super::verifier::{Refusal, Verifier, parse_value, parse_values, refusal};
use super::{StoredChain, list};
use crate::ReadError;
use crate::excerpt::{excerpt, shorten_numbers};

/// The fields that hold one value.
pub(super) const SCALARS: [&str; 13] = [
    "target",
    "ops",
    "length",
    "cost",
    "lower_bound",
    "optimal",
    "stop",
    "squarings",
    "multiplications",
    "depth",
    "max_depth",
    "exponent",
    "modulus",
];

/// A result in any format, as text. Only `chain` or `steps` must be there.
#[derive(Default)]
pub(super) struct Claims<'a> {
    pub(super) chain: Option<Vec<Cow<'a, str>>>,
    pub(super) steps: Option<Vec<Step>>,
    pub(super) targets: Option<Vec<Cow<'a, str>>>,
    pub(super) scalars: Vec<(&'static str, Cow<'a, str>)>,
}

impl Claims<'_> {
    pub(super) fn verify(&mut self, verifier: &mut Verifier) -> Result<StoredChain, Refusal> {
        let whole = |error| (error, None);
        let claimed_ops = self.ops().map_err(whole)?;
        let allowed = verifier.ops.or(claimed_ops);
        let values = self.chain.as_deref().map(parse_values).transpose()?;
        let chain = match (values, self.steps.take()) {
            (Some(values), Some(steps)) => Chain::new(values, steps).map_err(refusal)?,
            (Some(values), None) => list::infer(values, allowed.unwrap_or_default())?,
            (None, Some(steps)) => verifier.run(steps)?,
            (None, None) => {
                return Err(whole(ReadError::unreadable("it has no `chain` or `steps`")));
            }
        };
        let fits = |&ops: &Ops| chain.check_ops(ops).is_ok();
        let needed = || [Ops::Add, Ops::AddSub, Ops::AddMul].into_iter().find(fits);
        let ops = allowed.or_else(needed).unwrap_or_default();
        let checked: Result<(), ChainError> =
            claimed_ops.into_iter().chain([ops]).try_for_each(|ops| chain.check_ops(ops));
        checked.map_err(refusal)?;

        let congruence = self.congruence(&chain).map_err(whole)?;
        self.check_counts(&chain, congruence.is_some()).map_err(whole)?;
        let sequence = self.sequence(&chain).map_err(whole)?;
        self.check_verdict().map_err(whole)?;
        Ok(StoredChain { congruence, ..StoredChain::new(chain, sequence, ops) })
    }

    fn get(&self, field: &str) -> Option<&str> {
        self.scalars.iter().find(|(name, _)| *name == field).map(|(_, value)| value.trim())
    }

    fn ops(&self) -> Result<Option<Ops>, ReadError> {
        let parse =
            |name| from_name(name).ok_or_else(|| malformed("ops", name, "add, add-sub or add-mul"));
        self.get("ops").map(parse).transpose()
    }

    /// The target and the modulus, if the result names an `exponent` that stands in for its target.
    /// In other programs' files, `modulus` may be the field's prime.
    fn congruence(&self, chain: &Chain) -> Result<Option<(BigUint, BigUint)>, ReadError> {
        let [Some(target), Some(modulus), Some(_)] =
            ["target", "modulus", "exponent"].map(|field| self.get(field))
        else {
            return Ok(None);
        };
        let (target, modulus, end) = (parse_value(target)?, parse_value(modulus)?, chain.target());
        if modulus.is_zero() || target.is_zero() {
            return Err(ReadError::invalid("`target` and `modulus` must be positive"));
        }
        if end % &modulus != &target % &modulus {
            let message =
                format!("the chain computes {end}, which is not {target} modulo {modulus}");
            return Err(ReadError::invalid(shorten_numbers(&message)));
        }
        Ok(Some((target, modulus)))
    }

    fn check_counts(&self, chain: &Chain, has_modulus: bool) -> Result<(), ReadError> {
        let limit = self.get("max_depth").and_then(|limit| parse_value(limit).ok());
        if let Some(limit) = limit.filter(|limit| *limit < chain.depth().into()) {
            let message =
                format!("`max_depth` is {limit}, but the chain's depth is {}", chain.depth());
            return Err(ReadError::invalid(message));
        }
        let facts: [(&str, BigUint); 5] = [
            (if has_modulus { "exponent" } else { "target" }, chain.target().clone()),
            ("length", chain.length().into()),
            ("squarings", chain.squarings().into()),
            ("multiplications", chain.multiplications().into()),
            ("depth", chain.depth().into()),
        ];
        for (field, actual) in facts {
            if let Some(claimed) =
                self.get(field).map(parse_value).transpose()?.filter(|claimed| *claimed != actual)
            {
                let message =
                    format!("`{field}` is given as {claimed}, but the chain's is {actual}");
                return Err(ReadError::invalid(shorten_numbers(&message)));
            }
        }
        Ok(())
    }

    fn sequence(&self, chain: &Chain) -> Result<Option<Vec<BigUint>>, ReadError> {
        let Some(texts) = &self.targets else { return Ok(None) };
        let targets = parse_values(texts).map_err(|(error, _)| error)?;
        let values: HashSet<&BigUint> = chain.values().iter().collect();
        match targets.iter().find(|target| !values.contains(target)) {
            Some(missing) => {
                let message = format!("the chain does not contain the target {missing}");
                Err(ReadError::invalid(shorten_numbers(&message)))
            }
            None if targets.is_empty() => Err(ReadError::unreadable("`targets` is empty")),
            None => Ok(Some(targets)),
        }
    }

    /// The costs of steps are not stored, so the cost, the bound and the claim to be optimal can
    /// only be held against each other.
    fn check_verdict(&self) -> Result<(), ReadError> {
        let optimal = match self.get("optimal").map(str::to_lowercase).as_deref() {
            None => None,
            Some("true" | "yes" | "1") => Some(true),
            Some("false" | "no" | "0") => Some(false),
            Some(other) => return Err(malformed("optimal", other, "true or false")),
        };
        let proved = self.get("stop").map(|stop| stop.eq_ignore_ascii_case("proved"));
        let claim = optimal.or(proved).unwrap_or(false);
        let contradiction = match self.number("lower_bound")?.zip(self.number("cost")?) {
            Some((bound, cost)) if bound > cost => "`lower_bound` is above `cost`",
            Some((bound, cost)) if bound < cost && claim => {
                "it is called optimal, but `lower_bound` is below `cost`"
            }
            _ if proved.is_some_and(|proved| proved != claim) => "`optimal` and `stop` disagree",
            _ => return Ok(()),
        };
        Err(ReadError::invalid(contradiction))
    }

    fn number(&self, field: &str) -> Result<Option<f64>, ReadError> {
        let parse = |text: &str| {
            let number =
                text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| malformed(field, text, "a number"))
        };
        self.get(field).map(parse).transpose()
    }
}

/// The variant that serde calls `name`, in any letter case.
pub(super) fn from_name<T: DeserializeOwned>(name: &str) -> Option<T> {
    T::deserialize(StrDeserializer::<NameError>::new(&name.trim().to_lowercase())).ok()
}

pub(super) fn malformed(field: &str, text: &str, expected: &str) -> ReadError {
    ReadError::unreadable(format!("`{field}` holds `{}`, which is not {expected}", excerpt(text)))
}
