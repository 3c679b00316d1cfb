//! Checks everything that a stored result says about its chain.

use std::borrow::Cow;

use minchain_core::{BigUint, Chain, Given, Ops, Step};
use num_traits::Zero;
use serde::de::DeserializeOwned;
use serde::de::value::{Error as NameError, StrDeserializer};

use super::counts::Counts;
use super::verifier::{Refusal, Verifier, parse_value, parse_values, refusal_after};
use super::{StoredChain, list};
use crate::ReadError;
use crate::excerpt::{excerpt, shorten_numbers};
use crate::read::check_version;

/// The fields that hold one value.
pub(super) const SCALARS: [&str; 15] = [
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
    "mul_depth",
    "version",
];

/// The fields that hold a list of numbers.
pub(super) const LISTS: [&str; 5] = ["chain", "targets", "exponents", "given", "given_depths"];

/// A result in any format, as text. Only `chain` or `steps` must be there.
#[derive(Default)]
pub(super) struct Claims<'a> {
    pub(super) lists: Vec<(&'static str, Vec<Cow<'a, str>>)>,
    pub(super) steps: Option<Vec<Step>>,
    pub(super) scalars: Vec<(&'static str, Cow<'a, str>)>,
}

impl<'a> Claims<'a> {
    pub(super) fn verify(&mut self, verifier: &mut Verifier) -> Result<StoredChain, Refusal> {
        let whole = |error| (error, None);
        self.check_version().map_err(whole)?;
        let claimed_ops = self.ops().map_err(whole)?;
        let allowed = verifier.ops.or(claimed_ops);
        let values = self.list("chain").map(parse_values).transpose()?;
        let steps = self.steps.take();
        let given = self.given().map_err(whole)?;
        let refusal = |error| refusal_after(&given, error);
        let chain = match (values, steps.clone()) {
            (Some(values), Some(steps)) => {
                Chain::new_given(given.clone(), values, steps).map_err(refusal)?
            }
            (Some(values), None) if given.is_empty() => {
                list::infer_around(&verifier.given, values, allowed.unwrap_or_default())?
            }
            (Some(values), None) => list::infer_given(&given, values, allowed.unwrap_or_default())?,
            (None, Some(steps)) => verifier.run(&given, steps)?,
            (None, None) => {
                return Err(whole(ReadError::unreadable("it has no `chain` or `steps`")));
            }
        };
        let chain = chain.with_outputs(&self.outputs().map_err(whole)?);
        let needed = || Ops::ALL.iter().copied().find(|&ops| chain.check_ops(ops).is_ok());
        let ops = allowed.or_else(needed).unwrap_or_default();
        let own_ops = claimed_ops.or_else(needed).unwrap_or(ops);
        // The counts speak of the chain as the kind that the file has it.
        let chain =
            chain.into_kind(if steps.is_some() { own_ops } else { ops }).map_err(refusal)?;
        let as_allowed = chain.clone().into_kind(ops).map_err(refusal)?;
        claimed_ops.map(|ops| chain.clone().into_kind(ops)).transpose().map_err(refusal)?;

        let congruence = self.congruence(&chain).map_err(whole)?;
        let counts = Counts::of(&chain);
        let before_merging = steps.and_then(|steps| Counts::before_merging(&chain, &steps));
        self.check_counts(&chain, counts, congruence.is_some())
            .or_else(|error| match before_merging {
                Some(old) => self.check_counts(&chain, old, congruence.is_some()).or(Err(error)),
                None => Err(error),
            })
            .map_err(whole)?;
        let sequence = self.sequence(&chain).map_err(whole)?;
        self.check_verdict().map_err(whole)?;
        let congruences = self.congruences().map_err(whole)?;
        Ok(StoredChain { congruence, congruences, ..StoredChain::new(as_allowed, sequence, ops) })
    }

    pub(super) fn list(&self, field: &str) -> Option<&[Cow<'a, str>]> {
        self.lists.iter().rfind(|(name, _)| *name == field).map(|(_, list)| &list[..])
    }

    fn numbers(&self, field: &str) -> Result<Option<Vec<BigUint>>, ReadError> {
        self.list(field).map(parse_values).transpose().map_err(|(error, _)| error)
    }

    /// Another program's table may well have a column `version`, but hardly `stop` beside it.
    fn check_version(&self) -> Result<(), ReadError> {
        check_version(self.get("stop").and(self.get("version")).and_then(|it| it.parse().ok()))
    }

    fn given(&self) -> Result<Vec<Given>, ReadError> {
        let values = self.numbers("given")?.unwrap_or_default();
        let depths =
            self.numbers("given_depths")?.unwrap_or_else(|| vec![BigUint::ZERO; values.len()]);
        if depths.len() != values.len() {
            return Err(ReadError::invalid("`given` and `given_depths` differ in length"));
        }
        let given = |(value, depth): (_, BigUint)| {
            Given::new(value, depth.try_into().unwrap_or(usize::MAX))
        };
        Ok(values.into_iter().zip(depths).map(given).collect())
    }

    /// What the chain is said to compute, if that may be a given power.
    fn outputs(&self) -> Result<Vec<BigUint>, ReadError> {
        if self.list("given").is_none() {
            return Ok(Vec::new());
        }
        match self.numbers("exponents")?.or(self.numbers("targets")?) {
            Some(several) => Ok(several),
            None => {
                self.get("exponent").or(self.get("target")).map(parse_value).into_iter().collect()
            }
        }
    }

    fn get(&self, field: &str) -> Option<&str> {
        self.scalars.iter().find(|(name, _)| *name == field).map(|(_, value)| value.trim())
    }

    fn ops(&self) -> Result<Option<Ops>, ReadError> {
        let kinds = || Ops::ALL.iter().map(|ops| ops.name()).collect::<Vec<_>>().join(", ");
        let parse = |name| {
            from_name(name).ok_or_else(|| malformed("ops", name, &format!("one of {}", kinds())))
        };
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
        let (target, modulus) = (parse_value(target)?, parse_value(modulus)?);
        check_congruent(chain.target(), &target, &modulus)?;
        Ok(Some((target, modulus)))
    }

    /// The targets and the modulus of a sequence that names its `exponents`.
    fn congruences(&self) -> Result<Option<(Vec<BigUint>, BigUint)>, ReadError> {
        let modulus = self.list("exponents").and(self.get("modulus")).map(parse_value);
        Ok(self.numbers("targets")?.zip(modulus.transpose()?))
    }

    fn check_counts(
        &self,
        chain: &Chain,
        counts: Counts,
        has_modulus: bool,
    ) -> Result<(), ReadError> {
        // Only free squarings bring `mul_depth`, and then a limit counts that.
        let depth = if self.get("mul_depth").is_some() { chain.mul_depth() } else { counts.depth };
        let limit = self.get("max_depth").and_then(|limit| parse_value(limit).ok());
        if let Some(limit) = limit.filter(|limit| *limit < depth.into()) {
            let message = format!("`max_depth` is {limit}, but the chain's depth is {depth}");
            return Err(ReadError::invalid(message));
        }
        let facts: [(&str, BigUint); 6] = [
            (if has_modulus { "exponent" } else { "target" }, chain.target().clone()),
            ("length", chain.length().into()),
            ("squarings", counts.squarings.into()),
            ("multiplications", (chain.length() - counts.squarings).into()),
            ("depth", counts.depth.into()),
            ("mul_depth", chain.mul_depth().into()),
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

    /// The exponents of a sequence: its targets, or under a modulus one that is congruent to each.
    fn sequence(&self, chain: &Chain) -> Result<Option<Vec<BigUint>>, ReadError> {
        let Some(mut targets) = self.numbers("targets")? else { return Ok(None) };
        if let Some(modulus) = self.get("modulus")
            && let Some(exponents) = self.numbers("exponents")?
        {
            let modulus = parse_value(modulus)?;
            if exponents.len() != targets.len() {
                return Err(ReadError::invalid("`targets` and `exponents` differ in length"));
            }
            let mut pairs = exponents.iter().zip(&targets);
            pairs.try_for_each(|(exponent, target)| check_congruent(exponent, target, &modulus))?;
            targets = exponents;
        }
        match chain.positions(&targets).iter().position(Option::is_none).map(|at| &targets[at]) {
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

fn check_congruent(
    exponent: &BigUint,
    target: &BigUint,
    modulus: &BigUint,
) -> Result<(), ReadError> {
    if modulus.is_zero() || target.is_zero() {
        return Err(ReadError::invalid("`target` and `modulus` must be positive"));
    }
    if exponent % modulus != target % modulus {
        let message =
            format!("the chain computes {exponent}, which is not {target} modulo {modulus}");
        return Err(ReadError::invalid(shorten_numbers(&message)));
    }
    Ok(())
}

/// The variant that serde calls `name`, in any letter case.
pub(super) fn from_name<T: DeserializeOwned>(name: &str) -> Option<T> {
    T::deserialize(StrDeserializer::<NameError>::new(&name.trim().to_lowercase())).ok()
}

pub(super) fn malformed(field: &str, text: &str, expected: &str) -> ReadError {
    ReadError::unreadable(format!("`{field}` holds `{}`, which is not {expected}", excerpt(text)))
}
